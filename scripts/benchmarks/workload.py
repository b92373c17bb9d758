"""What is measured on, and the stopwatch."""

import logging
import random
import statistics
import time
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

import tarvos3d
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.orbits.elements import MeanElements
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.site import compass

SITE = tarvos3d.Site(47.41116, 9.5424, 1100)


def made_up_catalogue(folder: Path) -> Path:
    """Mostly low and round, like the real sky, with some high orbits and ellipses."""
    draw, epoch_s, entries = random.Random(1), datetime(2026, 1, 1, tzinfo=UTC).timestamp(), []
    for number in range(1, 15_001):
        low = draw.uniform(14, 15.4), draw.uniform(0, 0.002), draw.choice([43, 53, 70, 97.6])
        (shape,) = draw.choices(
            [low, (1.0027, 0.0002, 0.05), (2.0056, 0.005, 55), (2.006, 0.7, 63.4)], [940, 40, 17, 3]
        )
        elements = MeanElements(epoch_s, *shape, *(draw.uniform(0, 360) for _ in range(3)), 1e-4)
        entries.append(tle_text(Sgp4Orbit(elements, name=f"MADE UP {number}", norad_id=number)))
    (folder / "made-up.tle").write_text("".join(entries), encoding="utf-8")
    return folder / "made-up.tle"


def tle_lines(orbit: Sgp4Orbit) -> list[str]:
    return tle_text(orbit).splitlines()[1:]


class Workload:
    def __init__(self, path: Path) -> None:
        logging.getLogger("tarvos3d").setLevel(logging.ERROR)
        self.path, self.orbits = path, tarvos3d.read_elements(path)
        middle_s = statistics.median(orbit.epoch_s for orbit in self.orbits)
        self.start = datetime.fromtimestamp(round(middle_s), UTC)
        # The peers stop at a decayed satellite, so they get none.
        lasting = [orbit for orbit in self.orbits if orbit.height_km > 350 and abs(orbit.elements.bstar) < 0.002]
        self._lasting, self._draw = lasting, random.Random(2)
        self._low = [orbit for orbit in lasting if orbit.height_km < 1000 and orbit.inclination_deg > 45]

    def fresh(self, count: int, low: bool = False) -> list[Sgp4Orbit]:
        """Satellites drawn at random, as new objects that have cached nothing."""
        drawn = self._draw.choices(self._low if low else self._lasting, k=count)
        return [Sgp4Orbit(orbit.elements, norad_id=number) for number, orbit in enumerate(drawn, 1)]

    def low_one(self) -> Sgp4Orbit:
        """Drawn at random, with its name and number."""
        return self._draw.choice(self._low)

    def track(self, orbit: tarvos3d.Orbit, top: datetime, points: int) -> list[tarvos3d.Observation]:
        """Two minutes round a culmination, measured to 0.02°."""
        path = tarvos3d.ephemeris(orbit, SITE, top - timedelta(minutes=1), 120 / (points - 1), points)
        return [
            tarvos3d.Observation(
                p.time, self._draw.gauss(p.ra_deg, 0.02) % 360, min(self._draw.gauss(p.dec_deg, 0.02), 90), SITE
            )
            for p in path
        ]

    def noted(self, orbit: tarvos3d.Orbit, top: datetime) -> str:
        """A culmination as a watcher writes it down: in fives of degrees and compass points."""
        point, later = tarvos3d.ephemeris(orbit, SITE, top, 1, 2)
        going = "right" if (later.az_deg - point.az_deg) % 360 < 180 else "left"
        return f"{top:%Y-%m-%dT%H:%M:%SZ},{round(point.alt_deg / 5) * 5},{compass(point.az_deg)},{going}"

    def snapped(self, orbit: tarvos3d.Orbit, top: datetime, count: int, by_eye: bool) -> list[tarvos3d.Sighting]:
        """Three minutes round a culmination: guesses, or snapshots with a compass that is 8° off."""
        phone = {"from_snapshot": True, "alt_doubt_deg": 1, "az_doubt_deg": 4, "compass_doubt_deg": 10}
        fields, sigma_deg = ({"by_eye": True}, 4) if by_eye else (phone, 1)
        sightings = []
        for point in tarvos3d.ephemeris(orbit, SITE, top - timedelta(seconds=90), 180 / (count - 1), count):
            alt_deg = min(max(self._draw.gauss(point.alt_deg, sigma_deg), 1), 90)
            az_deg = self._draw.gauss(point.az_deg + 8, 3) % 360
            sightings.append(tarvos3d.Sighting(point.time, alt_deg, az_deg, **fields))
        return sightings

    def tops(self, orbit: tarvos3d.Orbit, days: float) -> list[datetime]:
        return [one.culmination.time for one in tarvos3d.find_passes(orbit, SITE, self.start, days, 20)]


@dataclass(frozen=True)
class Timed:
    result: object
    wall_s: float
    cpu_s: float


def timed(work, *arguments) -> Timed:
    wall_s, cpu_s = time.perf_counter(), time.process_time()
    result = work(*arguments)
    return Timed(result, time.perf_counter() - wall_s, time.process_time() - cpu_s)
