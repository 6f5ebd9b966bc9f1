"""Compiles the solvers ahead of their use. One process compiles one kernel at a time, so the search gets its own.

Run as a program, this module is that process.
"""

import atexit
import subprocess
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path

from ... import solver
from ...solver.compiling.folders import can_keep, is_complete
from .cores import usable_cores

SEARCH = Path(next(iter(solver.__path__))) / "joint"


@cache
def start_compiling_the_search() -> bool:
    """Whether a process has begun to. The search then waits for it, and compiles by itself if it has failed."""
    if is_complete(SEARCH) or not can_keep(SEARCH) or usable_cores() == 1:
        return False
    quiet = subprocess.DEVNULL
    process = subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=quiet, stdout=quiet, stderr=quiet)
    atexit.register(lambda: (process.kill(), process.wait()))
    return True


def all_solvers() -> dict[str, Callable[[], object]]:
    """What compiles each part, by what it is called in a message."""
    from ...solver import bound, forecast, sequential
    from ...solver.core.example import example, example_with_a_crew
    from ...solver.core.just_in_time import delay_drawing
    from ...solver.core.setters import calls_of
    from ...solver.cpsat import period
    from ...solver.due_date import plan_by_due_date
    from ...solver.joint import search

    return {
        "the published method": sequential.load_kernels,
        "the due-date rule": lambda: plan_by_due_date(example()[0]),
        "just in time": lambda: delay_drawing(*example(), 0),
        "the crews": lambda: calls_of(*example_with_a_crew()),
        "the forecast": forecast.load_kernels,
        "the bound": bound.load_kernels,
        "the period model": period.load_kernels,
        "the search": search.load_kernels,
    }


if __name__ == "__main__":
    from ...solver.joint.search import load_kernels

    load_kernels()
