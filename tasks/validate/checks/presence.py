"""Checks that the tables and the columns that a plan needs are there."""

import polars as pl

from ....schemas.inputs import INPUTS
from ....schemas.inputs.orders import JOB_PARTS
from ..report import Report


def usable_tables(report: Report) -> set[str]:
    """The tables that were read and have their required columns. The rows of the others are not checked."""
    usable, unusable = set(), set()
    for file in report.files.iter_rows(named=True):
        table, found = file["table_name"], set(file["column_names"].split())
        found |= set(JOB_PARTS) if "job" in found else set()
        missing = [name for name, column in INPUTS[table].columns.items() if column.required and name not in found]
        for name in missing if file["form"] else ():
            remedy = f"Add it, or give its header in inputs.tables.{table}.columns."
            if own := INPUTS[table].columns[name].unit:
                remedy += f" If it is not in {own}, give its unit in inputs.tables.{table}.units too."
            report.table(
                table, "missing_column", f"the column {name} is missing", remedy, None, name, file=file["file"]
            )
        (unusable if missing else usable).add(table)
    for table in unusable:
        report.raw[table] = report.raw[table].clear()
    return usable - unusable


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
