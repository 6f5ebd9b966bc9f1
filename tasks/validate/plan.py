"""Cleans a plan from a file of its own, against a snapshot that is validated already."""

from pathlib import Path

import polars as pl

from ...schemas.errors import InputError
from ...schemas.inputs import INPUTS
from ...schemas.settings import Settings
from ...sql.runner import Tables
from ..extract.plan import extract_plan, extract_unedited_plan
from .constraints import check_constraints
from .current_plan import TABLE, clean_plan_in_force, completed
from .moment import within_horizon
from .parse import Parser
from .presence import usable_tables
from .references import spelled_as_at_home
from .report import Report
from .verdict import describe_findings

COLUMNS = [*INPUTS[TABLE].columns, "line"]
MAY_BE_BLANK = ("end",)
"""A planner who moves an operation need not work out when it ends."""
HARMLESS = ["guessed_encoding", "mixed_decimal_marks", "repeated_row", "short_row", "similar_header"]


def read_plan(path: Path, tables: Tables, settings: Settings) -> pl.DataFrame:
    """A plan to be judged. Rows with unknown orders or machines are kept, so that the audit can name them."""
    return _for_audit(path, extract_plan(path, settings.inputs), tables, settings)


def read_unedited_plan(path: Path, tables: Tables, settings: Settings) -> pl.DataFrame | None:
    """The plan as plan.xlsx held it before a planner's edits. None for any other file."""
    raw = extract_unedited_plan(path, settings.inputs)
    return None if raw is None else _for_audit(path, raw, tables, settings)


def _for_audit(path: Path, raw: Tables, tables: Tables, settings: Settings) -> pl.DataFrame:
    report, plan = _parsed(raw, tables, settings)
    plan = completed(plan, tables["clean.machines"])
    check_constraints(report, TABLE, plan, MAY_BE_BLANK)
    _refuse_faults(path, report)
    return plan.join(tables["clean.set_aside_orders"], on="order_id", how="anti", maintain_order="left").select(COLUMNS)


def adopt_plan(path: Path, tables: Tables, settings: Settings) -> Tables:
    """The tables that change when a plan takes the place of `current_plan`. The user chose it, so a fault stops."""
    raw = extract_plan(path, settings.inputs)
    report, plan = _parsed(raw, tables, settings)
    plan = clean_plan_in_force(report, plan, tables["clean.orders"], tables["clean.machines"], MAY_BE_BLANK)
    _refuse_faults(path, report)
    others = pl.col("table_name").ne_missing(TABLE)
    return {
        "raw.current_plan": raw["raw.current_plan"],
        "raw.files": pl.concat([tables["raw.files"].filter(others), raw["raw.files"]]),
        "clean.current_plan": plan.select(COLUMNS),
        "results.findings": pl.concat([tables["results.findings"].filter(others), report.findings()]),
    }


def _parsed(raw: Tables, tables: Tables, settings: Settings) -> tuple[Report, pl.DataFrame]:
    report = Report(raw)
    usable_tables(report)
    homes = {table: tables[f"clean.{table}"] for table in ("machines", "spool_types")}
    homes["orders"] = pl.concat(tables[name].select("order_id") for name in ("clean.orders", "clean.set_aside_orders"))
    plan = spelled_as_at_home(Parser(report, settings).parse(TABLE), homes)
    return report, within_horizon(report, TABLE, plan, tables["clean.snapshot"]["as_of"][0])


def _refuse_faults(path: Path, report: Report) -> None:
    faults = report.findings().filter(~pl.col("check_name").is_in([*HARMLESS, "operations_left_out", "pin_dropped"]))
    if faults.height:
        faults = faults.with_columns(severity=pl.lit("error")).sort("file", "line")
        raise InputError("\n".join([f"{path} cannot be read as a plan.", *describe_findings(faults)]))
