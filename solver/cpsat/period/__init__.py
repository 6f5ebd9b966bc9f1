"""The model of the thesis's chapter 4, which allocates operations to machines and periods, on CP-SAT."""

from .solve import solve

__all__ = ["solve"]
