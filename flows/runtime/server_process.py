"""The process behind `LocalServer`. It prints its API's URL once it is up, and stops when its input ends."""

import gc
import os
import socket
import sys
import threading
from types import FrameType
from typing import Any

import uvicorn
from filelock import FileLock

from .local_server import PORT_TAKEN
from .stopping import exit_within

_FORCED_STOP_SECONDS = 10
_USED_BY_A_RUN = {"/flows", "/flow_runs", "/task_runs", "/logs", "/artifacts", "/events", "/csrf-token"}


class _Server(uvicorn.Server):
    api_url = ""

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        from prefect.settings import get_current_settings

        # Two servers that migrate one new database at once break it.
        with FileLock(get_current_settings().home / "wireplan-start.lock"):
            await super().startup(sockets)
        gc.freeze()
        gc.enable()
        if self.started:
            print(self.api_url, file=sys.__stdout__, flush=True)

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """A service manager signals all processes at once, and the run has yet to record its end here."""
        exit_within(_FORCED_STOP_SECONDS)


def _stop_with_parent(servers: list[_Server]) -> None:
    sys.stdin.read()
    if servers and servers[0].started:
        servers[0].should_exit = True
        threading.Event().wait(_FORCED_STOP_SECONDS)
    os._exit(0)


def ui_folder() -> dict[Any, str]:
    """Prefect copies its UI to a folder within its own package, which may be root's."""
    import prefect
    from prefect.settings import PREFECT_UI_STATIC_DIRECTORY, get_current_settings

    if os.access(prefect.__ui_static_subpath__.parent, os.W_OK):
        return {}
    return {PREFECT_UI_STATIC_DIRECTORY: str(get_current_settings().home / "ui")}


def _full_app() -> Any:
    from prefect.server.api.server import create_app
    from prefect.settings import temporary_settings

    with temporary_settings(set_defaults=ui_folder()):
        return create_app(final=True)


def _temporary_app() -> Any:
    """A run waits for this one, so it does no more than recording a run takes."""
    # Blocks are only read here. Registering their types would import every Prefect package that is installed.
    os.environ.update(PREFECT_API_BLOCKS_REGISTER_ON_START="false", PREFECT_MEMOIZE_BLOCK_AUTO_REGISTRATION="false")
    from prefect.server.api import server

    # FastAPI prepares a router when a request first tries it.
    server.API_ROUTERS = tuple(sorted(server.API_ROUTERS, key=lambda router: router.prefix not in _USED_BY_A_RUN))
    return server.create_app(ephemeral=True)


def _serve(port: int | None) -> None:
    sys.stdout = sys.stderr
    try:
        listener = socket.create_server(("127.0.0.1", port or 0))
    except OSError as error:
        print(f"port {port} cannot be used ({os.strerror(error.errno or 0)}). Set another as [schedule] ui_port.")
        sys.exit(PORT_TAKEN)
    servers: list[_Server] = []
    threading.Thread(target=_stop_with_parent, args=[servers], daemon=True).start()
    # Start-up makes millions of objects that all live on; looking for garbage among them only slows it.
    gc.disable()
    app = _full_app() if port else _temporary_app()
    server = _Server(uvicorn.Config(app, log_level="error", lifespan="on", timeout_graceful_shutdown=2))
    server.api_url = f"http://127.0.0.1:{listener.getsockname()[1]}/api"
    servers.append(server)
    server.run([listener])
    os._exit(0)  # All is stored, and a tidy teardown of those objects would keep the user waiting.


if __name__ == "__main__":
    _serve(int(sys.argv[1]) if sys.argv[1:] else None)
