"""The panels, for orders and machines in every state."""

import pytest
from support.planned import midweek_plant, planned, small_plant
from wireplan.schemas.inputs import empty
from wireplan.schemas.results.edits import Adoptions
from wireplan.tasks.board.pages import render
from wireplan.tasks.board.panels import board_panels, order_facts

DRAFT = {"steps": ["<i>step"], "done": 1, "notice": "<i>notice", "is_checked": True, "fault": None}


def panels(run):
    return board_panels({**run, "results.adoptions": empty(Adoptions)}, run, run, DRAFT)


def order_panel(run, order_id, stage=None):
    return render("order", order_facts(run, order_id, stage, 1, is_checked=True))


@pytest.fixture(scope="module")
def midweek():
    return planned(midweek_plant())


def test_users_text_stays_text():
    run = planned(small_plant())
    html = "".join([*panels(run).values(), *(order_panel(run, id) for id in ("7", "=A1", "99"))])

    for escaped in ("&lt;img src=x", "&lt;i&gt;M2", "&lt;i&gt;step", "&lt;i&gt;notice", "Set aside, and not planned"):
        assert escaped in html
    for raw in ("<img", "<i>M2", "<i>step", "<i>notice", "<r>"):
        assert raw not in html


def test_a_machine_that_goes_out_of_service_today_is_named(midweek):
    assert "Stops Mon 9 Nov 09:00, with no end." in panels(midweek)["today"]


def test_begun_and_finished_work_is_offered_no_place(midweek):
    running, fixed, done = (order_panel(midweek, order_id) for order_id in "RFD")

    assert (", running" in running, "Run next" in running) == (True, False)
    assert (", fixed" in fixed, 'id="alternatives"' in fixed) == (True, False)
    assert 'id="alternatives"' in order_panel(midweek, "F", stage=2)
    assert "The floor finished it on Mon 9 Nov 05:00." in done
