"""Finds the ignored column, such as `item` or `operation`, that tells apart rows which look the same to us."""

import json
import re
from collections.abc import Sequence

import polars as pl

from ....schemas.names import fold
from ..report import Report

OPERATION = re.compile(
    r"(?:routing)?(?:operation|oper|op|opac|pass|step|activity|vorgang|arbeitsgang|operasyon|islem)"
    r"(?:no|nr|num|number|id|seq)?|vornr"
)
ITEM = re.compile(r"(?:order|sales)?(?:item|position|pos|line|kalem|split)(?:no|nr|num|number|id)?|posnr|kdpos|ebelp")
SEQUENCE = re.compile(r"(?:sequence|seq|sira)(?:no|nr|number)?")
STEP_NUMBER = re.compile("[0-9]{1,4}")
ROW_COUNT = re.compile(r"(?:unnamed|index|row|record|id|no)?(?:id|no|number|\d*)")
SELECTORS = {
    "machine_rates": ("machine_id", "min_diameter_mm", "max_diameter_mm", "min_wires", "max_wires", "tinned", "mode"),
    "changeovers": ("attribute", "from_value", "to_value", "stage", "location", "machine_id"),
}
"""For the tables without a key, the columns that say when a row applies."""
OUTCOMES = {"machine_rates": "the fastest holds for all", "changeovers": "they all apply to the same changes"}
MOST_COMPARED = 100_000


def with_differences(report: Report, table: str, rows: pl.DataFrame, key: Sequence[str]) -> pl.DataFrame:
    """Adds `first_line` of the key, the likeliest ignored column that `differs` from there, and if that `is_key`."""
    rows = rows.with_columns(first_line=pl.col("line").first().over(key), first_row=pl.col("row").first().over(key))
    cells = report.other_columns[table]
    pairs = zip(cells.gather(rows["row"]), cells.gather(rows["first_row"]), strict=True)
    differs = [_difference(own, first) if own != first else (False, None) for own, first in pairs]
    return rows.hstack(pl.DataFrame(differs, {"is_key": pl.Boolean, "differs": pl.String}, orient="row"))


def _difference(own: str | None, first: str | None) -> tuple[bool, str | None]:
    one, other = json.loads(own or "{}"), json.loads(first or "{}")
    names = [name for name in one if one[name] != other.get(name)]
    named = (name for name in names if any(pattern.fullmatch(fold(name)) for pattern in (OPERATION, ITEM, SEQUENCE)))
    numbered = (
        name for name in names if STEP_NUMBER.fullmatch(one[name] or "") and not ROW_COUNT.fullmatch(fold(name))
    )
    key = next(named, None) or next(numbered, None)
    return key is not None, key or next(iter(names), None)


def warn_of_hidden_keys(report: Report, frames: dict[str, pl.DataFrame]) -> None:
    for table, selectors in SELECTORS.items():
        if report.ignored(table):
            shared = frames[table].filter(pl.struct(selectors).is_duplicated()).head(MOST_COMPARED)
            rows = with_differences(report, table, shared, selectors).drop_nulls("differs")
            message = "the row differs from line {first_line} in the ignored column {differs!r}, so " + OUTCOMES[table]
            remedy = "If that column says where the row applies, say so with the table's own columns."
            report.rows(
                table, rows.unique("differs", keep="first"), "ignored_qualifier", None, message, remedy, "warning"
            )
    for header in report.ignored("routings"):
        if OPERATION.fullmatch(fold(header)) or ITEM.fullmatch(fold(header)):
            _warn_of_operations_in_turn(report, frames, header)


def _warn_of_operations_in_turn(report: Report, frames: dict[str, pl.DataFrame], header: str) -> None:
    """An order's routings in one stage are alternatives. Under two operation numbers, both may be needed."""
    routings, stages = frames["routings"], frames["machines"].select("machine_id", "stage").unique("machine_id")
    cells = report.other_columns["routings"].gather(routings["row"]).str.json_decode(pl.Struct({header: pl.String}))
    is_mended = ~report.faulty("routings").any().over("order_id")
    rows = routings.with_columns(step=cells.struct[0].str.strip_chars_start("0")).filter(is_mended).drop_nulls("step")
    rows = rows.join(stages, on="machine_id", maintain_order="left")
    first = pl.col("step", "line").first().over("order_id", "stage").name.prefix("first_")
    later = rows.with_columns(first, header=pl.lit(header)).filter(pl.col("step") != pl.col("first_step"))
    orders = later["order_id"].n_unique()
    message = (
        "the row differs from line {first_line} in the ignored column {header!r}, "
        "but order {order_id} runs on only one of their machines" + f"; {orders - 1:,} more are alike" * (orders > 1)
    )
    remedy = "If it needs both, give each machine that can do all the work one row, with the sum of the hours."
    report.first("routings", later, "ignored_qualifier", None, message, remedy, "warning")
