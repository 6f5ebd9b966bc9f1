"""What a run prints when it ends."""

import json
from typing import Any

import click

from ...schemas.settings import Settings
from ...sql.runner import Tables
from ...tasks.report import cost_terms, plan_names
from ...tasks.validate import describe_findings
from ..run import Finished
from .terminal import aligned, printable, warn

FINDINGS_SHOWN = 5


def print_summary(finished: Finished, settings: Settings, as_json: bool) -> None:
    for warning in [*_finding_warnings(finished.tables), *finished.alerts]:
        warn(warning)
    if as_json:
        click.echo(json.dumps(_as_json(finished)))
    else:
        parts = (
            _orders(finished.tables),
            _costs(finished.tables),
            _quality(finished.tables),
            _places(finished, settings),
        )
        click.echo(printable("\n\n".join(part for part in parts if part)))
    if finished.unpublished:
        warn(finished.unpublished)


def _as_json(finished: Finished) -> dict[str, Any]:
    kpis = finished.tables["kpi.summary"].row(0, named=True)
    return finished.verdict.as_json() | {
        "run_id": finished.tables["results.runs"]["run_id"].item(),
        "bound": round(kpis["lower_bound"], 3),
        "rejected": kpis["set_aside_orders"],
        "status": finished.tables["results.runs"]["status"].item(),
        "published": not finished.unpublished,
    }


def _finding_warnings(tables: Tables) -> list[str]:
    findings = tables["results.findings"].sort("severity", maintain_order=True)
    lines = [line.strip().removeprefix("warning: ") for line in describe_findings(findings.head(FINDINGS_SHOWN))]
    if findings.height > FINDINGS_SHOWN:
        lines.append(f"{findings.height - FINDINGS_SHOWN:,} more findings are in report.html and results.findings.")
    return lines


def _orders(tables: Tables) -> str:
    kpis = tables["kpi.summary"].row(0, named=True)
    unavoidable = f" ({kpis['unavoidably_late_orders']:,} in any plan)" if kpis["unavoidably_late_orders"] else ""
    return (
        f"Planned {kpis['planned_orders']:,} of {kpis['read_orders']:,} orders "
        f"from {tables['results.runs']['as_of'].item():%Y-%m-%d %H:%M}: "
        f"{kpis['late_orders']:,} late{unavoidable}, {kpis['set_aside_orders']:,} set aside."
    )


def _costs(tables: Tables) -> str:
    titles = plan_names(tables)
    rows = [(term.measure.name, *(term.by_plan[plan].cost for plan in titles)) for term in cost_terms(tables)]
    totals = dict(tables["kpi.totals"].select("plan", "cost").rows())
    rows.append(("Total", *(totals[plan] for plan in titles)))
    header = ["Cost", *titles.values()]
    table = aligned([header, *([term, *(f"{cost:,.0f}" for cost in row)] for term, *row in rows)], left_columns=1)
    covered = dict(tables["kpi.totals"].select("plan", "planned_orders").rows())
    if covered.get("erp", covered["final"]) < covered["final"]:
        return f"{table}\n{titles['erp']}: the cost of only {covered['erp']:,} of these orders, as it lacks the others."
    return table


def _quality(tables: Tables) -> str:
    kpis, status = tables["kpi.summary"].row(0, named=True), tables["results.runs"]["status"].item()
    lines = ["The search was interrupted, and this is its best plan so far."] if status == "interrupted" else []
    if kpis["gap_share"] is not None:
        gap = f"No plan can cost less than {kpis['lower_bound']:,.0f}, a gap of {kpis['gap_share']:.1%}."
        lines.append("No plan costs less: this one is optimal." if status == "optimal" else gap)
    if kpis["saved_tonne_days"] is not None:
        lines.append(f"Drawing just in time saves {kpis['saved_tonne_days']:,.1f} tonne-days of work in progress.")
    return "\n".join(lines)


def _places(finished: Finished, settings: Settings) -> str:
    run_id = finished.tables["results.runs"]["run_id"].item()
    stored = "is kept, but not yet in" if finished.unpublished else "is in"
    return f"Run {run_id} {stored} {settings.db}\nFiles: {', '.join(map(str, finished.files))}"
