"""Runs the SQL files over frames, in a DuckDB that lives only in memory."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import duckdb
import polars as pl

Tables = dict[str, pl.DataFrame]
"""One run's tables by their warehouse names, such as `clean.orders`, without `run_id`."""

SQL_FOLDER = Path(__file__).parent
OFFLINE = {"autoinstall_known_extensions": False}


def source(name: str) -> str:
    """The SELECT that defines a table: `derived.pins` is in `derived/pins.sql`."""
    return SQL_FOLDER.joinpath(*name.split(".")).with_suffix(".sql").read_text(encoding="utf-8")


def build(tables: Mapping[str, pl.DataFrame], names: Iterable[str]) -> Tables:
    """Make the named tables in turn. Each may read `tables` and the ones named before it."""
    built: Tables = {}
    with duckdb.connect(config={**OFFLINE}) as connection:
        connection.execute("set enable_progress_bar = false")
        exposed: set[str] = set()
        for name in names:
            query = source(name)
            for input_name, frame in {**tables, **built}.items():
                if input_name in query and input_name not in exposed:
                    _expose(connection, input_name, frame)
                    exposed.add(input_name)
            built[name] = connection.sql(query).pl()
    return built


def _expose(connection: duckdb.DuckDBPyConnection, name: str, frame: pl.DataFrame) -> None:
    schema, table = name.split(".")
    connection.register(f"{schema}_{table}", frame.to_arrow(compat_level=pl.CompatLevel.newest()))  # Copies no text.
    connection.execute(f"create schema if not exists {schema}")
    connection.execute(f"create view {name} as from {schema}_{table}")
