"""Declares a key of several columns on a model. A key of one column is `unique=True` on its field."""

from pandera.api.polars.model_config import BaseConfig


def keyed_by(*columns: str) -> type[BaseConfig]:
    return type("Config", (BaseConfig,), {"unique": list(columns)})
