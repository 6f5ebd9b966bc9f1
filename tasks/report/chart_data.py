"""What the page's charts and lists draw. Times are seconds after `as_of`, and rows refer to each other by number."""

from datetime import UTC, datetime, timedelta
from typing import Any

import polars as pl

from ...schemas.inputs.machine_time import NO_END
from ...sql.runner import Tables
from .costs import shows_gap
from .headlines import beside_the_base, scorecard_of
from .order_lists import changed_orders, finish_dates
from .waiting_copper import waiting_tonnes

Columns = dict[str, list[Any]]
TRACE_POINTS = 600
DAYS_SHOWN_AT_LEAST = 7
_OF_AN_ORDER = (
    *("order_id", "customer", "material", "construction", "order_kg", "lots", "spool_type", "transfer_spool_kg"),
    *("due", "end", "status", "outlook", "late_hours", "spare_hours", "must_be_on_time"),
    *("chance", "risk_words", "sales_date"),
)
_OF_AN_OPERATION = (
    *("lot", "start", "end", "moved", "pinned", "fixed_start", "kg_left", "paused"),
    *("changeover_hours", "changeover_cost", "changeover_causes", "setter_wait_hours"),
)


def chart_data(tables: Tables) -> dict[str, Any]:
    as_of = tables["clean.snapshot"]["as_of"][0]
    summary = tables["kpi.summary"].row(0, named=True)
    horizon = (summary["last_end"] or as_of) + timedelta(days=DAYS_SHOWN_AT_LEAST)
    machines, calendars = _machines(tables, as_of, horizon)
    orders = _orders(tables)

    def numbered(plan: pl.DataFrame, *columns: str) -> pl.DataFrame:
        return (
            plan.join(machines.select("machine_id").with_row_index("machine"), on="machine_id")
            .join(orders.with_row_index("order").drop_nulls("diameter_mm")["order_id", "order"], on="order_id")
            .sort("machine", "start", "end", "order")
            .select("machine", "order", *columns)
        )

    has_begun = pl.col("running") | pl.col("paused")
    operations = tables["results.operations"].with_columns(kg_left=pl.when(has_begun).then("kg_left"))
    plans = tables["results.plans"]
    has_its_own_rival = tables["results.goal"].height and not beside_the_base(tables)
    to_beat = plans.filter(plan="to_beat") if has_its_own_rival else tables["clean.current_plan"]
    frames = {
        "machines": machines,
        "orders": orders,
        "operations": numbered(operations, *_OF_AN_OPERATION),
        "changes": changed_orders(tables).drop("cause", "overtaken_order_id", "overtaken_on"),
        "drawings_to_beat": numbered(to_beat.filter(stage=1)),
        "drawing_machines": tables["kpi.drawing_machines"],
        "annealing": _thinned(tables["results.annealing_trace"].sort("iteration")),
        "search": _thinned(tables["results.search_trace"].sort("seconds").select("seconds", "cost")),
        "waiting": _thinned(waiting_tonnes(tables, plans.filter(plan="final"))),
        "waiting_to_beat": _thinned(waiting_tonnes(tables, to_beat)),
    }
    return {
        "as_of": as_of.replace(tzinfo=UTC).timestamp(),
        "horizon": (horizon - as_of).total_seconds(),
        "lower_bound": summary["lower_bound"] if shows_gap(tables) else None,
        "rival": scorecard_of(tables).rival,
        "transport_hours": tables["clean.settings"]["transport_hours"].item(),
        "calendars": calendars,
        **{name: _columns(frame, as_of) for name, frame in frames.items()},
    }


def _machines(tables: Tables, as_of: datetime, horizon: datetime) -> tuple[pl.DataFrame, list[Any]]:
    """The machines in the chart's order, and the lists of spans that they share: shifts make many of them alike."""
    is_endless = pl.col("end") >= NO_END
    load = tables["kpi.machines"].select("machine_id", "busy_hours", "utilisation_share")
    out_of_service = tables["derived.downtime"].filter(is_endless).select("machine_id", out_from="start")
    machines = (
        tables["clean.machines"]
        .select("machine_id", "stage", "location", available="available_from")
        .join(load, on="machine_id", how="left")
        .join(out_of_service, on="machine_id", how="left")
        .with_columns(pl.when(pl.col("available") < NO_END).then(pl.col("available").clip(upper_bound=horizon)))
        .sort("location", "stage", "machine_id")
    )
    numbers: dict[Any, int] = {}
    for name, spans in (
        ("stops", tables["derived.downtime"].filter(~is_endless)),
        ("overtime", tables["clean.overtime"]),
    ):
        in_view = spans.filter(pl.col("start") < horizon, pl.col("end") > as_of).sort("start", "end")
        by_machine = in_view.group_by("machine_id").agg(_seconds("start", as_of), _seconds("end", as_of))
        spans_of = {machine_id: tuple(zip(starts, ends, strict=True)) for machine_id, starts, ends in by_machine.rows()}
        calendar = [numbers.setdefault(spans_of.get(each, ()), len(numbers)) for each in machines["machine_id"]]
        machines = machines.with_columns(pl.Series(name, calendar, dtype=pl.Int64))
    return machines, list(numbers)


def _orders(tables: Tables) -> pl.DataFrame:
    """Only those in the plan have a diameter."""
    from_operations = (
        tables["results.operations"]
        .group_by("order_id")
        .agg(pl.col("diameter_mm").first(), pl.col("from_location").max())
        .with_columns(is_planned=True)
    )
    orders = finish_dates(tables).select(*_OF_AN_ORDER, is_planned=pl.col("status").is_in(["on_time", "late"]))
    orders = orders.with_columns(pl.col("sales_date").cast(pl.Datetime("us")) + timedelta(days=1))  # As a due time.
    return orders.join(from_operations, on=["order_id", "is_planned"], how="left", maintain_order="left")


def _thinned(trace: pl.DataFrame) -> pl.DataFrame:
    row = pl.int_range(pl.len())
    return trace.filter((row % (trace.height // TRACE_POINTS + 1) == 0) | (row == pl.len() - 1))


def _seconds(name: str, as_of: datetime) -> pl.Expr:
    return (pl.col(name) - as_of).dt.total_seconds()


def _columns(frame: pl.DataFrame, as_of: datetime) -> Columns:
    times = [_seconds(name, as_of) for name, dtype in frame.schema.items() if dtype == pl.Datetime]
    shortened = (pl.col(pl.Float64).round(4).fill_nan(None), pl.col(pl.Boolean).cast(pl.Int8))
    return frame.with_columns(*times, *shortened).to_dict(as_series=False)
