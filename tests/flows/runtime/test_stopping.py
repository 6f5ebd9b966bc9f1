import signal
import sys
import time

import pytest
from support.processes import PATIENCE_SECONDS, started
from wireplan.flows.runtime.stopping import Stopped, sigterm_raises

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

HANGING_CLEANUP = """
import signal, threading
from wireplan.flows.runtime import stopping
stopping.LAST_SECONDS = 0.1
with stopping.sigterm_raises():
    try:
        signal.raise_signal(signal.SIGTERM)
    finally:
        threading.Event().wait()
"""


def test_sigterm_ends_a_process_whose_cleaning_up_hangs():
    with started([sys.executable, "-c", HANGING_CLEANUP]) as process:
        assert process.wait(PATIENCE_SECONDS) == 143


def test_sigterm_within_a_finaliser_still_stops_the_run():
    class Garbage:
        def __del__(self):
            signal.raise_signal(signal.SIGTERM)

    with pytest.raises(Stopped), sigterm_raises():
        Garbage()
        for _ in range(10 * PATIENCE_SECONDS):
            time.sleep(0.1)
