"""The files that a run hands to the planner, written from its tables alone."""

from .costs import cost_terms, plan_names
from .files import write_files

__all__ = ["cost_terms", "plan_names", "write_files"]
