"""Serves the page and its requests, to this machine alone and only with a secret token."""

from __future__ import annotations

import json
import secrets
import sys
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from typing import Any
from urllib.parse import parse_qs

from ...errors import MorfcatError
from ..browser.assembly import assembled
from .answers import ChangedError
from .lesson import Lesson

LARGEST_REQUEST = 16_384
"""Bytes of a body. The longest word with all its cuts takes a few thousand."""
_REQUESTS = (
    *("/status", "/view", "/relatives", "/answer", "/skip", "/undo"),
    *("/restore", "/forget", "/save", "/finish"),
)


class Server(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, lesson: Lesson) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.lesson, self.token, port = lesson, secrets.token_urlsafe(24), self.server_address[1]
        self.hosts = (f"127.0.0.1:{port}", f"localhost:{port}")
        self.address = f"http://{self.hosts[0]}/?token={self.token}"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # as when a tab is closed
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 30

    def do_GET(self) -> None:
        if self._is_admitted(("/",)):
            page = assembled(__package__, ["status.js", "page.js"], nonce=self.server.token)
            self._send(HTTPStatus.OK, "text/html", page)

    def do_POST(self) -> None:
        if not self._is_admitted(_REQUESTS):
            return
        method = getattr(self.server.lesson, self.path.partition("?")[0].removeprefix("/"))
        try:
            result = method(**json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        except ChangedError as error:
            self._refuse(HTTPStatus.CONFLICT, str(error))
        except MorfcatError as error:
            self._refuse(HTTPStatus.UNPROCESSABLE_ENTITY, str(error))
        except (ValueError, TypeError, RecursionError):
            self._refuse(HTTPStatus.BAD_REQUEST, "this is not a request that the page makes.")
        except OSError as error:
            self._refuse(HTTPStatus.INSUFFICIENT_STORAGE, f"{error}. Is the disk full?")
        else:
            self._send(HTTPStatus.OK, "application/json", json.dumps(result))
            if method == self.server.lesson.finish:
                self.server.shutdown()

    def _is_admitted(self, paths: tuple[str, ...]) -> bool:
        path, _, query = self.path.partition("?")
        token = parse_qs(query).get("token", [""])[0]
        size = self.headers.get("Content-Length", "0" * (self.command == "GET"))
        # Another site can point its own name at this address, but the Host then gives it away.
        if self.headers["Host"] not in self.server.hosts:
            self._refuse(HTTPStatus.FORBIDDEN, "this page is served to its own machine only.")
        elif not secrets.compare_digest(token.encode(), self.server.token.encode()):
            self._refuse(HTTPStatus.FORBIDDEN, "open the address that morfcat-teach printed.")
        elif path not in paths:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page.")
        elif not size.isdecimal():
            self._refuse(HTTPStatus.LENGTH_REQUIRED, "a request must state its length.")
        elif float(size) > LARGEST_REQUEST:
            message = f"a request may hold {LARGEST_REQUEST:,} bytes at most."
            self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, message)
        else:
            return True
        return False

    def _refuse(self, status: HTTPStatus, message: str) -> None:
        self._send(status, "text/plain", message)

    def _send(self, status: HTTPStatus, kind: str, text: str) -> None:
        body = text.encode("utf-8", "replace")
        own = f"'nonce-{self.server.token}'" if kind == "text/html" else "'none'"
        self.send_response(status)
        for name, value in {
            "Content-Type": f"{kind}; charset=utf-8",
            "Content-Length": str(len(body)),
            "Content-Security-Policy": f"default-src 'none'; script-src {own}; style-src {own}; "
            "connect-src 'self'; frame-ancestors 'none'",
            "Cache-Control": "no-store",
            "Referrer-Policy": "no-referrer",
            "X-Content-Type-Options": "nosniff",
        }.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_: Any) -> None:
        """Say nothing: the lines would show the token."""
