"""Delivers to `--out`: the files of one plan."""

from collections.abc import Sequence
from pathlib import Path

from ...sql.runner import Tables
from ..load.read import read_stored_plan
from ..report.files import formula_warnings, remove_leftovers, run_in, withdraw_files, write_files
from .destination import Delivered, Holding, Kind


class Files:
    kind: Kind = "files"

    def __init__(self, out: Path, made: Tables | None = None, may_be_gone: bool = False) -> None:
        """A run that has just `made` a plan writes that one, even if another with its own `--out` has overtaken it."""
        self.name, self._out, self._made, self._may_be_gone = str(out.absolute()), out, made, may_be_gone

    def holding(self, patient: bool) -> Holding | None:
        """Files that are gone from the folder may have been fetched by their reader, who must not get them again."""
        if run_id := run_in(self._out):
            return Holding(run_id)
        return None if self._may_be_gone or self._out.exists() else Holding()

    def take(self, db: Path, run_ids: Sequence[str], latest: str | None) -> Delivered:
        if not latest:
            return Delivered([], None, withdraw_files(self._out, run_ids[-1]))
        tables = self._made or read_stored_plan(db, latest)
        run_id, started_utc = tables["results.runs"].select("run_id", "started_utc").row(0)
        files = write_files(tables, self._out)
        remove_leftovers(files, started_utc)
        return Delivered([run_id], run_id, files, formula_warnings(tables))
