"""Checks a user's own headers and units against the tables."""

from collections.abc import Collection, Mapping, Sequence

from ..names import fold, nearest
from .tables import INPUTS
from .units import UNITS


def check_mapping(table: str, headers: Mapping[str, Sequence[str]], units: Mapping[str, str]) -> None:
    """Raise ValueError, with the nearest valid name, for a table, a column or a unit that does not exist."""
    _require(table, INPUTS, "a table")
    columns = INPUTS[table].raw_columns
    for name, parts in headers.items():
        _require(name, columns, f"a column of {table}")
        column = columns[name]
        if not parts:
            raise ValueError(f"{table}.{name} is given no header")
        if len(parts) > (2 if column.kind == "time" or column.unit else 1) and column.kind not in ("id", "text"):
            raise ValueError(
                f"{table}.{name} is given {len(parts)} headers; "
                "list a date and its time of day, a number and its unit, or the parts of an id"
            )
    if own_headers(headers).keys() != headers.keys():
        raise ValueError(f"two columns of {table} are given the same header")
    measured = {name: UNITS[column.unit] for name, column in columns.items() if column.unit}
    for name, unit in units.items():
        _require(name, measured, f"a column of {table} that has a unit")
        _require(unit, measured[name], f"a unit of {table}.{name}")


def own_headers(headers: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """The header by which each column is found: its first that no other lists. Columns may share a date or a unit."""
    listed = [fold(header) for parts in headers.values() for header in parts]
    own = {name: [header for header in parts if listed.count(fold(header)) == 1] for name, parts in headers.items()}
    return {name: parts[0] for name, parts in own.items() if parts}


def _require(name: str, valid: Collection[str], what: str) -> None:
    if name not in valid:
        guess = nearest(name, valid, likeness=0.6)
        hint = f"did you mean {guess!r}?" if guess else f"choose from: {', '.join(valid) or 'none'}"
        raise ValueError(f"{name!r} is not {what}; {hint}")
