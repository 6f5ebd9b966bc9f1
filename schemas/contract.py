"""The Pandera model of each table that Python makes, and the check against it."""

import importlib
import pkgutil
from functools import cache
from typing import Any

import polars as pl

from .errors import WireplanError


@cache
def python_models() -> dict[str, Any]:
    from . import inputs, results  # Pandera is slow to import, and reading a run needs none of it.

    topics = pkgutil.iter_modules(results.__path__, f"{results.__name__}.")
    modules = [inputs, *(importlib.import_module(topic.name) for topic in topics)]
    return {name: model for module in modules for name, model in getattr(module, "MODELS", {}).items()}


def check_contract(name: str, frame: pl.DataFrame) -> None:
    from pandera.errors import SchemaError

    from .inputs import INPUTS, empty

    # The snapshot's own rows may be faulty. The validate step runs their models, and makes a finding of each failure.
    if (model := python_models().get(name)) is None or name.partition(".")[2] in INPUTS:
        return
    if frame.is_empty() and frame.schema == empty(model).schema:
        return  # Most optional tables are, and Pandera takes as long over no rows as over a week's.
    try:
        model.validate(frame)
    except SchemaError as error:
        raise WireplanError(f"{name} breaks its model, which is a fault in wireplan: {error}") from None
