"""The files that a run hands to the planner, written from its tables alone."""

from .costs import plan_names
from .files import write_files

__all__ = ["plan_names", "write_files"]
