"""A train is one card and one event, and is judged by all its members."""

from dataclasses import replace
from datetime import time, timedelta

import pytest

from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.passes.filters import PassFilter
from tarvos3d.passes.tonight import find_tonight
from tests.formats.results.test_exports import events, uids
from tests.support.satellites import ALPS, START_S, made_up
from tests.support.terminal import tarvos3d

NOON_S = START_S - 43_200


def launch(count=12, designators=lambda n: "2024-040A", apart_deg=4.0, nodes_deg=lambda n: 200.0):
    return [
        made_up(
            anomaly=(30 - apart_deg * n) % 360,
            node=nodes_deg(n),
            name=f"STARLINK-{31_000 + n}",
            norad_id=100_100 + n,
            designator=designators(n),
        )
        for n in range(count)
    ]


@pytest.fixture
def card():
    return find_tonight(launch(), ALPS, NOON_S).cards[0]


def test_any_member_brings_a_train_within_the_limits(card):
    last = max(card.passes, key=lambda pass_: pass_.last.time)
    highest_deg = max(pass_.peak.alt_deg for pass_ in card.passes)
    for limits in (
        PassFilter(max_mag=card.brightest.magnitude),
        PassFilter(min_peak_deg=highest_deg),
        PassFilter(between=(last.peak.time.time(), time(12))),
    ):
        assert card.is_within(limits) and not limits.keeps(card.lead)
    assert not card.is_within(PassFilter(max_mag=card.brightest.magnitude - 0.01))


def test_the_terminal_lists_a_train_for_its_brightest_member(card, tmp_path):
    (path := tmp_path / "train.tle").write_text("".join(map(tle_text, launch())))
    flags = "--site", "47.4,9.5,1100", "--start", "2024-03-09T12:00Z", "--max-mag", card.brightest.magnitude + 0.005
    out = tarvos3d("tonight", "--elements", path, *flags).out
    assert "Starlink train of 12" in out and f"magnitude ~{card.brightest.magnitude:.1f}" in out


@pytest.mark.parametrize(
    "designators", [lambda n: "", lambda n: "UNKNOWN", lambda n: "2024-040A" if n % 4 == 1 else ""]
)
@pytest.mark.parametrize("max_mag", [None, 9])
def test_members_need_no_designator(designators, max_mag):
    cards = find_tonight(launch(designators=designators), ALPS, NOON_S, max_mag=max_mag).cards
    assert cards[0].name == "Starlink train of 12"


def test_strangers_without_designators_make_no_train():
    """They come close behind one another, as those of a working shell do, but each in a plane of its own."""
    strangers = launch(5, lambda n: "", apart_deg=2, nodes_deg=lambda n: 200 + 2.5 * n)
    assert {len(card.passes) for card in find_tonight(strangers, ALPS, NOON_S).cards} == {1}
    siblings = [replace(orbit, designator="2024-040A") for orbit in strangers]
    assert len(find_tonight(siblings, ALPS, NOON_S).cards[0].passes) == 5


def test_without_designators_old_numbers_make_a_train_only_while_they_are_low():
    def sizes(motion):
        orbits = [
            made_up(motion, anomaly=30 - 2 * n, node=node, name="STARLINK-5000", norad_id=55_000 + 10 * node + n)
            for node in (160, 200, 240)
            for n in range(6)
        ]
        return max(len(card.passes) for card in find_tonight(orbits, ALPS, NOON_S).cards)

    assert sizes(15.2) == 1 and sizes(15.85) >= 4


def test_the_event_lasts_as_long_as_the_row_takes(card):
    (event,) = events([card.event])
    first, last = min(own.first.time for own in card.passes), max(own.last.time for own in card.passes)
    assert last - first > 2 * (card.lead.last.time - card.lead.first.time)
    assert max(abs(event.start - first), abs(event.end - last)) < timedelta(seconds=1)
    assert "A row of 12 lights" in event["DESCRIPTION"] and f"until {last:%H:%M}" in event["DESCRIPTION"]


def test_the_event_has_its_leads_uid_and_keeps_it_under_another_lead(card, home):
    of_lead = uids([replace(card.lead, satellite=card.name)])
    (home / "cache" / "calendar-events.json").unlink()
    assert uids([card.event]) == of_lead
    backwards = card.passes[::-1]
    assert uids([replace(card, lead=backwards[0], passes=backwards).event]) == of_lead
    assert uids([card.event]) == of_lead
