import gc
import signal

import pytest

gc.set_threshold(1_000_000)  # As the command line does, but before the imports and for every test alike.


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_interrupts():
    """A shell has a background job ignore SIGINT, and so would every test and every process that one starts."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
