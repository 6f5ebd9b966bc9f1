"""The units that an export may use, as multiples of the column's own unit, and how people write them."""

from fractions import Fraction

from ..names import fold

UNITS: dict[str, dict[str, Fraction]] = {
    "hours": {"hours": Fraction(1), "seconds": Fraction(1, 3600), "minutes": Fraction(1, 60), "days": Fraction(24)},
    "kg": {"kg": Fraction(1), "grams": Fraction(1, 1000), "tonnes": Fraction(1000), "pounds": Fraction("0.45359237")},
    "mm": {
        "mm": Fraction(1),
        "microns": Fraction(1, 1000),
        "centimetres": Fraction(10),
        "metres": Fraction(1000),
        "inches": Fraction("25.4"),
        "mils": Fraction("0.0254"),
    },
    "metres_per_minute": {
        "metres_per_minute": Fraction(1),
        "metres_per_second": Fraction(60),
        "metres_per_hour": Fraction(1, 60),
        "feet_per_minute": Fraction("0.3048"),
    },
    "km": {"km": Fraction(1), "metres": Fraction(1, 1000), "feet": Fraction("0.0003048")},
    "minutes": {"minutes": Fraction(1), "seconds": Fraction(1, 60), "hours": Fraction(60)},
}
AMOUNT = "kg or km"
"""An amount of wire, in kg, km or spools: only its order says what one of these is in the others."""
UNITS[AMOUNT] = UNITS["kg"] | UNITS["km"] | {"spools": Fraction(1)}
SYMBOLS = {"hours": "hours?|hrs?|h|saat", "kg": "kg", "mm": "mm", "metres_per_minute": "m/min"}
"""How people write each column's own unit beside a number, as patterns."""

# In English, Turkish and German, and as SAP's and ISO's codes. `ton` is left out: it has three sizes.
_SPELLINGS = {
    "hours": "hour h hr hrs saat sa std stunde stunden HUR h:mm hh:mm h:mm:ss hh:mm:ss",
    "seconds": "second s sec secs saniye sn sek sekunde sekunden",
    "minutes": "minute min mins dakika dak dk minuten",
    "days": "day d gün tag tage",
    "kg": "kgs kilo kilos kilogram kilograms kilogramm KGM",
    "grams": "gram g gr gramm GRM",
    "tonnes": "tonne t to mt tonnen TNE",
    "pounds": "pound lb lbs LBR",
    "mm": "millimetre millimetres millimeter millimeters milimetre MMT",
    "microns": "micron µm um mikron micrometre micrometres micrometer micrometers",
    "centimetres": "centimetre centimeter centimeters cm CMT",
    "metres": "metre meter meters m MTR",
    "inches": "inch in zoll INH",
    "mils": "mil thou",
    "metres_per_minute": "m/min mpm m/dk m/dak meters_per_minute m_per_min",
    "metres_per_second": "m/s m/sec mps m/sn meters_per_second m_per_s",
    "metres_per_hour": "m/h m/hr meters_per_hour",
    "feet_per_minute": "ft/min fpm",
    "km": "kilometre kilometres kilometer kilometers KMT",
    "feet": "foot ft FOT",
    "spools": "spool reel reels drum drums pc pcs PCE ea each st stk adet",
}
_BY_SPELLING = {
    own: {fold(spelling): unit for unit in units for spelling in (unit, *_SPELLINGS[unit].split())}
    for own, units in UNITS.items()
}
del _BY_SPELLING[AMOUNT]["mt"]  # Of an amount of wire, it may be tonnes or metres.


def unit_named(text: str, own: str) -> str | None:
    """The unit that a text such as `[min]` or `in minutes` names, among those that convert to `own`."""
    word = text.strip("()[]{} ").lower().removeprefix("in ").removeprefix("in_")
    return _BY_SPELLING[own].get("inch" if word in ('"', "″") else fold(word))
