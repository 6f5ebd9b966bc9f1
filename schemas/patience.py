"""Giving up on a call that has gone silent.

A driver's own time limits hold for one read of a socket, if it has any, and a server that is frozen enforces none of
its own. Only a second thread can bound every kind of wait.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, field
from typing import TypeVar

Result = TypeVar("Result")

_GLANCE_SECONDS = 0.5  # Windows takes Ctrl-C only between two waits.


class SilenceError(Exception):
    """The call has been left behind."""


@dataclass
class _Watch:
    last_heard: float = field(default_factory=time.monotonic)
    is_over: bool = False


_watch: ContextVar[_Watch] = ContextVar("watch")


def unless_silent(call: Callable[[], Result], seconds: float) -> Result:
    """The call's result, or SilenceError once it has gone for `seconds` without a `sign_of_life`."""
    watch, result = _Watch(), Future[Result]()

    def watched() -> None:
        _watch.set(watch)
        try:
            result.set_result(call())
        except BaseException as error:
            result.set_exception(error)

    threading.Thread(target=copy_context().run, args=[watched], daemon=True).start()
    try:
        while not wait([result], min(seconds, _GLANCE_SECONDS)).done:
            if time.monotonic() - watch.last_heard > seconds:
                raise SilenceError
    finally:
        watch.is_over = True
    return result.result()


def sign_of_life() -> None:
    """For the watched call. It raises in one that was left behind, which must do no more if it ever wakes."""
    if watch := _watch.get(None):
        if watch.is_over:
            raise SilenceError
        watch.last_heard = time.monotonic()
