"""The published method does what chapter 5 says."""

import numpy as np
import pytest
from support.framed import framed
from support.random_plant import random_plant
from support.tiny import Plant
from wireplan.solver.core.measures import amounts_of
from wireplan.solver.sequential.anneal import TRACE_COLUMNS
from wireplan.tasks.solve.sequential import plan_drawing
from wireplan.tasks.solve.tabulate import plan_frame


def sequences(case, plan):
    rows = plan_frame(case.planning, plan).group_by("machine_id").agg("order_id").rows()
    return {machine_id: "".join(order_ids) for machine_id, order_ids in rows}


def test_the_least_flexible_orders_are_placed_first_and_others_join_their_diameter():
    plant = Plant().drawer("M1").drawer("M2")
    plant.order("A", {"M1": 1, "M2": 1}, route="draw", diameter_mm=0.39, due=1)
    plant.order("B", {"M1": 1}, route="draw", diameter_mm=0.2, due=9)
    plant.order("C", {"M1": 1}, route="draw", diameter_mm=0.2, due=5)
    plant.order("D", {"M2": 2}, route="draw", diameter_mm=0.4)
    case = framed(plant)
    # For A, M1 is 0.19 mm away (950) and M2 0.01 mm (50); both are free after two hours.
    assert sequences(case, plan_drawing(case.planning, case.settings).constructive) == {"M1": "CB", "M2": "DA"}


def test_the_objective_is_equation_5_8():
    plant = Plant().drawer("M1", diameter_mm=0.3).buncher("B1").buncher("B2", "L2", rollers=3)
    case = framed(plant.order("A", {"M1": 2, "B1": 4, "B2": 4}, spool_count=2, due=10))
    first = dict(zip(TRACE_COLUMNS, plan_drawing(case.planning, case.settings).trace[0], strict=True))
    # Drawn at 2, with Dmin 6 and Dmax 8. L1's load of 4 hours and L2's of none are each 2 off their mean.
    assert first["setup_cost"] == pytest.approx(6000 * 0.1)
    assert first["d_min_slack_cost"] == pytest.approx(-0.0095 * 4 * 3600)
    assert first["d_max_slack_cost"] == pytest.approx(-0.0125 * 6 * 3600)
    assert first["location_cost"] == pytest.approx(8 * 4 * 3600)
    assert first["flexibility_cost"] == pytest.approx(-0.5)


def test_annealing_cools_as_published_and_lowers_the_setups():
    case = framed(random_plant(0, orders=40, rules=["downtime", "changeovers"]))
    drawing = plan_drawing(case.planning, case.settings)
    traced = drawing.trace[:, 2:].sum(axis=1)
    assert traced.min() < traced[0]
    assert amounts_of(case.problem, drawing.annealed).setup_mm < amounts_of(case.problem, drawing.constructive).setup_mm
    iteration, temperature = drawing.trace[-1, :2]
    assert (iteration, temperature) == (17_500, pytest.approx(110_000 * 0.7**53))
    assert np.array_equal(plan_drawing(case.planning, case.settings).annealed.operations, drawing.annealed.operations)


@pytest.mark.parametrize(("due", "lots"), [(13, 1), (12, 3)])
def test_an_order_is_bunched_in_its_fewest_lots_or_if_late_its_most(due, lots):
    plant = Plant().drawer("M1").buncher("B1").buncher("B2").buncher("B3")
    case = framed(plant.order("A", {"M1": 1, "B1": 12, "B2": 12, "B3": 12}, spool_count=3, due=due))
    assert len(sequences(case, case.start)) == 1 + lots


def test_dispatch_weighs_a_move_against_lateness():
    plant = Plant().drawer("M1").buncher("B1").buncher("B2", "L2")
    # 20 hours more cost 720, less than a move; 40 hours and the wait for A cost more.
    plant.order("A", {"M1": 1, "B1": 21, "B2": 1}, due=1).order("B", {"M1": 5, "B1": 41, "B2": 1}, due=6)
    case = framed(plant)
    assert sequences(case, case.start) == {"M1": "AB", "B1": "A", "B2": "B"}


def test_both_stages_see_the_plants_own_changeovers():
    # M1 and B1 are quicker, but are set up for plain wire. The first change costs money, and the second time.
    plant = Plant().drawer("M1", last_tinned=False).drawer("M2", last_tinned=True)
    plant.buncher("B1", last_tinned=False).buncher("B2", last_tinned=True)
    plant.changeover("tinned", cost=500, stage=1).changeover("tinned", hours=5, stage=2)
    case = framed(plant.order("A", {"M1": 1, "M2": 2, "B1": 1, "B2": 2}, tinned=True))
    assert sequences(case, case.start) == {"M2": "A", "B2": "A"}


def test_an_order_that_must_be_on_time_is_worth_a_move():
    plant = Plant().drawer("M1").buncher("B1").buncher("B2", "L2")
    case = framed(plant.order("A", {"M1": 1, "B1": 3, "B2": 1}, due=3, must_be_on_time=True))
    assert sequences(case, case.start) == {"M1": "A", "B2": "A"}


def test_a_machine_that_goes_out_of_service_is_avoided_even_if_lateness_is_free():
    plant = Plant(weights={"late_hours": 0}).drawer("M1").buncher("B1").buncher("B2", "L2").down("B1", 3)
    case = framed(plant.order("A", {"M1": 1, "B1": 3, "B2": 3}))
    assert sequences(case, case.start) == {"M1": "A", "B2": "A"}
