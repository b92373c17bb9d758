from dataclasses import replace
from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from tarvos3d import Site, find_passes
from tarvos3d.inputs.satellites import orbits_named, search_orbits
from tarvos3d.orbits.elements import revolutions_per_day
from tarvos3d.orbits.sgp4_orbit import NEIGHBOUR_SIGMAS
from tarvos3d.passes.brightness import Standard, standard_magnitude
from tarvos3d.passes.filters import PassFilter
from tarvos3d.passes.names import everyday_name
from tarvos3d.passes.records import Edge, Pass, Point, VisibleSpan
from tarvos3d.passes.tonight import find_tonight
from tarvos3d.passes.trust import why_meaningless
from tarvos3d.passes.visible import visible_parts
from tarvos3d.wording.passes import card_heading, describe, describe_card, unseen_cause
from tests.support import truth
from tests.support.satellites import ALPS, KINDS, START, START_S, STATION, made_up

DAY_S = 86_400
NOON_S = START_S - DAY_S / 2
ISS = made_up(name="ISS (ZARYA)", norad_id=25544, designator="1998-067A")


def seen_by_skyfield(orbit, times_s):
    sunlit = truth.satellite(orbit).at(truth.moment(times_s)).is_sunlit(truth.planets())
    alt_deg = truth.seen(orbit, ALPS, times_s).altaz()[0].degrees
    return sunlit & (alt_deg > 10) & (truth.sun_alt_deg(ALPS, times_s) < -6)


@pytest.mark.parametrize("kind", ["station", "ellipse", "molniya", "geostationary"])
def test_visible_spans_and_their_peaks_are_skyfields(kind):
    step_s = 30
    times_s = START_S + np.arange(0, 2 * DAY_S, step_s)
    seen = seen_by_skyfield(KINDS[kind], times_s)
    changes_s = times_s[0] + step_s * np.flatnonzero(np.diff(seen, prepend=False, append=False))
    parts = visible_parts(find_passes(KINDS[kind], ALPS, START, 2))
    assert len(parts) > 1
    ends_s = [point.time.timestamp() for one in parts for point in (one.first, one.last)]
    assert ends_s == pytest.approx(changes_s, abs=step_s + 5)
    for one in parts:
        own_s = np.linspace(one.first.time.timestamp(), one.last.time.timestamp(), 200)
        assert one.peak.alt_deg == pytest.approx(
            truth.seen(KINDS[kind], ALPS, own_s).altaz()[0].degrees.max(), abs=0.05
        )


def test_a_geostationary_satellite_near_the_equinox_is_hidden_by_the_shadow_and_by_dawn():
    (one,) = find_passes(KINDS["geostationary"], ALPS, datetime.fromtimestamp(NOON_S, UTC), 1)
    edges = [(span.begins, span.ends) for span in one.visible_spans]
    assert edges == [(Edge.TWILIGHT, Edge.SHADOW), (Edge.SHADOW, Edge.TWILIGHT)]
    assert one.magnitude == min(span.magnitude for span in one.visible_spans)
    assert describe(one, UTC).startswith("Stands still")


@pytest.mark.parametrize(
    ("name", "norad_id", "height_km", "expected"),
    [
        ("ISS (ZARYA)", 25544, 420, Standard(pytest.approx(-1.75, abs=0.01), False)),
        ("ENVISAT", 27386, 770, Standard(pytest.approx(3.75, abs=0.01), False)),
        ("STARLINK-31000", 70002, 480, Standard(7.5, True)),
        ("STARLINK-31000", 70002, 300, Standard(pytest.approx(4.98), True)),
        ("STARLINK-11100 [DTC]", 70002, 358, Standard(6.88, True)),
        ("ONEWEB-0012", 70002, 1200, Standard(7.18, True)),
        ("IRIDIUM 33 DEB", 70002, 780, None),
        ("IONOSPHERE", 70002, 500, None),
    ],
)
def test_standard_magnitudes(name, norad_id, height_km, expected):
    assert standard_magnitude(made_up(revolutions_per_day(height_km), name=name, norad_id=norad_id)) == expected


def test_tonight_ends_at_sunrise_and_has_the_brightest_first():
    faint = made_up(anomaly=20, name="ONEWEB-1", norad_id=70002)
    unknown = made_up(anomaly=0, name="UNKNOWN", norad_id=70003)
    docked = replace(ISS, name="CREW DRAGON", norad_id=70004)
    stale = replace(STATION, elements=replace(STATION.elements, epoch_s=START_S - 200 * DAY_S))
    tonight = find_tonight([unknown, docked, faint, stale, ISS], ALPS, NOON_S)
    assert truth.sun_alt_deg(ALPS, np.array([tonight.end_s]))[0] == pytest.approx(-0.83, abs=0.1)
    assert [card.name for card in tonight.cards] == ["ISS", "ONEWEB-1", "UNKNOWN"]
    assert [card.lead.magnitude_is_estimate for card in tonight.cards] == [False, True, False]
    assert (tonight.stale_count, tonight.is_never_dark) == (1, False)
    assert card_heading(tonight.cards[0], UTC) == "ISS, 04:39"


