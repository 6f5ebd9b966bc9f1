"""Finds the SQL files, and opens the connections that run them."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import duckdb
import polars as pl
import pyarrow as pa

Tables = Mapping[str, pl.DataFrame]
"""One run's tables by their warehouse names, such as `clean.orders`, without `run_id`."""
Row = dict[str, Any]
"""One row of a table, by column."""
Connection = duckdb.DuckDBPyConnection

SQL_FOLDER = Path(__file__).parent
MEMORY_MB, MOST_THREADS = 400, 4
BATCH_ROWS = 122_880  # DuckDB's row group.
NO_PROGRESS_BAR = "set enable_progress_bar = false"
COLUMN_TYPES: dict[str, pl.DataType] = {
    "varchar": pl.String(),
    "bigint": pl.Int64(),
    "double": pl.Float64(),
    "boolean": pl.Boolean(),
    "date": pl.Date(),
    "timestamp": pl.Datetime("us"),
}
"""The types that the warehouse stores."""


def source(name: str) -> str:
    """The SELECT that defines a table: `derived.pins` is in `derived/pins.sql`."""
    return SQL_FOLDER.joinpath(*name.split(".")).with_suffix(".sql").read_text(encoding="utf-8")


def names_in(sql: str) -> list[str]:
    """The tables that a statement names, among other names with a dot."""
    return re.findall(r"\b[a-z]+\.\w+", re.sub(r"--.*", "", sql))


def new_connection() -> Connection:
    """To an empty DuckDB of its own, which downloads nothing and prints nothing."""
    return duckdb.connect(config={"autoinstall_known_extensions": False}).execute(NO_PROGRESS_BAR)


def spill_to(connection: Connection, folder: Path) -> None:
    """Cap the connection's memory. Each thread needs a share of it that cannot spill, so they are capped too."""
    connection.execute(
        f"""set temp_directory = {literal(str(folder))}; set memory_limit = '{MEMORY_MB}MB';
        set threads = least(current_setting('threads'), {MOST_THREADS})"""
    )


def release_memory(connection: Connection) -> None:
    """Drop what a connection that can spill has in memory. DuckDB does so only to meet a lower limit."""
    with suppress(duckdb.OutOfMemoryException):
        connection.execute("set memory_limit = '32MB'")
    connection.execute(f"set memory_limit = '{MEMORY_MB}MB'")


def read_lean(connection: Connection, table: str) -> pl.DataFrame:
    with connection.sql(f"from {table}").to_arrow_reader(BATCH_ROWS) as reader:
        # Copied, since any column that DuckDB hands over keeps its whole batch alive.
        copies = ({name: pa.concat_arrays([batch[name]]) for name in batch.schema.names} for batch in reader)
        frames = _sharing_columns(map(pl.DataFrame, copies))
        return pl.concat(frames or [pl.DataFrame(reader.schema.empty_table())], rechunk=False)


def as_arrow(frame: pl.DataFrame) -> pa.Table:
    """It copies no text."""
    batches = _sharing_columns(frame.iter_slices(BATCH_ROWS)) if frame.height > BATCH_ROWS else [frame]
    return pa.concat_tables(batch.to_arrow(compat_level=pl.CompatLevel.newest()) for batch in batches)


def _sharing_columns(batches: Iterable[pl.DataFrame]) -> list[pl.DataFrame]:
    """A cell of text takes 16 bytes, even a null. So a batch shares each column that is the same in the one before."""
    frames: list[pl.DataFrame] = []
    for frame in batches:
        pairs = zip((frames[-1] if frames else frame).head(frame.height), frame, strict=True)
        frames.append(pl.DataFrame([earlier if earlier.equals(column) else column for earlier, column in pairs]))
    return frames


def literal(text: str) -> str:
    """Text as an SQL literal, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
