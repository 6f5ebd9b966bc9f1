"""The process behind `LocalServer`. It prints its API's URL once it is up, and stops when its input ends."""

import gc
import os
import socket
import sys
import threading

import uvicorn
from filelock import FileLock

_FORCED_STOP_SECONDS = 10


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

    def stop_with_parent(self) -> None:
        sys.stdin.read()
        if not self.started:
            os._exit(0)
        self.should_exit = True
        threading.Event().wait(_FORCED_STOP_SECONDS)
        os._exit(0)


def _serve(port: int | None) -> None:
    sys.stdout = sys.stderr
    try:
        listener = socket.create_server(("127.0.0.1", port or 0))
    except OSError as error:
        sys.exit(f"port {port} cannot be used ({os.strerror(error.errno or 0)}). Set another as [schedule] ui_port.")
    # Start-up makes millions of objects that all live on; looking for garbage among them only slows it.
    gc.disable()
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=port is None, final=True)
    server = _Server(uvicorn.Config(app, log_level="error", lifespan="on", timeout_graceful_shutdown=2))
    server.api_url = f"http://127.0.0.1:{listener.getsockname()[1]}/api"
    threading.Thread(target=server.stop_with_parent, daemon=True).start()
    server.run([listener])
    os._exit(0)  # All is stored, and a tidy teardown of those objects would keep the user waiting.


if __name__ == "__main__":
    _serve(int(sys.argv[1]) if sys.argv[1:] else None)
