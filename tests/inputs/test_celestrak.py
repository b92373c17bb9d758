import json
import math
import os
import ssl
import threading
import time
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import trustme
from sgp4.api import Satrec
from sgp4.io import verify_checksum

from tarvos3d import InputError, read_elements
from tarvos3d.inputs.celestrak import download, renew, stored_path
from tarvos3d.inputs.stored import stored_catalogue
from tests.support.element_files import FIELDS, NAMES, omm_files
from tests.support.terminal import tarvos3d

GOOD = omm_files()["json"].encode()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.server.answer is None:  # hang, until the client gives up
            self.rfile.read()
            return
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


@pytest.mark.parametrize("wanted", ["", "../settings", "a&FORMAT=x", "sup:", "CATNR=x", "٣"])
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


SUPPLEMENTAL = "/supplemental/sup-gp.php"


@pytest.mark.parametrize(
    ("wanted", "path"),
    [
        ("2024-001", "/gp.php?INTDES=2024-001"),
        ("2024-001a", "/gp.php?INTDES=2024-001"),
        ("24001A", "/gp.php?INTDES=2024-001"),
        ("A0123", "/gp.php?CATNR=100123"),
        ("Hubble", "/gp.php?CATNR=20580"),
        ("hubble space telescope", "/gp.php?CATNR=20580"),
        ("tiangong", "/gp.php?CATNR=48274"),
        ("ISS", "/gp.php?CATNR=25544"),
        ("name:hubble", "/gp.php?NAME=HUBBLE"),
        ("hst", "/gp.php?NAME=HST"),
        ("Starlink-1007", "/gp.php?NAME=STARLINK-1007"),
        ("SL-16 R/B", "/gp.php?NAME=SL-16%20R%2FB"),
        ("AT&T #1", "/gp.php?NAME=AT%26T%20%231"),
        ("name:starlink", "/gp.php?NAME=STARLINK"),
        ("iridium-NEXT", "/gp.php?GROUP=iridium-next"),
        ("cosmos-2251-debris", "/gp.php?GROUP=cosmos-2251-debris"),
        ("group:brand-new", "/gp.php?GROUP=brand-new"),
        ("gpz-plus", "/gp.php?SPECIAL=GPZ-PLUS"),
        ("sup:starlink", f"{SUPPLEMENTAL}?FILE=starlink"),
        ("supplemental/iss", f"{SUPPLEMENTAL}?FILE=iss"),
        ("starlink-g4-22", f"{SUPPLEMENTAL}?FILE=starlink-g4-22"),
        ("SOURCE=SpaceX-E", f"{SUPPLEMENTAL}?SOURCE=SpaceX-E"),
        ("sup:25544", f"{SUPPLEMENTAL}?CATNR=25544"),
    ],
)
def test_each_kind_of_request_has_its_query(service, home, wanted, path):
    file = download(wanted)
    assert service.requests == [f"{path}&FORMAT=JSON"]
    assert file == stored_path(wanted) and file.parent == stored_path("visual").parent


def test_a_supplemental_set_is_kept_apart_from_the_group():
    assert stored_path("sup:starlink") != stored_path("starlink")


def test_a_designator_gives_its_own_piece_of_the_launch(service):
    launch = [one | {"OBJECT_ID": f"2024-001{piece}"} for one, piece in zip(FIELDS, ["A", "AB", "C"], strict=True)]
    service.answer = 200, omm_files(launch)["json"].encode(), {}
    assert [orbit.name for orbit in read_elements(download("2024-001A"))] == NAMES[:1]
    assert [orbit.name for orbit in read_elements(download("2024-001C"))] == NAMES[2:]
    with pytest.raises(InputError, match="no current elements of 2024-001D"):
        download("2024-001D")
    assert len(service.requests) == 1


@pytest.mark.parametrize(
    ("status", "body"),
    [
        (403, b"<html><head><title>x</title></head><body><p>Your address is\n<b>on hold</b>\x1b</p></body></html>"),
        (429, b"Your address is on hold"),
        (503, b"Your address is on hold"),
        (200, b"Your address is on hold: blocked for excessive downloads."),
    ],
)
def test_a_block_is_explained_and_stops_every_query(service, home, status, body):
    service.answer = status, body, {}
    for wanted in ("visual", "stations", "25544", "sup:starlink"):
        result = tarvos3d("download", wanted)
        assert result.code == 2 and 'It says: "Your address is on hold' in result.err and "\x1b" not in result.err
    assert len(service.requests) == 1
    service.answer = 200, GOOD, {}
    let_hours_pass(home, 2.1)
    assert download("stations").read_bytes() == GOOD


def not_updated(hours_ago):
    last = datetime.fromtimestamp(time.time() - hours_ago * 3600, UTC)
    return f"GP data has not updated since your last successful\ndownload of GROUP=geo at {last:%Y-%m-%d %H:%M:%S} UTC."


@pytest.mark.parametrize(
    ("status", "text"),
    [(403, not_updated(1)), (200, not_updated(1)), (404, "No GP data found"), (200, "Invalid query: GROUP not found")],
    ids=["403", "200", "404", "invalid"],
)
def test_an_answer_about_one_query_leaves_the_others_free(service, status, text):
    service.answer = status, text.encode(), {}
    with pytest.raises(InputError, match=text[:16]):
        download("geo")
    service.answer = 200, GOOD, {}
    assert download("stations").read_bytes() == GOOD


