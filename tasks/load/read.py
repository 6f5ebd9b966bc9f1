"""Reads runs back, whether they are published or only kept."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path

import duckdb
import polars as pl

from ...schemas.errors import InputError
from ...schemas.names import did_you_mean
from ...sql.runner import Connection, Tables, literal, new_connection
from .connect import HeldError, connect, damaged, is_damage
from .history import record_history
from .install import install_views_and_comments
from .kept import DamagedRunError, attached, kept_runs
from .migrate import format_of, migrate, newest_format, run_tables
from .paths import WarehousePaths

LATEST = "latest"


@contextmanager
def open_warehouse(db: Path, with_history: bool = False) -> Iterator[Connection]:
    """A connection for reading the published runs. A file that is held, or of an older format, is read from a copy.

    The copy of an older format takes long to get its history, so `actuals` is empty there unless that is asked for.
    """
    try:
        with _opened(db, with_history) as connection:
            yield connection
    except duckdb.Error as error:
        raise (damaged(db, error) if is_damage(error) else error) from None


@contextmanager
def _opened(db: Path, with_history: bool) -> Iterator[Connection]:
    paths = WarehousePaths(db)
    if not paths.has_file():
        raise InputError(f"There is no warehouse at {db}. Make one with `wireplan run`, or name another with --db.")
    held = None
    try:
        live = connect(paths.file, read_only=True)
    except HeldError as error:
        held = error
    else:
        with live:
            if format_of(live, paths.file) == newest_format():
                yield live
                return
    with tempfile.TemporaryDirectory(prefix="wireplan-") as folder:
        # Runs are always in the file proper, never in its holder's log.
        try:
            copy = shutil.copyfile(paths.file, Path(folder, "warehouse.duckdb"))
        except OSError as error:
            raise (held or error) from None
        with connect(copy, read_only=False) as connection:
            if format_of(connection, paths.file) < newest_format():
                migrate(connection, paths.file)
                install_views_and_comments(connection)
                if with_history:
                    record_history(connection)
            yield connection


def list_runs(db: Path) -> pl.DataFrame:
    """results.runs, newest first, with the runs that are only kept and a column `published`. Empty for no warehouse."""
    paths = WarehousePaths(db)
    # Kept runs first: one that is published between the two readings is then seen twice, not missed.
    frames = [pl.DataFrame(schema=run_tables()["results.runs"]).with_columns(published=False)]
    for path in kept_runs(paths).values():
        with suppress(FileNotFoundError, DamagedRunError):  # `damaged_runs` names those.
            frames.append(_read_kept(path, ["results.runs"])["results.runs"].with_columns(published=False))
    if paths.has_file():
        frames.append(_published_runs(db, paths.file, paths.identity()).clone())
    runs = pl.concat(frames, how="diagonal").unique("run_id", keep="last")
    return runs.sort("finished_utc", "run_id", descending=True)


@lru_cache(maxsize=1)
def _published_runs(db: Path, *_version: object) -> pl.DataFrame:
    """Opening the file takes far longer than reading this, and a run asks several times."""
    with open_warehouse(db) as connection:
        return connection.sql("select *, true as published from results.runs").pl()


def find_run(db: Path, run: str | None = None) -> str:
    """The id of the run that a user means by an id, `latest`, a label or the start of an id."""
    runs = list_runs(db)
    if runs.is_empty():
        raise InputError(f"There is no run in {db}. Make one with `wireplan run`, or name another warehouse with --db.")
    run = run or LATEST
    is_plan = pl.col("kind") == "plan"
    # A label may be used again and again. It then means the newest plan that has it.
    for meant in (pl.col("run_id") == run, is_plan & (pl.lit(run == LATEST) | (pl.col("label") == run))):
        if matches := runs.filter(meant)["run_id"].to_list():
            return matches[0]
    if run == LATEST:
        raise InputError(f"No run in {db} has made a plan. `wireplan runs` lists those that there are.")
    if labelled := runs.filter(pl.col("label") == run)["run_id"].to_list():
        return labelled[0]
    begun = runs.filter(pl.col("run_id").str.starts_with(run))["run_id"].to_list()
    if len(begun) > 1:
        raise InputError(f"{len(begun)} runs begin with {run}, such as {begun[0]} and {begun[1]}. Give more of the id.")
    if not begun:
        names = [LATEST, *runs["label"].drop_nulls(), *runs["run_id"]]
        raise InputError(
            f"There is no run {run} in {db}.{did_you_mean(run, names, likeness=0.7)} `wireplan runs` lists them."
        )
    return begun[0]


def read_run(db: Path, run: str | None = None, only: Iterable[str] | None = None) -> Tables:
    """A run's tables as they were loaded, or `only` the named ones. Those that it did not make come back empty."""
    run_id, names = find_run(db, run), list(only or run_tables())
    if path := kept_runs(WarehousePaths(db)).get(run_id):
        with suppress(FileNotFoundError):
            return _read_kept(path, names)
    with open_warehouse(db) as connection:
        return {name: _read_table(connection, name, run_id) for name in names}


def _read_kept(path: Path, names: list[str]) -> Tables:
    """In the newest format: tables that are newer than the run are empty, and columns null."""
    tables = {name: pl.DataFrame(schema=run_tables()[name]) for name in names}
    with new_connection() as connection, attached(connection, path) as filled:
        try:
            for name in tables.keys() & filled:
                tables[name] = pl.concat([tables[name], connection.sql(f"from kept.{name}").pl()], how="diagonal")
        except duckdb.Error as error:
            raise DamagedRunError(path, error) from None
    return {name: frame.select(_columns(name)) for name, frame in tables.items()}


def _read_table(connection: Connection, name: str, run_id: str) -> pl.DataFrame:
    columns = ", ".join(f'"{column}"' for column in _columns(name))
    return connection.sql(f"select {columns} from {name} where run_id = {literal(run_id)}").pl()


def _columns(name: str) -> list[str]:
    return [column for column in run_tables()[name] if column != "run_id" or name == "results.runs"]


def read_stored_plan(db: Path, run: str | None = None, only: Iterable[str] | None = None) -> Tables:
    """Like `read_run`, without the snapshot's raw text. A failed run or a tuning sweep is refused."""
    names = only or [name for name in run_tables() if name == "raw.files" or not name.startswith("raw.")]
    tables = read_run(db, run, {"results.runs", *names})
    run_id, kind = tables["results.runs"].select("run_id", "kind").row(0)
    if kind not in ("plan", "draft", "scenario", "withdrawn"):
        raise InputError(f"Run {run_id} is a {kind} run, and has no plan. `wireplan runs` lists the others.")
    return tables
