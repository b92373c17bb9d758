from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tarvos3d import InputError, Sighting, fit_sightings, parse_sighting, read_observations
from tarvos3d.formats.sentences.writing import sighting_text
from tarvos3d.measurements.sighting import going_between
from tarvos3d.sky.frames import angle_deg, unit_vector
from tests.support.satellites import ALPS

ZURICH = ZoneInfo("Europe/Zurich")
WHEN, TIME = "2021-09-18T18:55:20Z", datetime(2021, 9, 18, 18, 55, 20, tzinfo=UTC)
MEANINGS = {
    "57.4,148.4": {"alt_deg": 57.4, "az_deg": 148.4, "is_precise": True},
    "57,148.4": {"is_precise": True},
    "57,148": {"by_eye": False, "is_precise": False},
    "55,150": {"by_eye": True},
    "55,SSE,left": {"az_deg": 157.5, "going_deg": 270, "by_eye": True, "is_top": True},
    "half way up in the south-east, going left": {"alt_deg": 45, "az_deg": 135, "going_deg": 270},
    "north-north-west, 3 fists, left to right": {"alt_deg": 30, "az_deg": 337.5, "going_deg": 90},
    "overhead, towards the north-east": {"alt_deg": 90, "heading_deg": 45, "is_top": True},
    "straight up, west to east": {"alt_deg": 90, "heading_deg": 90},
    "high, S, from the south-west to the south-east": {"heading_deg": 90},
    "high, N, going from NE to NW": {"heading_deg": 270},
    "two fists above the horizon in the SW, R, no blinking": {"alt_deg": 20, "az_deg": 225, "going_deg": 90},
    "quite low, west": {"alt_deg": 20, "az_deg": 270},
    "a bit below Capella": {"beside": "Capella", "offset_deg": 3},
    "low, W, E": {"heading_deg": 90, "is_top": False},
    "low, W, N": {"heading_deg": 0, "is_top": True},
    "low in the west, rising, faint": {"going_deg": 0, "is_top": False, "magnitude": 4},
    "next to vega, going up and left": {"beside": "Vega", "going_deg": 315, "is_top": False},
    "3° left of the Moon, top": {"beside": "Moon", "offset_deg": 3, "offset_towards_deg": 270, "is_top": True},
    "near Jupiter, a row of lights": {"beside": "Jupiter", "train": True},
    "high, S, a fist in 12 s": {"crossing_deg": 10, "crossing_s": 12},
    "high, S, crossed the sky in 3 min 20 s": {"crossing_deg": None, "crossing_s": 200},
    "45±3, 135±5, going 250±5, not the top": {"alt_doubt_deg": 3, "going_deg": 250, "is_top": False},
}


@pytest.mark.parametrize("text", MEANINGS)
def test_what_a_line_means_and_that_it_is_written_back(text):
    sighting = parse_sighting(f"{WHEN},{text}")
    assert {name: getattr(sighting, name) for name in MEANINGS[text]} == MEANINGS[text]
    assert parse_sighting(sighting_text(sighting, ZURICH), ZURICH) == sighting


@pytest.mark.parametrize(
    ("text", "doubt_s"),
    [
        ("2021-09-18 20:55:00", 0),
        ("2021-09-18T20:55:00+02:00", 0),
        ("18.09.2021 20.55.00", 0),
        ("2021-09-18T20:55+02:00", 300),
        ("18.09.2021 20.55", 300),
        ("Sep 18, 2021, 8:55 pm", 300),
        ("20:55", 300),
        ("20:55 by my watch", 30),
        ("about 20:55 by my watch", 180),
        ("about 20:55", 360),
        ("20:55 ±2 min", 120),
    ],
)
def test_a_time_is_as_sure_as_it_is_written(text, doubt_s):
    sighting = parse_sighting(f"{text}, 57.4, 148.4", ZURICH, today=datetime(2021, 9, 19, 6, tzinfo=UTC))
    assert (sighting.time, sighting.time_doubt_s) == (TIME.replace(second=0), doubt_s)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("45", "lacks"),
        ("57,4,148,4", "decimal commas"),
        ("45,SE,left,right", "again"),
        ("overhead,left", "compass point"),
        ("beside Wegga", "Is it Vega"),
        ("45,SE,20° in 25", "units"),
    ],
)
def test_nothing_is_passed_over(text, words):
    with pytest.raises(InputError, match=words):
        parse_sighting(f"{WHEN},{text}")


@given(st.lists(st.sampled_from([*",".join(MEANINGS).replace(" ", ",").split(","), ",", ",", "±", "in"]), max_size=7))
def test_any_jumble_is_read_or_refused_cleanly(words):
    try:
        sighting = parse_sighting(f"{WHEN}, {' '.join(words)}")
    except InputError as error:
        assert error.field == "sighting"
    else:
        assert parse_sighting(sighting_text(sighting)) == sighting


@pytest.mark.parametrize(
    "sighting",
    [
        Sighting(TIME.replace(microsecond=250_000), 41.3, 200.0, going_deg=251.0, by_eye=True, at_top=False),
        Sighting(TIME, 40, 200, by_eye=True, at_top=True, time_doubt_s=12),
        Sighting(TIME, beside="Deneb", offset_deg=1.5, offset_towards_deg=40, heading_deg=12),
        Sighting(datetime(2021, 10, 31, 1, 30, tzinfo=UTC), 45, 135),  # the hour that comes twice
    ],
)
def test_a_sighting_made_by_clicks_is_written_back(sighting):
    assert parse_sighting(sighting_text(sighting, ZURICH), ZURICH) == sighting


