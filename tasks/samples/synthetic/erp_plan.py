"""The plan that stands in for the ERP's: wireplan's own due-date rule, so that it keeps every rule of the plant."""

import polars as pl

from ....schemas.settings import Settings
from ....solver.due_date import plan_by_due_date
from ....sql.database import RunDatabase
from ...derive.feasibility import derive
from ...extract import extract_frames
from ...solve.problem import frame_problem
from ...solve.tabulate import plan_frame
from ...validate import validate


def plan_as_an_erp(snapshot: dict[str, pl.DataFrame], settings: Settings) -> pl.DataFrame:
    raw = extract_frames(snapshot, settings)
    derive(tables := RunDatabase({**validate(raw, settings), "raw.files": raw["raw.files"]}), settings)
    planning = frame_problem(tables, settings)
    return plan_frame(planning, plan_by_due_date(planning.problem))
