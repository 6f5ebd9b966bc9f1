"""What the page's charts draw. Times are seconds after `as_of`, and rows refer to each other by number."""

from datetime import UTC, datetime, timedelta
from typing import Any

import polars as pl

from ...sql.runner import Tables
from .costs import plan_names

Columns = dict[str, list[Any]]
TRACE_POINTS = 600
DAYS_SHOWN_AT_LEAST = 7


def chart_data(tables: Tables) -> dict[str, Any]:
    as_of = tables["clean.snapshot"]["as_of"][0]
    summary = tables["kpi.summary"].row(0, named=True)
    horizon = (summary["last_end"] or as_of) + timedelta(days=DAYS_SHOWN_AT_LEAST)
    machines, calendars = _machines(tables, as_of, horizon)
    orders = _orders(tables)

    def numbered(plan: pl.DataFrame, *columns: str) -> pl.DataFrame:
        return (
            plan.join(machines.select("machine_id").with_row_index("machine"), on="machine_id")
            .join(orders.select("order_id").with_row_index("order"), on="order_id")
            .sort("machine", "start")
            .select("machine", "order", *columns)
        )

    frames = {
        "machines": machines,
        "orders": orders,
        "operations": numbered(tables["results.operations"], "lot", "start", "end", "moved", "pinned"),
        "drawings_in_force": numbered(tables["clean.current_plan"].filter(pl.col("stage") == 1)),
        "drawing_machines": tables["kpi.drawing_machines"],
        "annealing": _thinned(tables["results.annealing_trace"].sort("iteration")),
        "search": _thinned(tables["results.search_trace"].sort("seconds").select("seconds", "cost")),
    }
    return {
        "as_of": as_of.replace(tzinfo=UTC).timestamp(),
        "lower_bound": None if summary["gap_share"] is None else summary["lower_bound"],
        "plan_names": plan_names(tables),
        "set_aside": tables["results.set_aside_orders"]["order_id"].sort().to_list(),
        "calendars": calendars,
        **{name: _columns(frame, as_of) for name, frame in frames.items()},
    }


def _machines(tables: Tables, as_of: datetime, horizon: datetime) -> tuple[pl.DataFrame, list[Any]]:
    """The machines in the chart's order, and the lists of stops that they share: shifts make many of them alike."""
    stops = (
        tables["derived.downtime"]
        .filter(pl.col("start") < horizon)
        .sort("start")
        .group_by("machine_id")
        .agg(_seconds("start", as_of), _seconds("end", as_of))
    )
    stops_of = {machine_id: tuple(zip(starts, ends, strict=True)) for machine_id, starts, ends in stops.iter_rows()}
    load = tables["kpi.machines"].select("machine_id", "busy_hours", "utilisation_share")
    machines = (
        tables["clean.machines"]
        .select("machine_id", "stage", "location", available="available_from")
        .join(load, on="machine_id", how="left")
        .sort("location", "stage", "machine_id")
    )
    numbers: dict[Any, int] = {}
    calendar = [numbers.setdefault(stops_of.get(machine_id, ()), len(numbers)) for machine_id in machines["machine_id"]]
    return machines.with_columns(calendar=pl.Series(calendar, dtype=pl.Int64)), list(numbers)


def _orders(tables: Tables) -> pl.DataFrame:
    from_operations = (
        tables["results.operations"]
        .group_by("order_id")
        .agg(pl.col("diameter_mm").first(), pl.col("from_location").max())
    )
    names = ("customer", "material", "construction", "lots", "spool_type", "transfer_spool_kg", "due", "late_hours")
    return tables["results.orders"].select("order_id", *names).join(from_operations, on="order_id").sort("order_id")


def _thinned(trace: pl.DataFrame) -> pl.DataFrame:
    row = pl.int_range(pl.len())
    return trace.filter((row % (trace.height // TRACE_POINTS + 1) == 0) | (row == pl.len() - 1))


def _seconds(name: str, as_of: datetime) -> pl.Expr:
    return (pl.col(name) - as_of).dt.total_seconds()


def _columns(frame: pl.DataFrame, as_of: datetime) -> Columns:
    times = [_seconds(name, as_of) for name, dtype in frame.schema.items() if dtype == pl.Datetime]
    return frame.with_columns(*times, pl.col(pl.Float64).round(4).fill_nan(None)).to_dict(as_series=False)
