"""An ERP's priority is often a rank or a word, and its 0 means "not set". Ours is a weight."""

from collections.abc import Mapping

import polars as pl

from ....schemas.ids import id_key
from ....schemas.names import fold
from ..report import Report

MOST_RANKS = 20


def read_priorities(texts: pl.Series, weights: Mapping[str, float]) -> pl.Series:
    by_code = {_code(text): weight for text, weight in weights.items()}
    return pl.Series("value", [by_code.get(_code(text)) for text in texts], pl.Float64)


def _code(text: str) -> str:
    code = id_key(text.strip().removesuffix(".0"))
    return fold(code) if code.replace(" ", "").isalpha() else code.casefold()


def warn_of_erp_codes(report: Report, orders: pl.DataFrame) -> None:
    """For a snapshot whose priorities the settings do not map."""
    written = report.raw["orders"]["priority"]
    if written.null_count() == len(written):
        return
    free = orders.filter(pl.col("priority") == 0, pl.col("due").is_not_null())
    message = "priority {value} makes the order's lateness cost nothing" + f", as for {free.height - 1:,} more" * (
        free.height > 1
    )
    remedy = (
        'If 0 means "not set", leave the cell blank. To say what each code is worth, 0 included, set inputs.priorities.'
    )
    report.first("orders", free, "zero_priority", "priority", message, remedy, "warning")
    ranked = orders.filter(written.gather(orders["row"]).str.contains("^0+[1-9][0-9]*$"))
    ranks = sorted(filter(str.isdecimal, written.drop_nulls().unique()), key=int) if ranked.height else []
    if 1 < len(ranks) <= MOST_RANKS:
        weights = ", ".join(f'"{rank}" = {len(ranks) - at if int(rank) else 1}' for at, rank in enumerate(ranks))
        message = "priority {value} looks like a rank, but is read as a weight: the highest is the most urgent"
        remedy = "If the lowest is the most urgent, set inputs.priorities = {{ " + weights + " }}, or your own weights."
        report.first("orders", ranked, "priority_like_a_rank", "priority", message, remedy, "warning")
