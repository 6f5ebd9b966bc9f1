"""The `[weights]` table: the price of each measure."""

from typing import Any

from pydantic import Field, NonNegativeFloat, create_model

from ..measures import MEASURES
from .section import Section

_PRICES: dict[str, Any] = {
    name: (NonNegativeFloat, Field(measure.default_weight, description=f"{measure.meaning} The price of one."))
    for name, measure in MEASURES.items()
}


class Weights(create_model("Prices", __base__=Section, **_PRICES)):
    pass
