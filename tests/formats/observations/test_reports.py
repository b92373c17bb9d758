"""UK and RDE reports and TDM, against values worked out by hand from the formats' descriptions."""

from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tarvos3d import InputError, Site
from tarvos3d.formats.observations.file import parse_observations
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.observations.station_reports import designator_of
from tarvos3d.inputs.satellites import observations_numbered
from tests.support.satellites import ALPS

THERE = Site(52, -2, 70)
OPTIONS = ReadOptions(site=ALPS, stations={1234: THERE})
TIME = datetime(2024, 3, 10, 20, 15, 30, 250_000, UTC)
UK_START = "98067011234240310201530" + "25  " + "02   " + "1"
UK = UK_START + "2" + "103030  " + "-12150  " + " 150" + "5"
RDE = "1234 2403 0.211 1205\n10\n9806701 201530.25 103018-121500 3.1 3.1 0 S\n999\n"
TDM = """CCSDS_TDM_VERS = 2.0
META_START
TIME_SYSTEM = UTC
PARTICIPANT_1 = 1234
PARTICIPANT_2 = 1998-067A
PATH = 2,1
ANGLE_TYPE = RADEC
REFERENCE_FRAME = EME2000
META_STOP
DATA_START
ANGLE_1 = 2024-03-10T20:15:30.25 157.575
RANGE = 2024-03-10T20:15:30.25 900
ANGLE_2 = 2024-03-10T20:15:30.25 -12.25
DATA_STOP
"""
XML = """<?xml version="1.0"?><tdm id="CCSDS_TDM_VERS" version="2.0"><body><segment><metadata>
<TIME_SYSTEM>UTC</TIME_SYSTEM><PARTICIPANT_1>98067A</PARTICIPANT_1><PARTICIPANT_2>1234</PARTICIPANT_2><PATH>1,2</PATH>
<ANGLE_TYPE>RADEC</ANGLE_TYPE><REFERENCE_FRAME>ICRF</REFERENCE_FRAME></metadata><data>
<observation><EPOCH>2024-070T20:15:30.25Z</EPOCH><ANGLE_1 units="deg">157.575</ANGLE_1></observation>
<observation><EPOCH>2024-070T20:15:30.25Z</EPOCH><ANGLE_2>-12.25</ANGLE_2></observation></data></segment></body></tdm>
"""
SAME_POINT = {
    "uk minutes": UK,
    "uk seconds": UK_START + "1" + "10301800" + "-1215000" + " 900" + "5",
    "uk degrees": UK_START + "3" + "10303000" + "-1225000" + "0025" + "5",
    "uk in a mail": f"Clear at last.\n> {UK}             +60+70     R\nRegards",
    "rde": RDE,
    "rde in a mail": "".join(f"> {line}\r\n" for line in RDE.split("\n")),
    "tdm": TDM,
    "tdm xml": XML,
    "tdm gps time": TDM.replace("UTC", "GPS").replace("30.25", "48.25"),
    "tdm uncorrected": TDM.replace("157.575", "157.5").replace(
        "META_STOP", "CORRECTION_ANGLE_1 = 0.075\nCORRECTIONS_APPLIED = NO\nMETA_STOP"
    ),
}


def read(text, options=OPTIONS):
    return parse_observations(text.encode(), "report", options)


@pytest.mark.parametrize("form", SAME_POINT)
def test_every_form_gives_the_same_point(form, notices):
    (one,) = read(SAME_POINT[form])
    assert (one.time, one.site, one.designator) == (TIME, THERE, "1998-067A")
    assert (one.ra_deg, one.dec_deg) == pytest.approx((157.575, -12.25), abs=1e-9)
    if form.startswith("uk"):
        assert (one.sigma_deg, one.sigma_s) == pytest.approx((0.025, 0.2))
    assert not notices


@pytest.mark.parametrize("text", [UK[:-1] + "4", RDE.replace("1205", "1204")])
def test_the_equinox_of_1950_is_precessed(text):
    """By 50 years of 3.07 s + 1.34 s sin(RA) tan(Dec) and of 20″ cos(RA)."""
    (one,) = read(text)
    assert (one.ra_deg, one.dec_deg) == pytest.approx((157.575 + 0.617, -12.25 - 0.258), abs=0.003)


def test_altitudes_and_azimuths():
    uk = UK_START + "6" + "15757500" + "+4000000" + "0025"
    tdm = TDM.replace("RADEC", "AZEL").replace("-12.25", "40")
    iod = "25544 98 067A   1234 G 20240310201530250 27 65 1575750+400000 37"
    assert len({(round(one.ra_deg, 6), round(one.dec_deg, 6)) for text in (uk, tdm, iod) for one in read(text)}) == 1


@pytest.mark.parametrize(
    ("code", "designator"),
    [("0502409", "2005-024J"), ("5700124", "1957-001Z"), ("9902525", "1999-025AA"), ("99025DK", "1999-025DK")],
)
def test_pieces_are_lettered_without_i_and_o(code, designator):
    assert designator_of(code) == designator


def test_one_satellite_is_picked_by_its_designator():
    both = read(f"{UK}\n{UK.replace('9806701', '0502402')}")
    assert observations_numbered(both, "05024B") == both[1:]


@pytest.mark.parametrize(
    "text",
    [f"{UK}\n{UK[:20] + UK[21:]}", f"{UK}\n{UK.replace('240310', '240230')}", RDE.replace("999", "01\n" + RDE[24:])],
    ids=["slipped", "no such day", "the month is over"],
)
def test_a_doubtful_line_is_named_and_left_out(text, notices):
    assert [one.time for one in read(text)] == [TIME]
    assert notices and all("left out" in notice and "line" in notice for notice in notices)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (UK[:-1], "equinox"),
        (UK_START + "7" + UK[34:], "position code"),
        (RDE[21:], "no sure date"),
        (TDM.replace("EME2000", "ITRF"), "REFERENCE_FRAME"),
        (TDM.replace("TIME_SYSTEM = UTC", ""), "TIME_SYSTEM .* missing"),
        (TDM.replace("ANGLE_2", "MAG"), "one ANGLE_1 and one ANGLE_2"),
        (TDM.replace("ANGLE_1", "RANGE").replace("ANGLE_2", "MAG"), "no angles"),
        (TDM.replace("1234", "A") + TDM.replace("1234", "B"), "several stations"),
        ("<!DOCTYPE tdm>" + XML, "entities"),
    ],
)
def test_what_would_be_a_guess_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    st.sampled_from(list(SAME_POINT.values())),
    st.integers(0, 600),
    st.integers(0, 3),
    st.text("09 -.A<\n٣", max_size=3),
)
def test_damage_ends_in_a_message(text, place, lost, added):
    place %= len(text)
    try:
        assert read(text[:place] + added + text[place + lost :])
    except InputError as error:
        assert str(error).endswith(".")
