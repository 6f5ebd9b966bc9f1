"""SIGTERM as an exception, so that a run that it ends can leave a record."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

TERMINATED = 143
AGAIN_SECONDS = 0.2
LAST_SECONDS = 30
"""The process ends that long after SIGTERM even if its cleaning up hangs, as on a lock that the exception left held."""
STOPPED = "The run was stopped from outside, by SIGTERM, before it ended."


class Stopped(BaseException):
    """Like KeyboardInterrupt, it passes every `except Exception`."""

    signal = signal.SIGTERM


def is_stop(error: BaseException | None) -> bool:
    """Within a flow Prefect raises an exception of its own, and within a query DuckDB wraps either."""
    return error is not None and (getattr(error, "signal", None) == signal.SIGTERM or is_stop(error.__context__))


@contextmanager
def sigterm_raises() -> Iterator[None]:
    deadlines: list[threading.Timer] = []

    def stop(*_: object) -> NoReturn:
        ignore_sigterm()
        deadlines.append(exit_within(LAST_SECONDS))
        raise Stopped

    def stop_again(lost: "sys.UnraisableHookArgs") -> None:
        """Python drops an exception that is raised within a finaliser, or a callback of the compiler's."""
        if not is_stop(lost.exc_value):
            usual_hook(lost)
            return
        signal.signal(signal.SIGTERM, stop)
        threading.Timer(AGAIN_SECONDS, os.kill, [os.getpid(), signal.SIGTERM]).start()

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual, usual_hook, sys.unraisablehook = signal.signal(signal.SIGTERM, stop), sys.unraisablehook, stop_again
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, usual)
        sys.unraisablehook = usual_hook
        for deadline in deadlines:
            deadline.cancel()


def ignore_sigterm() -> None:
    """The service manager and the parent may both send one. The second must not cut the record short."""
    with suppress(ValueError):  # Only the main thread may.
        signal.signal(signal.SIGTERM, signal.SIG_IGN)


def exit_at_once(code: int) -> NoReturn:
    """Python would first wait for every thread, and one may be minutes from the end of a compilation."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):
            stream.flush()
    os._exit(code)


def exit_within(seconds: float) -> threading.Timer:
    timer = threading.Timer(seconds, exit_at_once, [TERMINATED])
    timer.daemon = True
    timer.start()
    return timer
