"""Scores a plan that a user hands in, beside the plans that it may be an edit of."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import polars as pl

from ..schemas.errors import InputError
from ..schemas.results.findings import IS_NOTE
from ..schemas.settings import Settings
from ..sql.database import RunDatabase
from ..tasks.audit import audit, fill_blank_ends
from ..tasks.derive.feasibility import derive
from ..tasks.extract import extract, extract_frames
from ..tasks.in_force.edited_orders import with_listed_edits, with_order_edits
from ..tasks.in_force.edits import with_overtime
from ..tasks.in_force.plan_file import read_plan, read_unedited_plan
from ..tasks.validate import describe_findings, enforce, validate
from .pipeline.results import Baseline, ScoredPlan

if TYPE_CHECKING:
    from ..tasks.solve.retiming import Retimed


def score_plan(
    source: str | Mapping[str, Any], given: Path | pl.DataFrame | None, settings: Settings, *, retime: bool = False
) -> ScoredPlan:
    """With none `given`, the snapshot's `current_plan` is scored. Without `retime`, plans are judged as they stand."""
    tables = RunDatabase(extract(source, settings) if isinstance(source, str) else extract_frames(source, settings))
    plan_file = given if isinstance(given, Path) else None
    tables |= validate(tables, settings)
    enforce(tables, settings)
    if plan_file:
        tables |= with_listed_edits(plan_file, tables)
        tables |= with_order_edits(plan_file, tables, settings)
    settings = with_overtime(settings, tables)
    unedited = plan_file and read_unedited_plan(plan_file, tables, settings)
    as_made = None
    if given is not None and tables["valid.progress"].height:
        as_made = read_plan(given, tables, settings) if unedited is None else unedited
    derive(tables, settings, as_made)
    # However many orders no machine can make, the others still have a cost.
    if settings.strict:
        enforce(tables, settings)

    in_force = tables["clean.current_plan"]
    if given is None and in_force.is_empty() and not tables["clean.orders"].is_empty():
        raise InputError("The snapshot has no current_plan to score. Name a plan: wireplan score SNAPSHOT PLAN")
    plan = in_force if given is None else read_plan(given, tables, settings)

    plans: dict[Baseline | Literal["plan"], pl.DataFrame] = {"plan": plan}
    if unedited is not None:
        plans["unedited"] = unedited
    if not in_force.is_empty() and _operations(plan) != _operations(in_force):
        plans["current_plan"] = in_force
    verdicts, added = {}, {}
    for name, candidate in plans.items():
        with_pins = _operations(candidate) != _operations(in_force)
        retimed = _retimed(tables, candidate, settings) if retime else None
        # A plan that is mostly the due-date rule's is nothing to compare with.
        if retimed and (name == "plan" or not retimed.is_mostly_added):
            timed, added[name] = retimed.plan, retimed.added_orders
        else:
            timed = fill_blank_ends(tables, candidate, settings)
        verdicts[name] = audit(tables, timed, settings, with_pins=with_pins)
    verdict = verdicts.pop("plan")
    findings = describe_findings(tables["results.findings"].filter(~IS_NOTE))
    return ScoredPlan(verdict, verdicts, findings, tables["results.set_aside_orders"].height, added if retime else None)


def _retimed(tables: RunDatabase, plan: pl.DataFrame, settings: Settings) -> "Retimed | None":
    """None for a plan that passes the audit as it stands."""
    # The solver is slow to load, and nothing else here needs it.
    from ..tasks.solve.problem import frame_problem
    from ..tasks.solve.retiming import retime

    if not audit(tables, plan, settings, with_pins=False).breaches:
        return None
    return retime(tables, frame_problem(tables, settings, with_locks=False), plan, settings)


def _operations(plan: pl.DataFrame) -> set[tuple[Any, ...]]:
    return set(plan.select("order_id", "machine_id", "start", "end", "spool_type").rows())
