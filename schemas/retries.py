"""Trying again after a fault that may pass."""

import logging
import time
from collections.abc import Callable, Iterable
from typing import TypeVar

from .errors import explain

Result = TypeVar("Result")

log = logging.getLogger("wireplan")
log.addHandler(logging.NullHandler())


def retried(call: Callable[[], Result], is_passing: Callable[[Exception], bool], pauses: Iterable[float]) -> Result:
    """Call once, and once more after each of the pauses, in seconds. The last fault is raised."""
    for pause in pauses:
        try:
            return call()
        except Exception as error:
            if not is_passing(error):
                raise
            log.warning("%s. Trying again in %s s.", explain(error).rstrip("."), pause)
        time.sleep(pause)
    return call()
