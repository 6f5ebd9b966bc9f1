"""A replan makes room for new orders, but only as far as new orders are coming."""

import pytest
from support.framed import framed
from support.tiny import Plant
from wireplan.schemas.measures import CHANGED_ORDER_IN_A_REPLAN
from wireplan.solver.core.measures import amounts_of
from wireplan.solver.joint.preferences import Allowance
from wireplan.tasks.solve.improve import improve

OLD_ORDERS = 50


@pytest.mark.parametrize(("new_orders", "changed"), [(0, 0), (3, 3), (20, 4)])
def test_old_orders_leave_a_slow_machine_one_for_each_new_order_and_at_most_8_percent(new_orders, changed):
    weights = {"changed_orders": CHANGED_ORDER_IN_A_REPLAN, "finish_days": 0}
    plant = Plant(goal="balanced", weights=weights, limits={"finish_days": 30}).drawer("SLOW").drawer("FAST")
    for number in range(OLD_ORDERS + new_orders):
        plant.order(f"O{number}", {"SLOW": 3, "FAST": 1}, route="draw", due=2000)
    for number in range(OLD_ORDERS):
        plant.in_force(f"O{number}", "SLOW", 3 * number, 3 * number + 3, None)
    case = framed(plant)
    outcome = improve(case.brief, case.start, case.given(iterations=30_000))
    assert amounts_of(case.problem, outcome.plan).changed_orders == changed


def test_changes_are_cheap_within_the_allowance_and_dear_beyond_it():
    allowance = Allowance(orders=4, within=0.25, beyond=3)
    assert [changed + allowance.surcharge(changed) for changed in (0, 4, 6)] == [0, 1, 7]
