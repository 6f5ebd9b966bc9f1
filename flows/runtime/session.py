"""Finds or starts the Prefect server that a tracked run reports to."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

from ...schemas.errors import WireplanError
from ...schemas.settings import Settings
from .server import LocalServer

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
        yield _session.get()
        return
    session = Session()
    token = _session.set(session)
    try:
        yield session
    finally:
        _session.reset(token)
        session.close()
