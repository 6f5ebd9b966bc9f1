"""Reads every table from a database in one transaction, so that they show the same moment."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import NamedTuple

import polars as pl
import sqlalchemy as sa
from sqlalchemy.exc import SQLAlchemyError

from ....schemas.errors import InputError, WireplanError
from ....schemas.inputs import INPUTS
from ....schemas.inputs.limits import MAX_BYTES
from ....schemas.passwords import without_password
from ....schemas.patience import sign_of_life
from ....schemas.settings.inputs import InputSettings
from ....sql.external import BusyError, SilentServerError, is_locked, sqlite_file, transact
from ..grids.grid import BATCH_ROWS, Grid, refuse_past
from ..grids.typed import text_series
from ..raw.layer import Part, RawLayer
from . import postgresql
from .naming import EXTENSION, table_named

ONE_MOMENT: dict[str | None, str] = {
    "postgresql": "REPEATABLE READ",
    "mssql": "SNAPSHOT",
    "hana": "REPEATABLE READ",
    "mysql": "REPEATABLE READ",
    "mariadb": "REPEATABLE READ",
    None: "SERIALIZABLE",
}
CURRENT_SCHEMA = {"hana": "select current_schema from dummy"}
"""For the dialects that list the user's own schema, whichever is current."""
_AS_WRITTEN = {"no_parameters": True}


class _Source(NamedTuple):
    label: str
    """What to call the table in findings."""
    query: str


def read_database(url: str, settings: InputSettings, raw: RawLayer) -> None:
    if (file := sqlite_file(url)) and not file.is_file():
        raise InputError(
            f"{without_password(url)} names no file. An absolute path takes four slashes: sqlite:////data/erp.db."
        )
    isolation: dict[str | None, str] = {None: settings.isolation_level} if settings.isolation_level else ONE_MOMENT
    remedy = "Check the URL, the user's rights and inputs.isolation_level."
    read = partial(_read_tables, settings=settings)
    try:
        grids = transact(url, read, "read", remedy, settings.timeout_seconds, isolation)
    except SilentServerError as error:
        raise WireplanError(f"{error} If a query does take that long, raise inputs.timeout_seconds.") from None
    for table, (label, grid) in grids.items():
        raw.add(Part(table, label, lambda _, grid=grid: grid))


def _read_tables(connection: sa.Connection, settings: InputSettings) -> dict[str, tuple[str, Grid]]:
    sources = _find_sources(connection, settings)
    if is_postgresql := connection.dialect.name == "postgresql":
        postgresql.begin_reading(connection)
        for table, (label, query) in sources.items():
            with _naming(table, label):
                connection.exec_driver_sql(postgresql.lock_statement(query), execution_options=_AS_WRITTEN).close()
    grids = {}
    for table, (label, query) in sources.items():
        with _naming(table, label):
            grids[table] = label, _fetch(connection, query, table)
    if is_postgresql:
        postgresql.refuse_reloaded(connection)
    refuse_past(MAX_BYTES, int(sum(grid.cells.estimated_size() for _, grid in grids.values())), "bytes", "The data")
    return grids


@contextmanager
def _naming(table: str, label: str) -> Iterator[None]:
    try:
        yield
    except SQLAlchemyError as error:
        if is_locked(error):
            raise BusyError(f"{label} is locked by another session") from None
        error.add_note(f"Check inputs.tables.{table}, and the user's right to read {label}.")
        raise


def _find_sources(connection: sa.Connection, settings: InputSettings) -> dict[str, _Source]:
    names, quote = _readable_names(connection), connection.dialect.identifier_preparer.quote
    sources = {}
    for table in INPUTS:
        if query := settings.table(table).query:
            sources[table] = _Source(f"query for {table}", query)
        elif pieces := _stored_name(table, names, settings):
            sources[table] = _Source(".".join(pieces), f"select * from {'.'.join(map(quote, pieces))}")
    if not sources:
        raise InputError("The database has none of the tables. Give inputs.tables.<table>.name or .query for each.")
    return sources


def _readable_names(connection: sa.Connection) -> list[str]:
    schema = None
    if ask := CURRENT_SCHEMA.get(connection.dialect.name):
        schema = sa.quoted_name(connection.exec_driver_sql(ask).scalar_one(), quote=True)
    inspector, names = sa.inspect(connection), []
    for kind in ("table", "view", "materialized_view", "foreign_table"):
        if list_names := getattr(inspector, f"get_{kind}_names", None):
            with suppress(NotImplementedError):
                names += list_names(schema)
    return list(dict.fromkeys(names))


def _stored_name(table: str, names: list[str], settings: InputSettings) -> list[str]:
    """Its name in the database, after its schema if the settings give one. Empty if there is no such table."""
    given = settings.table(table).name
    if given in names:
        return [given]
    if given and "." in EXTENSION.sub("", given):  # Names match loosely, and sap.downtime is not sap_downtime.
        return given.split(".")
    found = [name for name in names if table_named(name, settings, stamped=False) == table]
    if len(found) > 1:
        raise InputError(f"{' and '.join(found)} could each be {table}. Say which in inputs.tables.{table}.name.")
    return found or (given.split(".") if given else [])


def _fetch(connection: sa.Connection, query: str, table: str) -> Grid:
    with connection.exec_driver_sql(query, execution_options=_AS_WRITTEN | {"stream_results": True}) as result:
        header = list(result.keys())
        schema = {str(position): pl.String for position in range(len(header))}
        frames, count = [pl.DataFrame(schema=schema)], 0
        for batch in result.partitions(BATCH_ROWS):
            sign_of_life()
            count += len(batch)
            refuse_past(INPUTS[table].max_rows, count, "rows", f"The table {table}")
            frames.append(pl.DataFrame(list(map(text_series, zip(*batch, strict=True))), schema=schema))
    cells = pl.concat(frames).select(pl.int_range(1, pl.len() + 1).alias("line"), pl.all())
    return Grid("database", header, cells, typed=True)
