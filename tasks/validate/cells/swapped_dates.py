"""Notices a column of dates that a spreadsheet has half turned round.

Given day-first text, an American Excel makes 12/11/2026 the 11th of December, and leaves 13/11/2026 as text. Saved as
CSV, the column has two notations.
"""

import polars as pl

from ....schemas.inputs import INPUTS
from ...extract.raw.unseen import listed
from ..report import Report

SHEETS = ("workbook", "XML sheet")
STORED = r"^\d{4}-(\d\d)-(\d\d)"
TEXT = r"^(\d\d?)[-/.] ?(\d\d?)[-/.] ?\d{2,4}\b"


def warn_of_swapped_dates(report: Report, table: str) -> None:
    names = [name for name, column in INPUTS[table].columns.items() if column.kind == "time"]
    raw = report.raw[table].with_row_index("row")
    if not any(raw[name].str.contains(TEXT).any() for name in names):
        return
    is_sheet = report.files.filter(table_name=table)["form"].is_in(SHEETS).any()
    cells = raw.unpivot(names, index=["row", "line"], variable_name="name", value_name="cell").with_columns(
        pl.col("cell").str.extract(pattern, group).cast(pl.Int64, strict=False).alias(name)
        for pattern, parts in ((STORED, ("month", "day")), (TEXT, ("first", "second")))
        for group, name in enumerate(parts, 1)
    )
    texts = cells.filter(pl.max_horizontal("first", "second") > 12)
    for name in names if texts.height else ():
        own, own_texts = cells.filter(name=name), texts.filter(name=name)
        if not (is_sheet or own_texts.height):
            continue  # An export may well write each of its columns in another way.
        # A real date past the 12th shows that the dates were not made from text.
        if (own if own_texts.height else cells).filter(pl.col("day") > 12, pl.col("cell") < "9999").height:
            continue
        text = (own_texts if own_texts.height else texts).row(0, named=True)
        kind = "real" if is_sheet else "ISO"
        order = "day-first" if text["first"] > 12 else "month-first"
        doubtful = own.filter(pl.col("day") != pl.col("month")).select("row", "line", text=pl.lit(text["cell"]))
        more = f", as may {doubtful.height - 1:,} more ({listed(doubtful['line'].to_list())})" * (doubtful.height > 1)
        message = (
            f"{kind} dates are mixed with {order} text, such as {{text!r}} on line {text['line']}, "
            f"so {{column}} {{value}} may have its day and month turned round{more}"
        )
        remedy = "Check these dates against the ERP. Give wireplan the export itself, not a copy saved from Excel."
        report.first(table, doubtful, "swapped_dates", name, message, remedy, "warning")
