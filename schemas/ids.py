"""When two spellings of an order, a machine or a location are the same id."""

from collections.abc import Iterable

from .errors import InputError
from .names import did_you_mean


def id_key(name: str) -> str:
    """What two spellings of an id share: all-digit ids match without their leading zeros."""
    return (name.lstrip("0") or "0") if name.isascii() and name.isdigit() else name


def value_key(name: str) -> str:
    """What two spellings of a family or a material share. Letter case does not count either, Turkish included."""
    return id_key(name).replace("İ", "i").replace("ı", "i").casefold()


def find_id(typed: str, ids: Iterable[str]) -> str | None:
    """The id as the snapshot spells it."""
    return {id_key(known): known for known in ids}.get(id_key(typed.strip()))


def require_id(typed: str, ids: Iterable[str], missing: str) -> str:
    """Like `find_id`, or else an InputError that begins with `missing` and offers the nearest id."""
    ids = list(ids)
    if (found := find_id(typed, ids)) is None:
        raise InputError(f"{missing} `{typed}`.{did_you_mean(typed, ids, likeness=0.6) or ' Check the id.'}")
    return found