@pytest.mark.parametrize("status", [200, 403])
def test_a_copy_that_has_not_been_updated_counts_as_current(service, home, status, notices):
    download("geo")
    let_hours_pass(home, 3)
    service.answer = status, not_updated(3).encode(), {}
    renew("geo")
    assert download("geo").read_bytes() == GOOD
    assert len(service.requests) == 2 and "has not updated" in notices[0]


def test_an_old_copy_is_not_current_because_another_program_has_downloaded(service, home, notices):
    download("geo")
    let_hours_pass(home, 240)
    service.answer = 403, not_updated(1).encode(), {}
    download("geo")
    assert "The copy from 10 days ago is used" in notices[0]


def test_bright_joins_its_groups(service):
    assert tarvos3d("download", "bright", "--format", "json").json["satellites"] == 3
    assert service.requests == [f"/gp.php?GROUP={name}&FORMAT=JSON" for name in ("visual", "stations", "last-30-days")]


@pytest.mark.parametrize(
    ("suffix", "mark"), [("tle", "\n1 70002U 24001A"), ("csv", "OBJECT_NAME,"), ("xml", "<omm"), ("kvn", "EPOCH = ")]
)
def test_the_copy_has_the_format_that_its_name_asks_for(service, tmp_path, suffix, mark):
    file = tmp_path / f"own.{suffix}"
    assert tarvos3d("download", "visual", "-o", file).code == 0
    assert mark in file.read_text()
    assert [orbit.name for orbit in read_elements(file)] == NAMES


def test_a_python_without_certificates_trusts_the_bundled_ones_and_no_others(tmp_path, monkeypatch):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "bundle.pem")
    for variable in ("SSL_CERT_FILE", "SSL_CERT_DIR"):
        monkeypatch.setenv(variable, str(tmp_path / "none"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        server.requests, server.answer = [], (200, GOOD, {"Content-Length": len(GOOD)})
        monkeypatch.setenv("TARVOS3D_CELESTRAK_URL", f"https://127.0.0.1:{server.server_port}/gp.php")
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            with pytest.raises(InputError, match="certificate is not trusted"):
                download("visual")
            monkeypatch.setattr("certifi.where", lambda: str(tmp_path / "bundle.pem"))
            assert download("visual").read_bytes() == GOOD
        finally:
            server.shutdown()


def serve(service, **changes):
    service.answer = 200, omm_files([FIELDS[0] | changes])["json"].encode(), {}


def test_hubble_is_the_telescope_and_a_namesake_is_remarked_on(service):
    asked = "passes", "--satellite", "hubble", "--site", "20,10,0", "--start", FIELDS[0]["EPOCH"] + "Z"
    serve(service, OBJECT_NAME="HUBBLE 7")
    download("name:hubble")
    assert "usually means satellite 20580" in tarvos3d(*asked).err
    serve(service, OBJECT_NAME="HST", NORAD_CAT_ID=20580)
    download("hubble")
    result = tarvos3d(*asked, "--format", "json")
    assert {found["norad_id"] for found in result.json["passes"]} == {20580}
    assert "usually" not in result.err


def test_a_server_that_hangs_is_left_alone_for_an_hour(service, home, monkeypatch, notices):
    download("geo")
    let_hours_pass(home, 48)
    monkeypatch.setattr("tarvos3d.inputs.celestrak._HANG_S", 0.1)
    service.answer = None
    with monkeypatch.context() as impatient:
        impatient.setattr("tarvos3d.inputs.celestrak_request._TIMEOUT_S", 0.2)
        assert len(stored_catalogue("geo", may_renew=True).orbits) == 3
    serve(service)
    let_hours_pass(home, 0.9)
    assert len(stored_catalogue("geo", may_renew=True).orbits) == 3
    assert "did not answer" in notices[-1]
    let_hours_pass(home, 0.2)
    assert len(stored_catalogue("geo", may_renew=True).orbits) == 1


def test_a_download_that_is_asked_for_tries_at_once_and_ends_the_pause(service, home, monkeypatch):
    monkeypatch.setattr("tarvos3d.inputs.celestrak._HANG_S", 0)
    service.answer = CUTS["hung up"]
    with pytest.raises(InputError):
        download("geo")
    serve(service)
    download("geo")
    stored_catalogue("visual", may_renew=True)
    assert len(service.requests) == 3


@pytest.mark.parametrize("wanted", ["70001", "bright"])
@pytest.mark.parametrize(("dot", "ddot", "revolution"), [(0.00016717, 0, 56353), (-2.18e-6, -1.1606e-5, 123_456)])
def test_a_copy_keeps_what_sgp4_does_not_use(service, tmp_path, wanted, dot, ddot, revolution):
    kept = {"MEAN_MOTION_DOT": dot, "MEAN_MOTION_DDOT": ddot, "REV_AT_EPOCH": revolution, "ELEMENT_SET_NO": 292}
    serve(service, **kept)
    for name in ("own.tle", "own.json", "own.kvn"):
        assert tarvos3d("download", wanted, "-o", tmp_path / name).code == 0
    _, first, second = (tmp_path / "own.tle").read_text().splitlines()
    verify_checksum(first, second)
    record = Satrec.twoline2rv(first, second)
    assert (len(first), len(second), record.revnum, record.elnum) == (69, 69, revolution % 100_000, 292)
    assert (record.ndot * 1440**2 / math.tau, record.nddot * 1440**3 / math.tau) == pytest.approx((dot, ddot))
    assert kept.items() <= json.loads((tmp_path / "own.json").read_text())[0].items()
    assert f"REV_AT_EPOCH = {revolution}" in (tmp_path / "own.kvn").read_text()
