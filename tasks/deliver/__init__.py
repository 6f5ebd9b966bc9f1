"""Deliver: the plan in force, to the planner's files, the ERP's database and a BI tool's folder.

A destination is never told of a change. What it holds is compared with the warehouse, and the difference is mended.
So the same step serves a run, a retry, a withdrawal and a restart. Start at `reconcile.py`.
"""

from .destination import Delivered, Destination
from .export import export_plans
from .places import destinations, note_destinations
from .receipts import failing
from .reconcile import Lag, bring_up, lags, lags_out_of_reach

__all__ = [
    "Delivered",
    "Destination",
    "Lag",
    "bring_up",
    "destinations",
    "export_plans",
    "failing",
    "lags",
    "lags_out_of_reach",
    "note_destinations",
]
