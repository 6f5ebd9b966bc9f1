"""Lower bounds on the cost and the measures of every plan. docs/bounds.md says why they are valid."""

from .bounds import Bounds, combination_floors, load_kernels, lower_bounds

__all__ = ["Bounds", "combination_floors", "load_kernels", "lower_bounds"]
