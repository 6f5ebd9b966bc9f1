"""Lets Ctrl-C and SIGTERM end a search promptly and safely."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any, TypeVar

Result = TypeVar("Result")

POLL_SECONDS = 0.1
"""A signal that comes just as the main thread falls asleep does not wake it, so it never sleeps for longer."""


@contextmanager
def winding_up(stop: Callable[[], None]) -> Iterator[None]:
    """Within this, Ctrl-C only calls `stop`. So does SIGTERM, whose handler's exception is raised at the end.

    An exception at just any step could leave a plan half changed, or a lock held that a worker waits for.
    """
    raised: list[BaseException] = []

    def handle(usual: Callable[..., Any], *arguments: object) -> None:
        try:
            usual(*arguments)
        except BaseException as error:
            raised.append(error)
            stop()

    with ExitStack() as stack:
        for number in (signal.SIGINT, signal.SIGTERM):
            if callable(usual := signal.getsignal(number)) and threading.current_thread() is threading.main_thread():
                signal.signal(number, ours := partial(handle, usual))
                stack.callback(_hand_back, number, ours, usual)
        yield
    for error in raised:
        if not isinstance(error, KeyboardInterrupt):
            raise error


def _hand_back(number: int, ours: object, usual: Callable[..., Any]) -> None:
    if signal.getsignal(number) is ours:  # The usual handler may have put another in its place.
        signal.signal(number, usual)


def as_done(futures: Iterable[Future[Result]]) -> Iterator[Future[Result]]:
    pending = set(futures)
    while pending:
        done, pending = wait(pending, POLL_SECONDS, FIRST_COMPLETED)
        yield from done


def wait_for_all(futures: Iterable[Future[None]]) -> None:
    """Raises the first failure."""
    for future in as_done(futures):
        future.result()
