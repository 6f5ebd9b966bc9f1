"""Run times from rates, and the master data that would be misread in silence."""

import pytest
from support.tiny import Plant, plan
from wireplan.tasks.audit.plant import Plant as Audited

STRAND = {"wire_count": 7, "diameter_mm": 0.25}


def rated(channels=8, drawing=1200, bunching=150, **band):
    plant = Plant().spool("S", 1, 1000).drawer("M1", channels=channels).buncher("B1", rollers=4)
    return plant.rate("M1", drawing, **band).rate("B1", bunching, **band).order("A", spool_count=4, **STRAND)


def hours(plant):
    """As derived, once the audit is seen to agree."""
    tables = plant.order("D", route="draw", spool_count=4, **STRAND).tables()
    derived = {
        (order, machine): hours
        for order, machine, hours in tables["derived.routings"]["order_id", "machine_id", "hours"].rows()
    }
    audited = Audited(tables, plant.settings, plan(*((*pair, 0, 1) for pair in derived))).routings
    assert {pair: routing.hours for pair, routing in audited.items()} == pytest.approx(derived)
    return derived


@pytest.mark.parametrize("efficiency", [0.75, "75%", 75])
def test_efficiency_slows_a_run_and_spools_add_to_the_last_stage(efficiency):
    full, real = hours(rated()), hours(rated(efficiency=efficiency, minutes_per_spool=15))
    added = {pair: real[pair] - full[pair] / 0.75 for pair in full}
    assert added == pytest.approx({("A", "M1"): 0, ("A", "B1"): 1, ("D", "M1"): 1})


def test_the_band_that_is_really_faster_holds():
    assert hours(rated().rate("M1", 2000, efficiency=0.5)) == hours(rated())


@pytest.mark.parametrize(
    ("plant", "check_name", "words"),
    [
        (rated(channels=None), "no_channels", "M1 is taken to draw all 7 wires of order A at once"),
        (rated(drawing=25), "slow_speed", "25 m/min is slow for drawing, and may be in m/s"),
        (rated(bunching=2.5), "slow_speed", "2.5 m/min is slow for a buncher"),
        (rated().rate("M1", 1800, max_diameter_mm=0.25), "overlapping_bands", "1,800 m/min, not the 1,200 of line 2"),
        (rated().buncher("B2"), "idle_machine", "B2 has no row in machine_rates"),
        (rated().buncher("B2").rate("B2", 99, mode="fast"), "idle_machine", "B2 has no rate for its mode, normal,"),
        (rated().buncher("B2", takes="").rate("B2", 99), "idle_machine", "B2 has no row in machine_spools"),
    ],
)
def test_a_probable_misreading_gets_a_warning(plant, check_name, words):
    [finding] = plant.tables()["results.findings"].to_dicts()
    assert (finding["severity"], finding["check_name"], words in finding["message"]) == ("warning", check_name, True)


def test_a_more_specific_band_or_one_for_other_wire_is_no_fault():
    plant = rated().rate("M1", 900, tinned=False).buncher("B2").rate("B2", 99, min_diameter_mm=0.5)
    assert plant.tables()["results.findings"].is_empty()
