"""Delivers on demand, to a place that need not be one of the warehouse's destinations."""

from collections.abc import Sequence
from pathlib import Path

from .places import destination_at
from .reconcile import Plans


def export_plans(db: Path, run_ids: Sequence[str], place: str | Path, prefix: str) -> list[str]:
    """Return the warnings."""
    destination, plans = destination_at(place, prefix), Plans(db)
    holding = destination.holding(patient=True)
    warnings = list(destination.take(db, run_ids, plans.in_force).warnings)
    if holding and holding.latest and holding.latest not in plans.known:
        warnings.append(f"Run {holding.latest} was the latest there, and is no longer. It is not in {db}.")
    return warnings
