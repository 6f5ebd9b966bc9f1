"""Runs a table's Pandera model, and words each failure for the person who must mend it."""

from functools import cache
from typing import Any

import pandera.polars as pa
import polars as pl
from pandera.errors import SchemaErrors

from ...schemas.inputs import INPUTS
from .report import Report

BOUNDS = {
    "greater_than": ("must be above {:,}", "Correct the value."),
    "greater_than_or_equal_to": ("must be at least {:,}", "Correct the value."),
    "less_than_or_equal_to": ("is past the limit of {:,}", "Check the value and its unit."),
}


def check_constraints(report: Report, table: str, frame: pl.DataFrame, may_be_blank: tuple[str, ...] = ()) -> None:
    if frame.is_empty():
        return
    try:
        _schema(table, may_be_blank).validate(frame, lazy=True)
    except SchemaErrors as errors:
        for error in errors.schema_errors:
            if error.check_output is None:
                raise  # A wrong type is a fault of the parser, not of a row.
            column = error.schema.name
            # A cell that could not be read is null here, and has its finding already.
            rows = frame.select("row").filter(~error.check_output.to_series()).filter(~report.faulty(table, column))
            check_name, message, remedy = _wording(error.check)
            blank = report.raw[table][column].gather(rows["row"]).is_null()
            report.rows(table, rows.filter(blank), check_name, column, "{column} " + message, remedy)
            message = message.replace("is blank", "counts as blank")
            report.rows(table, rows.filter(~blank), check_name, column, "{column} {value} " + message, remedy)


@cache
def _schema(table: str, may_be_blank: tuple[str, ...]) -> pa.DataFrameSchema:
    """The clean table's schema, but that each required cell must be filled: `due` is null only later.

    Its key is left to `check_key`, which names the line that a row repeats, and needs far less memory than Pandera.
    """
    required = [name for name, column in INPUTS[table].columns.items() if column.required]
    schema = INPUTS[table].model.to_schema().update_columns({n: {"nullable": n in may_be_blank} for n in required})
    schema = schema.update_columns({name: {"unique": False} for name in INPUTS[table].key})
    schema.unique = None
    return schema


def _wording(check: Any) -> tuple[str, str, str]:
    if check == "not_nullable":
        return "blank_cell", "is blank", "Fill it in."
    if check.name in BOUNDS:
        message, remedy = BOUNDS[check.name]
        return "out_of_range", message.format(*check.statistics.values()), remedy
    if check.name == "isin":
        allowed = " or ".join(map(str, check.statistics["allowed_values"]))
        return "out_of_range", f"must be {allowed}", "Correct the value."
    return check.name, check.error, check.description
