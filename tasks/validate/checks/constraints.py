"""Runs a table's Pandera model, and words each failure for the person who must mend it."""

import operator
from typing import Any

import pandera.polars as pa
import polars as pl
from pandera.errors import SchemaErrors

from ....schemas.inputs import INPUTS, empty
from ..report import Report

BOUNDS = {
    "greater_than": (operator.gt, "must be above {:,}", "Correct the value."),
    "greater_than_or_equal_to": (operator.ge, "must be at least {:,}", "Correct the value."),
    "less_than_or_equal_to": (operator.le, "is past the limit of {:,}", "Check the value and its unit."),
}
BLANK_REMEDIES = {"due": "Fill it in. Write 9999-12-31 for no due date."}


def check_constraints(report: Report, table: str, frame: pl.DataFrame, may_be_blank: tuple[str, ...] = ()) -> None:
    if frame.is_empty() or not (schema := _schema(table, frame, may_be_blank)).columns:
        return
    try:
        schema.validate(frame, lazy=True)
    except SchemaErrors as errors:
        for error in errors.schema_errors:
            if error.check_output is None:
                raise  # A wrong type is a fault of the parser, not of a row.
            column = error.schema.name
            # A cell that could not be read is null here, and has its finding already.
            rows = frame.select("row").filter(~error.check_output.to_series()).filter(~report.faulty(table, column))
            check_name, message, remedy = _wording(error.check)
            remedy = BLANK_REMEDIES.get(column, remedy) if check_name == "blank_cell" else remedy
            blank = report.raw[table][column].gather(rows["row"]).is_null()
            report.rows(table, rows.filter(blank), check_name, column, "{column} " + message, remedy)
            message = message.replace("is blank", "counts as blank")
            report.rows(table, rows.filter(~blank), check_name, column, "{column} {value} " + message, remedy)


def _schema(table: str, frame: pl.DataFrame, may_be_blank: tuple[str, ...]) -> pa.DataFrameSchema:
    """The clean table's schema, but that each required cell must be filled: `due` is null only later.

    Pandera takes as long over a column of one row as of thousands, so those that cannot fail are left out.
    The key is left to `check_key`, which names the line that a row repeats, and needs far less memory.
    """
    columns = {}
    for name, field in INPUTS[table].fields.items():
        column, cells = INPUTS[table].columns.get(name), frame[name]
        nullable = name in may_be_blank if column and column.required else field.nullable
        checks = [check for check in field.checks if not _surely_holds(check, cells)]
        if checks or (cells.has_nulls() and not nullable):
            columns[name] = pa.Column(empty(INPUTS[table].model).schema[name], checks, nullable=nullable)
    return pa.DataFrameSchema(columns)


def _surely_holds(check: pa.Check, cells: pl.Series) -> bool:
    """Whether a bound holds for the extremes, or a list of choices has every value."""
    if check.name == "isin":
        return set(cells.unique()) <= {None, *check.statistics["allowed_values"]}
    if check.name not in BOUNDS:
        return False
    (bound,), holds = check.statistics.values(), BOUNDS[check.name][0]
    return all(extreme is None or holds(extreme, bound) for extreme in (cells.min(), cells.max()))


def _wording(check: Any) -> tuple[str, str, str]:
    if check == "not_nullable":
        return "blank_cell", "is blank", "Fill it in."
    if check.name in BOUNDS:
        _, message, remedy = BOUNDS[check.name]
        return "out_of_range", message.format(*check.statistics.values()), remedy
    if check.name == "isin":
        allowed = " or ".join(map(str, check.statistics["allowed_values"]))
        return "out_of_range", f"must be {allowed}", "Correct the value."
    return check.name, check.error, check.description
