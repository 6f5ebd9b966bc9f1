"""The `[weights]` and `[limits]` tables: the price of each measure, and the most that a plan may have of it."""

from typing import Any

from pydantic import Field, create_model

from ..measures import MEASURES
from .section import Section

# Past this, the sums of a plan's cost would lose their smaller terms.
MOST_WEIGHT = 1e12

_PRICES: dict[str, Any] = {
    name: (
        float,
        Field(measure.default_weight, ge=0, le=MOST_WEIGHT, description=f"{measure.meaning} The price of one."),
    )
    for name, measure in MEASURES.items()
}
_LIMITS: dict[str, Any] = {
    name: (float | None, Field(None, ge=0, description=f"The most of `{name}` that the plan may have."))
    for name in MEASURES
}


class Weights(create_model("Prices", __base__=Section, **_PRICES)):
    pass


class Limits(create_model("Ceilings", __base__=Section, **_LIMITS)):
    pass
