"""Looks at the warehouse and the output folder before a run spends any time."""

import secrets
from contextlib import suppress
from pathlib import Path

from ...schemas.errors import InputError
from ...sql.room import FULL
from ...sql.runner import Connection
from .connect import HeldError, connect
from .history import HISTORY_TABLES
from .migrate import format_of, run_tables
from .paths import WarehousePaths


def check_destinations(db: Path, out: Path) -> list[str]:
    """Refuse a place that could never take the run, and return warnings of one that may not be meant."""
    paths = WarehousePaths(db)
    if paths.file.is_dir():
        raise InputError(f"{db} is a folder. Name a file for the warehouse, such as {Path(db) / 'wireplan.duckdb'}.")
    _check_folder(paths.pending, "--db")
    _check_folder(out, "--out")
    if paths.has_file():
        # One that is held may well be closed by the end of the search.
        with suppress(HeldError), connect(paths.file, read_only=True) as connection:
            return [] if format_of(connection, paths.file) else [_of_a_strangers_file(connection, db)]
    elif paths.file.exists():
        return [f"{db} is an empty file, so this run starts a new history. If it held runs, put a backup in its place."]
    return []


def _of_a_strangers_file(connection: Connection, db: Path) -> str:
    found = connection.sql(
        """select table_schema || '.' || table_name from information_schema.tables
        where table_catalog = 'warehouse' order by all"""
    ).fetchall()
    theirs = [name for (name,) in found]
    if taken := [name for name in theirs if name.lower() in (*run_tables(), *HISTORY_TABLES, "meta.migrations")]:
        raise InputError(f"{db} is not a wireplan warehouse, and has its own {taken[0]}. Name another with --db.")
    holds = f"holds {', '.join(theirs[:3])}{' and more' * (len(theirs) > 3)}" if theirs else "holds no tables"
    return (
        f"{db} is not a wireplan warehouse yet: it {holds}. This run adds wireplan's tables and starts a new history. "
        "If that is not meant, name another with --db."
    )


def _check_folder(folder: Path, flag: str) -> None:
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        # On Windows, `tempfile` answers a refusal by trying two billion other names.
        (probe := nearest / f".wireplan-{secrets.token_hex(8)}").touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        if error.errno not in FULL:  # A full disk is no slip of the user's, and the other place may have room.
            raise InputError(f"Cannot write to {folder}: {error.strerror}. Choose another place with {flag}.") from None
