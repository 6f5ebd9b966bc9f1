import signal
import sys
import time

import pytest
from support.processes import PATIENCE_SECONDS
from wireplan.flows.runtime.stopping import Stopped, sigterm_raises


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_sigterm_within_a_finaliser_still_stops_the_run():
    class Garbage:
        def __del__(self):
            signal.raise_signal(signal.SIGTERM)

    with pytest.raises(Stopped), sigterm_raises():
        Garbage()
        for _ in range(10 * PATIENCE_SECONDS):
            time.sleep(0.1)
