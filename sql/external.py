"""Transactions on other people's databases, through SQLAlchemy. None waits for ever, or shows a password."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TypeVar

import sqlalchemy as sa
from sqlalchemy import event
from sqlalchemy.exc import DBAPIError, NoSuchModuleError, SQLAlchemyError

from ..schemas.errors import InputError, WireplanError
from ..schemas.passwords import scrubbed, unwrapped, without_password
from ..schemas.patience import SilenceError, sign_of_life, unless_silent
from ..schemas.retries import retried

Result = TypeVar("Result")

RETRY_SECONDS = (1, 3, 9)
LOCK_WAIT_SECONDS = 30
_LIMIT_LOCK_WAITS = {
    "postgresql": "select set_config('lock_timeout', '{ms}', true) where current_setting('lock_timeout') = '0'",
    "mssql": "set lock_timeout {ms}",
    "hana": "set transaction lock wait timeout {ms}",
    "mysql": "set session lock_wait_timeout = {s}, innodb_lock_wait_timeout = {s}",
    "mariadb": "set session lock_wait_timeout = {s}, innodb_lock_wait_timeout = {s}",
    "sqlite": "pragma busy_timeout = {ms}",
}
# Drivers raise one exception class for a wrong password and for a server that is down, so only the words tell.
_AWAY = re.compile(
    r"connection (?:refused|reset|timed out|was closed|is closed|down|lost)|actively refused|timeout expired"
    r"|server closed the connection|terminating connection|(?:is )?(?:starting up|shutting down|in recovery mode)"
    r"|too many (?:clients|connections)|temporary failure|is unreachable|no route to host"
    r"|communication link failure|\b(?:08S01|HYT00|HYT01)\b|\(-10807,|conflict with recovery",
    re.IGNORECASE,
)
_LOCKED = re.compile(
    r"database is locked|lock (?:wait |request )?time ?out|deadlock|\b(?:55P03|40P01)\b", re.IGNORECASE
)
_REBUILT = re.compile(r"table definition has changed|^\(?1412\b", re.IGNORECASE)  # MySQL, after a TRUNCATE.
_LASTING = re.compile(r"authentication failed|login failed|does not exist", re.IGNORECASE)


class BusyError(SQLAlchemyError):
    """Another session has spoilt the transaction, which may succeed if it starts again."""


class SilentServerError(WireplanError):
    """It is not tried again, as the session that was left behind still holds its locks."""


class _PassingError(WireplanError):
    def __init__(self, cause: str, question: str) -> None:
        super().__init__(cause)
        self.question = question


def transact(
    url: str,
    work: Callable[[sa.Connection], Result],
    verb: str,
    remedy: str,
    silent_seconds: float,
    isolation: Mapping[str | None, str] = {},
    patient: bool = True,
) -> Result:
    """Do the work in one transaction, and if `patient` all of it again after a passing fault.

    It is given up, and never committed, once the server has not answered for `silent_seconds`.
    `isolation` has the level for each backend, and under None for any other. A note on an error replaces `remedy`.
    """
    engine, pauses = _engine(url, isolation), RETRY_SECONDS if patient else ()
    for moment in ("before_cursor_execute", "commit"):
        event.listen(engine, moment, lambda *_: sign_of_life())

    def attempt() -> Result:
        try:
            with engine.begin() as connection:
                _begin(connection)
                return work(connection)
        except (SQLAlchemyError, TypeError, ValueError) as error:
            words = " ".join(str(getattr(error, "orig", None) or error).split())
            cause = f"Cannot {verb} {without_password(url)}: {scrubbed(words, url).rstrip('.')}."
            if question := _if_passing(error, words):
                raise _PassingError(cause, question) from None
            raise InputError(f"{cause} {getattr(error, '__notes__', [remedy])[0]}") from None

    try:
        watched = partial(unless_silent, attempt, silent_seconds)
        return retried(watched, lambda error: isinstance(error, _PassingError), pauses)
    except _PassingError as error:
        tried = f"Tried {len(pauses) + 1} times" if pauses else "Tried once"
        raise WireplanError(f"{error} {tried}; {error.question}") from None
    except SilenceError:
        raise SilentServerError(
            f"Cannot {verb} {without_password(url)}: it has not answered for {silent_seconds:g} s. "
            "Check the server and the network, and end wireplan's session there."
        ) from None


def is_locked(error: Exception) -> bool:
    cause = getattr(error, "orig", None)
    return bool(_LOCKED.search(f"{cause} {getattr(cause, 'sqlstate', '')}"))


def sqlite_file(url: str) -> Path | None:
    """The file that a SQLite URL names. SQLite makes one that is missing."""
    parsed = _parsed(url)
    return Path(parsed.database or "") if parsed.get_backend_name() == "sqlite" and "uri" not in parsed.query else None


def _begin(connection: sa.Connection) -> None:
    if limit := _LIMIT_LOCK_WAITS.get(connection.dialect.name):
        connection.exec_driver_sql(limit.format(s=LOCK_WAIT_SECONDS, ms=round(LOCK_WAIT_SECONDS * 1000)))
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("begin")  # Python's driver opens no transaction for a SELECT or a CREATE.


def _if_passing(error: Exception, words: str) -> str | None:
    """What to ask the user if a fault that may pass does not."""
    if isinstance(error, BusyError) or is_locked(error) or _REBUILT.search(words):
        return "is a reload running, or has someone left a transaction open?"
    # A host with two addresses may refuse the connection on one, and the password on the other.
    is_away = _AWAY.search(words) and not _LASTING.search(words)
    return "is the server up?" if isinstance(error, DBAPIError) and (error.connection_invalidated or is_away) else None


def _engine(url: str, isolation: Mapping[str | None, str]) -> sa.Engine:
    parsed = _parsed(url)
    level = isolation.get(parsed.get_backend_name(), isolation.get(None))
    try:
        return sa.create_engine(parsed, poolclass=sa.NullPool, **{"isolation_level": level} if level else {})
    except (ImportError, NoSuchModuleError) as error:
        raise InputError(
            f"The driver for {without_password(url)} is not installed ({error}). Install psycopg for PostgreSQL, "
            "pyodbc for SQL Server, or sqlalchemy-hana and hdbcli for SAP HANA."
        ) from None
    except (SQLAlchemyError, ValueError):
        raise _not_a_url(url) from None


def _parsed(url: str) -> sa.URL:
    try:
        parsed = sa.make_url(unwrapped(url))
    except (SQLAlchemyError, ValueError):
        raise _not_a_url(url) from None
    if "@" in (parsed.host or ""):
        raise InputError(f"{without_password(url)} has an @ in its password. Write it as %40.")
    if parsed.get_backend_name() == "sqlite" and parsed.database and parsed.database.startswith("~/"):
        return parsed.set(database=str(Path(parsed.database).expanduser()))
    return parsed


def _not_a_url(url: str) -> InputError:
    return InputError(
        f"{without_password(url)} is not a database URL such as postgresql+psycopg://user:password@host/name. "
        "An ODBC string goes, percent-encoded, after mssql+pyodbc:///?odbc_connect=."
    )
