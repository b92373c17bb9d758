"""The facts that the sections of a report share, taken from an outcome."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from tarvos3d.base.arrays import Indices
from tarvos3d.base.language import date_text
from tarvos3d.determine.estimates import QUANTITIES, Estimate, estimates_of
from tarvos3d.determine.identify.match import SURE
from tarvos3d.determine.sighting.fit import SightingFit
from tarvos3d.determine.track.result import Fit
from tarvos3d.inputs import examples
from tarvos3d.inputs.logbook.entry import ONE_PLACE_KM, Entry, LookedUp, looked_up_in
from tarvos3d.inputs.logbook.fitting import observations_in, recent
from tarvos3d.inputs.logbook.outcome import Outcome
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.track import Track, rows_of_passes
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.passes.records import Point
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import local, to_seconds
from tarvos3d.wording.clock_changes import clock_text

if TYPE_CHECKING:
    from tarvos3d.photos.frame import Frame


@dataclass(frozen=True)
class Study:
    outcome: Outcome
    frames: Sequence["Frame"]
    horizon: Horizon | None
    max_sun_alt_deg: float
    coordinates: bool

    @cached_property
    def entries(self) -> list[Entry]:
        """Those that the orbit rests on."""
        return recent(self.outcome.entries)

    @cached_property
    def observations(self) -> list[Observation]:
        return observations_in(self.entries)

    @cached_property
    def points(self) -> list[Point | None]:
        """Each over the horizon of its own site. None for a sighting that names no place in the sky."""
        points: list[Point | None] = []
        for seen, direction in zip(self.observations, Track.of(self.observations).directions, strict=True):
            alt_deg, az_deg = site_of(seen).alt_az_deg(direction, to_seconds(seen.time))
            has_place = seen.sighting is None or seen.sighting.has_place
            points.append(Point(seen.time, float(alt_deg), float(az_deg)) if has_place else None)
        return points

    @cached_property
    def passes(self) -> list[Indices]:
        """The rows of each pass."""
        return rows_of_passes(np.array([to_seconds(seen.time) for seen in self.observations]))

    @cached_property
    def places(self) -> list[Site]:
        places: list[Site] = []
        for site in dict.fromkeys(map(site_of, self.observations)):
            if all(site.distance_km(other) >= ONE_PLACE_KM for other in places):
                places.append(site)
        return places

    @cached_property
    def highest_row(self) -> int | None:
        """The measurement that stands for all, in the figures."""
        unused = {each.observation for each in self.fit.residuals if each.outlier} if self.fit else set()
        alts_deg = {
            row: point.alt_deg
            for row, point in enumerate(self.points)
            if point and self.observations[row] not in unused
        }
        return max(alts_deg, key=alts_deg.__getitem__, default=None)

    @property
    def last_s(self) -> float:
        return to_seconds(self.observations[-1].time)

    @property
    def orbit(self) -> Orbit | None:
        """The user's own, if it has a known period."""
        return self.outcome.own.orbit

    @property
    def fit(self) -> Fit | None:
        return subject.fit if (subject := self.outcome.own.subject) else None

    @property
    def sighting_fit(self) -> SightingFit | None:
        return subject.sighting_fit if (subject := self.outcome.own.subject) else None

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        return estimates_of(self.orbit) if isinstance(self.orbit, Sgp4Orbit) else {}

    @property
    def looked_up(self) -> LookedUp:
        return looked_up_in(self.entries)

    @property
    def is_named(self) -> bool:
        return self.outcome.match is not None and self.outcome.match.probability >= SURE

    @cached_property
    def is_example(self) -> bool:
        """Also by a corrected clock."""
        ours, theirs = (
            [(each.ra_deg, each.dec_deg, each.site) for each in all_]
            for all_ in (self.observations, examples.measurements())
        )
        return ours == theirs

    @cached_property
    def published_values(self) -> dict[str, float]:
        """By the keys of `estimates`."""
        match = self.outcome.match
        if match and isinstance(match.orbit, Sgp4Orbit):
            return {key: quantity.of(match.orbit.elements) for key, quantity in QUANTITIES.items()}
        if self.is_example:
            return {"height_km": examples.HEIGHT_KM, "inclination_deg": examples.INCLINATION_DEG}
        return {}

    def day(self, time: datetime) -> str:
        return date_text(local(time, self.outcome.zone), "%-d %B %Y")

    def stamp(self, time: datetime) -> str:
        """A local time that a spreadsheet reads."""
        return clock_text(local(time, self.outcome.zone), "%Y-%m-%d %H:%M:%S")


def site_of(observation: Observation) -> Site:
    assert observation.site is not None
    return observation.site
