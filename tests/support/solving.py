"""Runs any solver on prepared tables, briefly and repeatably."""

from dataclasses import dataclass
from functools import cached_property

import polars as pl
from wireplan.schemas.inputs import empty
from wireplan.schemas.results import bounds
from wireplan.schemas.results.crews import CrewWork
from wireplan.schemas.results.forecast import Forecast
from wireplan.solver.core.measures import cost_of
from wireplan.solver.core.outcome import Outcome
from wireplan.solver.cpsat import period
from wireplan.sql.database import RunDatabase
from wireplan.tasks.solve.cpsat import solve_exact, solve_period
from wireplan.tasks.solve.goal import make_brief
from wireplan.tasks.solve.improve import improve
from wireplan.tasks.solve.problem import frame_problem
from wireplan.tasks.solve.sequential import plan_bunching, plan_drawing
from wireplan.tasks.solve.tabulate import tabulate

SOLVERS = ("sequential", "joint", "exact", "period")
_NOT_MADE = bounds.MODELS | {"results.forecast": Forecast, "results.crew_work": CrewWork}
NO_BOUNDS = {name: empty(model) for name, model in _NOT_MADE.items()}
"""And no forecast, and no crew's list."""


@dataclass
class Solved:
    given: RunDatabase
    made: dict
    cost: float
    """By the solver's own arithmetic."""

    @cached_property
    def tables(self):
        """A database of its own, which costs more than solving a tiny plant."""
        return self.given | self.made

    def plan(self, name="final"):
        return self.made["results.plans"].filter(pl.col("plan") == name).drop("plan")


def able_solvers(tables, settings):
    """All, but for the period model where it refuses a rule."""
    problem = make_brief(tables, frame_problem(tables, settings), settings).planning.problem
    return [solver for solver in SOLVERS if solver != "period" or not period.unstated(problem)]


def solve(tables, settings, solver, iterations=5000):
    """`iterations` limits the joint search. The CP-SAT models stop after a like amount of deterministic work."""
    settings = settings.model_copy(update={"iterations": iterations})
    planning = frame_problem(tables, settings)
    brief = make_brief(tables, planning, settings)
    drawing = plan_drawing(planning, settings)
    sequential = plan_bunching(planning, drawing)
    outcome = _improved(brief, sequential, settings, solver)
    plans = tabulate(planning, brief.rivals, drawing, sequential, outcome, settings)
    return Solved(tables, NO_BOUNDS | brief.tables | plans, outcome.cost)


def _improved(brief, start, settings, solver):
    planning = brief.planning
    match solver:
        case "sequential":
            return Outcome(start, cost_of(planning.problem, start), "feasible")
        case "joint":
            return improve(brief, start, settings)
        case "exact":
            return solve_exact(brief, start, settings)
        case "period":
            return solve_period(planning, start, settings)[0]
