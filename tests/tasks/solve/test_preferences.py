"""What `balanced` does for a plan that is to hold on the floor."""

import pytest
from support.framed import framed
from support.tiny import Plant, at
from wireplan.schemas.measures import CHANGED_ORDER_IN_A_REPLAN
from wireplan.tasks.solve.improve import improve
from wireplan.tasks.solve.tabulate import plan_frame

LOOSE = dict.fromkeys(("finish_days", "setup_mm", "moves", "roller_mismatch", "wip_tonne_days"), 100)
STEADY = {"changed_orders": CHANGED_ORDER_IN_A_REPLAN}


def balanced(limits=LOOSE, **settings):
    return Plant(goal="balanced", limits=limits, **settings)


def searched(plant):
    case = framed(plant)
    outcome = improve(case.brief, case.start, case.given(iterations=5000))
    assert case.verdict(outcome.plan).breaches == ()
    return plan_frame(case.planning, outcome.plan)


@pytest.mark.parametrize(("due", "first"), [(33, "B"), (2000, "A")])
def test_a_margin_is_bought_only_for_an_order_that_needs_one(due, first):
    plant = balanced().drawer("M1", diameter_mm=0.2).order("A", {"M1": 30}, route="draw", diameter_mm=0.2, due=2000)
    plant.order("B", {"M1": 2}, route="draw", diameter_mm=0.3, due=due)
    assert searched(plant)["order_id"][0] == first


@pytest.mark.parametrize(("rush_orders", "machine_id"), [(0, "QUICK"), (20, "SLOW")])
def test_a_machine_that_many_orders_depend_on_is_left_to_them(rush_orders, machine_id):
    plant = balanced().drawer("QUICK").drawer("SLOW", "L2").buncher("B1")
    plant.order("free", {"QUICK": 4, "SLOW": 5, "B1": 1}, due=2000)
    for number in range(rush_orders):
        plant.order(f"O{number}", {"QUICK": 5}, route="draw", due=200)
    assert searched(plant).filter(order_id="free", stage=1)["machine_id"].item() == machine_id


@pytest.mark.parametrize(("start", "buncher"), [(0, "FAR"), (200, "NEAR")])
def test_a_saving_changes_next_week_but_not_the_next_shift(start, buncher):
    plant = balanced(weights=STEADY | {"moves": 5000}).buncher("NEAR").buncher("FAR", "L2")
    plant.order("A", {"NEAR": 2, "FAR": 2}, route="bunch", wip_location="L1", release=start, due=2000)
    assert searched(plant.in_force("A", "FAR", start, start + 2, None))["machine_id"].item() == buncher


@pytest.mark.parametrize(("due", "wip_limit", "has_buffer"), [(54, 100, True), (2000, 100, False), (54, 0, False)])
def test_an_order_at_risk_gets_a_buffer_if_the_limits_allow(due, wip_limit, has_buffer):
    plant = balanced(LOOSE | {"wip_tonne_days": wip_limit}).drawer("M1").buncher("B1", available_from=48)
    drawing, lot = searched(plant.order("A", {"M1": 20, "B1": 4}, due=due)).to_dicts()
    assert (lot["start"], drawing["end"] < at(47.5)) == (at(48), has_buffer)


def test_work_moves_up_when_the_stop_that_it_waited_for_is_called_off():
    plant = balanced(weights=STEADY).drawer("M1").buncher("B1")
    for number, start in enumerate((144, 148)):
        plant.order(f"O{number}", {"M1": 4, "B1": 4}, due=400)
        plant.in_force(f"O{number}", "M1", start, start + 4).in_force(f"O{number}", "B1", start + 4, start + 8)
    assert searched(plant)["start"].to_list() == [at(0), at(4), at(4), at(8)]
