"""Opens a warehouse file, and says in plain words why it cannot be."""

import re
from pathlib import Path

import duckdb

from ...schemas.errors import InputError, WireplanError
from ...sql.runner import Connection, literal, new_connection

OLDEST_CLIENT = "v1.0.0"
_HELD = re.compile(r"Conflicting lock|file handle conflict|already open in|used by another process")
_HOLDER = re.compile(r"(?:held|already open) in\s+(.*?\(PID \d+\)(?: by user \S+?(?=\.\s|\.?$))?)", re.DOTALL)
_DAMAGE = re.compile(
    r"corrupt|checksum|not a valid DuckDB|read enough bytes|read all bytes|Serialization Error|deserializ",
    re.IGNORECASE,
)


class HeldError(WireplanError):
    """Someone has the file open read-write."""


def is_damage(error: Exception) -> bool:
    return isinstance(error, duckdb.Error) and bool(_DAMAGE.search(str(error)))


def damaged(file: Path, error: Exception) -> InputError:
    return InputError(
        f"{file} cannot be opened as a warehouse: it is damaged, or is another kind of file. Put a backup in its "
        f"place, or move it away to start a new history, or name another with --db.\n{str(error).splitlines()[0]}"
    )


def connect(file: Path, read_only: bool) -> Connection:
    """A connection whose default catalog is the file, which is created if it is missing and may be written."""
    # `duckdb.connect(file)` would share the instance of another connection in this process, perhaps to an older file.
    connection = new_connection()
    try:
        attach(connection, file, "warehouse", read_only)
        connection.execute("use warehouse")
    except BaseException:
        connection.close()
        raise
    return connection


def attach(connection: Connection, file: Path, alias: str, read_only: bool) -> None:
    options = ["type duckdb"]
    if read_only:
        options.append("read_only")
    elif not file.exists():
        options.append(f"storage_version '{OLDEST_CLIENT}'")
    try:
        connection.execute(f"attach {literal(str(file))} as {alias} ({', '.join(options)})")
    except duckdb.Error as error:
        if _HELD.search(str(error)):
            holder = match[1] if (match := _HOLDER.search(str(error))) else "another connection"
            raise HeldError(
                f"{file} is open read-write in {holder}. Close it there, or ask its user to connect read-only."
            ) from None
        if read_only and is_damage(error):
            raise damaged(file, error) from None
        if read_only:
            raise InputError(f"{file} cannot be opened as a warehouse. Name another with --db.\n{error}") from None
        raise