@pytest.mark.parametrize("max_mag", [3, 5, 7])
def test_leaving_out_faint_satellites_loses_no_bright_card(max_mag):
    draw, orbits = np.random.default_rng(1), []
    for number in range(70_100, 70_700):
        name = draw.choice(["STARLINK-31000", "STARLINK-1000", "ONEWEB-1", "FLOCK 4", "COSMOS 1", "UNKNOWN"])
        height_km, angles_deg = draw.uniform(200, 1200), draw.uniform(0, 360, 3)
        shape = revolutions_per_day(height_km), draw.uniform(0, 0.02), draw.uniform(45, 100), *angles_deg
        orbits.append(made_up(*shape, name=name, norad_id=number))
    whole, narrowed = find_tonight(orbits, ALPS, NOON_S), find_tonight(orbits, ALPS, NOON_S, max_mag=max_mag)
    keeps = PassFilter(max_mag).keeps
    bright = [card for card in whole.cards if keeps(card.lead)]
    assert bright and bright == [card for card in narrowed.cards if keeps(card.lead)]
    assert narrowed.faint_count and narrowed.unknown_count and len(narrowed.cards) < len(whole.cards)


def test_a_train_keeps_its_faint_members():
    numbers = [27386, *range(70011, 70016)]  # the first has a measured, bright magnitude
    launch = [
        made_up(anomaly=10 - n / 2, name="STARLINK-31000", norad_id=number, designator="2024-040A")
        for n, number in enumerate(numbers)
    ]
    cards = find_tonight(launch, ALPS, NOON_S, max_mag=3).cards
    assert {card.name for card in cards} == {"Starlink train of 6"}
    assert find_tonight(launch[1:], ALPS, NOON_S, max_mag=3).faint_count == 5


def test_in_the_morning_twilight_tonight_is_the_next_night():
    tonight = find_tonight([ISS], ALPS, START_S + 5.5 * 3600)
    assert tonight.cards and tonight.end_s > START_S + DAY_S


@pytest.mark.parametrize(("lat_deg", "is_never_dark"), [(-89, True), (89, False)])
def test_at_the_poles_tonight_lasts_a_day(lat_deg, is_never_dark):
    start_s = START_S - 40 * DAY_S
    tonight = find_tonight([], Site(lat_deg, 0), start_s)
    assert (tonight.end_s - start_s, tonight.is_never_dark) == (DAY_S, is_never_dark)


@pytest.mark.parametrize(("apart_deg", "names"), [(0.5, {"Starlink train of 6"}), (8, None)])
def test_a_fresh_launch_is_one_card_until_it_has_spread(apart_deg, names):
    launch = [
        made_up(anomaly=10 - apart_deg * n, name=f"STARLINK-3100{n}", norad_id=70010 + n, designator=f"2024-040{piece}")
        for n, piece in enumerate("ABCDEF")
    ]
    cards = find_tonight(launch, ALPS, NOON_S).cards
    assert {card.name for card in cards} == (names or {f"Starlink 3100{n}" for n in range(6)})
    assert ("A row of 6 lights" in describe_card(cards[0], UTC)) == bool(names)


def test_an_orbit_serves_the_longer_the_thinner_its_air():
    def serves(orbit, days):
        return why_meaningless(orbit, START_S + days * DAY_S) is None

    assert serves(STATION, 20) and not serves(STATION, 60) and not serves(STATION, -60)
    assert serves(KINDS["navigation"], 120)
    assert not serves(KINDS["very low"], 10)
    assert not serves(made_up(bstar=0.02), 10)


def test_an_error_bar_near_a_revolution_means_nothing():
    neighbour = replace(STATION.elements, revolutions_per_day=15.5 + 0.1 * NEIGHBOUR_SIGMAS)
    vague = replace(STATION, neighbours=(neighbour,))
    assert why_meaningless(vague, START_S + 2 * DAY_S) is None
    assert "early or late" in why_meaningless(vague, START_S + 3 * DAY_S)


def at(minute, alt_deg, az_deg):
    return Point(datetime(2024, 3, 9, 21, 0, 40, tzinfo=UTC) + timedelta(minutes=minute), alt_deg, az_deg)


def seen(first, peak, last, magnitude=-3.0, **edges):
    span = VisibleSpan(first, last, peak, magnitude, **edges)
    return Pass("A", 1, None, at(27, 70, 0), None, first, last, magnitude, None, magnitude > 0, (span,), peak)


WHOLE = seen(at(24, 10, 225), at(27, 48, 135), at(30, 10, 50))


