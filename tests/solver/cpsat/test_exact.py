import signal

import numpy as np
import pytest
from support.brute_force import every_plan
from support.framed import framed
from support.random_plant import RULES, random_plant
from support.tiny import Plant
from wireplan.schemas.errors import InputError
from wireplan.solver.bound import lower_bounds
from wireplan.solver.core.measures import cost_of
from wireplan.solver.core.problem import Terms
from wireplan.solver.cpsat import Limits, exact
from wireplan.tasks.solve.cpsat import solve_exact
from wireplan.tasks.solve.improve import improve

ENOUGH = 10**6
"""Conflicts. No proof here needs nearly as many."""


def plain_optimum(problem, start):
    """Proven without the bounds, so that it can judge them."""
    outcome = exact.solve(problem, start, Limits(0, conflicts=ENOUGH), warm=False)
    assert outcome.status == "optimal"
    assert outcome.bound == pytest.approx(outcome.cost, abs=0.01)
    return outcome


@pytest.mark.parametrize("seed", range(8))
def test_the_optimum_and_each_orders_bounds_against_brute_force(seed):
    orders, max_spools = (2, 2) if seed % 2 else (3, 1)
    case = framed(random_plant(seed, orders, RULES if seed < 3 else None, max_spools))
    least, earliest = np.inf, np.full(orders, np.inf)
    for plan in every_plan(case.problem):
        ends = np.zeros(orders)
        np.maximum.at(ends, plan.operations["order"], plan.operations["end"])
        least, earliest = min(least, cost_of(case.problem, plan)), np.minimum(earliest, ends)

    assert plain_optimum(case.problem, case.start).cost == pytest.approx(least)
    assert exact.solve(case.problem, case.start, Limits(0, conflicts=ENOUGH)).cost == pytest.approx(least)
    assert (lower_bounds(case.problem, 0).earliest_ends <= earliest).all()


@pytest.mark.parametrize("seed", range(10, 18))
def test_the_optimum_lies_between_the_bounds_and_the_joint_plan(seed):
    case = framed(random_plant(seed, orders=4, rules=RULES if seed < 13 else None, max_spools=3))
    optimum = plain_optimum(case.problem, case.start)
    bounds = lower_bounds(case.problem, 0.5)
    joint = improve(case.aim, case.start, case.given(iterations=5000))

    assert max(bounds.alone, bounds.lagrangian) - 1e-6 <= optimum.cost <= joint.cost + 1e-6
    verdict = case.verdict(optimum.plan)
    assert (verdict.breaches, verdict.cost) == ((), pytest.approx(optimum.cost))
    for weights in Terms(0.0, 0.0, 0.0, 500.0, *[0.0] * 8), Terms(50_000.0, 10.0, 3.0, 0.0, 700.0, *[0.0] * 7):
        problem = case.problem._replace(weights=weights)
        bounds = lower_bounds(problem, 0.5)
        assert max(bounds.alone, bounds.lagrangian) - 1e-6 <= plain_optimum(problem, case.start).cost


def test_it_proves_the_optimum_of_ten_orders():
    case = framed(random_plant(2, orders=10))
    outcome = solve_exact(case.aim, case.start, case.given(iterations=ENOUGH))

    assert (outcome.status, outcome.bound) == ("optimal", pytest.approx(outcome.cost))
    assert outcome.cost < cost_of(case.problem, case.start)
    assert case.verdict(outcome.plan).breaches == ()


@pytest.fixture(scope="module")
def too_hard():
    return framed(random_plant(1, orders=30, rules=[], seconds=600))


def test_without_time_it_keeps_its_start(too_hard):
    outcome = solve_exact(too_hard.aim, too_hard.start, too_hard.given(seconds=0))

    assert outcome.status == "feasible"
    assert outcome.cost <= cost_of(too_hard.problem, too_hard.start)


def test_ctrl_c_keeps_the_best_plan(too_hard):
    usual = signal.getsignal(signal.SIGINT)
    outcome = solve_exact(too_hard.aim, too_hard.start, too_hard.given(iterations=10**9), press_ctrl_c)

    assert outcome.status == "interrupted"
    assert too_hard.verdict(outcome.plan).breaches == ()
    assert signal.getsignal(signal.SIGINT) is usual


def press_ctrl_c(share_done, cost):
    signal.raise_signal(signal.SIGINT)


def test_too_many_orders_are_refused():
    plant = Plant(solver="exact", seconds=0).drawer("M1")
    for number in range(250):
        plant.order(f"O{number}", {"M1": 1}, route="draw", diameter_mm=0.2 + number % 2 / 10)
    case = framed(plant)

    with pytest.raises(InputError, match=r"too large for --solver exact: .* 50,000 variables.\n.* --solver joint"):
        solve_exact(case.aim, case.start, case.settings)


def test_no_orders():
    case = framed(Plant(iterations=10).drawer("M1"))

    assert solve_exact(case.aim, case.start, case.settings)[1:4] == (0, "optimal", 0)
