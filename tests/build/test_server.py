from contextlib import closing
from http.client import HTTPConnection

import pytest

from pumpbook_build.commands import serve
from pumpbook_build.errors import BuildError
from support.browser import serving

FILES = {"index.html": b"home", "water/index.html": b"water", "404.html": b"lost"}


@pytest.fixture(scope="module")
def server():
    with serving(FILES | {"a.wasm": b"", "a.mjs": b"", "a.pack": b""}, "/book/") as server:
        yield server


def get(server, path):
    with closing(HTTPConnection(*server.server_address)) as connection:
        connection.request("GET", path)
        response = connection.getresponse()
        return response.status, response.read(), response.headers


@pytest.mark.parametrize(
    ("path", "status", "body"),
    [
        ("/book/", 200, b"home"),
        ("/book/water/?a=1", 200, b"water"),
        ("/book/wine/", 404, b"lost"),
        ("/water/", 404, b"lost"),
    ],
)
def test_pages(server, path, status, body):
    assert get(server, path)[:2] == (status, body)


@pytest.mark.parametrize(("path", "to"), [("/book/water?a", "/book/water/?a"), ("/book", "/book/")])
def test_a_folder_gains_its_slash(server, path, to):
    assert get(server, path)[2]["Location"] == to


@pytest.mark.parametrize(
    ("name", "kind"),
    [("a.wasm", "application/wasm"), ("a.mjs", "text/javascript"), ("a.pack", "application/")],
)
def test_content_types(server, name, kind):
    assert get(server, f"/book/{name}")[2]["Content-Type"].startswith(kind)


def test_only_loopback_is_served(server):
    assert server.server_address[0] == "127.0.0.1"


def test_a_port_in_use_or_impossible_is_refused(server):
    for port in (server.server_port, 70000):
        with pytest.raises(BuildError, match=f"port {port}.*--port"):
            serve(port)


def test_other_sites_may_read_the_wheels_and_nothing_else():
    with serving(FILES | {"wheels/a.whl": b""}, "/book/") as server:
        assert get(server, "/book/wheels/a.whl")[2]["Access-Control-Allow-Origin"] == "*"
        assert "Access-Control-Allow-Origin" not in get(server, "/book/water/")[2]
