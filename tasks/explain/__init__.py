"""Why orders are late, and why each is made the way it is."""

from .explanation import TABLES_READ, Explanation, explain_order
from .lateness import LATE_PARTS, find_reasons, late_orders
from .topic import Topic

__all__ = ["LATE_PARTS", "TABLES_READ", "Explanation", "Topic", "explain_order", "find_reasons", "late_orders"]
