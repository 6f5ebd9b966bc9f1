"""What the floor is told of each operation, in the same words on the page's sheets and in the workbook."""

import math
from datetime import datetime, timedelta

import polars as pl

from ...sql.runner import Row, Tables
from ..validate.cells.order_book import COPPER_KG_PER_KM_AND_MM2
from ..wording import counted, hours_text, moment_text

_OF_ITS_ORDER = ("order_id", "route", "drawing_machine_id", "drawing_end", "heaviest_spool_kg", "spool_note")


def floor_rows(tables: Tables) -> pl.DataFrame:
    """The operations by location, machine and time. `operation_kg`, `customer_spools` and `km` are each one's own."""
    operations = tables["results.operations"]
    transport = timedelta(hours=tables["clean.settings"]["transport_hours"].item() or 0)
    orders = tables["clean.orders"].select("order_id", "spool_count", "spool_kg", "wire_count")
    made = tables["results.orders"].filter(pl.col("status") != "set_aside").select(_OF_ITS_ORDER)
    section_mm2 = pl.col("wire_count") * math.pi / 4 * pl.col("diameter_mm") ** 2
    return (
        operations.join(orders, on="order_id")
        .join(made, on="order_id", how="left")
        .join(_where_lots_go(operations), on="order_id", how="left")
        .with_columns(
            kg_left=pl.when(pl.col("running") | pl.col("paused")).then("kg_left"),
            order_kg=pl.col("spool_count") * pl.col("spool_kg"),
            customer_spools=(pl.col("operation_kg") / pl.col("spool_kg")).round(6),
            km=pl.col("operation_kg") / section_mm2 / COPPER_KG_PER_KM_AND_MM2,
            strands=_strands(pl.col("wire_count"), pl.col("components")),
            carry_from=pl.when("moved").then("from_location"),
            send_by=pl.when("moved", bool(transport)).then(pl.col("start") - transport),
        )
        .sort("location", "machine_id", "position")
    )


def with_instructions(rows: pl.DataFrame, as_of: datetime) -> pl.DataFrame:
    """Rows of `floor_rows` with four texts, each of a few short lines: article, makes, wire and notes."""
    texts = [
        ["\n".join(filter(None, lines)) for lines in (_article(row), _makes(row), _wire(row, as_of), _notes(row))]
        for row in rows.iter_rows(named=True)
    ]
    schema: dict[str, type[pl.String]] = dict.fromkeys(("article", "makes", "wire", "notes"), pl.String)
    return rows.hstack(pl.DataFrame(texts, schema, orient="row"))


def _article(row: Row) -> list[str | None]:
    is_split = row["stage"] == 1 and row["strands"] and row["components"] > 1
    return [row["material"], row["construction"], f"as {row['strands']}" if is_split else None]


def _makes(row: Row) -> list[str | None]:
    """Only an order's last stage fills the customer's spools."""
    fills = row["stage"] == 2 or row["route"] == "draw"
    spools = _figure(row["customer_spools"], 2)
    return [
        f"{_figure(row['operation_kg'])} kg" + (f", {_figure(row['km'], 2)} km" if row["km"] else ""),
        f"{spools} spool{'s' * (spools != '1')} of {_figure(row['spool_kg'])} kg" if fills else None,
    ]


def _wire(row: Row, as_of: datetime) -> list[str | None]:
    if row["route"] == "draw":
        return ["Not bunched"]
    spools = f"{row['transfer_spools']} × {_figure(row['transfer_spool_kg'])} kg" if row["transfer_spools"] else "Wire"
    if row["stage"] == 1:
        return [f"{spools} for {row['bunchers']}", row["carry_to"] and f"Carry {row['carry_to']}"]
    source = row["drawing_machine_id"] or "stock"
    is_awaited = row["drawing_end"] and row["drawing_end"] > as_of
    by = f" by {moment_text(row['send_by'], as_of)}" if row["send_by"] else ""
    return [
        f"{spools} from {source}",
        f"Drawn {moment_text(row['drawing_end'], as_of)}" if is_awaited else None,
        row["carry_from"] and f"Carry from {row['carry_from']}{by}",
    ]


def _notes(row: Row) -> list[str | None]:
    changeover = [
        row["changeover_hours"] and f"{hours_text(row['changeover_hours'])} h",
        row["setup_mm"] and "other dies",
        row["changeover_causes"],
    ]
    state, rollers = "Running" if row["running"] else "Paused", row["portable_rollers_to_fetch"]
    return [
        None if row["kg_left"] is None else f"{state}, {_figure(row['kg_left'])} kg left",
        f"Changeover {', '.join(filter(None, changeover))}" if any(changeover) else None,
        row["setter_wait_hours"] and f"Waits {hours_text(row['setter_wait_hours'])} h for a setter",
        rollers and f"Fetch {counted(rollers, 'portable roller')}",
        row["heaviest_spool_kg"] and f"Fullest spool {_figure(row['heaviest_spool_kg'])} kg",
        row["spool_note"] and row["spool_note"].capitalize(),
        row["late_hours"] and f"Order is {hours_text(row['late_hours'])} h late",
    ]


def _figure(value: float, decimals: int = 1) -> str:
    return f"{value:,.{decimals}f}".rstrip("0").removesuffix(".")


def _strands(wires: pl.Expr, strands: pl.Expr) -> pl.Expr:
    """19 wires in three strands are "1 × 7 + 2 × 6"."""
    fuller, fewest = wires % strands, wires // strands
    parts = ((fuller, fewest + 1), (strands - fuller, fewest))
    texts = (pl.when(count > 0, each > 0).then(pl.format("{} × {}", count, each)) for count, each in parts)
    return pl.when(fewest.is_not_null()).then(pl.concat_str(texts, separator=" + ", ignore_nulls=True))


def _where_lots_go(operations: pl.DataFrame) -> pl.DataFrame:
    """For each order its bunchers, and for its moved lots words such as "4 to L2, 2 to L3"."""
    lots = operations.filter(stage=2)
    bunchers = lots.group_by("order_id").agg(bunchers=pl.col("machine_id").unique().sort().str.join(", "))
    carried = (
        lots.filter("moved")
        .group_by("order_id", "location")
        .agg(pl.col("spools_to_carry").sum())
        .sort("location")
        .group_by("order_id")
        .agg(carry_to=pl.format("{} to {}", "spools_to_carry", "location").str.join(", "))
    )
    return bunchers.join(carried, on="order_id", how="left")
