"""Sightings in people's own words. It is Sunday morning in Zurich."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tarvos3d import InputError, parse_sighting, read_observations
from tarvos3d.formats.sentences.lexicon import phrases
from tarvos3d.formats.sentences.reading import read_sentence
from tarvos3d.formats.sentences.writing import sighting_text
from tarvos3d.wording.sightings import understood
from tests.support.satellites import ALPS

ZURICH = ZoneInfo("Europe/Zurich")
NOW = datetime(2026, 12, 20, 9, tzinfo=ZURICH)


def read(text):
    return read_sentence(text, ZURICH, today=NOW)


@pytest.mark.parametrize(
    ("said", "meant"),
    [
        ("9:40 last night", "19 21:40"),
        ("it was about 9.40 pm yesterday", "19 21:40"),
        ("2140", "19 21:40"),
        ("last nite 830pm", "19 20:30"),
        ("last night at 12:30", "20 00:30"),
        ("last evening at 4:45", "19 16:45"),
        ("last night 05:10", "20 05:10"),
        ("a quarter to ten on Friday", "18 21:45"),
        ("10 to 7 last night", "19 18:50"),
        ("seven fifteen this morning", "20 07:15"),
        ("just after 10pm", "19 22:05"),
        ("21:54-21:58", "19 21:56"),
        ("between 9 and 9:30 pm on Thursday", "17 21:15"),
        ("11:50 to 12:10 am", "20 00:00"),
        ("appeared at 21:54 and was gone by 21:58", "19 21:56"),
        ("yesterday just before midnight", "19 23:55"),
        ("on the 15th at 6pm", "15 18:00"),
        ("a week ago at 7pm", "13 19:00"),
        ("Sun 6pm", "13 18:00"),
        ("Friday not Saturday at 6pm", "18 18:00"),
        ("an hour and a half ago", "20 07:30"),
        ("Dec 19th, 6:10 pm EST", "20 00:10"),
        ("2026-12-19 11:05+02:00", "19 10:05"),
        ("2026-12-19T05:54-06:00", "19 12:54"),
        ("gestern Abend um halb zehn", "19 21:30"),
        ("vorgestern 21.40 Uhr", "18 21:40"),
        ("Fr 18:30", "18 18:30"),
        ("heute früh Viertel vor sieben", "20 06:45"),
        ("in der Nacht auf Samstag um 3 Uhr", "19 03:00"),
        ("zwischen 21 und 22 Uhr", "19 21:30"),
        ("vor einer Viertelstunde", "20 08:45"),
    ],
)
def test_the_time_is_found_wherever_it_stands(said, meant):
    time = datetime.fromisoformat(f"2026-12-{meant}").replace(tzinfo=ZURICH)
    for text in (said, f"bright light heading east, {said}", f"bright light {said} heading east"):
        assert read(text).sighting.time == time, text


def test_memory_is_believed_less_than_a_clock_and_a_round_time_less_again():
    texts = "21:43:10", "21:40 by my watch", "21:43", "21:40", "21:30", "about 21:30", "between 21:00 and 22:00"
    doubts_s = [read(text).sighting.time_doubt_s for text in texts]
    assert doubts_s == sorted(set(doubts_s)) and doubts_s[:2] == [0, 30]
    for text in ("21:40 laut Uhr", "I checked my phone, 21:40", "21:40 give or take 30 seconds"):
        assert (read(text).sighting.time_doubt_s, read(text).sighting.from_memory) == (30, False)
    assert read("21:40, I didn't look at my watch").sighting.from_memory


OPEN = dict.fromkeys(["alt_deg", "az_deg", "beside", "heading_deg", "going_deg", "magnitude", "watched_s", "lights"])
OPEN |= dict.fromkeys(["train", "faded", "blinking", "still"], False)
MEANINGS = {
    "": {},
    "really bright, came from the northwest and faded overhead": {
        "magnitude": -2.5,
        "heading_deg": 135,
        "alt_deg": 90,
        "az_deg": 0,
        "faded": True,
    },
    "in the western sky": {"az_deg": 270},
    "a light to the north": {"az_deg": 0},
    "moving to the north": {"heading_deg": 0},
    "facing southwest": {"az_deg": 225},
    "high in the sky": {"alt_deg": 62},
    "almost directly overhead": {"alt_deg": 77},
    "60 degrees above the southwestern horizon": {"alt_deg": 60, "az_deg": 225},
    "26 above SE": {"alt_deg": 26, "az_deg": 135},
    "30 degrees from straight up": {"alt_deg": 60},
    "in a southeasterly direction": {"heading_deg": 135},
    "from a westerly direction": {"heading_deg": 90},
    "im Su\u0308dosten": {"az_deg": 135},
    "NW-SE": {"heading_deg": 135},
    "moving north in the eastern sky": {"heading_deg": 0, "az_deg": 90},
    "rose in the west and set in the east": {"heading_deg": 90},
    "zooming north": {"heading_deg": 0},
    "going east not west": {"heading_deg": 90},
    "driving north I saw a light in the west": {"az_deg": 270},
    "wind from the west, light moving north": {"heading_deg": 0},
    "from my south facing balcony in West Virginia": {},
    "near the Big Dipper": {"beside": "Big Dipper"},
    "through Cassiopeia in the north": {"beside": "Cassiopeia", "az_deg": 0},
    "south of the moon": {"beside": "Moon"},
    "not very bright": {"magnitude": 2.5},
    "brighter than any star": {"magnitude": -2},
    "as bright as Sirius": {"magnitude": -1.4},
    "lasted 2-3 minutes": {"watched_s": 150},
    "a minute and a half": {"watched_s": 90},
    "twenty evenly spaced white lights": {"lights": 20, "train": True},
    "dots in a straight line": {"train": True},
    "a light in a straight line": {},
    "two stars moving together": {"lights": 2},
    "3 lights in a triangle": {"lights": 3},
    "seen from the train above a row of trees": {},
    "flashing every 10 seconds": {"blinking": True},
    "no red or green flashing lights, no sound, not a plane": {},
    "couldn't tell if it was blinking": {},
    "it didn't move": {"still": True},
    "hovered, then went south": {"heading_deg": 180},
    "not moving fast": {},
    "ein sehr helles Licht von West nach Ost, blinkte nicht": {"magnitude": -2.5, "heading_deg": 90},
    "zog Richtung Südosten und verblasste nach 1,5 Minuten": {"heading_deg": 135, "faded": True, "watched_s": 90},
    "im Westen aufgetaucht und im Osten verschwunden": {"heading_deg": 90},
    "etwa 30 Lichter, tief im Nordwesten": {"lights": 30, "train": True, "alt_deg": 20, "az_deg": 315},
    "beim Großen Wagen, bewegte sich nicht": {"beside": "Big Dipper", "still": True},
    "nicht nach Osten sondern nach Süden, ohne zu blinken": {"heading_deg": 180},
}


@pytest.mark.parametrize("text", MEANINGS)
def test_what_is_said_is_taken_and_the_rest_stays_open(text):
    sighting = read(f"21:43 {text}").sighting
    assert {name: getattr(sighting, name) for name in OPEN} == OPEN | MEANINGS[text]
    assert parse_sighting(sighting_text(sighting, ZURICH), ZURICH) == sighting


def test_a_planet_is_compared_with_as_it_shone_that_night():
    fainter, same, brighter = (
        read(f"2025-02-14 19:00 {words} Venus").sighting.magnitude
        for words in ("not as bright as", "as bright as", "three times brighter than")
    )
    assert fainter > same == pytest.approx(-4.9, abs=0.15) and brighter == pytest.approx(same - 1.2, abs=0.1)


PARTS = ["9:40 last night", "very bright", "heading east", "low in the north", "for 2 minutes", "not blinking"]


@given(st.permutations(PARTS), st.sampled_from([", ", " ", ". ", " and "]))
def test_order_and_commas_do_not_matter(parts, between):
    assert read(between.join(parts)).sighting == read(", ".join(PARTS)).sighting


def test_it_is_said_back_and_unused_words_are_named(notices):
    seen = parse_sighting("9:40 last night, bright golden light from the northwest, with Anna", ZURICH, today=NOW)
    assert understood(seen, ZURICH) == "Sat 19 Dec 2026 at 21:40 ± 5 min from memory, bright, heading south-east"
    assert notices == ["Not used: 'golden', 'Anna'."]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("bright light heading east", "no time of day"),
        ("at 6 heading east", "morning or in the evening"),
        ("6pm yesterday, or maybe Friday", "Keep one"),
        ("last week at 21:40", "which day"),
        ("21:40 CST", "time zone"),
        ("21:40 but my watch is 2 minutes fast", "true time"),
        ("21:40 and again at 3:15", "second time"),
        ("21:40 bright 7", "'7' lacks a unit"),
        ("21:40 with my 2 dogs", "'2' stands for"),
        ("21:40 not in the north", "what it was not"),
        ("21:40 heading east, not", "what it was not"),
        ("21:40 north of Boston", "what 'north' means"),
        ("21:40 heading nortwest", "Is it northwest"),
        ("21:40 heading east, then heading south", "does not turn"),
        ("21:40 from the west heading west", "where it came from"),
    ],
)
def test_what_could_change_the_meaning_is_asked_about(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_date_goes_before_a_weekday_that_it_is_not():
    assert "is a Friday" in read("Thursday 18 December 6pm").notices[0]


@given(
    st.lists(
        st.sampled_from(
            [
                *phrases(),
                *["7", "40", "135", "21:58", "2.5", "N", "SW", "so", ",", ";", ".", "-", "±", "s", "am", "1/2"] * 150,
            ]
        ),
        max_size=8,
    )
)
def test_any_jumble_is_read_or_refused_cleanly(words):
    try:
        sighting = read(" ".join(["yesterday 21:43,", *words])).sighting
    except InputError as error:
        assert error.field == "sighting"
    else:
        assert understood(sighting, ZURICH) and read(sighting_text(sighting, ZURICH)).sighting.time == sighting.time


def test_a_constellation_is_a_wide_place_and_must_be_where_it_is_said_to_be():
    in_orion, at_rigel = (read(f"2026-12-19 23:00:00 {words}").sighting for words in ("in Orion", "past Rigel"))
    assert in_orion.place_sigmas_deg[0] > 8 > 2 > at_rigel.place_sigmas_deg[0]
    assert in_orion.alt_az_deg(ALPS) == pytest.approx((39, 159), abs=3)  # the belt is at 38°, 157°
    with pytest.raises(InputError, match="not in the N"):
        read("2026-12-19 23:00 in Orion, in the north").sighting.alt_az_deg(ALPS)


def test_the_cells_of_a_table_take_the_same_words(tmp_path):
    (tmp_path / "seen.csv").write_text(
        "date,time,what I saw\n"
        "2026-12-18,just after 6pm,bright, from the northwest\n"
        '2026-12-19,18:10 by my watch,"20 lights in a line, low in the west"\n'
        "2026-12-19,19:00,cloudy\n"
    )
    rows = read_observations(tmp_path / "seen.csv", ALPS, zone=ZURICH)
    lines = "2026-12-18 just after 6pm, bright, from the northwest", "2026-12-19 18:10 by my watch, 20 lights, low, W"
    assert [sighting_text(row.sighting) for row in rows] == [sighting_text(read(line).sighting) for line in lines]


def test_a_table_takes_no_day_that_moves(tmp_path):
    (tmp_path / "seen.csv").write_text("time,description\nyesterday 18:10,bright\n")
    with pytest.raises(InputError, match=r"line 2.*another day"):
        read_observations(tmp_path / "seen.csv", ALPS, zone=ZURICH)
