"""Settles what has begun: reads the confirmations into `clean.progress`, and times what is still running.

Settling a settled table changes nothing, so a stored run can be derived again.
"""

from .as_scored import with_spooling_of
from .settle import settle_progress

__all__ = ["settle_progress", "with_spooling_of"]
