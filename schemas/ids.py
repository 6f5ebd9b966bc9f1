"""Finds the order, machine or location that a user names outside the snapshot."""

from collections.abc import Iterable

from .errors import InputError
from .names import did_you_mean


def find_id(typed: str, ids: Iterable[str]) -> str | None:
    """The id as the snapshot spells it. All-digit ids match without their leading zeros."""
    return {_key(known): known for known in ids}.get(_key(typed.strip()))


def require_id(typed: str, ids: Iterable[str], missing: str) -> str:
    """Like `find_id`, or else an InputError that begins with `missing` and offers the nearest id."""
    ids = list(ids)
    if (found := find_id(typed, ids)) is None:
        raise InputError(f"{missing} `{typed}`.{did_you_mean(typed, ids, likeness=0.6) or ' Check the id.'}")
    return found


def _key(name: str) -> str:
    return name.lstrip("0") if name.isdecimal() else name
