"""What several benchmarks share."""

import sys
import time
from collections.abc import Callable

WIREPLAN = [sys.executable, "-c", "from wireplan.flows.cli import main; main()"]


def seconds_of(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began
