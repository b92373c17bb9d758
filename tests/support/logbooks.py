"""Entries and sessions for the tests of the logbook. The truth is Skyfield's."""

from dataclasses import replace

from tarvos3d import Orbit, Site, parse_sighting
from tarvos3d.inputs import examples
from tarvos3d.inputs.logbook.book import Logbook
from tarvos3d.inputs.logbook.entry import SIGHTING, TABLE, Entry
from tarvos3d.inputs.logbook.file import logbook_text
from tarvos3d.inputs.sources import Published, Source, subject_of
from tarvos3d.session.scenario import Scenario
from tarvos3d.session.session import Session
from tests.support.satellites import ALPS, START, STATION, made_up
from tests.support.sightings import seen_tops_s, sighted
from tests.support.tracks import track

ISS = made_up(node=20.0, name="ISS (ZARYA)", norad_id=25544, designator="1998-067A")
TOPS_S = seen_tops_s(ISS)
BERN = Site(46.95, 7.45, 540)


def session_of(source=STATION, site=ALPS, start=START, announce=lambda line: None, settings=None):
    source = Source(Published((source,))) if isinstance(source, Orbit) else source
    return Session(Scenario(site, source, start), subject_of(source, site), announce, settings)


def by_eye(top_s, orbit=ISS, site=ALPS, more="", **fields):
    return Entry(SIGHTING, site, "Europe/Zurich", (sighted(orbit, top_s, site, more=more),), **fields)


def measured(top_s, orbit=ISS, site=ALPS, points=10, span_s=150, **fields):
    observations = [replace(each, site=site) for each in track(orbit, top_s, site, points, span_s)]
    return Entry(TABLE, site, "Europe/Zurich", observations=tuple(observations), **fields)


def saved(path, *entries):
    path.write_text(logbook_text(Logbook(entries)), encoding="utf-8")
    return path


def example_entries():
    """Two evenings of the example's satellite."""
    lines = "2021-09-18T18:55:20Z, 55, SSE, left", "2021-09-19T18:08:30Z, 40, SE, left"
    return [Entry(SIGHTING, examples.SITE, "Europe/Zurich", (parse_sighting(line),), satellite="a") for line in lines]
