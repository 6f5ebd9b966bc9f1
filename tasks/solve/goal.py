"""Works out what the goal asks of a plan: the plan to beat, the limits, and where the search may start."""

import dataclasses
from typing import NamedTuple

import polars as pl

from ...schemas.inputs import empty
from ...schemas.measures import MEASURES
from ...schemas.results.goal import Goal, Limits
from ...schemas.settings import Settings
from ...solver.core.measures import amounts_of
from ...solver.core.plan import Plan
from ...solver.core.problem import NO_LIMITS, Problem
from ...solver.due_date import plan_by_due_date
from ...solver.forecast import Noise
from ...solver.joint.preferences import Preferences
from ...solver.joint.replan import Replan
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ..audit import audit
from ..derive.run_times import run_times
from ..wording import counted
from .carrying_on import go_on, on_its_old_times
from .forecast import running_work
from .noise import learn_noise
from .preferences import preferences_of
from .problem import Planning
from .retiming import Retimed, retime
from .tabulate import plan_frame


class Brief(NamedTuple):
    """All that a solver is given."""

    planning: Planning
    """With the limits in its problem."""
    carried_on: Plan | None
    """The plan in force, with the orders that it lacks behind it."""
    by_due_date: Plan | None
    preferences: Preferences
    replan: Replan | None
    """If the search is to keep the plan in force steady."""
    noise: Noise
    rivals: dict[str, pl.DataFrame]
    """The plans to hold the result against, by their names in `results.plans`."""
    tables: Tables


class _OwnPlan(NamedTuple):
    plan: pl.DataFrame
    amounts: dict[str, float]
    retimed: Retimed | None = None
    why_not: str | None = None
    """Why it cannot be the plan to beat."""


def is_replan(tables: Tables) -> bool:
    """Whether one of wireplan's own plans has taken the place of the snapshot's."""
    return "clean.snapshot_plan" in tables


def make_brief(tables: Tables, planning: Planning, settings: Settings) -> Brief:
    own_limits = {term: (most, "settings") for term, most in settings.limits if most is not None}
    problem, in_force, by_due_date = _limited(planning.problem, own_limits), planning.in_force, None
    to_beat, amounts, retimed, why_not = _judge_own_plan(tables, planning, settings)
    if why_not:
        by_due_date = plan_by_due_date(problem)
        to_beat, amounts = plan_frame(planning, by_due_date), amounts_of(problem, by_due_date)._asdict()
    elif retimed:
        by_due_date = plan_by_due_date(problem)
        if retimed.decisions and not is_replan(tables):
            in_force = retimed.decisions  # With its gaps filled, the search can start from the plan that it is to beat.
    noise, learned = learn_noise(
        run_times(tables, settings), tables["clean.machines"].sort("machine_id"), settings.forecast
    )
    carried_on = on_its_old_times(problem, in_force, settings) if in_force else None
    sampled = carried_on or by_due_date or plan_by_due_date(problem)
    preferences = preferences_of(problem, sampled, carried_on, running_work(planning), noise, settings)
    rivals, figures, replan = {"to_beat": to_beat}, {"to_beat": amounts}, None
    if in_force and carried_on:
        replan = go_on(problem, in_force, carried_on, preferences)
        carried_on = replan.carried_on
    if carried_on and is_replan(tables):
        rivals["carried_on"] = plan_frame(planning, carried_on)
        figures["carried_on"] = amounts_of(problem, carried_on)._asdict()
    limits = (_balanced_limits(problem, figures) if settings.goal == "balanced" else {}) | own_limits
    goal = {
        "goal": settings.goal,
        "is_replan": is_replan(tables),
        "to_beat": "due_date" if why_not else "snapshot",
        "why": why_not,
        "has_changeovers": _has_changeovers(problem),
        "is_retimed": retimed is not None,
        "added_orders": retimed.added_orders if retimed else 0,
    }
    rows = [(term, *limits[term]) for term in MEASURES if term in limits]
    described = {
        "results.goal": pl.DataFrame([goal], empty(Goal).schema),
        "results.limits": pl.DataFrame(rows, empty(Limits).schema, orient="row"),
    }
    planning = dataclasses.replace(planning, problem=_limited(problem, limits))
    replan = replan if settings.goal == "balanced" and settings.weights.changed_orders else None
    return Brief(planning, carried_on, by_due_date, preferences, replan, noise, rivals, {**described, **learned})


def _limited(problem: Problem, limits: dict[str, tuple[float, str]]) -> Problem:
    return problem._replace(limits=NO_LIMITS._replace(**{term: float(most) for term, (most, _) in limits.items()}))


def _judge_own_plan(tables: Tables, planning: Planning, settings: Settings) -> _OwnPlan:
    """The snapshot's plan keeps its times if it passes the audit as it stands."""
    plan = tables["clean.snapshot_plan" if is_replan(tables) else "clean.current_plan"]
    if plan.is_empty():
        return _OwnPlan(plan, {}, why_not="The snapshot has no current_plan.")
    verdict = audit(tables, plan, settings, with_pins=False)
    if not verdict.breaches:
        return _OwnPlan(plan, verdict.amounts)
    retimed = retime(RunDatabase.of(tables), planning, plan, settings)
    if retimed.is_mostly_added:
        share = f"{retimed.added_orders:,} of {counted(retimed.all_orders, 'order')}"
        why_not = f"The snapshot's current_plan lacks, or puts where the rules forbid, {share}."
        return _OwnPlan(plan, {}, why_not=why_not)
    return _OwnPlan(retimed.plan, retimed.amounts, retimed)


def _has_changeovers(problem: Problem) -> bool:
    times = (problem.machines[name].any() for name in ("changeover_seconds", "changeover_seconds_per_mm"))
    return any(times) or len(problem.changeovers.rules) > 0


def _balanced_limits(problem: Problem, figures: dict[str, dict[str, float]]) -> dict[str, tuple[float, str]]:
    """For each measure of the scorecard, the loosest of the plans' figures, and whose it is."""
    terms = [name for name, measure in MEASURES.items() if measure.is_on_scorecard]
    return {
        term: max(((amounts[term], plan) for plan, amounts in figures.items()), key=lambda limit: limit[0])
        for term in terms
        if not term.startswith("changeover_") or _has_changeovers(problem)
    }
