"""The base of every group of settings."""

from pathlib import Path
from typing import Any

from pydantic import (
    BaseModel,
    ConfigDict,
    SerializerFunctionWrapHandler,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_serializer,
)

from ..passwords import is_database, masked


class Section(BaseModel):
    """Refuses unknown keys and bad values when it is made, and never changes afterwards."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True, hide_input_in_errors=True
    )

    @field_validator("*", mode="wrap")
    @classmethod
    def _paths_as_a_shell_takes_them(cls, given: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        value = validate(given)
        if not isinstance(value, Path):
            return value
        if is_database(str(given)):  # It would become a folder with the password in its name.
            raise ValueError("write a path here, not the address of a database")
        try:
            return value.expanduser()
        except RuntimeError:
            raise ValueError(f"there is no home folder {value.parts[0]}; write the whole path") from None

    @model_serializer(mode="wrap", when_used="json")
    def _without_passwords(self, serialize: SerializerFunctionWrapHandler):  # noqa: ANN202 - a type would replace the schema
        """The settings are stored with each run, and a query may hold a connection string."""
        return {name: masked(value) if isinstance(value, str) else value for name, value in serialize(self).items()}
