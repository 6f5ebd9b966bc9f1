"""What each table and column means, gathered from the SQL files' headers, the glossary and the Pandera models."""

import inspect
import itertools
import re
import tomllib
from functools import cache
from typing import NamedTuple

from ...schemas.contract import python_models
from ...sql.runner import SQL_FOLDER

_COLUMN_LINE = re.compile(r"(\w+): (.*)")


class Description(NamedTuple):
    row: str
    columns: dict[str, str]


@cache
def description(name: str) -> Description:
    """Of a table or a view. Columns that only the glossary describes are left out."""
    if model := python_models().get(name):
        columns = {column: field.description for column, field in model.to_schema().columns.items()}
        row = " ".join(inspect.cleandoc(model.__doc__ or "").split())
        return Description(row, {column: text for column, text in columns.items() if text})
    for file in (SQL_FOLDER / f"{name.replace('.', '/')}.sql", *SQL_FOLDER.glob(f"migrations/*/{name}.sql")):
        if file.exists():
            return _read_header(file.read_text(encoding="utf-8"))
    return Description("", {})


@cache
def glossary() -> dict[str, str]:
    return tomllib.loads((SQL_FOLDER / "glossary.toml").read_text(encoding="utf-8"))


def _read_header(source: str) -> Description:
    """First what a row means; after an empty comment, `column: meaning` lines, each of which may run on."""
    lines = (line[2:].strip() for line in itertools.takewhile(lambda line: line.startswith("--"), source.splitlines()))
    row = " ".join(itertools.takewhile(bool, lines))
    columns: dict[str, str] = {}
    column = None
    for line in lines:
        if match := _COLUMN_LINE.fullmatch(line):
            column = match[1]
            columns[column] = match[2]
        elif line and column:
            columns[column] += f" {line}"
    return Description(row, columns)
