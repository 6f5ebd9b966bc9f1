"""The published method (Zümbülcü 2010, chapter 5): plan drawing, anneal it, then dispatch bunching."""

from functools import cache

from ..core.example import example
from . import anneal, dispatch
from .parameters import Parameters


@cache
def load_kernels() -> None:
    """Compile the method, or read it from the cache."""
    problem, ones = example()[0], Parameters._make(kind(1) for kind in Parameters.__annotations__.values())
    dispatch.dispatch(problem, anneal.plan_drawing(problem, ones, seed=0).annealed)
