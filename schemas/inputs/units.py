"""The units that an export may use, as multiples of the column's own unit."""

from fractions import Fraction

UNITS: dict[str, dict[str, Fraction]] = {
    "hours": {"hours": Fraction(1), "seconds": Fraction(1, 3600), "minutes": Fraction(1, 60), "days": Fraction(24)},
    "kg": {"kg": Fraction(1), "grams": Fraction(1, 1000), "tonnes": Fraction(1000), "pounds": Fraction("0.45359237")},
    "mm": {"mm": Fraction(1), "microns": Fraction(1, 1000), "inches": Fraction("25.4")},
    "metres_per_minute": {"metres_per_minute": Fraction(1), "metres_per_second": Fraction(60)},
}
SYMBOLS = {"hours": "hours?|hrs?|h|saat", "kg": "kg", "mm": "mm", "metres_per_minute": "m/min"}
"""How people write each column's own unit beside a number, as patterns."""
