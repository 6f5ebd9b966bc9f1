"""What a run shows in Prefect besides its tasks, and what it tells people. With `--untracked` it does nothing."""

import functools
from collections.abc import Callable
from typing import Any, ParamSpec

import polars as pl

from ...schemas.results.findings import GRAVEST_FIRST
from ...sql.runner import Tables
from ...tasks.report import scorecard_of, shows_gap
from .engine import log, tracker
from .messages import warn
from .notify import herald

Arguments = ParamSpec("Arguments")

FINDINGS_SHOWN = 200
TRACE_POINTS_SHOWN = 30


def if_tracked(show: Callable[Arguments, None]) -> Callable[Arguments, None]:
    @functools.wraps(show)
    def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        if tracker.get():
            try:
                show(*args, **kwargs)
            except Exception as error:  # A server that is away for a moment must not cost the plan.
                warn(f"Prefect missed a part of this run's record: {error}")

    return guarded


def name_run(name: str) -> None:
    herald().name = name
    _rename_flow_run(name)


def alert(messages: list[str], event: str = "needs attention") -> None:
    if messages:
        log.warning("%s", "\n".join(messages))
        herald().tell(event, "\n".join(messages))


@if_tracked
def _rename_flow_run(name: str) -> None:
    from prefect import get_client

    from .tracking import current_run

    with get_client(sync_client=True) as client:
        client.set_flow_run_name(current_run().id, name)


@if_tracked
def show_findings(tables: Tables) -> None:
    if (findings := tables.get("results.findings")) is not None:
        worst_first = findings.sort(GRAVEST_FIRST, maintain_order=True).head(FINDINGS_SHOWN)
        shown = worst_first.select("severity", "file", "line", "column_name", "value", "message", "remedy")
        where = f"Findings: {findings.height:,}. All are in results.findings, run {_run_id(tables)}."
        _show_table("data-findings", shown.to_dicts(), where)


@if_tracked
def show_results(tables: Tables, last_week: pl.DataFrame | None) -> None:
    log.info("The run's id in the warehouse is %s.", _run_id(tables))
    show_findings(tables)
    card = scorecard_of(tables)
    (_, *titles, _), *lines = card.rows()
    rows = [dict(zip(["measure", *titles, "warning"], line, strict=True)) for line in lines]
    _show_table("scorecard", rows, f"{card.verdict} {card.advice}".strip())
    summary = tables["kpi.summary"] if shows_gap(tables) else tables["kpi.summary"].drop("lower_bound", "gap_share")
    _show_table("kpis", _kpi_rows(summary, last_week), "The KPIs beside last week's.")
    if (trace := tables["results.search_trace"]).height:
        points = pl.concat([trace.head(-1).gather_every(trace.height // TRACE_POINTS_SHOWN + 1), trace.tail(1)])
        rows = points.with_columns(pl.col(pl.Float64).round(2)).to_dicts()
        _show_table("search-trace", rows, "The best plan so far, as the search went on.")


def _kpi_rows(summary: pl.DataFrame, earlier: pl.DataFrame | None) -> list[dict[str, Any]]:
    before = {} if earlier is None else earlier.row(0, named=True)
    rows = []
    for kpi, now in summary.row(0, named=True).items():
        if type(now) in (int, float):
            then = before.get(kpi)
            figures = {"this week": now, "last week": then, "change": None if then is None else now - then}
            form = ".1%" if kpi.endswith("_share") else ",.0f"
            rows.append({"kpi": kpi} | {name: "" if x is None else format(x, form) for name, x in figures.items()})
    return rows


def _show_table(key: str, rows: list[dict[str, Any]], description: str) -> None:
    from prefect.artifacts import TableArtifact

    TableArtifact(table=rows, key=key, description=description).create()  # pyright: ignore[reportUnusedCoroutine]


def _run_id(tables: Tables) -> str:
    return tables["results.runs"]["run_id"].item()
