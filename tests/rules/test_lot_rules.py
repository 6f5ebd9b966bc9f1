"""`exact_strands`, `max_lots` and `max_early_days`, and the finished goods that the last one limits."""

import pytest
from support.optimum import assert_optimum, line
from support.planned import planned, quick_plant
from support.tiny import at, hours_of, plan
from wireplan.tasks.audit import audit
from wireplan.tasks.explain import explain_order
from wireplan.tasks.measure.warnings import plan_warnings
from wireplan.tasks.report import scorecard_of


def lot_counts(plant, order_id="A"):
    return sorted(set(plant.tables()["derived.combinations"].filter(order_id=order_id)["lots"]))


def broken(plant, *operations):
    return [breach.message for breach in audit(plant.tables(), plan(*operations), plant.settings).breaches]


def unequal_strands(plant, least=1, most=100, wire_count=19):
    """Strands of 10 and 9 wires. In one lot they weigh 100 and 90 kg, and in two 50 and 45."""
    plant.drawer("M1").buncher("B1", rollers=2).spool("S", least, most)
    return plant.order("A", {"M1": (1, 2), "B1": 2}, spool_count=2, spool_kg=95, wire_count=wire_count)


@pytest.mark.parametrize(
    ("least", "most", "wire_count", "lots"),
    [(45, 100, 19, [1, 2]), (45, 99, 19, [2]), (46, 100, 19, [1]), (46, 99, None, [1, 2]), (46, 99, 1, [1, 2])],
)
def test_exact_strands_fit_the_heaviest_and_the_lightest(least, most, wire_count, lots):
    assert lot_counts(unequal_strands(quick_plant(exact_strands=True), least, most, wire_count)) == lots


def test_the_audit_weighs_each_strand():
    operations = ("A", "M1", 0, 1), ("A", "B1", 1, 3)
    assert broken(unequal_strands(quick_plant(), most=99), *operations) == []
    assert broken(unequal_strands(quick_plant(exact_strands=True), most=99), *operations) == [
        "Order A puts 100.0 kg on a spool of type S, which holds 1 to 99 kg."
    ]


def test_a_note_counts_the_spools_that_the_mean_overfills():
    run = planned(unequal_strands(quick_plant(strict=True), least=60, most=99))
    [(severity, message)] = run["results.findings"].filter(check_name="spools_overfilled")["severity", "message"].rows()
    assert (severity, plan_warnings(run)) == ("note", [])
    assert "in 1 order, such as 100.0 kg of order A on type S, which holds 99" in message


def four_spools(plant, most_kg=400):
    plant.buncher("B2").buncher("B3").buncher("B4").spool("S", 1, most_kg)
    return plant.order("A", {"M1": 1, "B1": 12, "B2": 12, "B3": 12, "B4": 12}, spool_count=4, due=4)


def test_max_lots_hold_unless_the_weight_needs_more():
    # Two lots of 6 h end at 7, three hours late. With 150 kg to a spool it takes three lots, which end at 5.
    assert_optimum(four_spools(line(max_lots=2)), 3 * 36)
    assert_optimum(four_spools(line(max_lots=2), most_kg=150), 1 * 36)


def test_the_audit_counts_lots():
    operations = ("A", "M1", 0, 1), *(("A", f"B{number}", 1, 4) for number in range(1, 5))
    assert broken(four_spools(line(max_lots=2), most_kg=100), *operations) == []
    assert broken(four_spools(line(max_lots=2), most_kg=150), *operations) == [
        "Order A is split into 4 lots, but max_lots is 2, and its weight allows fewer."
    ]


def test_max_lots_are_given_as_a_reason():
    run = planned(four_spools(quick_plant(max_lots=2).drawer("M1").buncher("B1")))
    lots = next(topic for topic in explain_order(run, "A").choices if topic.name == "Lots")
    assert lots.excluded == {"`max_lots` is 2": ["3", "4"]}


def test_an_order_is_released_its_own_time_before_the_early_days():
    plant = line(max_early_days=2).buncher("B2").drawer("M2").buncher("B3").down("B3", 45, 60)
    # Its three lots take 2 h each on B1 and 3 h on B2, so 4 h in all.
    plant.order("split", {"M1": 1, "M2": 5, "B1": 6, "B2": 9}, spool_count=3, due=100)
    plant.order("stopped", {"B3": 4}, route="bunch", due=100).order("drawn", {"M2": 3}, route="draw", due=100)
    plant.order("soon", {"M1": 1, "B1": 1}, due=50).order("later anyway", {"M1": 1, "B1": 1}, due=100, release=70)
    plant.order("pinned", {"M2": 1}, route="draw", due=100).in_force("pinned", "M2", 0, 1, None, pinned=True)
    tables = assert_optimum(plant, 0)
    releases = {order_id: hours_of(release) for order_id, release in tables["derived.releases"].rows()}
    assert releases == {"split": 52 - 4 - 1, "stopped": 45 - 4, "drawn": 52 - 3}


def test_finished_goods_are_shown_and_not_judged():
    plant = quick_plant(max_early_days=2, goal="balanced").drawer("M1")
    plant.order("A", {"M1": 2}, route="draw", due=102, spool_kg=500).order("B", {"M1": 2}, route="draw", due=28)
    plant.in_force("A", "M1", 0, 2, None).in_force("B", "M1", 2, 4, None)
    assert broken(plant, ("A", "M1", 0, 2), ("B", "M1", 2, 4))[0].startswith("Order A starts at 2026-11-09 06:00")
    run = planned(plant)
    assert run["results.orders"]["release", "end"].row(0) == (at(52), at(54))
    # Held back, A gives way to B in the plant's own plan too, where B starts no sooner than it says.
    card = scorecard_of(run)
    finished = next(line for line in card.lines if line.measure.name == "finished_tonne_days")
    assert (finished.amount, finished.to_beat) == pytest.approx((0.5 * 2 + 0.1 * 26 / 24, 0.5 * 2 + 0.1 * 1))
    assert card.verdict == "No worse than the ERP's plan on any of 8 measures."
    verdict = audit(run, run["results.operations"], plant.settings)
    assert verdict.as_json()["measures"]["finished_tonne_days"] == pytest.approx(finished.amount, abs=1e-3)
