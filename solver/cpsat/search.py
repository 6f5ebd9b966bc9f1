"""Runs CP-SAT within limits, and so that Ctrl-C ends the search but not the run."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field

from ortools.sat.python.cp_model import CpModel, CpSolver, CpSolverSolutionCallback, CpSolverStatus

from ..core.outcome import Watch
from ..core.signals import POLL_SECONDS


class TooLargeError(Exception):
    """A problem is past what a model can take. The message says by what measure."""


@dataclass
class Limits:
    """What a solver may spend, from the moment at which this is made, and what it has spent."""

    seconds: float
    conflicts: int | None = None
    """Replaces `seconds`, and makes the search repeatable."""
    seed: int = 0
    workers: int = 1
    watch: Watch | None = None
    interrupted: bool = False
    spent_conflicts: int = 0
    started: float = field(default_factory=time.monotonic)

    @property
    def spent_seconds(self) -> float:
        return time.monotonic() - self.started

    @property
    def share_spent(self) -> float:
        spent, allowed = self.spent_seconds, self.seconds
        if self.conflicts is not None:
            spent, allowed = self.spent_conflicts, self.conflicts
        return min(1.0, spent / allowed) if allowed else 1.0

    @property
    def reached(self) -> bool:
        return self.interrupted or self.share_spent == 1

    def report(self, cost: float) -> None:
        if self.watch and self.watch(self.share_spent, cost):
            self.interrupted = True

    def interrupt(self) -> None:
        self.interrupted = True


def search(
    model: CpModel, solver: CpSolver, limits: Limits, cost: Callable[[], float], found: CpSolverSolutionCallback | None
) -> CpSolverStatus:
    """Solve within `limits` and any tighter ones that `solver` has. `cost` is what `limits.watch` is told."""
    parameters = solver.parameters
    parameters.random_seed = limits.seed
    parameters.catch_sigint_signal = False
    if limits.conflicts is None:
        left = max(0.0, limits.seconds - limits.spent_seconds)
        parameters.max_time_in_seconds = min(parameters.max_time_in_seconds, left)
    else:
        left = max(0, limits.conflicts - limits.spent_conflicts)
        parameters.max_number_of_conflicts = min(parameters.max_number_of_conflicts, left)
        # Some models spend minutes between conflicts. CP-SAT's count of its own work limits them, and repeats too.
        parameters.max_deterministic_time = 0.5 + parameters.max_number_of_conflicts / 1000
        parameters.num_workers = 1
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model, found)
        try:
            while not limits.interrupted and wait([solving], POLL_SECONDS).not_done:
                limits.report(cost())
        finally:
            # A request to stop is lost if it comes before the search has begun.
            while not solving.done():
                solver.stop_search()
                wait([solving], POLL_SECONDS)
    status = solving.result()
    limits.spent_conflicts += solver.num_conflicts
    return status
