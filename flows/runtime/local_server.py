"""A Prefect server on loopback, in a process that lives as long as this one.

Prefect's own launcher blocks until the server is up, lets Ctrl-C stop the server before the run can record its end,
and leaves it running for good after a SIGKILL.
"""

import os
import subprocess
import sys
import threading
from collections import deque
from functools import cached_property

from ...schemas.errors import WireplanError

PORT_TAKEN = 98
"""The exit code of a server whose port cannot be used."""
_STOP_SECONDS = 15


class PortTakenError(WireplanError):
    """Most likely by another `wireplan serve`."""


class LocalServer:
    def __init__(self, ui_port: int | None) -> None:
        """With a port it is a full server, with scheduler and UI. Without, it is Prefect's temporary one."""
        port = [] if ui_port is None else [str(ui_port)]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.server_process", *port],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            errors="replace",
            env={**os.environ, "PREFECT_SERVER_UI_API_URL": "/api"},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._last_words = deque(["it gave no reason"], maxlen=1)
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    @property
    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def wait_for_api_url(self) -> str:
        if self._api_url:
            return self._api_url
        self._listener.join(_STOP_SECONDS)
        message = f"Prefect's server did not start: {self._last_words[0].rstrip('.')}."
        if self._process.wait() == PORT_TAKEN:
            raise PortTakenError(message)
        raise WireplanError(f"{message} Check that PREFECT_HOME can be written to.")

    def close(self) -> None:
        """The server takes the end of its input as the signal to stop."""
        assert self._process.stdin
        assert self._process.stdout
        self._process.stdin.close()
        try:
            self._process.wait(_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._process.stdout.close()

    @cached_property
    def _api_url(self) -> str:
        assert self._process.stdout
        return self._process.stdout.readline().strip()

    def _listen(self) -> None:
        assert self._process.stderr
        with self._process.stderr as log:
            self._last_words.extend(filter(None, map(str.strip, log)))
