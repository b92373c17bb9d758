"""What an orbit can be made from, and the one way from any of them to that orbit, for the terminal and the window."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from tarvos3d.base.errors import InputError
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.sighting.construction import both_orbits
from tarvos3d.determine.sighting.light import notify_if_unseeable
from tarvos3d.determine.sighting.model import SightingGauge
from tarvos3d.inputs import examples
from tarvos3d.measurements.observation import Observation, are_sightings
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.site import Site

if TYPE_CHECKING:  # the fits take long to import, and published elements need none
    from tarvos3d.determine.improvement import Improvement
    from tarvos3d.determine.sighting.fit import SightingFit
    from tarvos3d.determine.track.result import Fit


@dataclass(frozen=True)
class Sighted:
    """One precise sighting, with a looked-up height and inclination. Any other is `Sightings`."""

    site: Site  # where it was seen from; the site predicted for may be another
    sighting: Sighting
    height_km: float
    inclination_deg: float
    branch: str = "auto"
    model: str = "precise"
    swapped: bool = False  # the user has switched to the other orbit
    name: str = "Satellite"
    norad_id: int | None = None


@dataclass(frozen=True)
class Sightings:
    """Any number of sightings of one satellite, each with its own doubts, and what is known beside them."""

    site: Site  # of those that name none; the site predicted for may be another
    sightings: tuple[Sighting, ...]
    height_km: float | None = None
    inclination_deg: float | None = None
    branch: str = "auto"
    model: str = "precise"
    name: str = "Satellite"
    norad_id: int | None = None


@dataclass(frozen=True)
class Observed:
    """Measured positions, each with its site, and what is known beside them."""

    observations: tuple[Observation, ...]
    height_km: float | None = None
    inclination_deg: float | None = None


@dataclass(frozen=True)
class Published:
    """Element sets, of one satellite or of many."""

    orbits: tuple[Orbit, ...]
    publisher: str = "published elements"  # a file's name, or a service's

    def narrowed_to(self, orbit: Orbit) -> Published:
        """All the sets of this one's satellite."""
        namesakes = [one for one in self.orbits if one.norad_id == orbit.norad_id]
        sets = [one for one in namesakes if _are_of_one_satellite(one, orbit)]
        return replace(self, orbits=tuple(sets))


def _are_of_one_satellite(first: Orbit, second: Orbit) -> bool:
    """A placeholder number does not tell. `nearest_in_time` keeps one set of each satellite."""
    return first is second or len(nearest_in_time([first, second], second.epoch_s)) == 1


@dataclass(frozen=True)
class Improved:
    """Published elements of one satellite, and measurements of it, each with its site."""

    published: Published
    observations: tuple[Observation, ...] = ()
    sightings: tuple[Sighting, ...] = ()


Source = Sighted | Sightings | Observed | Published | Improved

EXAMPLE = Sighted(
    examples.SITE,
    examples.SIGHTING,
    examples.HEIGHT_KM,
    examples.INCLINATION_DEG,
    name=examples.NAME,
    norad_id=examples.NORAD_ID,
)


def plainest(source: Sightings) -> Sighted | Sightings:
    """A single precise sighting with both figures looked up is the original method, with its two orbits."""
    first = source.sightings[0]
    if len(source.sightings) > 1 or not first.is_precise or first.site is not None:
        return source
    if source.height_km is None or source.inclination_deg is None:
        return source
    known = source.height_km, source.inclination_deg, source.branch, source.model
    return Sighted(source.site, first, *known, name=source.name, norad_id=source.norad_id)


def is_example(source: Source) -> bool:
    """Also with another height, model or clock."""
    return isinstance(source, Sighted) and (source.site, source.name) == (EXAMPLE.site, EXAMPLE.name)


@dataclass(frozen=True, eq=False)
class Subject:
    """What is predicted: the orbits that follow from a source, for where and from when."""

    source: Source
    orbits: tuple[Orbit, ...]  # several only if they are published
    site: Site
    start: datetime  # unless the user names another time
    origin: str  # where the orbit came from, in words
    other: Orbit | None = None  # a sighting's second orbit
    fit: Fit | None = None
    sighting_fit: SightingFit | None = None  # of `Sightings`, and of a table whose rows are sightings
    improvement: Improvement | None = None  # of `Improved`

    @property
    def sightings(self) -> tuple[Sighting, ...]:
        """Those by eye that the orbit rests on."""
        if isinstance(self.source, Improved):
            return self.source.sightings
        return self.sighting_fit.sightings if self.sighting_fit else ()

    def orbit_at(self, time_s: float) -> Orbit:
        """The one to show: of a whole catalogue the ISS, or else the first."""
        nearest = nearest_in_time(self.orbits, time_s)
        return next((orbit for orbit in nearest if orbit.norad_id == examples.NORAD_ID), nearest[0])


