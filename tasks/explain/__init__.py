"""Why orders are late or at risk, why each is made the way it is, and why that has changed."""

from .capacity import bottleneck_text
from .explanation import TABLES_READ, Explanation, explain_order
from .lateness import LATE_PARTS, late_orders
from .reasons import find_reasons, with_reasons
from .risks import chance_text, orders_at_risk, risk_text, with_risks_in_words
from .topic import Topic

__all__ = [
    "LATE_PARTS",
    "TABLES_READ",
    "Explanation",
    "Topic",
    "bottleneck_text",
    "chance_text",
    "explain_order",
    "find_reasons",
    "late_orders",
    "orders_at_risk",
    "risk_text",
    "with_reasons",
    "with_risks_in_words",
]
