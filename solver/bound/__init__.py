"""Lower bounds on the cost of every plan. docs/bounds.md says why they are valid."""

from .bounds import Bounds, lower_bounds

__all__ = ["Bounds", "lower_bounds"]
