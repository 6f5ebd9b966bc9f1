"""The files that a run hands to the planner, written from its tables alone."""

from .costs import cost_table, shows_gap
from .files import write_files
from .headlines import forecast_text, on_time_text, orders_text, scorecard_of
from .order_lists import change_counts, reprint_text
from .scorecard import Scorecard, compared

__all__ = [
    "Scorecard",
    "change_counts",
    "compared",
    "cost_table",
    "forecast_text",
    "on_time_text",
    "orders_text",
    "reprint_text",
    "scorecard_of",
    "shows_gap",
    "write_files",
]
