import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pooch
import pytest

from udyn import datasets


@pytest.fixture
def source(tmp_path, monkeypatch):
    "A folder that a local server publishes in place of the public source."
    (tmp_path / "public").mkdir()
    server = HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    monkeypatch.delenv("UDYN_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(pooch, "os_cache", lambda name: tmp_path / "cache")
    monkeypatch.setattr(datasets, "_GITHUB", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setitem(datasets._FILES, "a b.csv", ("public", hashlib.sha256(b"right").hexdigest()))
    yield tmp_path / "public" / "a b.csv"
    server.shutdown()
    server.server_close()


def test_a_file_is_fetched_once_and_then_cached(source):
    source.write_text("right")
    datasets._fetch(source.name)
    source.unlink()
    assert datasets._fetch(source.name).read_text() == "right"


@pytest.mark.parametrize("content", [None, "tampered"])
def test_a_failed_fetch_says_where_to_put_the_file(source, content):
    if content:
        source.write_text(content)
    with pytest.raises(FileNotFoundError, match="put it in .*cache.*UDYN_DATA"):
        datasets._fetch(source.name)
