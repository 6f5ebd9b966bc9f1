"""The columns in which an order book may say in its own way what the columns of `orders` say."""

from typing import NamedTuple

from .column import Column
from .units import AMOUNT


class StandIn(NamedTuple):
    parts: tuple[str, ...]
    """The columns that it stands for. Where a row fills one of them, that cell wins."""
    column: Column


STAND_INS = {
    "job": StandIn(
        ("wire_count", "diameter_mm", "tinned", "spool_count", "spool_kg", "due"),
        Column("text", "Wires / diameter / P or T / spools / kg / due, in place of those six columns."),
    ),
    "construction": StandIn(
        ("wire_count", "diameter_mm"),
        Column("text", "Wires x diameter, such as 7x0.30, in place of wire_count and diameter_mm."),
    ),
    "quantity": StandIn(
        ("spool_count",),
        Column(
            "number",
            "The whole order's weight or length, in place of spool_count.",
            unit=AMOUNT,
            aliases=("qty", "order qty", "order quantity", "total qty", "total quantity", "menge", "miktar", "GAMNG"),
            stems=("total", "order", "amount", "total weight", "order weight", "total length", "order length"),
        ),
    ),
    "spool_km": StandIn(
        ("spool_kg",),
        Column(
            "number",
            "The length on one customer spool, in place of spool_kg.",
            unit="km",
            stems=("spool", "spool length", "spool size"),
        ),
    ),
}
