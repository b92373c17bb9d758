import os
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tarvos3d import InputError, read_elements
from tarvos3d.inputs.celestrak import download
from tests.support.element_files import FIELDS, NAMES, omm_files
from tests.support.terminal import tarvos3d

GOOD = omm_files()["json"].encode()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        status, body, headers = self.server.answer
        if status:
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def service(monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.answer = [], (200, GOOD, {})
        monkeypatch.setenv("TARVOS3D_CELESTRAK_URL", f"http://127.0.0.1:{server.server_port}/gp.php")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def let_hours_pass(folder, hours):
    for path in folder.rglob("*.*"):
        os.utime(path, (time.time(), path.stat().st_mtime - hours * 3600))


def test_the_documented_queries(service):
    assert [orbit.name for orbit in read_elements(download("Stations"))] == NAMES
    download("025544")
    assert service.requests == ["/gp.php?GROUP=stations&FORMAT=JSON", "/gp.php?CATNR=25544&FORMAT=JSON"]


def test_one_request_in_two_hours(service, home):
    download("visual")
    service.answer = 200, omm_files(FIELDS[:1])["json"].encode(), {}
    let_hours_pass(home, 1.9)
    assert (len(read_elements(download("visual"))), len(service.requests)) == (3, 1)
    let_hours_pass(home, 0.2)
    assert (len(read_elements(download("visual"))), len(service.requests)) == (1, 2)


REFUSALS = {
    "403": (403, b"Forbidden", {}),
    "500": (500, b"", {}),
    "redirect": (301, b"", {"Location": "/elsewhere"}),
    "page": (200, b"<html>Blocked</html>", {}),
    "words": (200, b"No GP data found", {}),
    "no entries": (200, b"[]", {}),
    "bytes": (200, bytes(range(256)), {}),
}
CUTS = {
    "cut": (200, GOOD[:-400], {"Content-Length": len(GOOD)}),
    "cut between entries": (200, GOOD[: GOOD.rindex(b",\n")], {}),
    "empty": (200, b"", {}),
    "hung up": (None, b"", {}),
}


@pytest.mark.parametrize("kind", REFUSALS | CUTS)
def test_a_bad_answer_never_replaces_a_good_file(service, home, kind, notices):
    download("visual")
    let_hours_pass(home, 3)
    service.answer = (REFUSALS | CUTS)[kind]
    assert download("visual").read_bytes() == GOOD
    assert "The copy from 3.0 h ago is used" in notices[0]


@pytest.mark.parametrize("kind", REFUSALS)
def test_no_retry_after_a_refusal(service, home, kind):
    service.answer = REFUSALS[kind]
    for _ in range(2):
        with pytest.raises(InputError, match="CelesTrak"):
            download("visual")
    assert len(service.requests) == 1
    service.answer = 200, GOOD, {}
    let_hours_pass(home, 2.1)
    assert download("visual").read_bytes() == GOOD


@pytest.mark.parametrize("wanted", ["", "../settings", "a&FORMAT=x", "two words", "٣"])
def test_other_text_never_reaches_the_url(service, wanted):
    with pytest.raises(InputError, match="no group"):
        download(wanted)
    assert service.requests == []


def test_the_command_copies_the_file(service, tmp_path):
    assert tarvos3d("download", "visual", "-o", tmp_path / "own.json", "--format", "json").json["satellites"] == 3
    assert (tmp_path / "own.json").read_bytes() == GOOD


def test_offline_it_says_so():
    result = tarvos3d("download", "visual")
    assert result.code == 2 and "Check the connection" in result.err