def subject_of(source: Source, site: Site | None = None, progress: Progress = no_progress) -> Subject:
    """Work out the orbit. Without a site, it is predicted for the place from which it was last seen."""
    if isinstance(source, Sighted):
        return _from_sighting(source, site)
    if isinstance(source, Sightings):
        return _from_sightings(source, site, progress)
    if isinstance(source, Observed):
        return _from_observations(source, site, progress)
    if isinstance(source, Improved):
        return _from_improved(source, site, progress)
    now = datetime.now(UTC).replace(microsecond=0)
    return Subject(source, source.orbits, _required(site), now, f"from {source.publisher}")


def _from_sighting(source: Sighted, site: Site | None) -> Subject:
    pair = both_orbits(
        source.site, source.sighting, source.height_km, source.inclination_deg, source.branch, source.model
    )
    chosen, other = (replace(orbit, name=source.name, norad_id=source.norad_id) for orbit in pair)
    if source.swapped:
        chosen, other = other, chosen
    if source.model != "classic" and not is_example(source):
        notify_if_unseeable([SightingGauge(source.sighting, source.site)], chosen)
    heading = "northbound" if chosen.northbound else "southbound"
    seen = "the built-in example" if is_example(source) else "one sighting"
    origin = f"{heading}, {source.model} model, from {seen}"
    return Subject(source, (chosen,), site or source.site, source.sighting.time, origin, other)


def _from_sightings(source: Sightings, site: Site | None, progress: Progress) -> Subject:
    from tarvos3d.determine.sighting.fit import fit_sightings

    fit = fit_sightings(
        source.sightings,
        source.site,
        height_km=source.height_km,
        inclination_deg=source.inclination_deg,
        branch=source.branch,
        model=source.model,
        progress=progress,
    )
    named = replace(fit, orbit=replace(fit.orbit, name=source.name, norad_id=source.norad_id))
    return _sighted_subject(source, named, site)


def _sighted_subject(source: Source, fit: SightingFit, site: Site | None) -> Subject:
    last, count = fit.sightings[-1], len(fit.sightings)
    origin = "from one sighting" if count == 1 else f"from {count} sightings"
    if not fit.knows_period:
        origin = f"one guess among many, {origin}"
    elif fit.contenders:
        origin = f"the likeliest of {len(fit.contenders)}, {origin}"
    return Subject(source, (fit.orbit,), _required(site or last.site), last.time, origin, fit.other, sighting_fit=fit)


def _from_observations(source: Observed, site: Site | None, progress: Progress) -> Subject:
    from tarvos3d.determine.sighting.fit import fit_sightings
    from tarvos3d.determine.track.fit import fit_orbit

    if are_sightings(source.observations):
        sighting_fit = fit_sightings(
            source.observations, height_km=source.height_km, inclination_deg=source.inclination_deg, progress=progress
        )
        return _sighted_subject(source, sighting_fit, site)
    fit = fit_orbit(
        source.observations, height_km=source.height_km, inclination_deg=source.inclination_deg, progress=progress
    )
    last = next(one for one in reversed(fit.residuals) if not one.outlier).observation
    origin = f"fitted to {len(fit.residuals)} observations"
    return Subject(source, (fit.orbit,), _required(site or last.site), last.time, origin, fit=fit)


def _from_improved(source: Improved, site: Site | None, progress: Progress) -> Subject:
    from tarvos3d.determine.improve import improve_orbit

    measurements: list[Observation | Sighting] = [*source.observations, *source.sightings]
    improvement = improve_orbit(source.published.orbits, measurements, progress=progress)
    orbit, fit = improvement.orbit, improvement.fit
    last = min(measurements, key=lambda one: abs(one.time - orbit.epoch))
    noun = "observation" if fit else "sighting"
    count = f"one {noun}" if len(measurements) == 1 else f"{len(measurements)} {noun}s"
    origin = f"from {source.published.publisher}, improved by {count}"
    return Subject(source, (orbit,), _required(site or last.site), last.time, origin, fit=fit, improvement=improvement)


def _required(site: Site | None) -> Site:
    if site is None:
        raise InputError("The site is missing.", "site")
    return site
