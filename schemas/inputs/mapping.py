"""Checks a user's own headers and units against the tables."""

from collections.abc import Collection, Mapping

from ..names import fold, nearest
from .tables import INPUTS
from .units import UNITS


def check_mapping(table: str, headers: Mapping[str, str], units: Mapping[str, str]) -> None:
    """Raise ValueError, with the nearest valid name, for a table, a column or a unit that does not exist."""
    _require(table, INPUTS, "a table")
    columns = INPUTS[table].raw_columns
    for name in headers:
        _require(name, columns, f"a column of {table}")
    if len({fold(header) for header in headers.values()}) < len(headers):
        raise ValueError(f"two columns of {table} are given the same header")
    measured = {name: UNITS[column.unit] for name, column in columns.items() if column.unit}
    for name, unit in units.items():
        _require(name, measured, f"a column of {table} that has a unit")
        _require(unit, measured[name], f"a unit of {table}.{name}")


def _require(name: str, valid: Collection[str], what: str) -> None:
    if name not in valid:
        guess = nearest(name, valid, likeness=0.6)
        hint = f"did you mean {guess!r}?" if guess else f"choose from: {', '.join(valid) or 'none'}"
        raise ValueError(f"{name!r} is not {what}; {hint}")
