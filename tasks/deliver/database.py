"""Delivers to tables of ours in someone else's database, in one transaction."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

import polars as pl
import sqlalchemy as sa

from ...schemas.errors import InputError
from ...schemas.passwords import without_password
from ...sql.external import sqlite_file, transact
from ..wording import counted
from .destination import Delivered, Holding, Kind
from .parcel import KEYS, RUN_COLUMNS, SALES_DATES, Parcel, holding_of, pack

Result = TypeVar("Result")

# Several databases have no text of any length. SQL Server's keys have up to 900 bytes, at two for each letter.
ID_LENGTH, KEY_LENGTH, TEXT_LENGTH = 64, 400, 1000
SILENT_SECONDS = 60
BATCH_ROWS = 500
"""Some drivers send each row by itself, and a slow line must not pass for a silent one."""
_TYPES = {
    pl.Int64: sa.BigInteger,
    pl.Float64: sa.Double,
    pl.Boolean: sa.Boolean,
    pl.Datetime: sa.DateTime,
    pl.Date: sa.Date,
}
# By default MySQL takes the orders `a1` and `A1` for one.
_KEY_TEXT = sa.Unicode(KEY_LENGTH).with_variant(sa.Unicode(KEY_LENGTH, collation="utf8mb4_bin"), "mysql", "mariadb")
_PROSE = ("label", "customer", "set_aside_reason")


class Database:
    kind: Kind = "database"

    def __init__(self, url: str, prefix: str) -> None:
        self.name, self._url, self._prefix = f"{prefix}* in {without_password(url)}", url, prefix

    def holding(self, patient: bool) -> Holding:
        if (file := sqlite_file(self._url)) and not file.exists():
            return Holding()  # To look would make the file.
        return self._transact(self._read, patient)

    def take(self, db: Path, run_ids: Sequence[str], latest: str | None) -> Delivered:
        parcel = pack(db, run_ids, latest)
        warnings = self._add_sales_dates(next(iter(parcel.values()))[SALES_DATES].schema)
        if warnings:
            parcel = {run: {name: rows[name] for name in KEYS if name != SALES_DATES} for run, rows in parcel.items()}
        self._transact(partial(self._write, parcel=parcel, latest=latest), patient=True)
        return Delivered(run_ids, latest, warnings=[*warnings, *_cut_warnings(parcel)])

    def _add_sales_dates(self, schema: pl.Schema) -> list[str]:
        """To tables that an earlier release made. A user who may not create it still gets the plan, with a warning."""

        def add(connection: sa.Connection) -> None:
            table = self._table(SALES_DATES, _columns(schema, KEYS[SALES_DATES]))
            if self._read(connection).kinds and not _is_there(connection, table):
                table.create(connection)

        try:
            self._transact(add, patient=True)
        except InputError as error:
            return [f"The dates for sales are not delivered. {error}"]
        return []

    def _transact(self, work: Callable[[sa.Connection], Result], patient: bool) -> Result:
        remedy = (
            f"Check the URL, delivery.prefix, and the user's right to create and change the tables {self._prefix}*."
        )
        return transact(self._url, work, "deliver to", remedy, SILENT_SECONDS, patient=patient)

    def _read(self, connection: sa.Connection) -> Holding:
        runs = self._table("runs", map(sa.Column, RUN_COLUMNS))
        if not _is_there(connection, runs):
            return Holding()
        return holding_of(connection.execute(sa.select(runs.c.run_id, runs.c.kind, runs.c.is_latest)))

    def _write(self, connection: sa.Connection, parcel: Parcel, latest: str | None) -> None:
        example = next(iter(parcel.values()))
        tables = {name: self._table(name, _columns(rows.schema, KEYS[name])) for name, rows in example.items()}
        for table in tables.values():
            if not _is_there(connection, table):
                table.create(connection)
        for run_id, frames in parcel.items():
            # `runs` comes first, and its key makes two deliveries of one run take turns.
            for name, table in tables.items():
                connection.execute(table.delete().where(table.c.run_id == run_id))
                for rows in _fitted(frames[name]).iter_slices(BATCH_ROWS):
                    connection.execute(table.insert(), rows.to_dicts())
        runs = tables["runs"]
        connection.execute(runs.update().values(is_latest=sa.case((runs.c.run_id == latest, True), else_=False)))

    def _table(self, name: str, columns: Iterable[sa.Column]) -> sa.Table:
        schema, _, start = self._prefix.rpartition(".")
        return sa.Table(start + name, sa.MetaData(), *columns, schema=schema or None)


def _columns(schema: pl.Schema, key: Sequence[str]) -> Iterable[sa.Column]:
    for name, kind in schema.items():
        text = sa.String(ID_LENGTH) if name == "run_id" else _KEY_TEXT if name in key else sa.Unicode(TEXT_LENGTH)
        yield sa.Column(name, _TYPES.get(kind.base_type(), text), primary_key=name in key)


def _is_there(connection: sa.Connection, table: sa.Table) -> bool:
    """One that is there may have more columns, but not fewer."""
    inspector = sa.inspect(connection)
    if not inspector.has_table(table.name, table.schema):
        return False
    there = {column["name"].lower() for column in inspector.get_columns(table.name, table.schema)}
    if missing := [column.name for column in table.columns if column.name not in there]:
        raise InputError(
            f"The table {table.fullname} is not wireplan's: it has no column {missing[0]}. "
            "Nothing was written. Choose another delivery.prefix."
        )
    return True


def _fitted(rows: pl.DataFrame) -> pl.DataFrame:
    """A long remark must not hold up the plan. An id is never cut."""
    return rows.with_columns(pl.col(column).str.head(TEXT_LENGTH) for column in _PROSE if column in rows.columns)


def _cut_warnings(parcel: Parcel) -> list[str]:
    return [
        f"The database has only the first {TEXT_LENGTH:,} characters of {column} in {counted(count, 'row')} of {name}, "
        f"run {run_id}. The warehouse has the whole text."
        for run_id, frames in parcel.items()
        for name, rows in frames.items()
        for column in _PROSE
        if column in rows.columns and (count := int((rows[column].str.len_chars() > TEXT_LENGTH).sum()))
    ]
