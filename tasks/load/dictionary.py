"""Writes the data dictionary, as Markdown, from the comments in a warehouse."""

import re
from itertools import groupby
from pathlib import Path

from . import open_warehouse

INTRODUCTION = """# Data dictionary

Every table and view of the warehouse, from its own comments. `wireplan dictionary > docs/dictionary.md` writes this
page. Times are the plant's wall clock unless a name says UTC. [Querying](querying.md) has examples."""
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


def data_dictionary(db: Path) -> str:
    overview = _table(["schema", "holds"], [[f"[`{schema}`](#{schema})", holds] for schema, holds in SCHEMAS.items()])
    blocks = [INTRODUCTION, overview]
    with open_warehouse(db) as connection:
        for schema in SCHEMAS:
            rows = connection.execute(COLUMNS, [schema]).fetchall()
            tables = {(f"{schema}.{name}", _text(row)): list(columns) for (name, row), columns in groupby(rows, _owner)}
            blocks.append(f"## {schema}")
            if schema == "latest":
                blocks.append(_table(["view", "shows"], [[f"`{name}`", row] for name, row in tables]))
                continue
            for (name, row), columns in tables.items():
                cells = [[f"`{column}`", kind, _text(meaning)] for _, _, column, kind, meaning in columns]
                blocks += [f"### {name}", row, _table(["column", "type", "meaning"], cells)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _owner(column: tuple[str, ...]) -> tuple[str, ...]:
    return column[:2]


def _text(comment: str | None) -> str:
    """A comment on one line, in which nothing can end a cell or open a tag."""
    return re.sub(r"[|<]", r"\\\g<0>", " ".join((comment or "").split()))


def _table(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(header), *rows])
