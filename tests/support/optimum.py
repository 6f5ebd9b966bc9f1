"""Holds every solver, and the bound, to an optimum that was derived by hand."""

import pytest
from wireplan.solver.bound import lower_bounds
from wireplan.tasks.audit import audit
from wireplan.tasks.solve.problem import frame_problem

from .solving import able_solvers, solve
from .tiny import Plant

OPTIMISERS = ("joint", "exact")


def assert_optimum(plant, optimum, has_demands=False):
    """No solver breaks a rule, and those that search on the true cost reach the optimum.

    Nothing beats it, but a plan that misses a limit or a promise, or the bound, which holds for such plans too.
    """
    tables = plant.tables()
    assert max(lower_bounds(frame_problem(tables, plant.settings).problem, 0.02)[:2]) <= optimum + 1e-6
    for solver in able_solvers(tables, plant.settings):
        solved = solve(tables, plant.settings, solver)
        verdict = audit(tables, solved.plan(), plant.settings)
        assert verdict.breaches == (), solver
        assert solved.cost == pytest.approx(verdict.cost), solver
        if solver in OPTIMISERS:
            assert verdict.cost == pytest.approx(optimum), solver
        elif not has_demands:
            assert verdict.cost >= optimum - 1e-6, solver
    return tables


def line(**settings):
    return Plant(**settings).drawer("M1").buncher("B1")
