"""Ties the tables together: one spelling for each id, and no reference to what is not there."""

import polars as pl

from ....schemas.inputs.tables import Severity
from ....schemas.names import fold, nearest
from ..cells.ids import respelled
from ..report import MAX_LISTED, Report
from .keys import HOMES

WIP_COLUMNS = ("wip_location", "wip_components", "wip_spool_type", "wip_lots")
MAX_SUGGESTIONS = 20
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


def without_gone_machines(report: Report, frames: Frames) -> Frames:
    """An ERP keeps the routings of a machine that is scrapped. Its rows go, and its orders keep their other machines.

    Where a slip in the id would cost a stop or a spool type, the row stays, to be reported as a fault.
    """
    known = frames["machines"]["machine_id"].drop_nulls()
    slips, gone = set(map(fold, known)), set()
    for table in ("routings", "machine_spools", "machine_rates", "downtime"):
        strangers = set(frames[table]["machine_id"].drop_nulls().unique()) - set(known)
        if table == "downtime":
            strangers &= {name for name in gone if fold(name) not in slips}
        elif table != "routings":
            strangers = {name for name in strangers if fold(name) not in slips}
        if not strangers:
            continue
        gone |= strangers
        is_gone = pl.col("machine_id").is_in(list(strangers)).fill_null(False) & ~report.faulty(table, "machine_id")
        firsts = (
            frames[table].filter(is_gone).group_by("machine_id", maintain_order=True).agg(pl.first("row"), pl.len())
        )
        firsts = firsts.head(MAX_LISTED)
        guesses = (nearest(name, known, likeness=0.95) for name in firsts["machine_id"])
        firsts = firsts.with_columns(
            hint=pl.Series([f" Did you mean {guess!r}?" if guess else "" for guess in guesses], dtype=pl.String),
            rows=pl.when(pl.col("len") > 1).then(pl.format("{} rows here are", "len")).otherwise(pl.lit("row here is")),
        )
        message = "{column} {value} is not in machines, so its {rows} ignored"
        remedy = "If the machine is still there, correct the id or add it to machines.{hint}"
        report.rows(table, firsts, "unknown_machine", "machine_id", message, remedy, "warning")
        frames = frames | {table: frames[table].filter(~is_gone)}
    return frames


def check_references(report: Report, frames: Frames, usable: set[str]) -> None:
    """A table that could not be read is not asked, or each reference to it would be a finding."""

    def check(table: str, column: str, consequence: str = "") -> None:
        home, name = HOMES[column]
        if home in usable:
            severity = "warning" if consequence else None
            check_reference(report, table, frames[table], column, frames[home][name], severity, consequence)

    for table in ("machine_spools", "machine_rates"):
        check(table, "machine_id")
    check("machine_spools", "spool_type")
    check("orders", "wip_spool_type")
    check("orders", "wip_location", ", so each of its lots counts as a move")
    check("routings", "order_id", ", so the routing is ignored")


def check_reference(
    report: Report,
    table: str,
    frame: pl.DataFrame,
    column: str,
    known: pl.Series,
    severity: Severity | None = None,
    consequence: str = "",
) -> None:
    home = HOMES[column][0]
    unknown = frame.select("row", column).filter(~pl.col(column).is_in(known.drop_nulls().implode()))
    unknown = unknown.filter(~report.faulty(table, column))
    guesses = {
        name: f" Did you mean {guess!r}?"
        for name in unknown[column].unique(maintain_order=True).head(MAX_SUGGESTIONS)
        if (guess := nearest(name, known.drop_nulls().head(5000), likeness=0.95))
    }
    hint = pl.col(column).replace_strict(guesses, default="", return_dtype=pl.String)
    message, remedy = f"{{column}} {{value}} is not in {home}{consequence}", f"Correct it, or add it to {home}.{{hint}}"
    if column == "order_id":
        remedy = "If the order is still open, correct the id or add it to orders. If not, leave the row out.{hint}"
    check_name = f"unknown_{HOMES[column][1].removesuffix('_id')}"
    report.rows(table, unknown.with_columns(hint=hint), check_name, column, message, remedy, severity)
