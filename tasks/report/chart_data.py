"""What the Gantt chart draws. Times are seconds after `as_of`, and rows refer to each other by number."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Self

import polars as pl

from ...schemas.inputs.machine_time import NO_END
from ...sql.runner import Tables
from .order_lists import finish_dates

Columns = dict[str, list[Any]]
SHOWN_AFTER_THE_END = timedelta(days=7)
_OF_AN_ORDER = (
    *("order_id", "customer", "material", "construction", "order_kg", "lots", "spool_type", "transfer_spool_kg"),
    *("due", "end", "status", "outlook", "late_hours", "spare_hours", "must_be_on_time"),
    *("chance", "risk_words", "reason", "sales_date"),
)
_OF_AN_OPERATION = (
    *("order_id", "machine_id", "lot", "start", "end", "operation_kg", "kg_left", "running", "paused"),
    *("moved", "pinned", "fixed_start"),
    *("changeover_hours", "changeover_cost", "changeover_causes", "setter_wait_hours"),
)


@dataclass(frozen=True)
class Chart:
    """Each frame needs the columns named below. The page gets all those of machines, orders and operations."""

    as_of: datetime
    transport_hours: float | None
    machines: pl.DataFrame
    """machine_id, stage, location, available."""
    orders: pl.DataFrame
    """order_id, status, outlook, diameter_mm, lots, due, late_hours."""
    operations: pl.DataFrame
    """order_id, machine_id, lot, start, end."""
    downtime: pl.DataFrame
    """machine_id, start, end, as in `derived.downtime`: a machine's spans do not overlap."""
    overtime: pl.DataFrame
    """machine_id, start, end."""

    @classmethod
    def of(cls, tables: Tables) -> Self:
        machines = tables["clean.machines"].select("machine_id", "stage", "location", available="available_from")
        return cls(
            as_of=tables["clean.snapshot"]["as_of"][0],
            transport_hours=tables["clean.settings"]["transport_hours"].item(),
            machines=machines.sort("location", "stage", "machine_id"),
            orders=_orders(tables),
            operations=tables["results.operations"].select(_OF_AN_OPERATION),
            downtime=tables["derived.downtime"],
            overtime=tables["clean.overtime"],
        )

    def as_json(self) -> dict[str, Any]:
        """What `Wireplan.readPlan` takes."""
        horizon = (self.operations.select(pl.max("end")).item() or self.as_of) + SHOWN_AFTER_THE_END
        machines, calendars = self._calendars(horizon)
        frames = {"machines": machines, "orders": self.orders, "operations": self.numbered(self.operations)}
        return {
            "as_of": self.as_of.replace(tzinfo=UTC).timestamp(),
            "transport_hours": self.transport_hours,
            "calendars": calendars,
            **{name: as_columns(frame, self.as_of) for name, frame in frames.items()},
        }

    def numbered(self, operations: pl.DataFrame) -> pl.DataFrame:
        """With the numbers of their `machine` and `order` in place of the ids."""
        planned = self.orders.with_row_index("order").filter(pl.col("status").is_in(["on_time", "late"]))
        return (
            operations.join(self.machines.select("machine_id").with_row_index("machine"), on="machine_id")
            .join(planned["order_id", "order"], on="order_id")
            .sort("machine", "start", "end", "order")
            .drop("machine_id", "order_id")
        )

    def _calendars(self, horizon: datetime) -> tuple[pl.DataFrame, list[Any]]:
        """The machines, and the lists of spans that they share: shifts make many of them alike."""
        is_endless = pl.col("end") >= NO_END
        out_of_service = self.downtime.filter(is_endless).select("machine_id", out_from="start")
        machines = self.machines.join(out_of_service, on="machine_id", how="left", maintain_order="left").with_columns(
            pl.when(pl.col("available") < NO_END).then(pl.col("available").clip(upper_bound=horizon))
        )
        numbers: dict[Any, int] = {}
        for name, spans in (("stops", self.downtime.filter(~is_endless)), ("overtime", self.overtime)):
            in_view = spans.filter(pl.col("start") < horizon, pl.col("end") > self.as_of).sort("start", "end")
            by_machine = in_view.group_by("machine_id").agg(_seconds("start", self.as_of), _seconds("end", self.as_of))
            spans_of = {machine: tuple(zip(starts, ends, strict=True)) for machine, starts, ends in by_machine.rows()}
            calendar = [numbers.setdefault(spans_of.get(each, ()), len(numbers)) for each in machines["machine_id"]]
            machines = machines.with_columns(pl.Series(name, calendar, dtype=pl.Int64))
        return machines, list(numbers)


def as_columns(frame: pl.DataFrame, as_of: datetime) -> Columns:
    """What `Wireplan.rowsOf` takes."""
    times = [_seconds(name, as_of) for name, dtype in frame.schema.items() if dtype == pl.Datetime]
    shortened = (pl.col(pl.Float64).round(4).fill_nan(None), pl.col(pl.Boolean).cast(pl.Int8))
    return frame.with_columns(*times, *shortened).to_dict(as_series=False)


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
    orders = orders.join(from_operations, on=["order_id", "is_planned"], how="left", maintain_order="left")
    return orders.drop("is_planned")


def _seconds(name: str, as_of: datetime) -> pl.Expr:
    return (pl.col(name) - as_of).dt.total_seconds()
