"""Writes the warehouse's tables as Parquet files, for tools that do not read DuckDB."""

import tempfile
from pathlib import Path

import duckdb

from ...schemas.errors import WireplanError
from . import find_run, open_warehouse
from .migrate import run_tables


def export_parquet(db: Path, folder: Path, run: str | None, all_runs: bool = False) -> list[Path]:
    """One file for each table, such as `results.orders.parquet`, with the rows of one run or of all."""
    run_id = None if all_runs else find_run(db, run)
    with open_warehouse(db) as connection:
        if run_id and not connection.execute("from results.runs where run_id = ?", [run_id]).fetchall():
            raise WireplanError(f"Run {run_id} is not in {db} yet. Run `wireplan publish` first.")
        folder.mkdir(parents=True, exist_ok=True)
        # An earlier export is replaced only once every new file is whole.
        with tempfile.TemporaryDirectory(dir=folder, prefix=".export-") as staging:
            for name in run_tables():
                rows = connection.sql(f"from {name} where run_id = coalesce(?, run_id)", params=[run_id])
                try:
                    rows.write_parquet(str(Path(staging, f"{name}.parquet")), compression="zstd")
                except duckdb.IOException as error:
                    raise WireplanError(f"The export could not be written to {folder}.\n{error}") from None
            return [file.replace(folder / file.name) for file in sorted(Path(staging).iterdir())]
