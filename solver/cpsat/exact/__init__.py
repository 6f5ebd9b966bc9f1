"""The whole problem in continuous time on CP-SAT, which proves the optimum of small instances."""

from .shop import check_size
from .solve import solve

__all__ = ["check_size", "solve"]
