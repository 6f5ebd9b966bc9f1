"""Keeps finished runs and publishes them."""

import os
import shlex
from collections.abc import Sequence
from pathlib import Path

import duckdb

from ...schemas.errors import WireplanError
from ...sql.runner import Tables
from .connect import Connection, connect
from .install import install_views_and_comments
from .kept import discard, keep, kept_run_ids, stream_kept
from .migrate import migrate
from .place import Place
from .swap import clear_up, draft_of


def load(runs: Tables | Sequence[Tables], db: Path) -> str | None:
    """Store one run or several. If they are safely kept but cannot be published yet, return a warning that says why."""
    place = Place(db)
    for tables in [runs] if isinstance(runs, dict) else runs:
        keep(place, tables)
    try:
        publish(db)
    except WireplanError as error:
        return (
            f"The run is not published yet. {error}\nIt is kept in {place.pending}. "
            f"The next run publishes it, and so does: wireplan publish --db {shlex.quote(str(db))}"
        )
    return None


def publish(db: Path) -> list[str]:
    """Add every kept run to the warehouse, and return their ids."""
    place = Place(db)
    if not place.pending.exists():
        return []
    try:
        with place.locked("publish"):
            clear_up(place)
            run_ids = kept_run_ids(place)
            if run_ids:
                with draft_of(place) as draft, connect(draft, read_only=False) as connection:
                    _add(connection, place, run_ids)
            discard(place, run_ids)
            return run_ids
    except (OSError, duckdb.Error) as error:
        raise cannot_write(place, error) from None


def cannot_write(place: Place, error: Exception) -> WireplanError:
    cause = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else str(error).splitlines()[0]
    remedy = "Free disk space for a second copy of it." if "space" in cause or "quota" in cause else "It is unchanged."
    return WireplanError(f"Cannot update {place.file}: {cause.rstrip('.')}. {remedy}")


def _add(connection: Connection, place: Place, run_ids: list[str]) -> None:
    migrate(connection, place.file)
    # A process that died just after its swap leaves kept runs that are published already.
    published = {run_id for (run_id,) in connection.sql("select run_id from results.runs").fetchall()}
    connection.begin()
    for run_id in run_ids:
        if run_id not in published:
            for name, rows in stream_kept(place, run_id):
                connection.register("new_rows", rows)
                others = "columns(lambda name: name != 'run_id')"  # Only results.runs has one of its own.
                connection.execute(f"insert into {name} by name select {others}, ? as run_id from new_rows", [run_id])
    connection.commit()
    install_views_and_comments(connection)
    connection.execute("checkpoint warehouse")
