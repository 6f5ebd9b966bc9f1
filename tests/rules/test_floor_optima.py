"""Like test_optima.py, for changeover rules, work that has begun, the planner's word, and the scorecard's measures."""

import pytest
from support.optimum import assert_optimum, line
from support.solving import SOLVERS, solve
from support.tiny import Plant
from wireplan.tasks.audit import audit


def test_a_detour_may_be_quicker_than_a_direct_changeover():
    # From x to z takes 5 hours, but over y none. So the idle B goes first, and A ends at 2 and not at 6.
    plant = Plant().drawer("M1", last_family="x").changeover("family", "x", "z", hours=5, cost=500)
    plant.order("A", {"M1": 1}, route="draw", family="z", due=0).order("B", {"M1": 1}, route="draw", family="y")
    assert_optimum(plant, 2 * 36)


def test_changeover_rules_hold_for_bunchers_and_not_between_lots_of_one_order():
    # Plain first costs 100 and an hour, once: A ends at 2, and B's two lots at 5. Tinned first would cost 100 + 900.
    plant = Plant().buncher("B1", last_tinned=False).changeover("tinned", False, True, hours=1, cost=100)
    plant.changeover("tinned", True, False, cost=900).order("A", {"B1": 2}, route="bunch", tinned=False, due=0)
    plant.order("B", {"B1": 2}, route="bunch", tinned=True, spool_count=2, wip_lots=2, due=0, priority=3)
    assert_optimum(plant, 100 + (2 + 3 * 5) * 36)


def test_a_moved_lot_waits_for_its_transport():
    # Drawn at 1, carried until 4 and bunched until 6.
    plant = Plant(transport_hours=3).drawer("M1").buncher("B1", "L2")
    assert_optimum(plant.order("A", {"M1": 1, "B1": 2}, due=0), 1000 + 6 * 36)


def test_a_carried_lot_that_is_overtaken_waits_for_the_later_share():
    # The shares are drawn at 2 and 4, and B1 alone would end at 14. The local lot starts first, and the carried one at
    # 4 + 3, to end at 13. Carried first it could start at 5, but then the local one may not start before it: 11 + 1 s.
    plant = line(overlap=True, transport_hours=3, weights={"moves": 0}).buncher("B2", "L2")
    tables = plant.order("A", {"M1": 4, "B1": 12, "B2": 12}, spool_count=2, due=0).tables()
    solved = {solver: solve(tables, plant.settings, solver) for solver in SOLVERS}

    assert [audit(tables, one.plan(), plant.settings).breaches for one in solved.values()] == [()] * len(SOLVERS)
    assert solved["exact"].cost == pytest.approx(11 * 36 + 0.01)
    assert solved["joint"].cost <= 13 * 36


def test_running_work_goes_on_first_and_its_lots_follow():
    # Half of A's 4 hours is left, so it is drawn at 2 and bunched at 3. B follows it and ends at 3 too.
    plant = line().order("A", {"M1": 4, "B1": 1}, due=0).order("B", {"M1": 1}, route="draw", due=0)
    assert_optimum(plant.begun("A", "M1", -2, done_kg=50, lots=1, spool_type="S"), (3 + 3) * 36)


def test_a_machine_that_goes_out_of_service_takes_only_what_it_can_finish():
    # M1 stops for good at 3. It draws one order, until 2, and the slow M2 the other, until 5.
    plant = Plant().drawer("M1").drawer("M2").down("M1", 3)
    for order_id in "AB":
        plant.order(order_id, {"M1": 2, "M2": 5}, route="draw", due=0)
    assert_optimum(plant, (2 + 5) * 36)


def test_other_work_goes_around_a_fixed_start():
    # A runs from 2 to 4. B fits before it and ends at 1, but C does not, and ends at 7.
    plant = Plant().drawer("M1")
    for order_id, hours in (("A", 2), ("B", 1), ("C", 3)):
        plant.order(order_id, {"M1": hours}, route="draw", due=0)
    assert_optimum(plant.in_force("A", "M1", 2, 4, None, fixed_start=True), (4 + 1 + 7) * 36, has_demands=True)


def test_an_order_that_must_be_on_time_is_so_at_any_cost():
    # An hour late on B1 would cost 36, and the move to B2 costs 1,000.
    plant = line().buncher("B2", "L2").order("A", {"M1": 1, "B1": 3, "B2": 1}, due=3, must_be_on_time=True)
    assert_optimum(plant, 1000, has_demands=True)


def two_ways(**settings):
    """On B1 the order ends at 13, 10 hours late, for 360. On B2 it is on time, for a move of 1,000."""
    return line(**settings).buncher("B2", "L2").order("A", {"M1": 1, "B1": 12, "B2": 2}, due=3)


@pytest.mark.parametrize(
    ("weights", "optimum"),
    [
        ({"late_orders": 600}, 360 + 600),
        ({"late_orders": 700}, 1000),
        ({"worst_late_hours": 10}, 360 + 100),
        ({"finish_days": 2400}, 1000 + 300),
    ],
)
def test_a_measure_of_time_has_its_price(weights, optimum):
    assert_optimum(two_ways(weights=weights), optimum)


@pytest.mark.parametrize(
    "limits", [{"late_orders": 0}, {"late_hours": 9}, {"worst_late_hours": 9}, {"finish_days": 0.5}]
)
def test_a_limit_is_kept_at_any_cost(limits):
    assert_optimum(two_ways(limits=limits), 1000, has_demands=True)


def test_a_limit_that_no_plan_meets_gives_the_nearest():
    assert_optimum(two_ways(limits={"finish_days": 0.1}), 1000, has_demands=True)


def test_drawing_waits_so_that_copper_does_not():
    # B1 is free from 10. Drawn from 8 to 10, the order ends at 11 as in any plan, and has not waited.
    plant = Plant(weights={"wip_tonne_days": 5000}).drawer("M1").buncher("B1", available_from=10)
    assert_optimum(plant.order("A", {"M1": 2, "B1": 1}, due=0), 11 * 36)


@pytest.mark.parametrize(("weight", "optimum"), [(100, 2 * 36 + 100), (200, 6 * 36)])
def test_another_buncher_is_a_change(weight, optimum):
    plant = line(weights={"changed_orders": weight}).buncher("B2").order("A", {"M1": 1, "B1": 5, "B2": 1}, due=0)
    assert_optimum(plant.in_force("A", "M1", 0, 1).in_force("A", "B1", 1, 6), optimum)


def test_a_pinned_lot_need_not_be_the_first_under_overlap():
    # The shares are drawn at 2 and 4. The pinned lot waits for B1 until 4 anyway, so the other takes the first, and
    # both end at 5. With the pinned lot first, the other would end at 4 + 3.
    plant = Plant(overlap=True).drawer("M1").buncher("B1", available_from=4).buncher("B2")
    plant.order("A", {"M1": 4, "B1": 2, "B2": 6}, spool_count=2, due=0).in_force("A", "M1", 0, 4)
    assert_optimum(plant.in_force("A", "B1", 4, 5, pinned=True).in_force("A", "B2", 5, 8), 5 * 36)
