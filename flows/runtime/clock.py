"""Times a run and its steps."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime


def utc_now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


class Clock:
    def __init__(self, started_utc: datetime | None = None) -> None:
        self.started_utc = started_utc or utc_now()
        self.step_seconds: dict[str, float] = {}

    @contextmanager
    def timing(self, step: str) -> Iterator[None]:
        began = time.perf_counter()
        try:
            yield
        finally:
            self.step_seconds[step] = round(self.step_seconds.get(step, 0) + time.perf_counter() - began, 3)


_clock: ContextVar[Clock] = ContextVar("clock")


def current_clock() -> Clock:
    """The clock of the flow or the fanned-out job that is running."""
    return _clock.get(None) or Clock()


@contextmanager
def new_clock(started_utc: datetime | None = None) -> Iterator[None]:
    token = _clock.set(Clock(started_utc))
    try:
        yield
    finally:
        _clock.reset(token)
