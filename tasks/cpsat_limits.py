"""The settings as the limits of a solver that runs on CP-SAT."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..schemas.errors import InputError
from ..schemas.settings import Settings
from ..solver.cpsat import Limits, TooLargeError
from ..solver.outcome import Watch
from .improve import worker_count


@contextmanager
def cpsat_limits(settings: Settings, watch: Watch | None, remedy: str) -> Iterator[Limits]:
    """Within this, Ctrl-C ends the search with its best plan, and a problem that is too large is refused."""
    limits = Limits(settings.seconds, settings.iterations, settings.seed, worker_count(settings), watch)
    try:
        with limits.heeding_ctrl_c():
            yield limits
    except TooLargeError as error:
        raise InputError(f"This snapshot is too large for --solver {settings.solver}: {error}.\n{remedy}") from error
