"""The model of the thesis's chapter 4, which allocates operations to machines and periods, on CP-SAT."""

from .scope import unstated
from .solve import load_kernels, solve

__all__ = ["load_kernels", "solve", "unstated"]
