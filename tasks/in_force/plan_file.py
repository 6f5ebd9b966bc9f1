"""Cleans a plan from a file of its own, against a snapshot that is validated already."""

from collections.abc import Container
from datetime import timedelta
from pathlib import Path

import polars as pl

from ...schemas.edits import Placing, RunNext
from ...schemas.errors import InputError
from ...schemas.inputs import INPUTS
from ...schemas.results.findings import IS_NOTE
from ...schemas.settings import Settings
from ...sql.runner import Tables
from ..audit import fill_blank_ends
from ..extract.plan import extract_plan, extract_unedited_plan
from ..findings import as_frame, with_files
from ..validate.cells.parse import Parser
from ..validate.checks.constraints import check_constraints
from ..validate.checks.moment import within_horizon
from ..validate.checks.presence import usable_tables
from ..validate.checks.references import spelled_as_at_home
from ..validate.mending.current_plan import TABLE, clean_plan_in_force, completed, from_as_of
from ..validate.mending.stops import in_clock_order
from ..validate.outcome.verdict import HARMLESS, describe_findings
from ..validate.report import Report
from . import edited_rows
from .edited_orders import with_listed_edits, with_order_edits
from .edited_rows import PLACE
from .edits import edits_of, plan_in_force, with_edits
from .locks import with_locks_of
from .typed_times import to_the_second, with_years

COLUMNS = [*INPUTS[TABLE].columns, "line"]
LOCKS = ("pinned", "fixed_start")


def read_plan(path: Path | pl.DataFrame, tables: Tables, settings: Settings) -> pl.DataFrame:
    """A plan to be judged. Rows with unknown orders or machines are kept, so that the audit can name them."""
    raw = extract_plan(path, settings.inputs)
    if not isinstance(path, Path):
        return _for_audit("The frame", raw, tables, settings)
    plan = _for_audit(path, raw, tables, settings)
    unedited = read_unedited_plan(path, tables, settings)
    return plan if unedited is None else to_the_second(plan, unedited, tables, settings)


def read_unedited_plan(path: Path, tables: Tables, settings: Settings) -> pl.DataFrame | None:
    """The plan as plan.xlsx held it before a planner's edits. None for any other file."""
    raw = extract_unedited_plan(path, settings.inputs)
    return None if raw is None else _for_audit(path, raw, tables, settings)


def _for_audit(path: Path | str, raw: Tables, tables: Tables, settings: Settings) -> pl.DataFrame:
    report, plan = _parsed(raw, tables, settings)
    plan = completed(plan, tables["clean.machines"])
    check_constraints(report, TABLE, plan)
    _refuse_faults(path, report)
    return plan.join(tables["clean.set_aside_orders"], on="order_id", how="anti", maintain_order="left").select(COLUMNS)


def with_plan_file(
    path: Path, tables: Tables, settings: Settings, is_outdated: bool = False
) -> dict[str, pl.DataFrame]:
    """The tables that change when a plan takes the place of `current_plan`. The user chose it, so a fault stops.

    Of a workbook that `is_outdated` by the plan in force, only the orders with an edited row are taken.
    """
    changed = with_listed_edits(path, tables)
    changed |= _with_rows_of(path, {**tables, **changed}, settings, is_outdated)
    return changed | with_order_edits(path, {**tables, **changed}, settings)


