"""The `[weights]` and `[limits]` tables: the price of each measure, and the most that a plan may have of it."""

from typing import TYPE_CHECKING, Any

from pydantic import Field, create_model

from ..measures import MEASURES
from .ranges import Weight
from .section import Section

_PRICES: dict[str, Any] = {
    name: (Weight, Field(measure.default_weight, description=f"{measure.meaning} The price of one."))
    for name, measure in MEASURES.items()
}
_LIMITS: dict[str, Any] = {
    name: (float | None, Field(None, ge=0, le=1e18, description=f"The most of `{name}` that the plan may have."))
    for name in MEASURES
}


class Weights(create_model("Prices", __base__=Section, **_PRICES)):
    if TYPE_CHECKING:

        def __getattr__(self, measure: str) -> float: ...


class Limits(create_model("Ceilings", __base__=Section, **_LIMITS)):
    if TYPE_CHECKING:

        def __getattr__(self, measure: str) -> float | None: ...
