"""Writes the warehouse's tables as Parquet files, for tools that do not read DuckDB."""

from functools import partial
from pathlib import Path

import duckdb

from ...schemas.errors import WireplanError
from ..files import replace_together
from . import find_run, open_warehouse
from .connect import is_damage
from .migrate import run_tables


def export_parquet(db: Path, folder: Path, run: str | None, all_runs: bool = False) -> list[Path]:
    """One file for each table, such as `results.orders.parquet`, with the rows of one run or of all."""
    run_id = None if all_runs else find_run(db, run)
    with open_warehouse(db) as connection:
        if run_id and not connection.execute("from results.runs where run_id = ?", [run_id]).fetchall():
            raise WireplanError(f"Run {run_id} is not in {db} yet. Run `wireplan publish` first.")

        def write(name: str, file: Path) -> None:
            rows = connection.sql(f"from {name} where run_id = coalesce(?, run_id)", params=[run_id])
            rows.write_parquet(str(file), compression="zstd")

        folder.mkdir(parents=True, exist_ok=True)
        try:
            return replace_together({folder / f"{name}.parquet": partial(write, name) for name in run_tables()})
        except duckdb.IOException as error:
            if is_damage(error):
                raise
            raise WireplanError(f"The export could not be written to {folder}.\n{error}") from None
