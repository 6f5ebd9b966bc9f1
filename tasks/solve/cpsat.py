"""The two CP-SAT solvers: the continuous-time model, and the period model of the thesis's chapter 4."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import polars as pl

from ...schemas.errors import InputError
from ...schemas.settings import Settings
from ...solver.core.outcome import Outcome, Watch
from ...solver.core.plan import Plan
from ...solver.core.problem import ByMeasure
from ...solver.core.signals import winding_up
from ...solver.cpsat import Limits, TooLargeError, exact, period
from ...sql.runner import Tables
from ..numbering import name_of
from .goal import Brief
from .improve import improve, worker_count
from .problem import Planning

WARM_UP_SECONDS = 1
WARM_UP_ITERATIONS = 20_000
EXACT_REMEDY = "It is meant for about 10 orders. Use --solver joint, which reports a lower bound too."
PERIOD_REMEDY = "Raise `hours` under [period] in the settings, or use --solver joint."


def solve_exact(brief: Brief, start: Plan, settings: Settings, watch: Watch | None = None) -> Outcome:
    planning = brief.planning
    if planning.problem.has_crews:
        raise _refusal("exact", "`[[crews]]`")
    with cpsat_limits(settings, watch, EXACT_REMEDY) as limits:
        exact.check_size(planning.problem)
        warm = improve(brief, start, _warm_up(settings))
        # The clock leaves out what the joint search may have spent on compiling.
        limits.started = time.monotonic() - warm.seconds
        return exact.solve(planning.problem, warm.plan, limits)


def _warm_up(settings: Settings) -> Settings:
    """A short joint search. The better its plan, the more combinations the model can leave out."""
    seconds = min(WARM_UP_SECONDS, settings.seconds / 10)
    return settings.model_copy(update={"seconds": seconds, "iterations": settings.iterations and WARM_UP_ITERATIONS})


def solve_period(
    planning: Planning, start: Plan, settings: Settings, watch: Watch | None = None
) -> tuple[Outcome, Tables]:
    if unstated := period.unstated(planning.problem):
        if settings.goal == "balanced":
            unstated = ["`[[crews]]`"] * planning.problem.has_crews + ['`goal = "balanced"`']
        raise _refusal("period", ", ".join(unstated))
    period.load_kernels()
    period_seconds = round(settings.period.hours * 3600)
    with cpsat_limits(settings, watch, PERIOD_REMEDY) as limits:
        outcome, loads = period.solve(planning.problem, start, limits, period_seconds, _weights(planning, settings))
    allocation = (
        pl.DataFrame({name: loads[name].astype("int64") for name in loads.dtype.names or ()})
        .with_columns(period_start=pl.col("period") * period_seconds)
        .select(
            order_id=name_of("order", planning.order_ids),
            stage=1 + pl.col("lot").sign(),
            lot=pl.col("lot").clip(1),
            machine_id=name_of("machine", planning.machine_ids),
            period=pl.col("period") + 1,
            period_start=planning.time("period_start"),
            allocated_hours=pl.col("seconds") / 3600,
        )
        .sort("order_id", "stage", "lot", "period")
    )
    return outcome, {"results.period_allocation": allocation}


def _refusal(solver: str, asked: str) -> InputError:
    return InputError(f"--solver {solver} has no way to state {asked}.\nLeave that out, or use --solver joint.")


def _weights(planning: Planning, settings: Settings) -> ByMeasure:
    """The cost's weights, with MW1 to MW3 in their places where they are set."""
    own = settings.period
    given = {"late_hours": own.mw1 and own.mw1 / own.hours, "setup_mm": own.mw2, "moves": own.mw3}
    return planning.problem.weights._replace(**{term: float(w) for term, w in given.items() if w is not None})


@contextmanager
def cpsat_limits(settings: Settings, watch: Watch | None, remedy: str) -> Iterator[Limits]:
    """Within this, Ctrl-C ends the search with its best plan, and a problem that is too large is refused."""
    limits = Limits(settings.seconds, settings.iterations, settings.seed, worker_count(settings), watch)
    try:
        with winding_up(limits.interrupt):
            yield limits
    except TooLargeError as error:
        raise InputError(f"This snapshot is too large for --solver {settings.solver}: {error}.\n{remedy}") from error
