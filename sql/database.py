"""A run's own DuckDB database, which every step reads and adds to."""

from collections.abc import Callable, Collection, Iterable, Iterator, MutableMapping
from concurrent.futures import Future, wait
from contextlib import nullcontext
from pathlib import Path
from typing import Any, Self, TypeVar

import polars as pl

from ..schemas.contract import check_contract
from .agenda import EVERYTHING, Agenda
from .runner import COLUMN_TYPES, Connection, Tables, names_in, read_lean, release_memory, source
from .storage import Storage

Result = TypeVar("Result")

MOST_CACHED_ROWS = 300_000
SPARE_BYTES = 32 << 20
"""More than a usual week fills."""
_SQL_TYPES = {kind: name for name, kind in COLUMN_TYPES.items()}


class RunDatabase(MutableMapping[str, pl.DataFrame]):
    """Real tables, read and written as frames: `tables["clean.orders"]`, `tables |= {...}`. Threads may share it.

    It is in memory unless it is given a `file`, which lasts no longer than this object, unless it is saved.
    A write that fails would take all the tables with it, so it moves into memory when the file's disk is nearly full.

    Frames are stored while their writer goes on, and statements on different tables run side by side. Once a table
    is large, they run one at a time instead, since each then needs all the memory and keeps every core busy.
    """

    def __init__(self, tables: Tables | None = None, file: Path | None = None) -> None:
        self._storage, self._agenda = Storage(file), Agenda()
        self._frames: dict[str, pl.DataFrame | None] = {}  # Every table, with its frame if that is small and at hand.
        self._large: set[str] = set()
        self._schemas: set[str] = set()
        self._unawaited: list[Future[Any]] = []
        with self._agenda.alone():
            self.update(tables or {})

    @classmethod
    def of(cls, tables: Tables) -> "RunDatabase":
        return tables if isinstance(tables, RunDatabase) else cls(tables)

    @property
    def file(self) -> Path | None:
        return self._storage.file

    def build(self, names: Iterable[str]) -> None:
        """Make each table from its SQL file, which may read those before it."""
        self._await([self._create(name, f"as\n{source(name)}") for name in names])

    def query(self, sql: str, **frames: pl.DataFrame) -> pl.DataFrame:
        """The rows of a SELECT, which may also read the `frames` by their names."""
        [rows] = self._await([self._submit(lambda connection: connection.sql(sql).pl(), names_in(sql), (), **frames)])
        self._make_way_for(rows)
        return rows

    def change(self, name: str, sql: str) -> None:
        """Run a statement that changes the rows of that table."""
        self._await([self._execute(sql, [name])])
        self._frames[name] = None

    def schemas(self) -> dict[str, dict[str, pl.DataType | str]]:
        """Each table's columns. A type that the warehouse does not store is given by its name in SQL."""
        found: dict[str, dict[str, pl.DataType | str]] = {name: {} for name in self}
        with self._agenda.alone():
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
        self._await([self._execute("checkpoint run", EVERYTHING)])

    def make_room(self, size: int = 0) -> None:
        """Move into memory unless the file can grow by `size` bytes, and by a usual week."""
        if not self._storage.can_grow(size + SPARE_BYTES):
            with self._agenda.alone():
                self._storage.move_into_memory()

    def save(self, file: Path) -> None:
        """A database in memory is copied there. One in a file moves there, and can then only be read."""
        with self._agenda.alone():
            self._await([])
            self._storage.save(file)

    def __getitem__(self, name: str) -> pl.DataFrame:
        if (frame := self._frames[name]) is not None:
            return frame.clone()  # A frame is not to be shared between threads, and a clone costs nothing.
        if name in self._large:
            [frame] = self._await([self._submit(lambda connection: read_lean(connection, name), [name], ())])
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
            self._unawaited.append(self._create(name, f"({columns})"))
        else:
            self._unawaited.append(self._create(name, "as from new_rows", new_rows=frame.clone()))
        self._remember(name, frame)

    def __delitem__(self, name: str) -> None:
        del self._frames[name]
        self._unawaited.append(self._execute(f"drop table if exists {name}", [name]))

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

    def _create(self, name: str, definition: str, **frames: pl.DataFrame) -> Future[None]:
        def create(connection: Connection) -> None:
            counted = connection.execute(f"create or replace table {name} {definition}").fetchone()
            self._note_size(name, counted[0] if counted else 0)

        if (schema := name.partition(".")[0]) not in self._schemas:
            self._unawaited.append(self._execute(f"create schema if not exists {schema}", [schema]))
            self._schemas.add(schema)
        creating = self._submit(create, [schema, *names_in(definition)], [name], **frames)
        self._frames[name] = None
        return creating

    def _execute(self, sql: str, writes: Collection[str]) -> Future[object]:
        return self._submit(lambda connection: bool(connection.execute(sql)), names_in(sql), writes)

    def _submit(
        self, work: Callable[[Connection], Result], reads: Collection[str], writes: Collection[str], /, **frames: Any
    ) -> Future[Result]:
        def job() -> Result:
            with self._storage.connected(**frames) as connection:
                return work(connection)

        with self._agenda.alone() if self._large else nullcontext():
            return self._agenda.submit(job, reads, writes)

    def _await(self, jobs: list[Future[Result]]) -> list[Result]:
        """Their results. A write that failed unnoticed is raised first, since it may be why they fail."""
        wait(jobs)
        for write in filter(Future.done, self._unawaited):
            write.result()
        return [job.result() for job in jobs]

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
            self._submit(release_memory, (), EVERYTHING).result()
