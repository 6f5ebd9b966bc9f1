"""Delivers to tables of ours in someone else's database, in one transaction."""

from functools import partial

import polars as pl
import sqlalchemy as sa

from ...schemas.errors import InputError
from ...sql.external import transact
from .parcel import Parcel

# Several databases have no text of any length, or cannot index it.
ID_LENGTH, TEXT_LENGTH = 64, 1000
_TYPES = {
    pl.Int64: sa.BigInteger,
    pl.Float64: sa.Double,
    pl.Boolean: sa.Boolean,
    pl.Datetime: sa.DateTime,
    pl.Date: sa.Date,
}
_PROSE = ("label", "customer", "set_aside_reason")


def write_database(parcel: Parcel, url: str, prefix: str) -> None:
    remedy = f"Check the URL, delivery.prefix, and the user's right to create and change the tables {prefix}*."
    transact(url, partial(_write, parcel=parcel, prefix=prefix), "deliver to", remedy)


def _write(connection: sa.Connection, parcel: Parcel, prefix: str) -> None:
    example = next(iter(parcel.runs.values()))
    tables = {name: _table(connection, prefix, name, rows.schema) for name, rows in example.items()}
    for run_id, frames in parcel.runs.items():
        # `runs` comes first, and its key makes two deliveries of one run take turns.
        for name, table in tables.items():
            connection.execute(table.delete().where(table.c.run_id == run_id))
            if rows := frames[name].with_columns(_fitted(frames[name])).to_dicts():
                connection.execute(table.insert(), rows)
    runs = tables["runs"]
    connection.execute(runs.update().values(is_latest=sa.case((runs.c.run_id == parcel.latest, True), else_=False)))


def _table(connection: sa.Connection, prefix: str, name: str, columns: pl.Schema) -> sa.Table:
    """It is created if it is missing. One that is there may have more columns, but not fewer."""
    schema, _, start = prefix.rpartition(".")
    key = sa.Column("run_id", sa.String(ID_LENGTH), primary_key=name == "runs", index=name != "runs", nullable=False)
    others = [
        sa.Column(column, _TYPES.get(kind.base_type(), sa.Unicode(TEXT_LENGTH)))
        for column, kind in columns.items()
        if column != "run_id"
    ]
    table = sa.Table(start + name, sa.MetaData(), key, *others, schema=schema or None)
    inspector = sa.inspect(connection)
    if not inspector.has_table(table.name, table.schema):
        table.create(connection)
        return table
    there = {column["name"].lower() for column in inspector.get_columns(table.name, table.schema)}
    if missing := [column for column in columns if column not in there]:
        raise InputError(
            f"The table {table.fullname} is not wireplan's: it has no column {missing[0]}. "
            "Nothing was written. Choose another delivery.prefix."
        )
    return table


def _fitted(rows: pl.DataFrame) -> list[pl.Expr]:
    """A long remark must not hold up the plan. An id is never cut."""
    return [pl.col(column).str.head(TEXT_LENGTH) for column in _PROSE if column in rows.columns]
