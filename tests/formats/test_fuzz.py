"""Each parser on damaged copies of good input: it gives sound values or an InputError, and nothing else."""

import math
import random
import re
from contextlib import suppress
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from tarvos3d import InputError
from tarvos3d.formats.elements.file import parse_elements
from tarvos3d.formats.observations.file import parse_observations
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.observations.stations import read_stations
from tarvos3d.formats.stored.settings import load_settings, settings_path
from tarvos3d.formats.values.angles import parse_angle
from tarvos3d.formats.values.numbers import parse_number
from tarvos3d.formats.values.times import parse_time
from tarvos3d.inputs.places import parse_site
from tarvos3d.passes.search.finding import PassSearch
from tarvos3d.sky.zones import parse_zone
from tests.support.element_files import PAIRS, TLE, omm_files
from tests.support.satellites import ALPS, START_S
from tests.support.tables import IOD, LAYOUTS, trail

ROUNDS = 600
PIECES = [
    *"0123456789.,;:+-/ \t\n\"'#=<>[]{}eEhZT°²٣ßİ\0\\",
    "",
    "nan",
    "1e999",
    "9" * 30,
    "0001",
    "9999",
    "&#0;",
    "\\ud800",
]
OPTIONS = ReadOptions(ALPS, ZoneInfo("Europe/Zurich"), clock_offset_s=-3e7, exposure_s=10)


def damaged(text, draw):
    for _ in range(draw.randint(1, 3)):
        at = draw.randint(0, len(text))
        piece = draw.choice([*PIECES, *draw.choices(re.findall(r"\w+|\W", text + " "), k=20)])
        text = text[:at] + piece + text[at + draw.choice([0, 1, len(piece), draw.randint(0, 40)]) :]
    return text


def observations(text):
    found = parse_observations(text.encode(), "file", OPTIONS)
    return [number for one in found for number in (one.ra_deg, one.dec_deg, one.time.timestamp())]


def elements(text, search=PassSearch(ALPS, START_S, 0.05, 0)):  # noqa: B008
    orbits, _ = parse_elements(text, "file")
    return [*(orbit.height_km for orbit in orbits), *(one.culmination.alt_deg for one in search.passes_of(orbits[0]))]


def stations(text):
    settings_path().write_bytes(text.encode())
    return [site.lat_deg for site in read_stations(settings_path()).values()]


def settings(text):
    for path in settings_path().parent.glob("*.json"):
        path.unlink()
    settings_path().write_bytes(text.encode())
    return [load_settings().max_sun_alt_deg]


TIMES = ["2021-09-18T18:57:46.5+02:00", "18.09.2021 20:57", "9/18/21 6:57:46 PM", "2459476.29", "18 Sep 2021 18h57m46s"]
PARSERS = {
    "table": (observations, [*LAYOUTS.values(), trail("JD_UTC", "2459476.289")]),
    "IOD": (observations, [IOD, IOD.replace(" 25 ", " 54 "), IOD.replace(" 25 ", " 10 ")]),
    "TLE": (elements, [TLE, *(re.sub(r"(?m).$", "", pair) for pair in PAIRS)]),
    **{name: (elements, [text]) for name, text in omm_files().items()},
    "stations": (stations, ["4171 CB 52.8344 6.3785 10 Name\n433;AB;-33,9;18,5;10\n"]),
    "settings": (settings, [(Path(__file__).parents[1] / "samples" / "settings-1.json").read_text()]),
    "time": (lambda text: [parse_time(text, OPTIONS.zone).timestamp()], TIMES),
    "zone": (lambda text: [len(str(parse_zone(text)))], ["Europe/Zurich", "UTC+02:00", "MESZ"]),
    "angle": (lambda text: [parse_angle(text).value], ["-47°24'40.5\"", "17h 26m 00,5s", "17:26:00", "261.5"]),
    "number": (lambda text: [parse_number(text)], ["1.234,5", "-4.2e-3", "1'100"]),
    "site": (
        lambda text: [parse_site(text + "0").lat_deg],
        ["47°24'40\"N 9°32'33\"E 110", "-33,9; 18,6", "S33.9 W70."],
    ),
}


@pytest.mark.parametrize("name", PARSERS)
def test_damaged_input(name, notices):
    (parse, samples), draw, understood = PARSERS[name], random.Random(name), 0
    for _ in range(ROUNDS):
        text = damaged(draw.choice(samples), draw)
        try:
            with suppress(InputError):
                assert all(map(math.isfinite, parse(text)))
                understood += 1
        except Exception as error:
            error.add_note(f"The input was {text!r}")
            raise
    assert understood
