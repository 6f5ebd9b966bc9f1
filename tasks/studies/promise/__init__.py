"""When a new order can be promised: without delaying any other, and at any price."""

from .answers import DELAYS, PROMISES, delays_between, ends_sooner, tabulate_promises
from .search import search_earliest

__all__ = ["DELAYS", "PROMISES", "delays_between", "ends_sooner", "search_earliest", "tabulate_promises"]
