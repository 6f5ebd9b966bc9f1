"""The validate step."""

from datetime import datetime

import polars as pl

from ...schemas.inputs import INPUTS, VALIDATED, empty
from ...schemas.settings import Settings
from ...schemas.settings.inputs import WITH_STATUS
from ...sql.runner import Tables
from .cells.ids import respelled
from .cells.job import split_jobs
from .cells.parse import Parser
from .cells.priorities import warn_of_erp_codes
from .checks.constraints import check_constraints
from .checks.hidden_keys import warn_of_hidden_keys
from .checks.keys import check_key
from .checks.moment import find_as_of, within_horizon
from .checks.plausibility import warn_of_odd_values, warn_of_shrinkage
from .checks.presence import check_tables_present, usable_tables
from .checks.references import check_references, spelled_as_at_home, without_gone_machines, without_idle_cells
from .mending.changeovers import clean_changeovers
from .mending.closed_progress import closed_progress
from .mending.current_plan import clean_plan_in_force, from_as_of
from .mending.progress import clean_progress
from .mending.set_up import with_last_products, with_last_threading
from .mending.stops import clean_stops, in_clock_order
from .outcome.set_aside import named, set_aside_orders, with_order_ids
from .report import Report
from .status import Statuses


def validate(tables: Tables, settings: Settings, previous_files: pl.DataFrame | None = None) -> Tables:
    """The tables as validated, which no later step changes, and all the findings. `enforce` judges those.

    `previous_files` is the last snapshot's `raw.files`, to notice a table that shrank.
    """
    statuses = Statuses(tables, settings.inputs)
    report = Report({**tables, **statuses.live})
    statuses.add_findings(report)
    if settings.as_of:
        report.forget("snapshot")
    usable = usable_tables(report)
    split_jobs(report)
    parser = Parser(report, settings)
    frames = {table: parser.parse(table) for table in INPUTS}
    frames |= {table: frames[table].join(statuses.of(table), on="row", maintain_order="left") for table in WITH_STATUS}
    check_tables_present(report, frames["orders"], as_of_given=settings.as_of is not None)
    frames = {table: spelled_as_at_home(frame, frames) for table, frame in frames.items()}
    frames = without_idle_cells(report, frames)
    if "machines" in usable:
        frames = without_gone_machines(report, frames)

    for table in INPUTS:
        if table not in ("current_plan", "downtime"):
            check_constraints(report, table, frames[table], ("start",) if table == "progress" else ())
            frames[table] = check_key(report, table, frames[table])
    check_references(report, frames, usable)
    as_of = find_as_of(report, frames["snapshot"], settings, usable="snapshot" in usable)
    machines = frames["machines"] if "machines" in usable else None
    frames["downtime"] = clean_stops(report, frames["downtime"], machines, as_of, settings.timezone)
    if as_of:
        frames = {table: within_horizon(report, table, frame, as_of) for table, frame in frames.items()}
    plan = frames["current_plan"] if {"orders", "machines"} <= usable else frames["current_plan"].clear()
    plan = in_clock_order(from_as_of(plan, as_of) if as_of else plan, settings.timezone)
    frames["current_plan"] = clean_plan_in_force(report, plan, frames["orders"], frames["machines"])
    gone = _gone_orders(tables, statuses, settings, frames["orders"])
    progress = in_clock_order(frames["progress"], settings.timezone)
    frames["progress"] = progress.with_columns(respelled(progress["order_id"], gone["order_id"]))
    progress = frames["progress"] = clean_progress(report, frames, gone["order_id"], as_of, settings.inputs)
    frames["machines"] = with_last_products(frames["machines"], progress, pl.concat([frames["orders"], gone]))
    frames = clean_changeovers(report, frames, usable)
    frames["machines"] = with_last_threading(frames["machines"], frames["routings"])
    warn_of_odd_values(report, frames, as_of)
    warn_of_hidden_keys(report, frames)
    if not settings.inputs.priorities:
        warn_of_erp_codes(report, frames["orders"])
    if previous_files is not None:
        warn_of_shrinkage(report, previous_files, set(report.files["table_name"]) - usable)

    orders = frames["orders"] = named(frames["orders"])
    findings = with_order_ids(report.findings(), orders)
    set_aside = set_aside_orders(findings, orders)
    planned = orders.join(set_aside, on="order_id", how="anti")["order_id"]
    closed = progress.join(pl.concat([orders, gone.filter(status="void")]), on="order_id", how="anti")
    statuses_of_gone = gone.select("order_id", "status").drop_nulls().sort(pl.all())
    return {
        "clean.closed_orders": statuses_of_gone.unique("order_id", keep="first", maintain_order=True),
        "clean.closed_progress": closed_progress(closed, frames["machines"], settings.inputs.done_tolerance),
        **_clean_tables(frames, planned, as_of),
        "clean.set_aside_orders": set_aside,
        "results.findings": findings,
    }


def _gone_orders(tables: Tables, statuses: Statuses, settings: Settings, live: pl.DataFrame) -> pl.DataFrame:
    """The closed and void orders, as far as their cells can be read: a machine may still be set up for one."""
    if not statuses.is_order_gone.any():
        return live.clear()
    unheard = Report(tables)
    for table in INPUTS.keys() - {"orders"}:
        unheard.forget(table)
    split_jobs(unheard)
    orders = Parser(unheard, settings).parse("orders").filter(statuses.is_order_gone)
    orders = orders.hstack(statuses.of("orders", left_out=True).drop("row"))
    return orders.with_columns(respelled(orders["order_id"], live["order_id"])).join(live, on="order_id", how="anti")


def _clean_tables(frames: dict[str, pl.DataFrame], planned: pl.Series, as_of: datetime | None) -> Tables:
    moment = pl.lit(as_of, pl.Datetime("us"))
    frames["snapshot"] = pl.select(as_of=moment, line=pl.lit(frames["snapshot"]["line"].first(), pl.Int64))
    frames["machines"] = frames["machines"].with_columns(pl.col("available_from").fill_null(moment))
    clean = {}
    for table, frame in frames.items():
        if "order_id" in frame.columns and not (kept := frame["order_id"].is_in(planned.implode())).all(
            ignore_nulls=False
        ):
            frame = frame.filter(kept)
        clean[VALIDATED[table]] = frame.select(empty(INPUTS[table].model).columns)
    return clean
