"""Reads the due dates, priorities and promises that a planner has edited in plan.xlsx."""

from pathlib import Path

import polars as pl

from ...schemas.errors import InputError
from ...schemas.settings import Settings
from ...sql.runner import Row, Tables
from ..extract.plan import extract_order_sheets
from ..findings import as_frame, with_files
from ..validate.cells.ids import respelled
from ..validate.cells.parse import Parser
from ..validate.checks.constraints import check_constraints
from ..validate.checks.keys import check_key
from ..validate.checks.moment import within_horizon
from ..validate.outcome.verdict import HARMLESS, describe_findings
from ..validate.report import Report
from .edits import FIXED_START, ORDER_CELLS, as_edits, edits_of, still_standing
from .typed_times import with_years

TABLE = "orders"


def adopt_order_edits(path: Path, tables: Tables, settings: Settings) -> Tables:
    """The tables that change. A workbook has the last word on each order that it lists; other files have none."""
    # The sheets are wireplan's own, so the ERP's column names, units and ranks do not apply.
    own_form = type(settings.inputs)(date_order=settings.inputs.date_order, decimal_mark=settings.inputs.decimal_mark)
    settings = settings.model_copy(update={"inputs": own_form})
    if not (sheets := extract_order_sheets(path, own_form)):
        return {}
    rows, snapshot_rows = (_parsed(path, raw, tables, settings) for raw in sheets)
    written = sheets[0]["raw.orders"].select(*ORDER_CELLS).to_dicts()
    # A blank cell takes its edit back.
    edited = {row["order_id"]: {name: row[name] for name in ORDER_CELLS if written[row["row"]][name]} for row in rows}
    before = {row["order_id"]: row for row in snapshot_rows}
    typed = [
        {"order_id": order_id, "column_name": column, "value": value, "snapshot_value": before[order_id][column]}
        for order_id, cells in edited.items()
        for column, value in cells.items()
        if order_id in before and value != before[order_id][column]
    ]
    standing, overruled = still_standing(as_edits(typed), tables["valid.orders"])
    others = edits_of(tables).filter((pl.col("column_name") == FIXED_START) | ~pl.col("order_id").is_in(list(edited)))
    findings = pl.concat([tables["results.findings"], with_files(as_frame(overruled), tables)])
    return {"in_force.edits": pl.concat([others, standing]), "results.findings": findings.unique(maintain_order=True)}


def _parsed(path: Path, raw: Tables, tables: Tables, settings: Settings) -> list[Row]:
    as_of = tables["clean.snapshot"]["as_of"][0]
    report = Report(with_years(raw, TABLE, as_of))
    rows = Parser(report, settings).parse(TABLE)
    rows = rows.with_columns(respelled(rows["order_id"], tables["valid.orders"]["order_id"]))
    check_constraints(report, TABLE, rows, ("due", "diameter_mm", "spool_count", "spool_kg"))
    rows = within_horizon(report, TABLE, check_key(report, TABLE, rows), as_of)
    faults = report.findings().filter(pl.col("column_name").is_in(["order_id", *ORDER_CELLS]), pl.col("line") > 0)
    faults = faults.filter(~pl.col("check_name").is_in(HARMLESS))
    if faults.height:
        described = describe_findings(faults.with_columns(severity=pl.lit("error")))
        raise InputError("\n".join([f"The edits in {path} cannot be read.", *described]))
    return rows.to_dicts()
