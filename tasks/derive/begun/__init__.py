"""Settles what has begun: books the confirmations into `clean.progress`, and what is left into `derived.progress`.

Settling a settled table changes nothing, so a stored run can be derived again.
"""

from .settle import settle_progress

__all__ = ["settle_progress"]
