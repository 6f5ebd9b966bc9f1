"""Hours needed against hours available, and what the report makes of them."""

import pytest
from support.planned import planned, quick_plant, with_plan
from support.tiny import plan
from wireplan.tasks.explain import bottleneck_text, late_orders
from wireplan.tasks.report import on_time_text
from wireplan.tasks.report.headlines import needing_attention

WEEKDAYS = {"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "14:00"}
TINNED = {"route": "draw", "tinned": True}


@pytest.fixture(scope="module")
def run():
    """M1 has 36 of its 40 hours, and needs 44 for X and A. A begins on Friday, and ends on Monday."""
    plant = quick_plant(shifts=[WEEKDAYS]).drawer("M1").drawer("M2").drawer("M3").down("M1", 0, 4)
    plant.order("X", {"M1": 34}, due=104, **TINNED).order("A", {"M1": 10}, due=104, **TINNED)
    plant.order("P", {"M1": 50, "M2": 50, "M3": 50}, route="draw", due=300).order("far", due=900).order("soon", due=50)
    operations = plan(("X", "M1", 4, 102, None), ("A", "M1", 102, 176, None), ("P", "M2", 0, 194, None))
    return with_plan(planned(plant), final=operations)


def test_work_is_needed_in_the_week_in_which_it_is_due(run):
    figures = ("machine_ids", "week_number", "needed_hours", "available_hours", "load_ratio", "is_bottleneck")
    assert run["kpi.capacity"][figures].rows() == [
        ("M2, M3", 1, 0, 80, 0, False),
        ("M2, M3", 2, 50, 80, 50 / 160, False),
        ("M1", 1, 44, 36, 44 / 36, True),
        ("M1", 2, 0, 40, 44 / 44, False),
    ]


def test_a_full_line_is_the_cause_and_nights_are_no_stop(run):
    [late] = late_orders(run).to_dicts()
    full = (
        "M1, the only line for tinned wire, is full: 44 h of work are due by Fri 13 Nov 24:00, and 36 h are available."
    )
    assert bottleneck_text(run) == full
    assert late["reason"].startswith(
        f"{full} Queues 98.0 h on M1 behind X, 64.0 h of it off shift. M1 is off shift for 64"
    )
    delays = dict(run["results.delays"]["cause", "delay_hours"].drop_nulls().rows())
    assert delays == {"queue": 98, "off_shift": 64, "stop": 4}


def test_a_group_that_is_full_by_choice_is_not_the_bottleneck():
    plant = quick_plant().drawer("M1").drawer("M2", "L2").drawer("M3", "L3")
    plant.order("A", {"M1": 40}, route="draw", due=42).order("B", {"M2": 41, "M3": 41}, route="draw", due=42)
    full = planned(plant)["kpi.capacity"].filter("is_full").sort("load_ratio")
    assert full["captive_hours_by_then", "is_bottleneck"].rows() == [(40, True), (0, False)]


def test_an_order_that_is_set_aside_is_not_on_time(run):
    assert on_time_text(run) == "On time: 33.3% of the 3 due this week, 40.0% of all orders."
    assert needing_attention(run)["order_id"].to_list() == ["soon", "A", "far"]
