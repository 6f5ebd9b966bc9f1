"""What it takes to read one moment of a PostgreSQL database, whatever its cells hold."""

from contextlib import suppress
from typing import Any

import sqlalchemy as sa

from ....sql.external import BusyError

# pg_class is read as of the transaction's snapshot, while pg_relation_filenode tells what is true now.
_REWRITTEN = """
select distinct locks.relation::regclass::text
from pg_locks as locks left join pg_class as seen on seen.oid = locks.relation
where locks.pid = pg_backend_pid() and seen.relkind is distinct from 'i' and seen.relfilenode is distinct from 0
    and seen.relfilenode is distinct from pg_relation_filenode(locks.relation)
"""


def begin_reading(connection: sa.Connection) -> None:
    connection.exec_driver_sql("set transaction read only")
    if connection.dialect.driver == "psycopg":
        _load_any_time(connection.connection.driver_connection)


def lock_statement(query: str) -> str:
    """Planning a query locks every table under it, so that a reload which starts later waits for the read."""
    return f"explain {query}"


def refuse_reloaded(connection: sa.Connection) -> None:
    """A table that was truncated after the snapshot, and before it was locked, reads as empty."""
    if reloaded := connection.exec_driver_sql(_REWRITTEN).scalars().all():
        raise BusyError(f"{', '.join(reloaded)} changed by TRUNCATE or a rebuild during the read")


def _load_any_time(connection: Any) -> None:
    """PostgreSQL has times that Python has not. They come as text, and are a fault only in a column that is used."""
    from psycopg import DataError, adapters
    from psycopg.adapt import Loader
    from psycopg.pq import Format

    class AnyTime(Loader):
        def __init__(self, oid: int, context: Any = None) -> None:
            super().__init__(oid, context)
            usual: Any = adapters.get_loader(oid, Format.TEXT)
            self._load = usual(oid, context).load

        def load(self, data: Any) -> Any:
            with suppress(DataError):
                return self._load(data)
            text = bytes(data).decode()
            return "9999-12-31" if text == "infinity" else text

    for name in ("date", "time", "timestamp", "timestamptz"):
        connection.adapters.register_loader(name, AnyTime)
