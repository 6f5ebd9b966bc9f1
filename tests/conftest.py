import signal

import pytest


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_interrupts():
    """A shell has a background job ignore SIGINT, and so would every test and every process that one starts."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
