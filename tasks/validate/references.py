"""Ties the tables together: one spelling for each id, and no reference to what is not there."""

import polars as pl

from .ids import respelled
from .keys import HOMES, check_reference
from .report import Report

WIP_COLUMNS = ("wip_location", "wip_components", "wip_spool_type", "wip_lots")
Frames = dict[str, pl.DataFrame]


def spelled_as_at_home(frame: pl.DataFrame, homes: Frames) -> pl.DataFrame:
    return frame.with_columns(
        respelled(frame[name], homes[table][column]) for name, (table, column) in HOMES.items() if name in frame.columns
    )


def without_idle_cells(report: Report, frames: Frames) -> Frames:
    """Blank the cells that mean nothing in their row, so that no later step can act on them."""
    orders, is_stock = frames["orders"], pl.col("route") == "bunch"
    stocked = orders.filter(~is_stock & pl.any_horizontal(pl.col(WIP_COLUMNS).is_not_null()) & ~report.faulty("orders"))
    message = "the wip_ columns are ignored, since the route is {route}"
    remedy = "Set route to bunch if the wire is drawn already."
    report.rows("orders", stocked, "stock_of_undrawn_order", "route", message, remedy, "warning")
    bunchers = frames["machines"].filter(stage=2)["machine_id"].implode()
    return frames | {
        "orders": orders.with_columns(pl.when(is_stock).then(pl.col(WIP_COLUMNS))),
        "routings": frames["routings"].with_columns(
            pl.when(~pl.col("machine_id").is_in(bunchers)).then(pl.col("components"))
        ),
    }


def check_references(report: Report, frames: Frames, usable: set[str]) -> None:
    """A table that could not be read is not asked, or each reference to it would be a finding."""

    def check(table: str, column: str, consequence: str = "") -> None:
        home, name = HOMES[column]
        if home in usable:
            severity = "warning" if consequence else None
            check_reference(report, table, frames[table], column, frames[home][name], severity, consequence)

    for table in ("machine_spools", "routings", "machine_rates"):
        check(table, "machine_id")
    check("machine_spools", "spool_type")
    check("orders", "wip_spool_type")
    check("orders", "wip_location", ", so each of its lots counts as a move")
    check("routings", "order_id", ", so the routing is ignored")
