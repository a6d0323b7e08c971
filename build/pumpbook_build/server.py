"""Serves a site from memory on loopback, behaving as a static host does."""

import contextlib
import mimetypes
import os
from collections.abc import Mapping
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import PurePosixPath
from urllib.parse import unquote

from pumpbook_build.errors import BuildError
from pumpbook_build.wheels import WHEEL_FOLDER

# Stated here because the system's table may be wrong, and browsers insist on these.
CONTENT_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".mjs": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
}


def content_type(name: str) -> str:
    known = CONTENT_TYPES.get(PurePosixPath(name).suffix)
    return known or mimetypes.guess_type(name)[0] or "application/octet-stream"


class SiteServer(ThreadingHTTPServer):
    """Serves `files`, which may be replaced at any time, under `prefix`. Port 0 is any port."""

    allow_reuse_address = os.name != "nt"  # on Windows it would allow a port that is in use
    request_queue_size = 64

    def __init__(self, port: int, prefix: str = "/") -> None:
        self.files: Mapping[str, bytes] = {}
        self.prefix = prefix
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except (OSError, OverflowError) as error:
            reason = getattr(error, "strerror", "no such port")
            raise BuildError(
                f"Cannot listen on port {port} ({reason}). Choose another with --port."
            ) from error

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_port}{self.prefix}"


class _Handler(BaseHTTPRequestHandler):
    server: SiteServer

    def do_GET(self) -> None:
        files, prefix = self.server.files, self.server.prefix
        address, mark, query = self.path.partition("?")
        path = unquote(address)
        name = (f"{path}index.html" if path.endswith("/") else path).removeprefix(prefix)
        if name in files:
            self._send(HTTPStatus.OK, files[name], {"Content-Type": content_type(name)})
        elif f"{path}/index.html".removeprefix(prefix) in files:
            self._send(HTTPStatus.FOUND, b"", {"Location": f"{address}/{mark}{query}"})
        else:
            page = files.get("404.html", b"Not found")
            self._send(HTTPStatus.NOT_FOUND, page, {"Content-Type": CONTENT_TYPES[".html"]})

    def do_HEAD(self) -> None:
        self.do_GET()

    def _send(self, status: HTTPStatus, body: bytes, headers: dict[str, str]) -> None:
        self.send_response(status)
        standard = {"Content-Length": str(len(body)), "Cache-Control": "no-cache"}
        if self.path.startswith(self.server.prefix + WHEEL_FOLDER):
            standard["Access-Control-Allow-Origin"] = "*"  # for micropip on another site's page
        for name, value in (standard | headers).items():
            self.send_header(name, value)
        with contextlib.suppress(ConnectionError):  # a browser may leave mid-download
            self.end_headers()
            if self.command == "GET":
                self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        """Keeps the terminal for the build's progress and the address."""
