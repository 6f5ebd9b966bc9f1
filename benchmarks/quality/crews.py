"""What planning for the changeover crew gains over a plan that knows no crew and is then made to wait for it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from wireplan.schemas.settings import Settings
from wireplan.solver.core.measures import DAY, HOUR, amounts_of, cost_of
from wireplan.solver.core.plan import Plan, steps_of, timetable
from wireplan.solver.core.problem import Problem
from wireplan.tasks.samples.synthetic import DEMO
from wireplan.tasks.solve.improve import improve
from wireplan.tasks.solve.sequential import plan_bunching, plan_drawing

from .bench import Bench, own_settings, table
from .trial import brief_of

BUSY_SHARE = 0.8
MOVES = 2_000_000
PLANS = ("no crew", "made to wait", "planned for")


def crews(bench: Bench) -> Iterator[str]:
    """Each location has one crew, of the size that the plan with no crew would keep busy 80% of the first week."""
    for goal in ("cost", "balanced"):
        rows, all_hours = [], []
        for seed in bench.some((1, 2, 3)):
            options = DEMO.model_dump() | {"seed": seed, "crews": False, "lot_rules": False}
            week = bench.synthetic(f"synthetic week {seed} with changeovers", **options)
            given = own_settings(week) | {"goal": goal, "iterations": round(bench.seconds(MOVES)), "workers": 1}
            free, blind, locations = _searched(week, given)
            staffed, aware, _ = _searched(week, given | {"crews": list(_crews_for(free, blind, locations))})
            plans = (free, blind), (staffed, timetable(staffed, blind)), (staffed, aware)
            hours, costs = [amounts_of(*each).late_hours for each in plans], [cost_of(*each) for each in plans]
            bench.save(instance=week.name, goal=goal, late_hours=hours, costs=costs)
            rows.append([week.name, *_figures(hours), *_figures(costs)])
            all_hours.append([hours, costs])
        totals = np.sum(all_hours, axis=0)
        rows.append(["all", *_figures(totals[0]), *_figures(totals[1])])
        columns = [f"{figure}, {plan}" for figure in ("late hours", "cost") for plan in (*PLANS, "share of the extra")]
        yield table([f"goal {goal}", *columns], rows)


def _searched(week: Path, given: dict[str, Any]) -> tuple[Problem, Plan, list[str]]:
    brief = brief_of(week, settings := Settings(**given, untracked=True))
    planning = brief.planning
    start = plan_bunching(planning, plan_drawing(planning, settings))
    return planning.problem, improve(brief, start, settings).plan, planning.locations


def _crews_for(problem: Problem, plan: Plan, locations: list[str]) -> Iterator[dict[str, Any]]:
    """A part of a setter works that part of each day."""
    hours = steps_of(problem, plan)["changeover_seconds"] * (plan.operations["start"] < 7 * DAY) / HOUR
    by_location = np.bincount(problem.machines["location"][plan.operations["machine"]], hours)
    for location, work in zip(locations, by_location, strict=True):
        size, extra_hours = divmod(round(work / BUSY_SHARE / 7), 24)
        if size:
            yield {"location": location, "size": size}
        if extra_hours:
            yield {"location": location, "size": 1, "start": "06:00", "end": f"{(6 + extra_hours) % 24}:00"}


def _figures(figures: Any) -> list[str]:
    blind, waiting, aware = figures
    return [*(f"{figure:,.0f}" for figure in figures), f"{(aware - blind) / (waiting - blind):.2f}"]
