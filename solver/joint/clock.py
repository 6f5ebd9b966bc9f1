"""How much of a search's budget is spent."""

import math
import time
from typing import NamedTuple

# Moves between two looks at the clock: a few milliseconds.
BATCH = 1000


class Budget(NamedTuple):
    seconds: float
    iterations: int | None = None
    """For each worker. If given, the clock plays no part."""


class NoTimeError(Exception):
    """The budget is spent, or the search halted, while the guide of a large problem is being worked out."""


class Clock:
    def __init__(self, budget: Budget) -> None:
        self._budget, self._began = budget, time.monotonic()
        self._seconds_for_moves, self._skipped = budget.seconds, 0.0
        self.is_halted = False
        self.most_iterations = math.inf
        """For each worker, whatever the budget."""

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def is_up(self) -> bool:
        return self.is_halted or (self._budget.iterations is None and self.elapsed >= self._budget.seconds)

    def halt(self) -> None:
        self.is_halted = True

    def check(self) -> None:
        if self.is_up:
            raise NoTimeError

    def begin_moves(self) -> None:
        """Progress is a share of the time that setting up has left."""
        self._seconds_for_moves = self._budget.seconds - self.elapsed

    def progress(self, iterations: int) -> float:
        """From 0 to 1, for a worker that has made that many moves."""
        if self._budget.iterations is not None:
            return self._skipped + iterations / max(self._budget.iterations, 1)
        left = self._budget.seconds - self.elapsed
        return self._skipped + (1 - left / self._seconds_for_moves if left > 0 else 1.0)

    def skip_to(self, progress: float, iterations: int) -> None:
        self._skipped += max(0.0, progress - self.progress(iterations))

    def batch(self, iterations: int, until: float) -> int:
        """How many more moves such a worker may make before it asks again; none once its progress is `until`."""
        batch = min(BATCH, self.most_iterations - iterations)
        if self._budget.iterations is not None:
            batch = min(batch, round((until - self._skipped) * self._budget.iterations) - iterations)
        return 0 if self.is_halted or self.progress(iterations) >= until else int(max(0, batch))
