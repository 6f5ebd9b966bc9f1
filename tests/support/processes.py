"""Real processes that a test starts and is sure to end."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

WIREPLAN = [sys.executable, "-c", "from wireplan.flows.cli import main; main()"]
PATIENCE_SECONDS = 180


@contextmanager
def started(command, **options):
    """In a process group of its own, as a shell starts a command."""
    with subprocess.Popen(list(map(str, command)), start_new_session=True, text=True, **options) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def eventually(look):
    """The first true answer of `look`."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (answer := look()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.1)
    return answer
