"""A run's own DuckDB database, which every step reads and adds to."""

from collections.abc import Iterable, Iterator, MutableMapping
from pathlib import Path
from typing import Any, Self

import polars as pl

from ..schemas.contract import check_contract
from .runner import COLUMN_TYPES, Tables, read_lean, release_memory, source
from .storage import Storage

MOST_CACHED_ROWS = 300_000
SPARE_BYTES = 32 << 20
"""More than a usual week fills."""
_SQL_TYPES = {kind: name for name, kind in COLUMN_TYPES.items()}


class RunDatabase(MutableMapping[str, pl.DataFrame]):
    """Real tables, read and written as frames: `tables["clean.orders"]`, `tables |= {...}`. Threads may share it.

    It is in memory unless it is given a `file`, which lasts no longer than this object, unless it is saved.
    A write that fails would take all the tables with it, so it moves into memory when the file's disk is nearly full.
    """

    def __init__(self, tables: Tables | None = None, file: Path | None = None) -> None:
        self._storage = Storage(file)
        self._frames: dict[str, pl.DataFrame | None] = {}  # Every table, with its frame if that is small and at hand.
        self._large: set[str] = set()
        self.update(tables or {})

    @classmethod
    def of(cls, tables: Tables) -> "RunDatabase":
        return tables if isinstance(tables, RunDatabase) else cls(tables)

    @property
    def file(self) -> Path | None:
        return self._storage.file

    def build(self, names: Iterable[str]) -> None:
        """Make each table from its SQL file, which may read those before it."""
        for name in names:
            self._create(name, f"as\n{source(name)}")

    def query(self, sql: str, **frames: pl.DataFrame) -> pl.DataFrame:
        """The rows of a SELECT, which may also read the `frames` by their names."""
        with self._storage.connected(**frames) as connection:
            rows = connection.sql(sql).pl()
        self._make_way_for(rows)
        return rows

    def change(self, name: str, sql: str) -> None:
        """Run a statement that changes the rows of that table."""
        self._execute(sql)
        self._frames[name] = None

    def schemas(self) -> dict[str, dict[str, pl.DataType | str]]:
        """Each table's columns. A type that the warehouse does not store is given by its name in SQL."""
        found: dict[str, dict[str, pl.DataType | str]] = {name: {} for name in self}
        columns = self.query(
            """select schema_name || '.' || table_name, column_name, lower(data_type) from duckdb_columns()
            where database_name = 'run'"""
        )
        for table, column, kind in columns.rows():
            found[table][column] = COLUMN_TYPES.get(kind, str(kind))
        return found

    def checkpoint(self) -> None:
        """Put all that is stored so far into the file, where it outlasts a kill."""
        self.make_room()
        self._execute("checkpoint run")

    def make_room(self, size: int = 0) -> None:
        """Move into memory unless the file can grow by `size` bytes, and by a usual week."""
        if not self._storage.can_grow(size + SPARE_BYTES):
            self._storage.move_into_memory()

    def save(self, file: Path) -> None:
        """A database in memory is copied there. One in a file moves there, and can then only be read."""
        self._storage.save(file)

    def __getitem__(self, name: str) -> pl.DataFrame:
        if (frame := self._frames[name]) is not None:
            return frame.clone()  # A frame is not to be shared between threads, and a clone costs nothing.
        if name in self._large:
            with self._storage.connected() as connection:
                frame = read_lean(connection, name)
        else:
            frame = self.query(f"from {name}")
        self._remember(name, frame)
        return frame

    def __setitem__(self, name: str, frame: pl.DataFrame) -> None:
        check_contract(name, frame)
        self._note_size(name, frame.height)
        if name in self._large or not self._frames:
            self.make_room(int(frame.estimated_size()))
        if frame.is_empty() and frame.width and all(kind in _SQL_TYPES for kind in frame.dtypes):
            # Several times as quick as by way of Arrow.
            columns = ", ".join(f'"{column}" {_SQL_TYPES[kind]}' for column, kind in frame.schema.items())
            self._create(name, f"({columns})")
        else:
            self._create(name, "as from new_rows", new_rows=frame)
        self._remember(name, frame)

    def __delitem__(self, name: str) -> None:
        del self._frames[name]
        self._execute(f"drop table {name}")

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
        create = f"create schema if not exists {name.partition('.')[0]}; create or replace table {name} {definition}"
        with self._storage.connected(**frames) as connection:
            counted = connection.execute(create).fetchone()
        self._note_size(name, counted[0] if counted else 0)
        self._frames[name] = None

    def _execute(self, sql: str) -> None:
        with self._storage.connected() as connection:
            connection.execute(sql)

    def _note_size(self, name: str, rows: int) -> None:
        if rows > MOST_CACHED_ROWS:
            self._large.add(name)

    def _remember(self, name: str, frame: pl.DataFrame) -> None:
        if frame.height <= MOST_CACHED_ROWS:
            self._frames[name] = frame.clone()
        self._make_way_for(frame)

    def _make_way_for(self, frame: pl.DataFrame) -> None:
        """While Python holds a large frame, DuckDB gives up the memory that it can."""
        if frame.height > MOST_CACHED_ROWS and self.file:
            with self._storage.connected() as connection:
                release_memory(connection)
