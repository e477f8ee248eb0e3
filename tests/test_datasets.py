import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pooch
import pytest

from udyn import datasets


class Flaky(SimpleHTTPRequestHandler):
    "Answers with each of `faults` in turn, and then properly."

    faults = []

    def do_GET(self):
        fault = self.faults.pop(0) if self.faults else None
        if fault is None:
            super().do_GET()
        elif fault == "cut off":
            self.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Length: 5\r\n\r\nri")
        elif fault != "hang up":
            self.send_error(fault)


@pytest.fixture
def source(tmp_path, monkeypatch):
    "A folder that a local server publishes in place of the public source."
    (tmp_path / "public").mkdir()
    server = HTTPServer(("127.0.0.1", 0), partial(Flaky, directory=tmp_path))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    monkeypatch.delenv("UDYN_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(pooch, "os_cache", lambda name: tmp_path / "cache")
    monkeypatch.setattr(datasets, "_PAUSES", (0, 0, 0))
    monkeypatch.setattr(Flaky, "faults", [])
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


def test_passing_errors_are_tried_again(source):
    source.write_text("right")
    Flaky.faults += [503, "hang up", "cut off"]
    assert datasets._fetch(source.name).read_text() == "right" and not Flaky.faults


def test_a_missing_file_is_asked_for_once(source):
    Flaky.faults += [404, 503]
    with pytest.raises(FileNotFoundError):
        datasets._fetch(source.name)
    assert Flaky.faults == [503]


def test_the_users_own_copy_is_checked(source, monkeypatch):
    monkeypatch.setenv("UDYN_DATA", str(source.parent))
    source.write_text("right")
    assert datasets._fetch(source.name) == source
    source.write_text("rig")
    with pytest.raises(ValueError, match="a b.csv is cut off"):
        datasets._fetch(source.name)
