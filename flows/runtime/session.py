"""Finds or starts the Prefect server that a tracked run reports to."""

import os
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cached_property

from ...schemas.errors import WireplanError
from ...schemas.settings import Settings

_STOP_SECONDS = 15
_DEFAULTS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
    # The logs go to the server. The terminal is for the summary.
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL",
    "PREFECT_INTERNAL_LOGGING_LEVEL": "CRITICAL",
}


def keep_prefect_quiet() -> None:
    """Turn off Prefect's usage reports and console log, unless the user chose otherwise. Call it before the import."""
    for name, value in _DEFAULTS.items():
        os.environ.setdefault(name, value)


class LocalServer:
    """A Prefect server on loopback, in a process that lives as long as this one.

    Prefect's own launcher blocks until the server is up, lets Ctrl-C stop the server before the run can record its end,
    and leaves it running for good after a SIGKILL.
    """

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


class Session:
    """The configured server, or else one of our own that starts at once and is waited for only when needed."""

    def __init__(self, ui_port: int | None = None) -> None:
        keep_prefect_quiet()
        from prefect.settings import get_current_settings

        self._server = None if get_current_settings().api.url else LocalServer(ui_port)

    @contextmanager
    def connected(self) -> Iterator[None]:
        from prefect.client.orchestration import get_client
        from prefect.settings import get_current_settings, temporary_settings

        with ExitStack() as stack:
            if self._server:
                stack.enter_context(temporary_settings({"api.url": self._server.wait_for_api_url()}))
            with get_client(sync_client=True) as client:
                if fault := client.api_healthcheck():
                    raise WireplanError(
                        f"The Prefect server at {get_current_settings().api.url} does not answer: {fault}. "
                        "Start it, unset PREFECT_API_URL, or run with --untracked."
                    )
            yield

    def close(self) -> None:
        if self._server:
            self._server.close()


_session: ContextVar[Session | None] = ContextVar("session", default=None)


@contextmanager
def prefect_session(settings: Settings) -> Iterator[Session | None]:
    """Enter this before the heavy imports, and the temporary server starts beside them. It may be nested."""
    if settings.untracked or _session.get():
        yield None if settings.untracked else _session.get()
        return
    session = Session()
    token = _session.set(session)
    try:
        yield session
    finally:
        _session.reset(token)
        session.close()


def _bypass_proxy() -> None:
    """A company's proxy cannot reach this machine's loopback."""
    proxies = urllib.request.getproxies_environment()
    if proxies and proxies.get("no") != "*":
        os.environ["no_proxy"] = f"{proxies.get('no', '')},127.0.0.1".lstrip(",")
