"""Writes the warehouse's tables as Parquet files, for tools that do not read DuckDB."""

from functools import partial
from pathlib import Path

import duckdb

from ...schemas.errors import WireplanError
from ...sql.runner import literal
from ..files import replace_together
from . import find_run, open_warehouse
from .connect import is_damage
from .install import view_names
from .migrate import run_tables

VAST_VIEWS = ("actuals.matches", "actuals.reports")
"""Steps to the others, with a row for each operation of each snapshot."""


def export_parquet(db: Path, folder: Path, run: str | None, all_runs: bool = False) -> list[Path]:
    """One file for each table, such as `results.orders.parquet`, with the rows of one run or of all.

    Each view gets one too, with all that it shows.
    """
    run_id = None if all_runs else find_run(db, run)
    with open_warehouse(db, with_history=True) as connection:
        if run_id and not connection.execute("from results.runs where run_id = ?", [run_id]).fetchall():
            raise WireplanError(f"Run {run_id} is not in {db} yet. Run `wireplan publish` first.")

        def write(name: str, file: Path) -> None:
            own = f"where run_id = {literal(run_id)}" if run_id and name in run_tables() else ""
            connection.sql(f"from {name} {own}").write_parquet(str(file), compression="zstd")

        names = [*run_tables(), *(name for name in view_names() if name not in VAST_VIEWS)]
        folder.mkdir(parents=True, exist_ok=True)
        try:
            return replace_together({folder / f"{name}.parquet": partial(write, name) for name in names})
        except duckdb.IOException as error:
            if is_damage(error):
                raise
            raise WireplanError(f"The export could not be written to {folder}.\n{error}") from None
