"""Checks that the tables and the columns that a plan needs are there."""

import json
import re
from collections.abc import Callable

import polars as pl

from ....schemas.inputs import INPUTS
from ....schemas.inputs.strands import read_construction
from ..report import Report

ROWS_SAMPLED = 200
MOST_NAMED = 5
NUMBER = re.compile(r"[-+]?[.,]?\d[\d\s.,:E]*\D{0,16}")
WAYS_TO_ADD = {
    "spool_count": "Add it, or a quantity in kg or km.",
    "diameter_mm": "Add it, or a construction such as 7x0.30.",
}


def usable_tables(report: Report) -> set[str]:
    """The tables that were read and have their required columns. The rows of the others are not checked."""
    usable, unusable = set(), set()
    for file in report.files.iter_rows(named=True):
        table, found = file["table_name"], set(file["column_names"].split())
        found |= {part for name, (parts, _) in INPUTS[table].stand_ins.items() if name in found for part in parts}
        missing = [name for name, column in INPUTS[table].columns.items() if column.required and name not in found]
        for name in missing if file["form"] else ():
            remedy = _remedy(table, name, _unread_cells(report, table))
            report.table(
                table, "missing_column", f"the column {name} is missing", remedy, None, name, file=file["file"]
            )
        (unusable if missing else usable).add(table)
    for table in unusable:
        report.raw[table] = report.raw[table].clear()
    return usable - unusable


def _unread_cells(report: Report, table: str) -> dict[str, list[str]]:
    """The first cells under each header that is not read."""
    rows = [json.loads(row) for row in report.other_columns[table].head(ROWS_SAMPLED).drop_nulls()]
    return {header: [row[header] for row in rows if row.get(header)] for header in report.ignored(table)}


def _remedy(table: str, name: str, unread: dict[str, list[str]]) -> str:
    """A header is worth mapping only if its cells could be the column's."""

    def holding(is_like: Callable[[str], object]) -> str:
        like = [header for header, cells in unread.items() if 2 * sum(map(bool, map(is_like, cells))) >= len(cells)]
        return " or ".join(map(repr, like[:MOST_NAMED])) + " or another" * (len(like) > MOST_NAMED)

    column, key = INPUTS[table].columns[name], f"inputs.tables.{table}"
    remedy = WAYS_TO_ADD.get(name, "Add it.")
    if name == "diameter_mm" and (headers := holding(read_construction)):
        remedy += f" If {headers} is one, give that header in {key}.columns.construction."
    looks = NUMBER.fullmatch if column.numeric else re.compile(r"\d").search if column.kind == "time" else bool
    if headers := holding(looks):
        remedy += f" If {headers} holds it, give that header in {key}.columns.{name}."
        if column.unit:
            remedy += f" If it is not in {column.unit}, give its unit in {key}.units too."
        if name == "spool_count":
            remedy += " If it is a weight or a length, give it as quantity there."
    return remedy


def check_tables_present(report: Report, orders: pl.DataFrame, *, as_of_given: bool) -> None:
    present = set(report.files["table_name"])
    on_spools = orders.select(((pl.col("route") == "both") | pl.col("wip_spool_type").is_not_null()).any()).item()
    needed = {
        "snapshot": not as_of_given,
        "routings": "machine_rates" not in present,
        "spool_types": on_spools,
        "machine_spools": on_spools,
    }
    instead = {"snapshot": " --as-of may stand in for it.", "routings": " machine_rates may stand in for it."}
    for table, spec in INPUTS.items():
        if table not in present and needed.get(table, not spec.optional):
            remedy = f"Add a file or a sheet named {table}, or set inputs.tables.{table}.name.{instead.get(table, '')}"
            report.table(table, "missing_table", f"the table {table} is missing", remedy)
