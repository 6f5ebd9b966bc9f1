"""Judges a plan by the clean inputs and the settings alone.

It shares no code with the solver or with `derived`, so it works out routings from rates, shifts and pins a second time.
From the other steps it takes only their word on what gave way: orders that were set aside, pins that were released,
and running work that left a machine out of service. It takes their reading of begun work too, having compared that
with the confirmations as validated, and their time for each order that `max_early_days` holds back.
"""

from .blank_ends import fill_blank_ends
from .judge import audit
from .verdict import Breach, Verdict

__all__ = ["Breach", "Verdict", "audit", "fill_blank_ends"]
