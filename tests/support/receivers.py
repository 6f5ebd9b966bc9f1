"""Loopback stand-ins for what a notification is sent to."""

import json
import threading
from contextlib import contextmanager
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, HTTPServer
from socketserver import StreamRequestHandler, TCPServer


class _Webhook(BaseHTTPRequestHandler):
    """Keeps the JSON. A path that begins with /gone is refused, and echoed as careless servers do. /slow never ends."""

    def do_POST(self):
        if self.path.startswith("/slow"):
            self.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
            while not self.server.is_closing.wait(0.02):
                self.wfile.write(b".")
            return
        self.server.received.append(json.loads(self.rfile.read(int(self.headers["Content-Length"])) or "null"))
        self.send_response(410 if self.path.startswith("/gone") else 200)
        self.end_headers()
        self.wfile.write(f"No hook at {self.path}".encode())

    def log_message(self, *_):
        pass


class _Mailbox(StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for command in self.rfile:
            if command.upper().startswith(b"RCPT TO:<GONE"):
                self.wfile.write(b"550 no such user\r\n")
                continue
            if command.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                text = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.received.append(message_from_bytes(text, policy=policy.default))
            self.wfile.write(b"221 bye\r\n" if command.upper().startswith(b"QUIT") else b"250 ok\r\n")


@contextmanager
def _serving(server):
    server.received, server.port, server.is_closing = [], server.server_address[1], threading.Event()
    with server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.is_closing.set()
            server.shutdown()


def webhook_receiver():
    return _serving(HTTPServer(("127.0.0.1", 0), _Webhook))


def mail_receiver():
    return _serving(TCPServer(("127.0.0.1", 0), _Mailbox))
