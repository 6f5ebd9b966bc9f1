"""Gathers the settings: flags win over `WIREPLAN_*` variables, and those over the TOML file."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel, ValidationError

from ..errors import InputError
from .faults import Key, describe
from .model import Settings
from .toml_file import TomlFile, holds

Model = TypeVar("Model", bound=BaseModel)

PREFIX = "WIREPLAN_"
CONFIG_VARIABLE = f"{PREFIX}CONFIG"


class _Layer(NamedTuple):
    values: dict[str, Any]
    place: Callable[[Key], str]
    """Where the user wrote a key."""


def load_settings(config: Path | None = None, flags: Mapping[str, Any] | None = None) -> Settings:
    """Raises InputError with every fault at once. A flag that is None was not given."""
    if config is None and os.environ.get(CONFIG_VARIABLE):
        config = Path(os.environ[CONFIG_VARIABLE])
    layers = [_file_layer(config)] if config else []
    layers.append(_environment_layer())
    given = {name: value for name, value in (flags or {}).items() if value is not None}
    layers.append(_Layer(given, lambda key: f"--{key[0]}".replace("_", "-") if key else "settings"))
    return _validate(Settings, reduce(_override, (layer.values for layer in layers), {}), layers)


def load_toml(path: Path, model: type[Model]) -> Model:
    """Any other TOML file, checked against its model as the settings are."""
    layer = _file_layer(path)
    return _validate(model, layer.values, [layer])


def _file_layer(path: Path) -> _Layer:
    file = TomlFile(path)
    return _Layer(file.values, file.place)


def _environment_layer() -> _Layer:
    variables = [
        _variable_layer(name, value)
        for name, value in sorted(os.environ.items())
        if name.startswith(PREFIX) and name != CONFIG_VARIABLE and value
    ]
    return _Layer(reduce(_merge, (variable.values for variable in variables), {}), lambda key: _place(key, variables))


def _variable_layer(name: str, value: str) -> _Layer:
    """`WIREPLAN_WEIGHTS__MOVES` is `moves` under `[weights]`."""
    values: Any = value
    for part in reversed(name.removeprefix(PREFIX).lower().split("__")):
        values = {part: values}
    return _Layer(values, lambda _: name)


def _override(lower: dict[str, Any], higher: dict[str, Any]) -> dict[str, Any]:
    merged = _merge(lower, higher)
    # `iterations` replaces `seconds`, so one in the file would otherwise beat `--seconds`.
    if "seconds" in higher and "iterations" not in higher:
        merged.pop("iterations", None)
    return merged


def _merge(lower: dict[str, Any], higher: dict[str, Any]) -> dict[str, Any]:
    merged = dict(lower)
    for name, value in higher.items():
        both_tables = isinstance(value, dict) and isinstance(lower.get(name), dict)
        merged[name] = _merge(lower[name], value) if both_tables else value
    return merged


def _validate(model: type[Model], values: dict[str, Any], layers: Sequence[_Layer]) -> Model:
    try:
        checked = model.model_validate(values)
        errors = list(_truths_taken_for_numbers(values, checked.model_dump(by_alias=True, warnings=False)))
        if not errors:
            return checked
    except ValidationError as invalid:
        errors = invalid.errors()
    # A list whose only item is faulty is reported as too short as well.
    causes = [error for error in errors if not any(_is_above(error["loc"], other["loc"]) for other in errors)]
    raise InputError("\n".join(f"{_place(error['loc'], layers)}: {describe(error, model)}" for error in causes))


def _truths_taken_for_numbers(given: Any, taken: Any, key: Key = ()) -> Iterator[Mapping[str, Any]]:
    """Pydantic reads `freeze_hours = true` as one hour."""
    if isinstance(given, bool) and type(taken) in (int, float):
        yield {"type": "float_type", "loc": key, "input": given}
    elif isinstance(given, dict) and isinstance(taken, dict):
        for name in given:
            yield from _truths_taken_for_numbers(given[name], taken.get(name), (*key, name))
    elif isinstance(given, list) and isinstance(taken, list | tuple):
        for index, pair in enumerate(zip(given, taken, strict=False)):
            yield from _truths_taken_for_numbers(*pair, (*key, index))


def _is_above(key: Key, other: Key) -> bool:
    return len(key) < len(other) and other[: len(key)] == key


def _place(key: Key, layers: Sequence[_Layer]) -> str:
    """Where the value that won was written."""
    winner = next((layer for layer in reversed(layers) if holds(layer.values, key)), None)
    return winner.place(key) if winner else _place(key[:-1], layers)
