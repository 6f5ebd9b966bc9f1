"""Lets in only the browser that was given the board's address, and only the board's own page change anything."""

import secrets
from collections.abc import Collection

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HEADERS = {
    "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "cross-origin-resource-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp, key: str, hosts: Collection[str], port: int) -> None:
        self._app, self._key = app, key
        self._hosts = {f"{host}:{port}".removesuffix(":80").lower() for host in hosts}
        self._cookie = f"wireplan-board-{port}"  # A browser gives a host's cookies to all of its ports.

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = HTTPConnection(scope)
        refusal = self._refusal(request)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in HEADERS.items():
                    headers.setdefault(name, value)
                if not refusal and self._is_key(request.query_params.get("key")):
                    headers.append("set-cookie", f"{self._cookie}={self._key}; HttpOnly; SameSite=Strict; Path=/")
            await send(message)

        await (PlainTextResponse(refusal, 403) if refusal else self._app)(scope, receive, send_with_headers)

    def _refusal(self, request: HTTPConnection) -> str | None:
        host = request.headers.get("host", "").lower()
        if host not in self._hosts:
            return "The board answers only under its own host name. Open the address that `wireplan board` printed."
        if not (self._is_key(request.query_params.get("key")) or self._is_key(request.cookies.get(self._cookie))):
            return "The key is missing or out of date. Open the address that `wireplan board` printed."
        own = f"http://{host}"
        is_own = request.headers.get("origin", own) == own
        is_own &= request.headers.get("sec-fetch-site", "same-origin") == "same-origin"
        if request.scope["method"] not in ("GET", "HEAD") and not is_own:
            return "The board takes changes only from its own page."
        return None

    def _is_key(self, given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(errors="replace"), self._key.encode())
