"""The DuckDB under a run's tables: its file or its memory, and the connection to it."""

import errno
import os
import shutil
import threading
import weakref
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb
import polars as pl

from .room import FULL, has_room
from .runner import Connection, as_arrow, literal, new_connection, spill_to

_SMALL_BLOCKS = "type duckdb, block_size 16384"  # Most tables have a few rows, and would each fill a usual block.


class Storage:
    """It opens with its first use. Threads take turns."""

    def __init__(self, file: Path | None) -> None:
        self.file = file
        self._connection: Connection | None = None
        self._is_saved = False
        self._lock = threading.Lock()

    @contextmanager
    def connected(self, **frames: pl.DataFrame) -> Iterator[Connection]:
        """The connection, on which the `frames` are tables."""
        try:
            with self._lock, ExitStack() as registered:
                self._connection = connection = self._connection or self._open()
                for name, frame in frames.items():
                    registered.callback(connection.register(name, as_arrow(frame)).unregister, name)
                yield connection
        except (duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
            raise self._cannot_write(str(error).splitlines()[0]) from None
        except duckdb.OutOfMemoryException as error:
            if "max_temp_directory_size" in str(error):  # DuckDB stops spilling just before the disk is full.
                raise self._cannot_write(os.strerror(errno.ENOSPC)) from None
            raise
        except RuntimeError as error:
            if str(error) == "Query interrupted":  # DuckDB's answer to Ctrl-C, which is no failure of the run.
                raise KeyboardInterrupt from None
            raise

    def can_grow(self, size: int) -> bool:
        return self.file is None or self._is_saved or has_room(self.file, size)

    def move_into_memory(self) -> None:
        if self.file and self._connection:
            with self.connected() as connection:
                connection.execute(
                    "reset memory_limit; attach ':memory:' as moved; copy from database run to moved; use moved"
                )
                with suppress(duckdb.Error):  # Detaching writes the file a last time.
                    connection.execute("detach run")
                connection.execute("alter database moved set alias to run; use run")
            self.file.unlink(missing_ok=True)
        self.file = None

    def save(self, file: Path) -> None:
        with self.connected() as connection:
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

    def _cannot_write(self, cause: str) -> OSError:
        folder = self.file.parent if self.file else Path.cwd()
        remedy = " Free some room on that disk." * any(os.strerror(code) in cause for code in FULL)
        return OSError(f"Cannot write the run's database in {folder}: {cause.rstrip('.')}.{remedy}")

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


def _remove(connection: Connection, file: Path) -> None:
    connection.close()
    file.unlink(missing_ok=True)
    shutil.rmtree(file.with_suffix(".spill"), ignore_errors=True)
