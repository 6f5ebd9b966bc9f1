"""A run's own DuckDB database, which every step reads and adds to."""

import shutil
import threading
import weakref
from collections.abc import Iterable, Iterator, MutableMapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self

import duckdb
import polars as pl

from ..schemas.contract import check_contract
from .room import has_room
from .runner import (
    COLUMN_TYPES,
    Connection,
    Tables,
    literal,
    new_connection,
    read_lean,
    release_memory,
    source,
    spill_to,
)

MOST_CACHED_ROWS = 300_000
SPARE_BYTES = 32 << 20
"""More than a usual week fills."""
_SQL_TYPES = {kind: name for name, kind in COLUMN_TYPES.items()}
_SMALL_BLOCKS = "type duckdb, block_size 16384"  # Most tables have a few rows, and would each fill a usual block.


class RunDatabase(MutableMapping[str, pl.DataFrame]):
    """Real tables, read and written as frames: `tables["clean.orders"]`, `tables |= {...}`. Threads may share it.

    It is in memory unless it is given a `file`, which lasts no longer than this object, unless it is saved.
    A write that fails would take all the tables with it, so it moves into memory when the file's disk is nearly full.
    """

    def __init__(self, tables: Tables | None = None, file: Path | None = None) -> None:
        self.file = file
        self._frames: dict[str, pl.DataFrame | None] = {}  # Every table, with its frame if that is small and at hand.
        self._row_counts: dict[str, int] = {}
        self._connection: Connection | None = None
        self._is_saved = False
        self._lock = threading.RLock()
        self.update(tables or {})

    @classmethod
    def of(cls, tables: Tables) -> "RunDatabase":
        return tables if isinstance(tables, RunDatabase) else cls(tables)

    def build(self, names: Iterable[str]) -> None:
        """Make each table in turn from its SQL file."""
        for name in names:
            self._create(name, f"as\n{source(name)}")

    def query(self, sql: str, **frames: pl.DataFrame) -> pl.DataFrame:
        """The rows of a SELECT, which may also read the `frames` by their names."""
        with self._connected(**frames) as connection:
            return connection.sql(sql).pl()

    def schemas(self) -> dict[str, dict[str, pl.DataType | str]]:
        """Each table's columns. A type that the warehouse does not store is given by its name in SQL."""
        found: dict[str, dict[str, pl.DataType | str]] = {name: {} for name in self}
        with self._connected() as connection:
            for table, column, kind in connection.sql(
                """select schema_name || '.' || table_name, column_name, lower(data_type) from duckdb_columns()
                where database_name = 'run'"""
            ).fetchall():
                found[table][column] = COLUMN_TYPES.get(kind, str(kind))
        return found

    def checkpoint(self) -> None:
        """Put all that is stored so far into the file, where it outlasts a kill."""
        self.make_room()
        with self._connected() as connection:
            connection.execute("checkpoint run")

    def make_room(self, size: int = 0) -> None:
        """Move into memory unless the file can grow by `size` bytes, and by a usual week."""
        with self._lock:
            if self.file is None or self._is_saved or has_room(self.file, size + SPARE_BYTES):
                return
            if self._connection:
                with self._connected() as connection:
                    connection.execute(
                        """reset memory_limit; attach ':memory:' as moved; copy from database run to moved; use moved"""
                    )
                    _let_go(connection)
                self.file.unlink(missing_ok=True)
            self.file = None

    def save(self, file: Path) -> None:
        """A database in memory is copied there. One in a file moves there, and can then only be read."""
        with self._connected() as connection:
            if self.file is None:
                connection.execute(f"attach {literal(str(file))} as saved ({_SMALL_BLOCKS})")
                connection.execute("copy from database run to saved; checkpoint saved; detach saved")
                return
            connection.execute("checkpoint run; use memory; detach run")
            try:
                self.file = self.file.replace(file)
                self._is_saved = True
            finally:
                connection.execute(f"attach {literal(str(self.file))} as run (type duckdb, read_only); use run")

    def __getitem__(self, name: str) -> pl.DataFrame:
        if (frame := self._frames[name]) is None:  # One that is at hand need not wait for another thread's query.
            with self._connected() as connection:
                is_large = self._row_counts[name] > MOST_CACHED_ROWS
                frame = read_lean(connection, name) if is_large else self.query(f"from {name}")
                self._remember(name, frame)
        return frame.clone()  # A frame is not to be shared between threads, and a clone costs nothing.

    def __setitem__(self, name: str, frame: pl.DataFrame) -> None:
        check_contract(name, frame)
        if frame.height > MOST_CACHED_ROWS or not self._connection:
            self.make_room(int(frame.estimated_size()))
        if frame.is_empty() and frame.width and all(kind in _SQL_TYPES for kind in frame.dtypes):
            # Several times as quick as by way of Arrow.
            columns = ", ".join(f'"{column}" {_SQL_TYPES[kind]}' for column, kind in frame.schema.items())
            self._create(name, f"({columns})")
        else:
            self._create(name, "as from new_rows", new_rows=frame)
        self._remember(name, frame.clone())

    def __delitem__(self, name: str) -> None:
        with self._connected() as connection:
            del self._frames[name]
            connection.execute(f"drop table {name}")

    def __contains__(self, name: object) -> bool:
        return name in self._frames

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._frames))

    def __len__(self) -> int:
        return len(self._frames)

    def __ior__(self, tables: Tables) -> Self:
        self.update(tables)
        return self

    def __or__(self, tables: Tables) -> "RunDatabase":
        return RunDatabase({**self, **tables})

    def __reduce__(self) -> tuple[Any, ...]:
        return RunDatabase, (dict(self),)  # Frames travel as Arrow, so a Dask worker needs no shared disk.

    def _create(self, name: str, definition: str, **frames: pl.DataFrame) -> None:
        with self._connected(**frames) as connection:
            schema = name.partition(".")[0]
            connection.execute(f"create schema if not exists {schema}; create or replace table {name} {definition}")
            (self._row_counts[name],) = connection.fetchone() or (0,)
            self._frames[name] = None

    def _remember(self, name: str, frame: pl.DataFrame) -> None:
        if frame.height <= MOST_CACHED_ROWS:
            self._frames[name] = frame
        elif self.file:  # Python holds this large table for now, so DuckDB need not.
            with self._connected() as connection:
                release_memory(connection)

    @contextmanager
    def _connected(self, **frames: pl.DataFrame) -> Iterator[Connection]:
        with self._lock:
            try:
                connection = self._connection = self._connection or self._open()
                for name, frame in frames.items():
                    connection.register(name, frame.to_arrow(compat_level=pl.CompatLevel.newest()))  # Copies no text.
                yield connection
                for name in frames:
                    connection.unregister(name)
            except (duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
                raise OSError(f"Cannot write the run's database. {str(error).splitlines()[0]}") from None

    def _open(self) -> Connection:
        connection = new_connection()
        if self.file is None:
            return connection.execute("attach ':memory:' as run; use run")
        self.file.parent.mkdir(parents=True, exist_ok=True)
        spill_to(connection, self.file.with_suffix(".spill"))
        weakref.finalize(self, _remove, connection, self.file)
        # A log would write every table twice, and wait for the disk each time.
        options = f"{_SMALL_BLOCKS}, recovery_mode no_wal_writes"
        return connection.execute(f"attach {literal(str(self.file))} as run ({options}); use run")


def _let_go(connection: Connection) -> None:
    with suppress(duckdb.Error):  # Detaching writes the file a last time.
        connection.execute("detach run")
    connection.execute("alter database moved set alias to run; use run")


def _remove(connection: Connection, file: Path) -> None:
    connection.close()
    file.unlink(missing_ok=True)
    shutil.rmtree(file.with_suffix(".spill"), ignore_errors=True)
