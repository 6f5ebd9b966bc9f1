"""The files that a run hands to the planner, written from its tables alone."""

from .files import write_files

__all__ = ["write_files"]
