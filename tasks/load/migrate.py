"""The warehouse's format: the numbered migrations that make it, and the tables that they end in."""

import re
from functools import cache
from importlib.metadata import version
from pathlib import Path

import duckdb
import polars as pl

from ...schemas.errors import InputError
from ...sql.runner import COLUMN_TYPES, SQL_FOLDER, Connection, literal

MIGRATIONS = SQL_FOLDER / "migrations"
"""A folder for each format, named by its number. Its files run in order of name, and never change once released."""
RUN_SCHEMAS = ("raw", "clean", "derived", "results", "kpi")
_NEW_COLUMNS = re.compile(r"create table (\w+\.\w+) \(([^;]*)\);|alter table (\w+\.\w+) add column ([^;]*);")
_COLUMN = re.compile(r'^\s*"?(\w+)"? (\w+)', re.MULTILINE)


def newest_format() -> int:
    return max(_migrations())


def format_of(connection: Connection, file: Path) -> int:
    """0 for a database that holds no warehouse yet. A format that this version does not know is refused."""
    try:
        found = connection.sql("select format, version from meta.migrations").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException):
        return 0
    number, written_by = max(found, default=(0, None))
    if number > newest_format():
        raise InputError(
            f"{file} has warehouse format {number}, written by wireplan {written_by}, but wireplan "
            f"{version('wireplan')} knows formats up to {newest_format()}. Upgrade wireplan, or name another --db."
        )
    return number


def migrate(connection: Connection, file: Path, up_to: int | None = None) -> None:
    """Bring the database to the newest format, or `up_to` an older one. `file` is what messages call it."""
    current = format_of(connection, file)
    for number, folder in sorted(_migrations().items()):
        if current < number <= (up_to or number):
            connection.begin()
            connection.execute(_script(folder))
            connection.execute(
                "insert into meta.migrations values (?, ?, make_timestamp(epoch_us(now())))",
                [number, version("wireplan")],
            )
            connection.commit()


def insert_statement(name: str, source: str, run_id: str) -> str:
    """By name, so that a column which is newer than the run takes its default."""
    columns = f"columns(lambda name: name != 'run_id'), {literal(run_id)} as run_id"
    return f"insert into {name} by name select {columns} from {source};"


@cache
def run_tables() -> dict[str, pl.Schema]:
    """The newest format's tables that hold runs, with their columns. Analysts' own tables are not among them.

    Migrations only add tables and columns, so reading them tells as much as running them, in a fraction of the time.
    """
    tables: dict[str, pl.Schema] = {}
    for _, folder in sorted(_migrations().items()):
        for created, columns, altered, column in _NEW_COLUMNS.findall(re.sub(r"--.*", "", _script(folder))):
            added = {name: COLUMN_TYPES[kind] for name, kind in _COLUMN.findall(columns or column)}
            tables.setdefault(created or altered, pl.Schema()).update(added)
    return {name: tables[name] for name in sorted(tables) if name.partition(".")[0] in RUN_SCHEMAS}


def _script(folder: Path) -> str:
    files = sorted(folder.glob("*.sql"), key=lambda file: file.name)
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


def _migrations() -> dict[int, Path]:
    return {int(folder.name): folder for folder in MIGRATIONS.iterdir() if folder.name.isdigit()}
