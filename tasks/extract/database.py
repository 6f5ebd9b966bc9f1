"""Reads every table from a database in one transaction, so that they show the same moment."""

import re
import time
from pathlib import Path

import polars as pl
import sqlalchemy as sa
from sqlalchemy.exc import DBAPIError, NoSuchModuleError, SQLAlchemyError

from ...schemas.errors import InputError, WireplanError
from ...schemas.inputs import INPUTS
from ...schemas.inputs.limits import MAX_BYTES
from ...schemas.settings.inputs import InputSettings
from .grid import BATCH_ROWS, Grid, refuse_past
from .naming import table_named
from .raw_layer import Part, RawLayer
from .typed import text_series
from .url import scrubbed, without_password

RETRY_SECONDS = (1, 3, 9)
ONE_MOMENT = {
    "postgresql": "REPEATABLE READ",
    "mssql": "SNAPSHOT",
    "hana": "REPEATABLE READ",
    "mysql": "REPEATABLE READ",
    "mariadb": "REPEATABLE READ",
}
# Drivers raise one exception class for a wrong password and for a server that is down, so only the words tell.
PASSING = re.compile(
    r"connection (?:refused|reset|timed out|was closed|is closed|down|lost)|actively refused|timeout expired"
    r"|server closed the connection|terminating connection|(?:is )?(?:starting up|shutting down|in recovery mode)"
    r"|too many (?:clients|connections)|temporary failure|is unreachable|no route to host|database is locked"
    r"|communication link failure|\b(?:08S01|HYT00|HYT01)\b|\(-10807,|conflict with recovery",
    re.IGNORECASE,
)
LASTING = re.compile(r"authentication failed|login failed|does not exist", re.IGNORECASE)


def read_database(url: str, settings: InputSettings, raw: RawLayer) -> None:
    for table, (label, grid) in _read_with_retries(url, settings).items():
        raw.add(Part(table, label, lambda _, grid=grid: grid))


def _read_with_retries(url: str, settings: InputSettings) -> dict[str, tuple[str, Grid]]:
    engine, pauses = _engine(url, settings), iter(RETRY_SECONDS)
    while True:
        try:
            with engine.connect() as connection:
                return _read_tables(connection, settings)
        except (SQLAlchemyError, TypeError, ValueError) as error:
            words = " ".join(str(getattr(error, "orig", None) or error).split())
            cause = " ".join([f"Cannot read {without_password(url)}:", scrubbed(words, url).rstrip(".") + "."])
            if not _is_passing(error, words):
                remedy = getattr(error, "__notes__", ["Check the URL, the user's rights and inputs.isolation_level."])
                raise InputError(f"{cause} {remedy[0]}") from None
            pause = next(pauses, None)
            if pause is None:
                raise WireplanError(f"{cause} Tried {len(RETRY_SECONDS) + 1} times; is the server up?") from None
        time.sleep(pause)


def _is_passing(error: Exception, words: str) -> bool:
    if not isinstance(error, DBAPIError):
        return False
    # A host with two addresses may refuse the connection on one, and the password on the other.
    return error.connection_invalidated or bool(PASSING.search(words) and not LASTING.search(words))


def _engine(url: str, settings: InputSettings) -> sa.Engine:
    shown = without_password(url)
    try:
        parsed = sa.make_url(url)
        if "@" in (parsed.host or ""):
            raise InputError(f"{shown} has an @ in its password. Write it as %40.")
        backend = parsed.get_backend_name()
        if backend == "sqlite" and "uri" not in parsed.query and not Path(parsed.database or "").is_file():
            raise InputError(f"{shown} names no file. An absolute path takes four slashes: sqlite:////data/erp.db.")
        level = settings.isolation_level or ONE_MOMENT.get(backend, "SERIALIZABLE")
        return sa.create_engine(parsed, poolclass=sa.NullPool, isolation_level=level)
    except (ImportError, NoSuchModuleError) as error:
        raise InputError(
            f"The driver for {shown} is not installed ({error}). Install psycopg for PostgreSQL, pyodbc for "
            "SQL Server, or sqlalchemy-hana and hdbcli for SAP HANA."
        ) from None
    except (SQLAlchemyError, ValueError):
        raise InputError(f"{shown} is not a database URL such as postgresql://user:password@host/name.") from None


def _read_tables(connection: sa.Connection, settings: InputSettings) -> dict[str, tuple[str, Grid]]:
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("begin")  # Python's driver opens no transaction for a SELECT.
    elif connection.dialect.name == "postgresql":
        connection.exec_driver_sql("set transaction read only")
    inspector = sa.inspect(connection)
    names = inspector.get_table_names() + inspector.get_view_names()
    grids = {}
    for table in INPUTS:
        if found := _query(connection, table, names, settings):
            label, query = found
            try:
                grids[table] = label, _fetch(connection, query, table)
            except SQLAlchemyError as error:
                error.add_note(f"Check inputs.tables.{table}, and the user's right to read {label}.")
                raise
    if not grids:
        raise InputError("The database has none of the tables. Give inputs.tables.<table>.name or .query for each.")
    refuse_past(MAX_BYTES, int(sum(grid.cells.estimated_size() for _, grid in grids.values())), "bytes", "The data")
    return grids


def _query(connection: sa.Connection, table: str, names: list[str], settings: InputSettings) -> tuple[str, str] | None:
    """What to call the table in findings, and the SELECT that reads it."""
    own = settings.table(table)
    if own.query:
        return f"query for {table}", own.query
    found = [name for name in names if table_named(name, settings, stamped=False) == table]
    if len(found) > 1:
        raise InputError(f"{' and '.join(found)} could each be {table}. Say which in inputs.tables.{table}.query.")
    if not found and not own.name:
        return None
    pieces = found or (own.name or "").split(".")
    return ".".join(pieces), f"select * from {'.'.join(map(connection.dialect.identifier_preparer.quote, pieces))}"


def _fetch(connection: sa.Connection, query: str, table: str) -> Grid:
    options = {"no_parameters": True, "stream_results": True}
    with connection.exec_driver_sql(query, execution_options=options) as result:
        header = list(result.keys())
        schema = {str(position): pl.String for position in range(len(header))}
        frames, count = [pl.DataFrame(schema=schema)], 0
        for batch in result.partitions(BATCH_ROWS):
            count += len(batch)
            refuse_past(INPUTS[table].max_rows, count, "rows", f"The table {table}")
            frames.append(pl.DataFrame(list(map(text_series, zip(*batch, strict=True))), schema=schema))
    cells = pl.concat(frames).select(pl.int_range(1, pl.len() + 1).alias("line"), pl.all())
    return Grid("database", header, cells, typed=True)