@pytest.mark.parametrize(
    ("one", "text"),
    [
        (
            WHOLE,
            "Appears in the south-west, climbs to 48°, vanishes in the north-east at 21:30. Brighter than any star.",
        ),
        (
            seen(at(28, 40, 90), at(28, 40, 90), at(30, 10, 80), 3.0, begins=Edge.SHADOW),
            "Comes out of the Earth's shadow 40° up in the east, sinks, vanishes in the east at 21:30. "
            "Probably like a faint star.",
        ),
        (
            seen(at(24, 10, 270), at(25, 15, 280), at(25, 15, 280), ends=Edge.SHADOW),
            "Appears in the west, climbs, fades into the Earth's shadow 15° up in the west at 21:25. "
            "Brighter than any star.",
        ),
        (
            seen(at(26, 30, 0), at(27, 85, 90), at(30, 10, 180), begins=Edge.SEARCH),
            "Already 30° up in the north, passes nearly overhead, vanishes in the south at 21:30. "
            "Brighter than any star.",
        ),
    ],
)
def test_words_describe_the_part_that_can_be_seen(one, text):
    assert describe(one, UTC) == text


def test_the_reason_for_an_unseen_pass_follows_skyfields_sun():
    causes = set()
    for one in find_passes(STATION, ALPS, START, 12):
        if not one.visible:
            sun_deg = truth.sun_alt_deg(ALPS, np.array([one.rise.time.timestamp(), one.set.time.timestamp()])).min()
            expected = ["shadow", "twilight", "daylight"][np.searchsorted([-6, -0.833], sun_deg)]
            assert unseen_cause(one, ALPS) == expected
            causes.add(expected)
    assert len(causes) == 3


@pytest.mark.parametrize(
    ("limits", "is_kept"),
    [
        (PassFilter(max_mag=-3), True),
        (PassFilter(max_mag=-3.1), False),
        (PassFilter(min_peak_deg=48), True),
        (PassFilter(min_peak_deg=60), False),  # it culminates at 70°, but unseen
        (PassFilter(between=(time(21, 29), time(2))), True),
        (PassFilter(between=(time(23), time(21, 25))), True),
        (PassFilter(between=(time(21, 31), time(21, 24))), False),
        (PassFilter(between=(time(21), time(22)), zone=ZoneInfo("Europe/Zurich")), False),
        (PassFilter(between=(time(22), time(23)), zone=ZoneInfo("Europe/Zurich")), True),
    ],
)
def test_filters(limits, is_kept):
    assert limits.keeps(WHOLE) == is_kept


def test_unknown_brightness_fails_a_limit_and_is_counted():
    unknown = replace(WHOLE, magnitude=None)
    assert not PassFilter(max_mag=20).keeps(unknown)
    assert PassFilter(max_mag=20).count_unknown([WHOLE, unknown]) == 1
    assert PassFilter(max_mag=20, min_peak_deg=60).count_unknown([unknown]) == 0


CATALOGUE = [
    made_up(name="HUBBLE 6", norad_id=70002),
    made_up(name="SWISSCUBE", norad_id=70003),
    made_up(name="ISS (NAUKA)", norad_id=49044),
    made_up(name="NOAA 2", norad_id=70004),
    made_up(name="NOAA 20 (JPSS-1)", norad_id=43013),
    made_up(name="HST", norad_id=20580),
    made_up(name="CSS (TIANHE)", norad_id=48274),
    ISS,
]


@pytest.mark.parametrize(
    ("norad_id", "texts"),
    [
        (20580, ["Hubble", "hst"]),
        (48274, ["Tiangong"]),
        (25544, ["ISS", "space station", "1998-067A", "98067a", "25544"]),
        (43013, ["NOAA-20", "NOAA 20", "noaa20", "jpss1"]),
        (70004, ["noaa-2"]),
    ],
)
def test_everyday_names_find_the_right_one_first(norad_id, texts):
    for text in texts:
        assert [orbit.norad_id for orbit in orbits_named(CATALOGUE, text)] == [norad_id]
        assert search_orbits(CATALOGUE, text)[0].norad_id == norad_id


def test_a_search_as_one_types():
    assert search_orbits(CATALOGUE, " ") == CATALOGUE
    assert search_orbits(CATALOGUE, "nothing") == search_orbits(CATALOGUE, "(") == []
    assert [orbit.name for orbit in search_orbits(CATALOGUE, "hub")] == ["HST", "HUBBLE 6"]


def test_rocket_stages_are_readable_and_told_apart():
    assert everyday_name(made_up(name="SL-16 R/B", norad_id=22220)) == "Zenit rocket stage 22220"
    assert everyday_name(made_up(name="CZ-4B R/B", norad_id=29507)) == "Long March 4B rocket stage 29507"


def test_hours_are_kept_across_the_change_of_the_clocks():
    def at_utc(text):
        return Point(datetime.fromisoformat(f"2025-10-26 {text}Z"), 20, 0)

    across = seen(at_utc("00:57"), at_utc("01:00"), at_utc("01:04"))  # from 02:57 summer time to 02:04 winter time
    zone, spans = ZoneInfo("Europe/Zurich"), [((2, 0), (2, 30)), ((2, 50), (2, 58)), ((2, 10), (2, 50)), ((3,), (4,))]
    kept = [PassFilter(between=(time(*opens), time(*closes)), zone=zone).keeps(across) for opens, closes in spans]
    assert kept == [True, True, False, False]
    assert "at 02:04 CET." in describe(across, zone)
