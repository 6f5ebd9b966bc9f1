"""Opens the board's socket and its draft, and serves them until it is stopped."""

import ipaddress
import secrets
import socket
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from types import FrameType

import uvicorn
from filelock import FileLock, Timeout

from ...schemas.errors import InputError
from ...schemas.settings import Settings
from ...tasks.load import find_run
from ...tasks.load.paths import WarehousePaths
from .desk import Desk
from .guard import Guard
from .routes import board_app


class Server(uvicorn.Server):
    def __init__(self, desk: Desk, listener: socket.socket, host: str) -> None:
        bound, port = listener.getsockname()[:2]
        address, key = ipaddress.ip_address(bound), secrets.token_urlsafe(24)
        name = socket.gethostname() if address.is_unspecified else f"[{host}]" if ":" in host else host
        self.desk, self.is_local, self._listener = desk, address.is_loopback, listener
        self.address = f"http://{name}:{port}/?key={key}"
        guard = Guard(board_app(desk), key, [name, *["localhost"] * self.is_local], port)
        quiet = {"log_level": "warning", "access_log": False, "server_header": False}
        super().__init__(uvicorn.Config(guard, lifespan="off", ws="none", proxy_headers=False, **quiet))

    def serve_until_stopped(self) -> None:
        self.run([self._listener])

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self.desk.stop()  # The server waits for the request that a search answers.
        super().handle_exit(sig, frame)


@contextmanager
def open_board(settings: Settings, host: str = "127.0.0.1", port: int = 0) -> Iterator[Server]:
    """It listens from here on. A warehouse has one draft, and so one board."""
    find_run(settings.db)
    pending = WarehousePaths(settings.db).pending
    pending.mkdir(exist_ok=True)
    with ExitStack() as stack:
        try:
            stack.enter_context(FileLock(pending / "board.lock", timeout=0))
        except Timeout:
            raise InputError(f"A board is open on {settings.db} already. Use its address, or stop it first.") from None
        listener = stack.enter_context(_listening(host, port))
        yield Server(stack.enter_context(closing(Desk(settings))), listener, host)


def _listening(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError(
            f"The board cannot listen on {host}: {error.strerror}. Give another --host or --port."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # Or each answer's body waits 40 ms for its head's.
    return listener
