"""The `[weights]` table: the price of each cost term."""

from pydantic import NonNegativeFloat

from .section import Section


class Weights(Section):
    setup_mm: NonNegativeFloat = 9000
    """For each millimetre of diameter change along a drawing machine."""
    moves: NonNegativeFloat = 1000
    """For each lot that is carried to another location."""
    roller_mismatch: NonNegativeFloat = 1000
    """For each spare roller under a lot; a portable roller counts twice."""
    late_hours: NonNegativeFloat = 36
    """For each hour that an order is late, times its priority."""
    reassignment: NonNegativeFloat = 0
    """For each order drawn on another machine than in the plan in force."""
