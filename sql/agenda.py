"""Runs jobs on tables side by side, with the result that they would have one after the other."""

import threading
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

Result = TypeVar("Result")

EVERYTHING = frozenset("*")
"""A job that writes this runs by itself."""
_MOST_OPEN_JOBS = 32  # Each has a thread, though most only wait.


class _Access(NamedTuple):
    reads: frozenset[str]
    writes: frozenset[str]

    def disturbs(self, other: "_Access") -> bool:
        return bool(self.writes & (other.reads | other.writes | EVERYTHING))


class Agenda:
    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(_MOST_OPEN_JOBS, "agenda")
        self._open: dict[Future[Any], _Access] = {}
        self._lock = threading.RLock()
        self._is_alone = False

    def submit(self, job: Callable[[], Result], reads: Collection[str], writes: Collection[str]) -> Future[Result]:
        """The job waits for each earlier one that writes what it reads, or touches what it writes."""
        access = _Access(frozenset(reads), frozenset(writes))
        with self._lock:
            if self._is_alone:
                (done := Future[Result]()).set_result(job())
                return done
            self._open = {earlier: its for earlier, its in self._open.items() if not earlier.done()}
            awaited = [earlier for earlier, its in self._open.items() if its.disturbs(access) or access.disturbs(its)]
            self._open[future := self._pool.submit(_after, awaited, job)] = access
            return future

    @contextmanager
    def alone(self) -> Iterator[None]:
        """Wait for every job, and keep other threads' out. This thread's own run at once, in this thread."""
        with self._lock:
            wait(self._open)
            was_alone, self._is_alone = self._is_alone, True
            try:
                yield
            finally:
                self._is_alone = was_alone


def _after(awaited: list[Future[Any]], job: Callable[[], Result]) -> Result:
    wait(awaited)
    return job()
