"""Finds or starts the Prefect server that a tracked run reports to."""

import os
import sys
import urllib.request
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

from ...schemas.errors import WireplanError
from ...schemas.settings import Settings
from .local_server import LocalServer

if TYPE_CHECKING:
    from prefect.client.orchestration import SyncPrefectClient
    from prefect.settings import Settings as PrefectSettings

_ANSWER_SECONDS = 20
_DEFAULTS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
    # The logs go to the server. The terminal is for the summary.
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL",
    "PREFECT_INTERNAL_LOGGING_LEVEL": "CRITICAL",
    # With Prefect's five, a server that dies in a run would hold the plan up for a minute at each call.
    "PREFECT_CLIENT_MAX_RETRIES": "2",
}


def keep_prefect_quiet() -> None:
    """Turn off Prefect's usage reports and console log, unless the user chose otherwise. Call it before the import."""
    for name, value in _DEFAULTS.items():
        os.environ.setdefault(name, value)


def prefect_settings() -> "PrefectSettings":
    keep_prefect_quiet()
    from prefect.settings import get_current_settings

    return get_current_settings()


def impatient_client() -> "SyncPrefectClient":
    """For callers that have something better to do than wait, if the server is away."""
    from prefect.client.orchestration import get_client

    return get_client({"timeout": _ANSWER_SECONDS}, sync_client=True)


class Session:
    """The configured server, or else one of our own that starts at once and is waited for only when needed."""

    def __init__(self, ui_port: int | None = None) -> None:
        keep_prefect_quiet()
        bypass_proxy()
        self.server = None
        # Only Prefect knows its profiles and files, and it takes a second to import. A server starts meanwhile.
        if "prefect" not in sys.modules and not os.environ.get("PREFECT_API_URL"):
            self.server = LocalServer(ui_port)
        if prefect_settings().api.url:
            self.close()
            self.server = None
        else:
            self.server = self.server or LocalServer(ui_port)

    @contextmanager
    def addressed(self) -> Iterator[None]:
        """Make Prefect's clients talk to the server. Raises if it is our own, and did not start."""
        from prefect.settings import temporary_settings

        url = self.server and self.server.wait_for_api_url()
        with temporary_settings({"api.url": url, "client.server_version_check_enabled": False} if url else None):
            yield

    @contextmanager
    def connected(self) -> Iterator[str | None]:
        """Like `addressed`, but it never raises. It gives the reason if the server cannot be used."""
        with ExitStack() as stack:
            try:
                stack.enter_context(self.addressed())
                fault = None if self.server else _health_fault()
            except WireplanError as error:
                fault = error
            yield fault and outage(fault)

    def close(self) -> None:
        if self.server:
            self.server.close()


def _health_fault() -> Exception | None:
    with impatient_client() as client:
        return client.api_healthcheck()


def outage(fault: Exception) -> str:
    if isinstance(fault, WireplanError):
        return str(fault)
    return f"The Prefect server at {prefect_settings().api.url} does not answer: {first_line(fault)}."


def first_line(fault: Exception) -> str:
    return str(fault).partition("\n")[0].rstrip(".") or type(fault).__name__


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


def bypass_proxy() -> None:
    """A company's proxy cannot reach this machine's loopback."""
    proxies = urllib.request.getproxies()
    exempt = [host for host in proxies.pop("no", "").split(",") if host]
    if proxies and exempt != ["*"]:
        # Windows and macOS give their own proxies only while no variable names any, so those become variables too.
        os.environ.update({f"{scheme}_proxy": url for scheme, url in proxies.items()})
        os.environ["no_proxy"] = ",".join(dict.fromkeys([*exempt, "127.0.0.1", "localhost"]))
