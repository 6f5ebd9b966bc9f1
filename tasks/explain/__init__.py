"""Why orders are late, why each is made the way it is, and why that has changed."""

from .explanation import TABLES_READ, Explanation, explain_order
from .lateness import LATE_PARTS, late_orders
from .reasons import find_reasons, with_reasons
from .topic import Topic

__all__ = [
    "LATE_PARTS",
    "TABLES_READ",
    "Explanation",
    "Topic",
    "explain_order",
    "find_reasons",
    "late_orders",
    "with_reasons",
]
