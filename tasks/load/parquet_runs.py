"""Runs that format 1 kept as a folder with a Parquet file for each table."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow as pa
import pyarrow.parquet as pq

from .connect import connect
from .migrate import insert_statement, migrate


@contextmanager
def as_database(kept: Path) -> Iterator[Path]:
    """A kept run's file. A folder becomes a temporary warehouse of one run, so that the migrations apply to it too."""
    if not kept.is_dir():
        yield kept
        return
    with TemporaryDirectory(prefix="wireplan-", ignore_cleanup_errors=True) as folder:
        with connect(file := Path(folder, "run.duckdb"), read_only=False) as connection:
            migrate(connection, file, up_to=1)
            for path in (path for path in kept.iterdir() if path.suffix == ".parquet"):
                with path.open("rb") as source, pq.ParquetFile(source) as table:
                    rows = pa.RecordBatchReader.from_batches(table.schema_arrow, table.iter_batches())
                    connection.register("new_rows", rows).execute(insert_statement(path.stem, "new_rows", kept.name))
            migrate(connection, file)
        yield file