def _with_rows_of(path: Path, tables: Tables, settings: Settings, is_outdated: bool) -> dict[str, pl.DataFrame]:
    raw = extract_plan(path, settings.inputs)
    report, plan = _parsed(raw, tables, settings)
    plan = clean_plan_in_force(report, plan, tables["valid.orders"], tables["clean.machines"])
    _refuse_faults(path, report)
    replaced, unedited = plan_in_force(tables), read_unedited_plan(path, tables, settings)
    own, others = tables.get("clean.snapshot_plan", replaced), pl.col("table_name").ne_missing(TABLE)
    changed, warnings = {"clean.snapshot_plan": own}, []
    if unedited is None:
        edits = list(edited_rows.new_locks(plan, replaced))
    else:
        plan = to_the_second(plan, unedited, tables, settings)
        _warn_of_loose_starts(report, plan, unedited)
        waiting = plan.join(tables["valid.progress"], on="order_id", how="anti")
        edits, warnings = edited_rows.deletions(plan, unedited, tables)
        edits += edited_rows.splits(path, waiting, unedited)
        edits += edited_rows.cleared_locks(plan, unedited)
        edits += [*edited_rows.new_locks(plan, unedited), *edited_rows.moves(plan, unedited)]
        plan = _without_frozen_pins(plan, unedited, tables, settings)
        # An earlier run that was named has the better claim to be what the floor has.
        changed["in_force.given_plan"] = tables.get("in_force.given_plan", unedited)
        if is_outdated:
            is_edited = pl.col("order_id").is_in([edit.order_id for edit in edits if isinstance(edit, Placing)])
            plan = pl.concat([plan.filter(is_edited).select(COLUMNS), replaced.filter(~is_edited).select(COLUMNS)])
    locking = _not_taken_back(replaced, unedited, " ".join(raw["raw.files"]["column_names"]).split())
    plan = with_locks_of(plan.select(COLUMNS), locking.select(COLUMNS), tables, settings.inputs.done_tolerance)
    changed |= {
        "raw.current_plan": raw["raw.current_plan"],
        "raw.files": pl.concat([tables["raw.files"].filter(others), raw["raw.files"]]),
        "in_force.plan": fill_blank_ends(tables, plan, settings),
    }
    found = (tables["results.findings"].filter(others), report.findings(), with_files(as_frame(warnings), changed))
    changed["results.findings"] = pl.concat(found)
    return changed | with_edits({**tables, **changed}, edits, lenient=True, placed=True)


def _warn_of_loose_starts(report: Report, plan: pl.DataFrame, unedited: pl.DataFrame) -> None:
    typed = plan.filter(~pl.col("fixed_start")).join(unedited, on=["order_id", "stage", "start"], how="anti")
    message = "the start typed for order {order_id} on {machine_id}, {start:%Y-%m-%d %H:%M}, is not kept"
    report.rows(TABLE, typed, "start_not_kept", "start", message, "To keep it, set its fixed_start to yes.", "warning")


def _without_frozen_pins(
    plan: pl.DataFrame, unedited: pl.DataFrame, tables: Tables, settings: Settings
) -> pl.DataFrame:
    """The workbook shows frozen work as pinned. It is frozen again, and so may still give way to a fixed start."""
    if not settings.freeze_hours:
        return plan
    until = tables["clean.snapshot"]["as_of"].item() + timedelta(hours=settings.freeze_hours)
    frozen = unedited.filter("pinned", pl.col("start") < until)
    for edit in edits_of(tables):
        if isinstance(edit, RunNext):
            frozen = frozen.remove(order_id=edit.order_id, machine_id=edit.machine_id)
    operation = pl.struct(*PLACE, "start")
    return plan.with_columns(pl.col("pinned") & ~operation.is_in(frozen.select(operation).to_series().implode()))


def _not_taken_back(replaced: pl.DataFrame, unedited: pl.DataFrame | None, columns: Container[str]) -> pl.DataFrame:
    """The locks on which the file is silent. A workbook speaks of those that it showed, another file by its columns."""
    if unedited is None:
        return replaced.with_columns(pl.col(lock) & (lock not in columns) for lock in LOCKS)
    place = pl.struct(PLACE)
    shown = {lock: unedited.filter(lock).select(place).to_series().implode() for lock in LOCKS}
    return replaced.with_columns(pl.col(lock) & ~place.is_in(shown[lock]) for lock in LOCKS)


def _parsed(raw: Tables, tables: Tables, settings: Settings) -> tuple[Report, pl.DataFrame]:
    as_of = tables["clean.snapshot"]["as_of"][0]
    report = Report(with_years(raw, TABLE, as_of))
    usable_tables(report)
    homes = {table: tables[f"clean.{table}"] for table in ("machines", "spool_types")}
    homes["orders"] = pl.concat(tables[name].select("order_id") for name in ("valid.orders", "clean.set_aside_orders"))
    plan = spelled_as_at_home(Parser(report, settings).parse(TABLE), homes)
    plan = in_clock_order(from_as_of(plan, as_of), settings.timezone)
    return report, within_horizon(report, TABLE, plan, as_of)


def _refuse_faults(path: Path | str, report: Report) -> None:
    harmless = IS_NOTE | pl.col("check_name").is_in([*HARMLESS, "operations_left_out", "pin_dropped"])
    faults = report.findings().filter(~harmless)
    if faults.height:
        faults = faults.with_columns(severity=pl.lit("error")).sort("file", "line")
        raise InputError("\n".join([f"{path} cannot be read as a plan.", *describe_findings(faults)]))
