"""One run of the schedule, in a process that takes the end of its input as SIGTERM, so that it ends with `serve`."""

import io
import json
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from functools import partial
from typing import Any
from uuid import UUID

from ..runtime.messages import warn
from ..runtime.session import prefect_settings
from ..runtime.stopping import TERMINATED, Stopped, exit_at_once, exit_within, is_stop, sigterm_raises

COMPLETED, FAILED = 0, 3
"""The exit codes of a run that reached its end, and has told people itself. Python's own for a crash is 1."""
STOP_SECONDS = 6


class RunProcess:
    def __init__(self, flow_run_id: UUID | None, parameters: dict[str, Any]) -> None:
        """With no flow run, it plans without Prefect."""
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-m", __name__, str(flow_run_id or "")],
            stdin=subprocess.PIPE,
            text=True,
            env={**os.environ, **prefect_settings().to_environment_variables(exclude_unset=True)},
        )
        assert self._process.stdin
        print(json.dumps(parameters), file=self._process.stdin, flush=True)

    def wait(self, seconds: float) -> int | None:
        """The exit code, or None if it goes on."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(seconds)
        return self._process.returncode

    def stop(self) -> None:
        assert self._process.stdin
        self._process.stdin.close()
        if self.wait(STOP_SECONDS) is None:
            self._process.kill()
            self._process.wait()


def _watch_parent() -> None:
    """On Windows a library may hang as it loads while a thread reads stdin, as numpy does. So the pipe moves off it."""
    import numpy  # noqa: F401

    pipe = os.dup(sys.stdin.fileno())
    with open(os.devnull) as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    threading.Thread(target=_end_with_parent, args=[pipe], daemon=True).start()


def _end_with_parent(pipe: int) -> None:
    while os.read(pipe, 1):
        pass
    exit_within(STOP_SECONDS)
    os.kill(os.getpid(), signal.SIGTERM)


def _run(flow_run_id: str, parameters: dict[str, Any]) -> int:
    prefect_settings()
    from ..deployment import plan_as_deployed
    from ..runtime.flow_runs import NotStartedError, run_as_scheduled
    from ..weekly import NAME

    plan, end = partial(plan_as_deployed, **parameters), None
    try:
        end = run_as_scheduled(NAME, UUID(flow_run_id), plan) if flow_run_id else None
    except NotStartedError as error:
        warn(f"{error} The run goes on without Prefect.")
    return COMPLETED if (end or plan(None)).is_completed() else FAILED


def _main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for `serve`, which then stops this process.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    parameters = json.loads(sys.stdin.readline())
    with sigterm_raises():
        try:
            _watch_parent()
            exit_at_once(_run(sys.argv[1], parameters))
        except (Exception, Stopped) as error:
            if not is_stop(error):
                warn(f"The run's process failed: {type(error).__name__}: {error}")
            exit_at_once(TERMINATED if is_stop(error) else 1)


if __name__ == "__main__":
    _main()
