"""Solve the continuous-time model, with a proof of optimality if time allows."""

import time

from ..schemas.settings import Settings
from ..solver import exact
from ..solver.outcome import Outcome, Watch
from ..solver.plan import Plan
from .cpsat_limits import cpsat_limits
from .improve import improve
from .problem import Planning

WARM_UP_SECONDS = 1
WARM_UP_ITERATIONS = 20_000
REMEDY = "It is meant for about 10 orders. Use --solver joint, which reports a lower bound too."


def solve_exact(planning: Planning, start: Plan, settings: Settings, watch: Watch | None = None) -> Outcome:
    with cpsat_limits(settings, watch, REMEDY) as limits:
        exact.check_size(planning.problem)
        warm = improve(planning, start, _warm_up(settings))
        # The clock leaves out what the joint search may have spent on compiling.
        limits.started = time.monotonic() - warm.seconds
        return exact.solve(planning.problem, warm.plan, limits)


def _warm_up(settings: Settings) -> Settings:
    """A short joint search. The better its plan, the more combinations the model can leave out."""
    seconds = min(WARM_UP_SECONDS, settings.seconds / 10)
    return settings.model_copy(update={"seconds": seconds, "iterations": settings.iterations and WARM_UP_ITERATIONS})
