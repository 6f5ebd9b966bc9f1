"""Explains each table and column from its schema, for the template and for the manual."""

from collections.abc import Iterator

from ....schemas.inputs import INPUTS, Column

HEADINGS = ("column", "holds", "if blank", "meaning")
HOLDS = {"id": "id", "integer": "whole number", "flag": "yes or no", "time": "date or time"}
ADVICE = (
    "The rows are made-up examples. Put your own in their place, and keep the headers.",
    "Fill every required column. The others may stay blank, or be removed.",
    "Remove the optional tables that you do not use. An empty progress says that no work has begun.",
    "An order needs routings for each of its stages. Where it has none, as 1005, they come from machine_rates.",
    "A higher priority is more urgent: an hour late at priority 2 counts twice. It is a weight, not a rank.",
    "orders and routings hold an order's whole weight and hours, even once it has begun. progress says how far it is.",
    "Check the snapshot with `wireplan validate`, and plan it with `wireplan run`. Give both `--config plant.toml`.",
)


def table_summary(table: str) -> str:
    spec = INPUTS[table]
    key = f" No two share {' and '.join(spec.key)}." if spec.key else ""
    return f"{'Optional. ' * spec.optional}{spec.model.__doc__}{key}"


def column_rows(table: str) -> Iterator[tuple[str, str, str, str]]:
    """A row under HEADINGS for each column."""
    for name, column in INPUTS[table].columns.items():
        yield name, HOLDS.get(column.kind, column.kind), _if_blank(column), column.description


def columns_in_markdown(heading: str = "##") -> str:
    sections = []
    for table in INPUTS:
        rows = [HEADINGS, ["---"] * len(HEADINGS), *((f"`{name}`", *rest) for name, *rest in column_rows(table))]
        lines = "\n".join(f"| {' | '.join(row)} |" for row in rows)
        sections.append(f"{heading} {table}\n\n{table_summary(table)}\n\n{lines}")
    return "\n\n".join(sections)


def _if_blank(column: Column) -> str:
    if column.required:
        return "required"
    if isinstance(column.default, bool):
        return "yes" if column.default else "no"
    return "" if column.default is None else str(column.default).removesuffix(".0")
