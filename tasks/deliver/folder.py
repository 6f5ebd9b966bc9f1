"""Delivers to a folder: `operations/RUN.parquet` and the like, and `runs.parquet`, which lists the whole runs."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from ...schemas.errors import WireplanError
from ..files import replace_together
from .destination import Delivered, Holding, Kind
from .parcel import RUN_COLUMNS, holding_of, pack


class Folder:
    kind: Kind = "folder"

    def __init__(self, folder: Path) -> None:
        self.name, self._folder, self._index = str(folder.absolute()), folder, folder / "runs.parquet"

    def holding(self, patient: bool) -> Holding:
        with self._faults_explained():
            return holding_of(row for runs in self._listed() for row in runs["run_id", "kind", "is_latest"].rows())

    def take(self, db: Path, run_ids: Sequence[str], latest: str | None) -> Delivered:
        parcel = pack(db, run_ids, latest)
        files = {
            self._folder / name / f"{run_id}.parquet": rows
            for run_id, tables in parcel.items()
            for name, rows in tables.items()
            if name != "runs"
        }
        with self._faults_explained():
            runs = pl.concat([*self._listed(), *(tables["runs"] for tables in parcel.values())])
            runs = runs.unique("run_id", keep="last").sort("finished_utc", "run_id")
            # Last, so that it names no run too soon.
            files[self._index] = runs.with_columns(is_latest=pl.col("run_id").eq_missing(latest))
            for file in files:
                file.parent.mkdir(parents=True, exist_ok=True)
            replace_together({file: rows.write_parquet for file, rows in files.items()})
        return Delivered(run_ids, latest)

    def _listed(self) -> list[pl.DataFrame]:
        try:
            return [pl.read_parquet(self._index.read_bytes()).select(RUN_COLUMNS)] if self._index.exists() else []
        except pl.exceptions.PolarsError:
            raise WireplanError(
                f"{self._index} is damaged, or is not wireplan's. Move it away, or name another folder."
            ) from None

    @contextmanager
    def _faults_explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, pl.exceptions.PolarsError) as error:
            cause = getattr(error, "strerror", None) or error
            raise WireplanError(f"Cannot deliver to {self._folder}: {cause}. Check the folder, and its disk.") from None
