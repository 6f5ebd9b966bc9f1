"""Deliver: a stored plan's operations, orders and KPIs, to the ERP's database or a BI tool's folder.

A delivery replaces all the rows of its runs, so it is safe to repeat. A run is noted as owed until one succeeds.
"""

from .backlog import deliver_owed, undelivered
from .sending import deliver, shown

__all__ = ["deliver", "deliver_owed", "shown", "undelivered"]
