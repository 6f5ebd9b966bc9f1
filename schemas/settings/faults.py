"""Words for what is wrong with a setting, with the nearest valid name."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, get_args

from pydantic import BaseModel

from ..names import did_you_mean

Key = tuple[str | int, ...]
"""The way to a value through nested tables and arrays, such as `("shifts", 0, "days")`."""

_TYPE_ADVICE = {
    "bool_parsing": "write true or false",
    "bool_type": "write true or false",
    "float_parsing": "write a number, with a point as its decimal mark",
    "float_type": "write a number",
    "int_from_float": "write a whole number",
    "int_parsing": "write a whole number",
    "int_type": "write a whole number",
    "model_type": "write it as a table, under a [heading]",
    "path_type": "write a path, in quotes",
    "string_type": "write it in quotes",
    "tuple_type": "write a list, in square brackets, or tables under [[double brackets]]",
}


def describe(error: Mapping[str, Any], model: type[BaseModel]) -> str:
    """One of pydantic's errors as a sentence that names the setting and the remedy."""
    key: Key = error["loc"]
    name = _dotted(key)
    if error["type"] == "extra_forbidden":
        return f"unknown setting `{name}`.{_nearest_setting(key, model)}"
    if error["type"] == "missing":
        return f"`{name}` is missing. Add it."
    value = error["input"]
    if error["type"] == "literal_error":
        choices = re.findall(r"'([^']*)'", error["ctx"]["expected"])
        return (
            f"`{name}` cannot be {_shown(value)}: choose {error['ctx']['expected']}.{did_you_mean(str(value), choices)}"
        )
    advice = _TYPE_ADVICE.get(error["type"]) or error["msg"].removeprefix("Value error, ").replace("Input ", "it ", 1)
    if error["type"] == "less_than_equal":
        advice = f"the most that it may be is {error['ctx']['le']:,.15g}"
    subject = f"`{name}`" if name else "these settings"
    if isinstance(value, dict | list):
        return f"{subject}: {advice.rstrip('.')}."
    return f"{subject} cannot be {_shown(value)}: {advice.rstrip('.')}."


def _nearest_setting(key: Key, model: type[BaseModel]) -> str:
    *section, name = (part for part in key if isinstance(part, str))
    known = list(_keys(model))
    # A right name under a wrong heading is the commonest slip in TOML.
    if elsewhere := [other for other in known if other[-1] == name]:
        *home, _ = min(elsewhere, key=len)
        return f" It belongs under [{'.'.join(home)}]." if home else " It belongs at the top, before any [heading]."
    siblings = [other[-1] for other in known if list(other[:-1]) == section] or [other[-1] for other in known]
    return (
        did_you_mean(name, siblings, likeness=0.6)
        or did_you_mean(name, [other for other in siblings if name in other or other in name], likeness=0)
        or did_you_mean(".".join([*section, name]), map(_dotted, known), likeness=0.75)
        or f"{did_you_mean(name, siblings, likeness=0)} The choices are {', '.join(siblings)}."
    )


def _keys(annotation: Any) -> Iterator[tuple[str, ...]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield (field.alias or name,)
            yield from ((field.alias or name, *inner) for inner in _keys(field.annotation))
    for member in get_args(annotation):
        yield from _keys(member)


def _dotted(key: Key) -> str:
    return ".".join(part for part in key if isinstance(part, str))


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return "that URL" if "://" in value else f'"{value}"'  # A URL may hold a password.
    return str(value)
