"""A Prefect server on loopback, in a process that lives as long as this one.

Prefect's own launcher blocks until the server is up, lets Ctrl-C stop the server before the run can record its end,
and leaves it running for good after a SIGKILL.
"""

import os
import subprocess
import sys
import tempfile
import urllib.request
from functools import cached_property

from ...schemas.errors import WireplanError

_STOP_SECONDS = 15


class LocalServer:
    def __init__(self, ui_port: int | None) -> None:
        """With a port it is a full server, with scheduler and UI. Without, it is Prefect's temporary one."""
        _bypass_proxy()
        self._log = tempfile.TemporaryFile("w+", errors="replace")  # noqa: SIM115 - see `close`
        port = [] if ui_port is None else [str(ui_port)]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.server_process", *port],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            text=True,
            env={**os.environ, "PREFECT_SERVER_UI_API_URL": "/api"},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def wait_for_api_url(self) -> str:
        if not self._api_url:
            self._log.seek(0)
            cause = (self._log.read().strip().splitlines() or ["it gave no reason"])[-1]
            raise WireplanError(
                f"Prefect's server did not start: {cause}\n"
                "Check that PREFECT_HOME can be written to. `wireplan run --untracked` needs no server."
            )
        return self._api_url

    def close(self) -> None:
        """The server takes the end of its input as the signal to stop."""
        try:
            self._process.communicate(timeout=_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        finally:
            self._log.close()

    @cached_property
    def _api_url(self) -> str:
        assert self._process.stdout
        return self._process.stdout.readline().strip()


def _bypass_proxy() -> None:
    """A company's proxy cannot reach this machine's loopback."""
    proxies = urllib.request.getproxies_environment()
    if proxies and proxies.get("no") != "*":
        os.environ["no_proxy"] = f"{proxies.get('no', '')},127.0.0.1".lstrip(",")
