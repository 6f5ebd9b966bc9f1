"""Installs the views and the comments. They hold no data, so a publication renews them and no migration does."""

import hashlib
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from ...schemas import contract
from ...sql.runner import SQL_FOLDER, Connection, literal, names_in, source
from .descriptions import description, glossary
from .history import HISTORY_TABLES
from .migrate import run_tables

VIEW_SCHEMAS = ("latest", "trends", "actuals")
_MODELS_FOLDER = Path(contract.__file__).parent


def install_views_and_comments(connection: Connection) -> None:
    """Unless they are as this version left them."""
    if connection.sql("from meta.definitions").fetchall() == [(_digest(connection),)]:
        return
    views = view_names()
    connection.begin()
    for schema in VIEW_SCHEMAS:
        connection.execute(f"create schema if not exists {schema}")
    for name in views:
        connection.execute(f"create or replace view {name} as\n{source(name)}")
    _comment(connection, views)
    connection.execute(f"delete from meta.definitions; insert into meta.definitions values ('{_digest(connection)}')")
    connection.commit()


def _digest(connection: Connection) -> str:
    """DuckDB prints a view with other brackets, spaces and capitals once it has been stored."""
    installed = connection.sql(
        """select schema_name, view_name, translate(lower(sql), '() ', ''), comment from duckdb_views()
        where database_name = 'warehouse'
        union all
        select schema_name, table_name, column_name, comment from duckdb_columns()
        where database_name = 'warehouse' and comment is not null
        order by all"""
    ).fetchall()
    return hashlib.sha256(repr(installed).encode() + _definitions()).hexdigest()


@cache
def _definitions() -> bytes:
    files = sorted([*SQL_FOLDER.rglob("*.sql"), SQL_FOLDER / "glossary.toml", *_MODELS_FOLDER.rglob("*.py")])
    return b"".join(file.read_bytes() for file in files)


def view_names() -> list[str]:
    """Each after those that it reads."""
    names = {f"{schema}.{file.stem}" for schema in VIEW_SCHEMAS for file in (SQL_FOLDER / schema).glob("*.sql")}
    reads = {name: [other for other in _inputs(name) if other in names] for name in sorted(names)}
    return list(TopologicalSorter(reads).static_order())


@cache
def _inputs(view: str) -> list[str]:
    return [name for name in names_in(source(view)) if name != view]


def _comment(connection: Connection, views: list[str]) -> None:
    ours = {*run_tables(), *HISTORY_TABLES, "meta.migrations", "meta.definitions", *views}
    statements = []
    objects = connection.sql(
        """select schema_name || '.' || table_name, comment from duckdb_tables() where database_name = 'warehouse'
        union all
        select schema_name || '.' || view_name, comment from duckdb_views() where database_name = 'warehouse'"""
    ).fetchall()
    for name, comment in objects:
        if name in ours and (text := description(name).row) and text != comment:
            statements.append(f"comment on {'view' if name in views else 'table'} {name} is {literal(text)}")
    columns = connection.execute(
        """select schema_name || '.' || table_name as name, column_name, comment from duckdb_columns()
        where database_name = 'warehouse' and name in ?""",
        [list(ours)],
    ).fetchall()
    for name, column, comment in columns:
        if (text := _meaning(name, column, views) or glossary().get(column)) and text != comment:
            statements.append(f'comment on column {name}."{column}" is {literal(text)}')
    connection.execute(";".join(statements))


def _meaning(name: str, column: str, views: list[str]) -> str | None:
    """A view's column that its header does not describe means what it does in the table that it comes from."""
    inherited = (_meaning(table, column, views) for table in (_inputs(name) if name in views else ()))
    return description(name).columns.get(column) or next(filter(None, inherited), None)
