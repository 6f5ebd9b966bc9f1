"""The warehouse's format: the numbered migrations that make it, and the tables that they end in."""

from functools import cache
from importlib.metadata import version
from pathlib import Path

import duckdb
import polars as pl

from ...schemas.errors import InputError
from ...sql.runner import SQL_FOLDER, Connection, literal, new_connection

MIGRATIONS = SQL_FOLDER / "migrations"
"""A folder for each format, named by its number. Its files run in order of name, and never change once released."""
RUN_SCHEMAS = ("raw", "clean", "derived", "results", "kpi")


def newest_format() -> int:
    return max(_migrations())


def format_of(connection: Connection, file: Path) -> int:
    """0 for a database that holds no warehouse yet. A format that this version does not know is refused."""
    try:
        found = connection.sql("select format, version from meta.migrations").fetchall()
    except duckdb.CatalogException:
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
            for script in sorted(folder.glob("*.sql"), key=lambda script: script.name):
                connection.execute(script.read_text(encoding="utf-8"))
            connection.execute(
                "insert into meta.migrations values (?, ?, make_timestamp(epoch_us(now())))",
                [number, version("wireplan")],
            )
            connection.commit()


def insert_rows(connection: Connection, name: str, source: str, run_id: str) -> None:
    """By name, so that a column which is newer than the run takes its default."""
    others = "columns(lambda name: name != 'run_id')"  # Only results.runs need have one of its own.
    connection.execute(f"insert into {name} by name select {others}, {literal(run_id)} as run_id from {source}")


@cache
def run_tables() -> dict[str, pl.Schema]:
    """The newest format's tables that hold runs, with their columns. Analysts' own tables are not among them."""
    with new_connection() as connection:
        migrate(connection, Path())
        names = connection.execute(
            "select schema_name || '.' || table_name from duckdb_tables() where schema_name in ? order by 1",
            [list(RUN_SCHEMAS)],
        ).fetchall()
        return {name: connection.sql(f"from {name}").pl().schema for (name,) in names}


def _migrations() -> dict[int, Path]:
    return {int(folder.name): folder for folder in MIGRATIONS.iterdir() if folder.name.isdigit()}
