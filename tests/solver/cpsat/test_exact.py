import signal

import numpy as np
import pytest
from support.brute_force import every_plan
from support.framed import framed
from support.random_additions import ADDITIONS
from support.random_plant import RULES, random_plant
from support.tiny import Plant
from wireplan.schemas.errors import InputError
from wireplan.solver.bound import lower_bounds
from wireplan.solver.core.measures import amounts_of, cost_of, ends_of
from wireplan.solver.core.problem import NO_LIMITS, NO_WEIGHTS, ByMeasure
from wireplan.solver.cpsat import Limits, exact
from wireplan.solver.joint.judge import Judge
from wireplan.solver.joint.preferences import Preferences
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


DEMANDS = ("fixed_starts", "must_be_on_time")
EVERY_WEIGHT = ByMeasure(9000.0, 1000.0, 1000.0, 36.0, 300.0, 700.0, 20.0, 900.0, 0.0, 150.0, 1.0, 400.0)
"""But that of waiting copper, under which the best plan is not among those that start all as early as can be."""


@pytest.mark.parametrize("seed", range(8))
def test_the_optimum_and_the_least_of_each_measure_against_brute_force(seed):
    orders, max_spools = (2, 2) if seed % 2 else (3, 1)
    without = [*DEMANDS, "endless_stops", *["transport"] * (seed % 2)]
    case = framed(random_plant(seed, orders, RULES if seed < 3 else None, max_spools, without))
    problem = case.problem._replace(weights=EVERY_WEIGHT) if seed % 4 > 1 else case.problem
    plans = list(every_plan(problem))
    amounts = np.array([amounts_of(problem, plan) for plan in plans])
    least, bounds = (amounts @ problem.weights).min(), lower_bounds(problem, 0)

    assert plain_optimum(problem, case.start).cost == pytest.approx(least)
    assert exact.solve(problem, case.start, Limits(0, conflicts=ENOUGH)).cost == pytest.approx(least)
    assert all((bounds.earliest_ends <= ends_of(problem, plan)).all() for plan in plans)
    assert (bounds.least_amounts <= amounts.min(axis=0) + 1e-9).all()


@pytest.mark.parametrize("seed", range(10, 18))
def test_the_optimum_lies_between_the_bounds_and_the_joint_plan(seed):
    case = framed(random_plant(seed, orders=4, rules=RULES if seed < 13 else None, max_spools=3, without=DEMANDS))
    optimum = plain_optimum(case.problem, case.start)
    joint = improve(case.brief, case.start, case.given(iterations=5000))

    assert max(lower_bounds(case.problem, 0.05)[:2]) - 1e-6 <= optimum.cost <= joint.cost + 1e-6
    verdict = case.verdict(optimum.plan)
    assert (verdict.breaches, verdict.cost) == ((), pytest.approx(optimum.cost))
    for weights in NO_WEIGHTS._replace(late_hours=500.0), EVERY_WEIGHT._replace(setup_mm=50_000.0, late_hours=0.0):
        problem = case.problem._replace(weights=weights)
        assert max(lower_bounds(problem, 0.05)[:2]) - 1e-6 <= plain_optimum(problem, case.start).cost


@pytest.mark.parametrize("seed", range(20, 24))
def test_under_all_rules_and_limits_it_is_no_worse_than_the_joint_plan(seed):
    case = framed(random_plant(seed, orders=4, rules=RULES, max_spools=2, without=["shifts"], goal="balanced"))
    brief = case.brief
    problem, joint = brief.planning.problem, improve(brief, case.start, case.given(iterations=2000))
    found, judge = exact.solve(problem, joint.plan, Limits(0, conflicts=2000)), Judge(problem, Preferences())

    verdict = case.verdict(found.plan)
    assert (verdict.breaches, verdict.cost) == ((), pytest.approx(found.cost))
    assert judge(found.plan).rank <= judge(joint.plan).rank
    assert max(lower_bounds(problem, 0.05)[:2]) - 1e-6 <= found.cost
    assert found.status != "optimal" or found.bound == pytest.approx(found.cost, abs=0.01)


def test_it_meets_a_limit_that_its_start_misses_and_proves_nothing_of_one_that_no_plan_meets():
    # On B1 the order ends at 13 for nothing. On B2 it ends at 3, for a move.
    case = framed(Plant().drawer("M1").buncher("B1").buncher("B2", "L2").order("A", {"M1": 1, "B1": 12, "B2": 2}))
    outcomes = [
        exact.solve(case.problem._replace(limits=NO_LIMITS._replace(finish_days=days)), case.start, Limits(0, ENOUGH))
        for days in (0.5, 0.1)
    ]

    assert outcomes[0][1:4] == (1000, "optimal", pytest.approx(1000))
    assert outcomes[1][2:4] == ("feasible", None)


def test_it_proves_the_optimum_of_ten_orders():
    case = framed(random_plant(2, orders=10, without=ADDITIONS))
    outcome = solve_exact(case.brief, case.start, case.given(iterations=ENOUGH))

    assert (outcome.status, outcome.bound) == ("optimal", pytest.approx(outcome.cost))
    assert outcome.cost < cost_of(case.problem, case.start)
    assert case.verdict(outcome.plan).breaches == ()


@pytest.fixture(scope="module")
def too_hard():
    return framed(random_plant(1, orders=30, rules=[], seconds=600))


def test_without_time_it_keeps_its_start(too_hard):
    outcome = solve_exact(too_hard.brief, too_hard.start, too_hard.given(seconds=0))

    assert outcome.status == "feasible"
    assert outcome.cost <= cost_of(too_hard.problem, too_hard.start)


def test_ctrl_c_keeps_the_best_plan(too_hard):
    usual = signal.getsignal(signal.SIGINT)
    outcome = solve_exact(too_hard.brief, too_hard.start, too_hard.given(iterations=10**9), press_ctrl_c)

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
        solve_exact(case.brief, case.start, case.settings)


def test_no_orders():
    case = framed(Plant(iterations=10).drawer("M1"))

    assert solve_exact(case.brief, case.start, case.settings)[1:4] == (0, "optimal", 0)