def test_directions_on_the_sky_are_as_the_watcher_faces_it():
    assert [going_between((30, 180), end) for end in ((31, 180), (30, 181), (29, 180), (30, 179))] == [0, 90, 180, 270]
    star, left = (parse_sighting(f"{WHEN},{text}").alt_az_deg(ALPS) for text in ("Altair", "4° left of Altair"))
    assert going_between(star, left) == 270
    assert angle_deg(unit_vector(*star[::-1]), unit_vector(*left[::-1])) == pytest.approx(4)
    with pytest.raises(InputError, match="below the horizon"):
        parse_sighting(f"{WHEN},Sirius").alt_az_deg(ALPS)


def rows(tmp_path, text, **options):
    (tmp_path / "seen.csv").write_text(text, encoding="utf-8")
    return read_observations(tmp_path / "seen.csv", ALPS, zone=ZURICH, **options)


def test_rows_of_a_table_mean_what_lines_do(tmp_path):
    found = rows(
        tmp_path,
        "Date;Time;Altitude;Direction;Star;Going;Notes\n"
        "18.09.2021;about 20:54;half way up;south-east;;left;with Anna\n"
        "19.09.2021;20:08:30;;;just below Altair;NE;\n"
        "20.09.2021;20:58:00;overhead;;;east;\n"
        "21.09.2021;;;;;;cloudy\n",
    )
    lines = (
        "2021-09-18 about 20:54, half way up, SE, left",
        "2021-09-19 20:08:30, just below Altair, NE",
        "2021-09-20 20:58, overhead, going east",
    )
    assert [sighting_text(one.sighting, ZURICH) for one in found] == [
        sighting_text(parse_sighting(line, ZURICH), ZURICH) for line in lines
    ]
    assert found[0].sigma_s > 60 and found[0].sigma_deg > 8


def test_measured_rows_stay_measurements_unless_they_are_said_to_be_by_eye(tmp_path):
    text = "time,alt,az\n2021-09-18 20:55:20,57,148\n2021-09-18 20:55:40,55,120\n"
    assert [one.sighting for one in rows(tmp_path, text)] == [None, None]
    assert all(one.sighting.by_eye for one in rows(tmp_path, text, by_eye=True))
    assert all(one.sighting.by_eye for one in rows(tmp_path, text.replace("57,148", "60,150")))


def test_notes_beside_a_measured_track_change_nothing(tmp_path):
    lines = [f"2021-09-18 20:55:{second},57.1,1{second}.4,HD 1234,fine\n" for second in (10, 20, 30)]
    assert [one.sighting for one in rows(tmp_path, "time,alt,az,star,looks\n" + "".join(lines))] == [None] * 3
    assert rows(tmp_path, "time,star RA,star Dec\n2021-09-18 20:55:10,261.5,-5.6\n")[0].ra_deg == 261.5


def test_a_fault_in_a_row_of_words_names_the_line(tmp_path):
    with pytest.raises(InputError, match=r"line 2.*'sout'"):
        rows(tmp_path, "time,alt,az\n2021-09-18 20:55,high,sout\n")


@pytest.mark.parametrize(
    ("now", "said", "meant"),
    [
        ("20 22:00", "last night at 9:15", "19 21:15"),
        ("20 09:00", "last night about 1:30", "20 01:30"),
        ("20 00:40", "tonight 23:50", "19 23:50"),
        ("20 00:40", "last night 9 pm", "19 21:00"),
        ("20 20:00", "this evening at 6:10", "20 18:10"),
        ("20 20:00", "this morning 6:50", "20 06:50"),
        ("20 20:00", "yesterday evening 20:30", "19 20:30"),
        ("20 20:00", "yesterday morning, 6:50", "19 06:50"),
        ("20 20:00", "on Friday 18:10", "18 18:10"),
        ("20 20:00", "Friday night at 1:10", "19 01:10"),
        ("20 20:00", "last Sunday 18:10", "13 18:10"),
        ("20 20:00", "19 Dec 18:10", "19 18:10"),
        ("20 20:00", "December 19th, 6:10 pm", "19 18:10"),
        ("20 20:00", "19.12. 18:10", "19 18:10"),
        ("20 20:00", "10 minutes ago", "20 19:50"),
    ],
)
def test_a_time_as_people_say_it_on_a_sunday(now, said, meant):
    today, time = (datetime.fromisoformat(f"2026-12-{text}").replace(tzinfo=ZURICH) for text in (now, meant))
    seen = parse_sighting(f"{said}, high, S, left", ZURICH, today=today)
    assert seen.time == time and seen.time_doubt_s >= 30


def test_a_date_without_a_year_is_the_last_one():
    seen = parse_sighting("30 Dec 18:10, high, S", ZURICH, today=datetime(2027, 1, 2, tzinfo=UTC))
    assert seen.time == datetime(2026, 12, 30, 17, 10, tzinfo=UTC)


def test_an_o_is_east_with_a_notice_unless_it_is_spelled_out(notices):
    assert parse_sighting(f"{WHEN}, hoch, Südosten, links").az_deg == 135 and notices == []
    assert parse_sighting(f"{WHEN}, hoch, SO, links").az_deg == 135 and "French" in notices[0]


def test_a_sighting_that_is_still_to_come_gets_a_notice(notices):
    fit_sightings([parse_sighting("tomorrow 23:59, high, S, left", ZURICH)], ALPS)
    assert any("still to come" in notice for notice in notices)
