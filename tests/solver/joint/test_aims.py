"""What the search is after besides the cost: limits, promises, steadiness, and the tidier of two equal plans."""

import pytest
from support.framed import framed
from support.tiny import Plant, at
from wireplan.flows.pipeline.steps import keep_best
from wireplan.solver.core.measures import amounts_of
from wireplan.solver.core.outcome import Outcome
from wireplan.solver.core.problem import OUT_OF_SERVICE
from wireplan.tasks.solve.improve import improve
from wireplan.tasks.solve.tabulate import plan_frame

LATENESS = ("late_orders", "late_hours", "worst_late_hours")


def searched(plant, iterations=20_000):
    case = framed(plant)
    outcome = improve(case.brief, case.start, case.given(iterations=iterations))
    assert case.verdict(outcome.plan).breaches == ()
    return plan_frame(case.planning, outcome.plan), amounts_of(case.problem, outcome.plan)


def sequence(plan, machine_id):
    return "".join(plan.filter(machine_id=machine_id)["order_id"])


def two_diameters(**settings):
    """By due date, ABC is on time with 0.2 mm of setup. ACB saves 900 of that, and makes B 72 worth of late."""
    plant = Plant(**settings).drawer("M1", diameter_mm=0.2).order("A", {"M1": 2}, route="draw", due=2)
    return plant.order("B", {"M1": 2}, route="draw", due=4, diameter_mm=0.3).order("C", {"M1": 2}, route="draw", due=6)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, "ACB"),
        ({"goal": "balanced"}, "ABC"),
        *(({"limits": {term: 0}}, "ABC") for term in LATENESS),
        ({"weights": {"late_orders": 1000}}, "ABC"),
        ({"goal": "balanced", "limits": {"setup_mm": 0.1, **dict.fromkeys(LATENESS, 2)}}, "ACB"),
    ],
)
def test_limits_and_weights_decide(settings, expected):
    assert sequence(searched(two_diameters(**settings))[0], "M1") == expected


def test_an_order_that_must_be_on_time_is_so_at_any_cost():
    plant = two_diameters(weights={"setup_mm": 1e7})
    plant.rows["orders"][1]["must_be_on_time"] = True
    assert sequence(searched(plant)[0], "M1") == "ABC"


def test_the_safety_margin_is_kept_where_it_can_be():
    def drawn_first(**settings):
        plant = Plant(**settings).drawer("M1", diameter_mm=0.2).order("A", {"M1": 8}, route="draw")
        plant.order("B", {"M1": 2}, route="draw", due=10, diameter_mm=0.21)
        return sequence(searched(plant)[0], "M1")[0]

    # Going first costs B 90 more in setup, and saves it 8 hours at 36 within the margin.
    assert (drawn_first(), drawn_first(safety_hours=8)) == ("A", "B")


def test_of_equal_plans_the_one_with_fewer_lots_wins():
    plant = Plant().drawer("M1", diameter_mm=0.25).buncher("B1", changeover_hours=2).buncher("B2", changeover_hours=2)
    for order_id, diameter_mm, due in (("A", 0.25, 6), ("B", 0.3, 280), ("C", 0.2, 280)):
        plant.order(order_id, {"M1": 2, "B1": 8, "B2": 8}, spool_count=4, diameter_mm=diameter_mm, due=due)
    lots = searched(plant)[0].filter(stage=2)["order_id"]
    assert sorted(lots) == ["A", "A", "B", "C"]


@pytest.mark.parametrize(("goal", "expected"), [("cost", "A"), ("balanced", "BC")])
def test_balanced_does_not_idle_for_a_week_to_save_a_small_setup(goal, expected):
    plant = Plant(goal=goal).drawer("M1", diameter_mm=0.25)
    plant.order("A", {"M1": 4}, route="draw", diameter_mm=0.25, release=168)
    plant.order("B", {"M1": 8}, route="draw", diameter_mm=0.26).order("C", {"M1": 8}, route="draw", diameter_mm=0.26)
    assert sequence(searched(plant)[0], "M1")[0] in expected


def test_drawing_waits_for_its_buncher_where_waiting_copper_has_a_price():
    plant = Plant(weights={"wip_tonne_days": 500}).drawer("M1").buncher("B1", available_from=48)
    plan, amounts = searched(plant.order("A", {"M1": 2, "B1": 4}))
    assert (plan["start"].to_list(), amounts.wip_tonne_days) == ([at(46), at(48)], 0)


def test_other_work_runs_before_a_fixed_start():
    plant = Plant().drawer("M1").order("A", {"M1": 4}, route="draw").order("B", {"M1": 4}, route="draw", due=10)
    plan, _ = searched(plant.in_force("A", "M1", 72, 76, None, fixed_start=True))
    assert plan["order_id", "start"].rows() == [("B", at(0)), ("A", at(72))]


def test_a_plan_carried_on_leaves_a_machine_that_goes_out_of_service():
    plant = Plant().drawer("M1").drawer("M2").buncher("B1").down("M1", 3)
    for number in range(3):
        plant.order(f"O{number}", {"M1": 2, "M2": 5, "B1": 1})
        plant.in_force(f"O{number}", "M1", 2 * number, 2 * number + 2)
        plant.in_force(f"O{number}", "B1", 2 * number + 2, 2 * number + 3)
    case = framed(plant)
    assert case.brief.carried_on.operations["end"].max() < OUT_OF_SERVICE
    assert amounts_of(case.problem, case.brief.carried_on).changed_orders == 2


def test_among_searches_a_limit_that_is_kept_comes_before_the_cost():
    cheap, within = (
        Outcome(None, 10, "feasible", shortfall=(0, 0, 0.1)),
        Outcome(None, 20, "feasible", shortfall=(0, 0, 0)),
    )
    assert keep_best([cheap, within], interrupted=False).cost == 20
