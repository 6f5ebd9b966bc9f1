"""Why orders are late, and why each is made the way it is."""

from .lateness import LATE_PARTS, find_reasons, late_orders

__all__ = ["LATE_PARTS", "find_reasons", "late_orders"]
