import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from support.processes import PATIENCE_SECONDS
from wireplan.flows.runtime.stopping import Stopped, sigterm_raises
from wireplan.solver.core.signals import wait_for_all, winding_up

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


def test_ctrl_c_asks_for_a_stop_and_raises_nothing():
    steps = []
    with winding_up(lambda: steps.append("stop")):
        signal.raise_signal(signal.SIGINT)
        steps.append("wound up")
    assert steps == ["stop", "wound up"]
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_sigterm_is_raised_only_once_the_search_has_wound_up():
    steps = []
    with pytest.raises(Stopped), sigterm_raises(), winding_up(lambda: steps.append("stop")):
        signal.raise_signal(signal.SIGTERM)
        steps.append("wound up")
    assert steps == ["stop", "wound up"]


def test_a_signal_that_another_thread_receives_is_heeded_during_the_wait():
    heeded = threading.Event()

    def work():
        time.sleep(0.2)  # Until the main thread sleeps.
        signal.pthread_kill(threading.get_ident(), signal.SIGINT)
        return heeded.wait(PATIENCE_SECONDS)

    with winding_up(heeded.set), ThreadPoolExecutor(1) as pool:
        wait_for_all([working := pool.submit(work)])
    assert working.result()


def test_a_failure_is_raised_while_others_still_work():
    release = threading.Event()
    with ThreadPoolExecutor(2) as pool:
        working = pool.submit(release.wait, PATIENCE_SECONDS)
        with pytest.raises(ZeroDivisionError):
            wait_for_all([working, pool.submit(divmod, 1, 0)])
        release.set()
    assert working.result()
