"""What a run prints when it ends."""

import json
from typing import Any

import click
import polars as pl

from ...schemas.results.findings import GRAVEST_FIRST, IS_NOTE
from ...schemas.settings import Settings
from ...sql.runner import Tables
from ...tasks.in_force.edits import edits_lacking
from ...tasks.measure.warnings import PLAN_CHECKS, plan_warnings
from ...tasks.report import Scorecard, change_counts, cost_table, reprint_text, scorecard_of, shows_gap
from ...tasks.validate import describe_findings
from ..pipeline.results import Finished
from ..runtime.messages import note, printable, warn
from .headlines import headlines
from .terminal import aligned

FINDINGS_SHOWN = 5
_ON_TIME = ("on_time_share", "on_time_share_this_week", "orders_due_this_week", "barely_on_time_orders")
_OF_ALL = ("open_orders", "open_on_time_share", "open_orders_due_this_week", "open_on_time_share_this_week")
_FORECAST = ("expected_late_orders", "at_risk_orders")


def print_summary(finished: Finished, settings: Settings, as_json: bool) -> None:
    tables, card = finished.tables, scorecard_of(finished.tables)
    losing = [f"{card.verdict} {card.advice}".strip()] * (as_json and card.loses)
    for line in describe_findings(tables["results.findings"].filter(IS_NOTE)):
        note(line.strip().removeprefix("note: "))
    for warning in [*_finding_warnings(tables), *_first_few(plan_warnings(tables)), *finished.alerts, *losing]:
        warn(warning)
    if as_json:
        click.echo(json.dumps(_as_json(finished, card)))
    else:
        to_tell = edits_to_tell(edits_lacking(tables))
        parts = (headlines(tables), changes_text(tables), to_tell, _costs(tables), _quality(tables))
        parts += (_places(finished, settings),)
        click.echo(printable("\n\n".join(filter(None, parts))))
    if finished.unpublished:
        warn(finished.unpublished)


def _as_json(finished: Finished, card: Scorecard) -> dict[str, Any]:
    kpis = finished.tables["kpi.summary"].row(0, named=True)
    return finished.verdict.as_json() | {
        "run_id": finished.tables["results.runs"]["run_id"].item(),
        "bound": round(kpis["lower_bound"], 3),
        "rejected": kpis["set_aside_orders"],
        "status": finished.tables["results.runs"]["status"].item(),
        "published": not finished.unpublished,
        "goal": card.goal,
        "plan_to_beat": finished.tables["results.goal"]["to_beat"].item(),
        "scorecard": card.as_json(),
        "worse_on": [line.measure.name for line in card.lines if line.is_worse],
        **{name: kpis[name] for name in (*_ON_TIME, *_OF_ALL, *_FORECAST)},
        "warnings": plan_warnings(finished.tables),
        "draft": finished.tables["results.runs"]["kind"].item() == "draft",
        "to_tell": edits_lacking(finished.tables),
    }


def _finding_warnings(tables: Tables) -> list[str]:
    findings = tables["results.findings"].filter(~pl.col("check_name").is_in(PLAN_CHECKS), ~IS_NOTE)
    worst = findings.sort(GRAVEST_FIRST, maintain_order=True).head(FINDINGS_SHOWN)
    return _first_few([line.strip().removeprefix("warning: ") for line in describe_findings(worst)], findings.height)


def _first_few(warnings: list[str], count: int | None = None) -> list[str]:
    hidden = (count or len(warnings)) - FINDINGS_SHOWN
    return warnings[:FINDINGS_SHOWN] + [f"{hidden:,} more findings are in report.html and results.findings."] * (
        hidden > 0
    )


def edits_to_tell(lacking: list[str]) -> str:
    return "\n  ".join(["Edits that the ERP or the settings still lack:", *lacking]) if lacking else ""


def changes_text(tables: Tables) -> str:
    if not tables["results.goal"]["is_replan"].item():
        return ""
    counts = ", ".join(f"{label.lower()} {count:,}" for label, count in change_counts(tables).items())
    lines = filter(None, [counts and f"Changes to orders: {counts}.", reprint_text(tables)])
    return "\n".join(lines) or "Nothing has changed since the plan in force."


def _costs(tables: Tables) -> str:
    costs = cost_table(tables)
    rows = [(term.measure.name, *map(term.cost, costs.plans)) for term in costs.terms]
    rows.append(("Total", *map(costs.total, costs.plans)))
    body = ([term, *(f"{cost:,.0f}" for cost in row)] for term, *row in rows)
    return aligned([["Weighted cost", *costs.plans.values()], *body], left_columns=1)


def _quality(tables: Tables) -> str:
    kpis, status = tables["kpi.summary"].row(0, named=True), tables["results.runs"]["status"].item()
    lines = ["The search was interrupted, and this is its best plan so far."] if status == "interrupted" else []
    if shows_gap(tables):
        gap = f"No plan can cost less than {kpis['lower_bound']:,.0f}, a gap of {kpis['gap_share']:.1%}."
        lines.append("No plan costs less: this one is optimal." if status == "optimal" else gap)
    if kpis["saved_tonne_days"] is not None:
        lines.append(f"Drawing just in time saves {kpis['saved_tonne_days']:,.1f} tonne-days of work in progress.")
    return "\n".join(lines)


def _places(finished: Finished, settings: Settings) -> str:
    run_id, kind = finished.tables["results.runs"].select("run_id", "kind").row(0)
    stored = "is kept, but not yet in" if finished.unpublished else "is in"
    adopting = f"\nIt is a draft, and not in force. To put it in force: wireplan adopt {run_id}" * (kind == "draft")
    return f"Run {run_id} {stored} {settings.db}\nFiles: {', '.join(map(str, finished.files))}{adopting}"
