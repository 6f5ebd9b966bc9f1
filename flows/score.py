"""Scores a plan that a user hands in, beside the plans that it may be an edit of."""

from pathlib import Path
from typing import Any

import polars as pl

from ..schemas.errors import InputError
from ..schemas.results.findings import IS_NOTE
from ..schemas.settings import Settings
from ..sql.database import RunDatabase
from ..tasks.audit import Verdict, audit, fill_blank_ends
from ..tasks.derive.feasibility import derive
from ..tasks.extract import extract
from ..tasks.in_force.edited_orders import adopt_order_edits
from ..tasks.in_force.plan_file import read_plan, read_unedited_plan
from ..tasks.validate import describe_findings, enforce, validate
from .pipeline.results import Baseline, ScoredPlan


def score_plan(source: str, plan_file: Path | None, settings: Settings) -> ScoredPlan:
    """With no file, the snapshot's `current_plan` is scored."""
    tables = RunDatabase(extract(source, settings))
    tables |= validate(tables, settings)
    enforce(tables, settings)
    unedited = plan_file and read_unedited_plan(plan_file, tables, settings)
    if plan_file:
        tables |= adopt_order_edits(plan_file, tables, settings)
    as_made = None
    if plan_file and tables["valid.progress"].height:
        as_made = read_plan(plan_file, tables, settings) if unedited is None else unedited
    derive(tables, settings, as_made)
    # However many orders no machine can make, the others still have a cost.
    if settings.strict:
        enforce(tables, settings)

    in_force = tables["clean.current_plan"]
    if plan_file is None and in_force.is_empty() and not tables["clean.orders"].is_empty():
        raise InputError("The snapshot has no current_plan to score. Name a plan: wireplan score SNAPSHOT PLAN")
    plan = in_force if plan_file is None else read_plan(plan_file, tables, settings)

    def judge(candidate: pl.DataFrame) -> Verdict:
        with_pins = _operations(candidate) != _operations(in_force)
        return audit(tables, fill_blank_ends(tables, candidate, settings), settings, with_pins=with_pins)

    baselines: dict[Baseline, Verdict] = {}
    if unedited is not None:
        baselines["unedited"] = judge(unedited)
    if not in_force.is_empty() and _operations(plan) != _operations(in_force):
        baselines["current_plan"] = judge(in_force)
    findings = describe_findings(tables["results.findings"].filter(~IS_NOTE))
    return ScoredPlan(judge(plan), baselines, findings, tables["results.set_aside_orders"].height)


def _operations(plan: pl.DataFrame) -> set[tuple[Any, ...]]:
    return set(plan.select("order_id", "machine_id", "start", "end", "spool_type").rows())
