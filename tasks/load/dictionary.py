"""Writes the data dictionary, as Markdown, from the comments in a warehouse."""

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from . import open_warehouse

INTRODUCTION = """# Data dictionary

{} Times are the plant's wall clock
unless a name says UTC. [Querying](querying.md) has examples."""
WHOLE = "Every table and view of the warehouse, from its own comments."
BRIEF = """The views for analysts, and the tables that `latest` shows, as `wireplan dictionary --brief` prints them.
Without that flag it prints everything, `raw`, `clean`, `derived` and `history` too. Each table has a `run_id`, which
is left out here."""
VIEW_SCHEMAS, RESULT_SCHEMAS = ("latest", "trends", "actuals"), ("kpi", "results")
STEPS = {"actuals.plans", "actuals.stops", "actuals.reports", "actuals.confirmations", "actuals.matches"}
"""Views that other views are made from."""
SCHEMAS = {
    "latest": "Views of the latest run. Each has the columns of the table that it shows.",
    "trends": "Views that follow the KPIs from week to week.",
    "actuals": "Views that hold the plans against what the floor has confirmed in `progress`.",
    "history": "What `actuals` is made from. `prune` leaves it.",
    "kpi": "The figures of each run, worked out in SQL from its plans.",
    "results": "What each run made.",
    "derived": "What is feasible, worked out from `clean`.",
    "clean": "The snapshot after validation, with its types and defaults.",
    "raw": "The snapshot as it came, as text.",
    "meta": "The warehouse's own format.",
}
COLUMNS = """
with objects as (
    select database_name, schema_name, table_name, comment from duckdb_tables()
    union all
    select database_name, schema_name, view_name, comment from duckdb_views()
)
select table_name, objects.comment, column_name, lower(data_type), columns.comment
from objects inner join duckdb_columns() as columns using (database_name, schema_name, table_name)
where database_name = current_database() and schema_name = ?
order by table_name, column_index
"""
LATEST = """
select replace(sql, '"', '') from duckdb_views() where database_name = current_database() and schema_name = 'latest'
"""


def data_dictionary(db: Path, brief: bool = False) -> str:
    schemas = [*VIEW_SCHEMAS, *RESULT_SCHEMAS] if brief else list(SCHEMAS)
    overview = _table(["schema", "holds"], [[f"[`{schema}`](#{schema})", SCHEMAS[schema]] for schema in schemas])
    blocks = [INTRODUCTION.format(BRIEF if brief else WHOLE), overview]
    with open_warehouse(db) as connection:
        shown = {name for (sql,) in connection.execute(LATEST).fetchall() for name in re.findall(r"\w+\.\w+", sql)}
        for schema in schemas:
            rows = connection.execute(COLUMNS, [schema]).fetchall()
            if brief and schema in RESULT_SCHEMAS:
                rows = [row for row in rows if f"{schema}.{row[0]}" in shown and row[2] != "run_id"]
            elif brief:
                rows = [row for row in rows if f"{schema}.{row[0]}" not in STEPS]
            blocks += [f"## {schema}", *_blocks(schema, rows)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _blocks(schema: str, rows: list[tuple[str, ...]]) -> Iterator[str]:
    tables = {(f"{schema}.{name}", _text(row)): list(columns) for (name, row), columns in groupby(rows, _owner)}
    if schema == "latest":
        yield _table(["view", "shows"], [[f"`{name}`", row] for name, row in tables])
        return
    for (name, row), columns in tables.items():
        cells = [[f"`{column}`", kind, _text(meaning)] for _, _, column, kind, meaning in columns]
        yield from (f"### {name}", row, _table(["column", "type", "meaning"], cells))


def _owner(column: tuple[str, ...]) -> tuple[str, ...]:
    return column[:2]


def _text(comment: str | None) -> str:
    """A comment on one line, in which nothing can end a cell or open a tag."""
    return re.sub(r"[|<]", r"\\\g<0>", " ".join((comment or "").split()))


def _table(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(header), *rows])
