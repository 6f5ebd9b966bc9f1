"""Delivers to a folder: `operations/RUN.parquet` and the like, and `runs.parquet`, which lists the whole runs."""

from pathlib import Path

import polars as pl

from ...schemas.errors import WireplanError
from ..files import replace_together
from .parcel import Parcel


def write_folder(parcel: Parcel, folder: Path) -> None:
    files = {
        folder / name / f"{run_id}.parquet": rows
        for run_id, tables in parcel.runs.items()
        for name, rows in tables.items()
        if name != "runs"
    }
    try:
        index = folder / "runs.parquet"
        files[index] = _all_runs(parcel, index)  # Last, so that it names no run too soon.
        for file in files:
            file.parent.mkdir(parents=True, exist_ok=True)
        replace_together({file: rows.write_parquet for file, rows in files.items()})
    except (OSError, pl.exceptions.PolarsError) as error:
        cause = getattr(error, "strerror", None) or error
        raise WireplanError(f"Cannot deliver to {folder}: {cause}. Check the folder, and its disk.") from None


def _all_runs(parcel: Parcel, file: Path) -> pl.DataFrame:
    new = pl.concat(tables["runs"] for tables in parcel.runs.values())
    try:
        earlier = pl.read_parquet(file.read_bytes()).select(new.columns) if file.exists() else new.clear()
    except pl.exceptions.PolarsError:
        raise WireplanError(f"{file} is damaged, or is not wireplan's. Move it away, or name another folder.") from None
    runs = pl.concat([earlier, new]).unique("run_id", keep="last").sort("finished_utc", "run_id")
    return runs.with_columns(is_latest=pl.col("run_id").eq_missing(parcel.latest))
