"""When a new order can be promised: so that it and all others are likely to be kept, and sooner at a price."""

from .answers import DELAYS, PROMISES, RISKS, answers_of, delays_between, harms_nobody, is_sooner, tabulate_promises
from .likely import search_likely
from .search import AT_ANY_PRICE, DELAYING_NOBODY, search_earliest

__all__ = [
    "AT_ANY_PRICE",
    "DELAYING_NOBODY",
    "DELAYS",
    "PROMISES",
    "RISKS",
    "answers_of",
    "delays_between",
    "harms_nobody",
    "is_sooner",
    "search_earliest",
    "search_likely",
    "tabulate_promises",
]
