"""Reads what a planner has made of the orders in plan.xlsx: their cells, and the list of edits that it shows."""

from pathlib import Path

import polars as pl

from ...schemas.edits import CellEdit, Edit, cell_edit, from_json, taking_back
from ...schemas.errors import InputError
from ...schemas.inputs.machine_time import as_stored_text
from ...schemas.settings import Settings
from ...sql.runner import Row, Tables
from ..extract.plan import EDITS, extract_order_sheets, own_sheet
from ..findings import Finding, as_frame, with_files
from ..validate.cells.ids import respelled
from ..validate.cells.parse import Parser
from ..validate.checks.constraints import check_constraints
from ..validate.checks.keys import check_key
from ..validate.checks.moment import within_horizon
from ..validate.outcome.verdict import HARMLESS, describe_findings
from ..validate.report import Report
from .edits import as_table, edits_of, unedited, with_edits
from .edits.lasting import has_ended
from .edits.listing import ORDER_CELLS
from .typed_times import with_years

TABLE = "orders"
TAKE_BACK, CODE = "Take back", "Code"
"""Headings of the sheet of edits."""


def with_listed_edits(path: Path, tables: Tables) -> dict[str, pl.DataFrame]:
    """With no earlier run to say which edits stand, the workbook does."""
    if "in_force.edits" in tables or not (listed := _listed(path)):
        return {}
    standing = {"in_force.edits": as_table([edit for edit, _ in listed], tables["clean.snapshot"]["as_of"].item())}
    return standing | with_edits({**tables, **standing})


def with_order_edits(path: Path, tables: Tables, settings: Settings) -> dict[str, pl.DataFrame]:
    """The tables that change. Only what differs from the workbook as it was written is an edit."""
    listed = _listed(path)
    shown = edits_of(tables) if listed is None else [edit for edit, _ in listed]
    typed, warnings = _typed_cells(path, tables, settings, shown)
    standing = {edit.verb for edit in edits_of(tables)}
    edits = [taking_back(edit) for edit, is_taken_back in listed or () if is_taken_back and edit.verb in standing]
    findings = pl.concat([tables["results.findings"], with_files(as_frame(warnings), tables)])
    changed = {"results.findings": findings.unique(maintain_order=True)}
    return changed | (with_edits({**tables, **changed}, edits + typed, lenient=True) if edits or typed else {})


def _listed(path: Path) -> list[tuple[Edit, bool]] | None:
    """Each edit, and whether it is taken back. None if there is no such sheet."""
    if (rows := own_sheet(path, EDITS)) is None:
        return None
    listed = []
    for line, row in rows.items():
        try:
            edit = from_json([row.get(CODE) or ""])[0]
        except ValueError:
            raise InputError(f"{path}[{EDITS}] line {line}: {CODE} has been changed. Edit only {TAKE_BACK}.") from None
        if (answer := (row.get(TAKE_BACK) or "no").strip().lower()) not in ("yes", "no"):
            raise InputError(f"{path}[{EDITS}] line {line}: {TAKE_BACK} is '{answer}'. Write yes, or leave it blank.")
        listed.append((edit, answer == "yes"))
    return listed


def _typed_cells(path: Path, tables: Tables, settings: Settings, shown: list[Edit]) -> tuple[list[Edit], list[Finding]]:
    # The sheets are wireplan's own, so the ERP's column names, units and ranks do not apply.
    own_form = type(settings.inputs)(date_order=settings.inputs.date_order, decimal_mark=settings.inputs.decimal_mark)
    settings = settings.model_copy(update={"inputs": own_form})
    if not (sheets := extract_order_sheets(path, own_form)):
        return [], []
    rows, snapshot_rows = (_parsed(path, raw, tables, settings) for raw in sheets)
    written = sheets[0]["raw.orders"].select(*ORDER_CELLS).to_dicts()
    before = {row["order_id"]: row for row in snapshot_rows}
    cells = {(edit.order_id, edit.column): edit for edit in shown if isinstance(edit, CellEdit)}
    standing = {(edit.order_id, edit.column) for edit in edits_of(tables) if isinstance(edit, CellEdit)}
    snapshot, edits, warnings = None, [], []
    for row, column in ((row, column) for row in rows if row["order_id"] in before for column in ORDER_CELLS):
        order_id, was = row["order_id"], before[row["order_id"]][column]
        value = row[column] if written[row["row"]][column] else was  # A blank cell takes its edit back.
        old = cells.get((order_id, column))
        if value == (old.value if old else was):
            continue
        if old and value == was:
            edits += [taking_back(old)] * ((order_id, column) in standing)
            continue
        edit, snapshot = (
            cell_edit(column, order_id, value, as_stored_text(was)),
            snapshot or {**tables, **unedited(tables)},
        )
        if order_id not in snapshot["valid.orders"]["order_id"] or not has_ended(edit, snapshot, warnings):
            edits.append(edit)
    return edits, warnings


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
