"""An order that no spool type fits is made all the same, if the settings say so."""

import pytest
from support.planned import planned, quick_plant
from support.tiny import plan
from wireplan.tasks.audit import audit
from wireplan.tasks.explain import explain_order

ROUTINGS = {"M1": 1, "B1": 1}


def plant(**settings):
    plant = quick_plant(**settings).spool("S", 70, 200).spool("T", 250, 450).drawer("M1").buncher("B1", "L2", rollers=2)
    for order_id, spool_kg in {"light": 40, "between": 225, "heavy": 1000, "fits": 100}.items():
        plant.order(order_id, ROUTINGS, spool_kg=spool_kg)
    return plant.order("wide", {"M1": (1, 3), "B1": 1}, spool_kg=1)


@pytest.fixture(scope="module")
def run():
    return planned(
        plant(spool_fallback=True)
        .order("begun", ROUTINGS, spool_kg=500)
        .begun("begun", "M1", -2, -1, lots=1, spool_type="T")
    )


def test_part_filled_spools_come_before_several_sets(run):
    made = run["results.orders"].drop_nulls("lots")["order_id", "spool_type", "transfer_spool_kg", "spool_note"]
    assert made.rows() == [
        ("begun", "T", 250, "2 sets of spools a lot"),
        ("between", "T", 225, "part-filled spools"),
        ("fits", "S", 100, None),
        ("heavy", "T", pytest.approx(1000 / 3), "3 sets of spools a lot"),
        ("light", "S", 40, "part-filled spools"),
    ]
    assert run["results.findings"].filter(severity="note")["order_id"].to_list() == ["light", "between", "heavy"]


def test_the_floor_is_told_of_every_spool(run):
    operations = run["results.operations"].filter(order_id="heavy")
    assert operations["transfer_spools", "spools_to_carry"].rows() == [(3, 0), (3, 3)]
    assert "gives it 3 sets of spools a lot" in " ".join(topic.why for topic in explain_order(run, "heavy").choices)


def test_it_is_named_only_where_it_would_help():
    findings = plant().tables()["results.findings"]
    assert {order: "spool_fallback" in remedy for order, remedy in findings["order_id", "remedy"].rows()} == {
        "light": True,
        "between": True,
        "heavy": True,
        "wide": False,
    }
    assert findings["message"][-1] == "it needs 3 rollers, and none of its bunchers has more than 2"


def test_a_type_that_no_buncher_takes_is_no_way():
    lone = (
        quick_plant(spool_fallback=True).spool("S", 70, 200).spool("T", 250, 450).drawer("M1").buncher("B1", takes="T")
    )
    assert lone.order("A", ROUTINGS).tables()["derived.combinations"]["spool_type"].to_list() == ["T"]


@pytest.mark.parametrize(
    ("spool_kg", "spool_type", "is_sound"), [(40, "T", True), (100, "T", False), (225, "S", False)]
)
def test_the_audit_excuses_no_more_than_the_order_needs(spool_kg, spool_type, is_sound):
    one = quick_plant(spool_fallback=True).spool("S", 70, 200).spool("T", 250, 450).drawer("M1").buncher("B1")
    operations = plan(("A", "M1", 0, 1, spool_type), ("A", "B1", 1, 2, spool_type))
    verdict = audit(one.order("A", ROUTINGS, spool_kg=spool_kg).tables(), operations, one.settings)
    assert (not verdict.breaches) == is_sound
