"""How people write a strand: its construction, and whether its wire is tinned."""

import math
import re
from typing import NamedTuple

from ..names import fold
from .units import unit_named

_TINNED = ("tinned", "tin", "tin plated", "tinned copper", "sn", "cusn", "tcu", "verzinnt", "kalaylı")
_PLAIN = ("plain", "p", "bare", "untinned", "plain copper", "bare copper", "cu", "copper", "blank", "çıplak")
FINISHES = dict.fromkeys(map(fold, _TINNED), True) | dict.fromkeys(map(fold, _PLAIN), False)
SAYS_TINNED = r"(?i)\b(?:tinned|verzinnt|kalaylı)\b|(?:^|[\s\d-]|cu)sn$"
"""Of a cell that may hold more, such as an article's name."""

_TIMES = r"\s*[x×*]\s*"
_COUNTS = rf"(?P<counts>\d{{1,5}}(?:{_TIMES}\d{{1,5}}){{0,3}})"
_DECIMAL = r"\d*[.,]\d+"
_WORDS = r"(?P<words>(?:[\s,/-]*[^\W\d].*)?)"
_CONSTRUCTIONS = (
    # With a slash, a whole number is a gauge.
    re.compile(rf"{_COUNTS}(?:{_TIMES}|\s*/\s*(?={_DECIMAL}))(?P<size>{_DECIMAL}|\d+){_WORDS}", re.IGNORECASE),
    re.compile(rf"(?P<size>{_DECIMAL})(?:\s*mm)?{_TIMES}{_COUNTS}{_WORDS}", re.IGNORECASE),
)
_NEGATIONS = set(map(fold, ("not", "non", "no", "un", "without", "nicht", "ohne", "değil")))
_NO_DIAMETER = re.compile(r"(?i)mm\W?2|mm²|qmm|sq|[as]wg|[x×*+]\s*\d")


class Strand(NamedTuple):
    """As text, since the file's other numbers say what the mark in a diameter means."""

    wire_count: str
    diameter_mm: str
    tinned: str | None


def read_construction(text: str) -> Strand | None:
    """`7x0.30`, `7/0,30 mm Sn` or `0.30 x 7`. A rope such as `7x7x0.20` has the product of its counts."""
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _CONSTRUCTIONS)), None)
    if not found or _NO_DIAMETER.search(found["words"]):
        return None
    wires = math.prod(map(int, re.findall(r"\d+", found["counts"])))
    words = re.findall(r"\w+", found["words"])
    unit = unit_named(words[0], "mm") if words else None
    is_tinned = any(FINISHES.get(fold(word)) for word in words) and _NEGATIONS.isdisjoint(map(fold, words))
    return Strand(str(wires), f"{found['size']} {unit or 'mm'}", "tinned" if is_tinned else None)
