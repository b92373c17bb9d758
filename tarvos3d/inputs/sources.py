"""What an orbit can be made from, and the one way from any of them to that orbit, for the terminal and the window."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import TYPE_CHECKING

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import to_translate, tr, trn
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.sighting.construction import both_orbits
from tarvos3d.determine.sighting.light import notify_if_unseeable
from tarvos3d.determine.sighting.model import SightingModel
from tarvos3d.inputs import examples
from tarvos3d.measurements.observation import Observation, are_sightings, later
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.site import Site

if TYPE_CHECKING:  # the fits take long to import, and published elements need none
    from tarvos3d.determine.improve import Improvement
    from tarvos3d.determine.sighting.fit import SightingFit
    from tarvos3d.determine.track.result import Fit


@dataclass(frozen=True)
class Published:
    """Element sets, of one satellite or of many."""

    orbits: tuple[Orbit, ...]
    publisher: str = to_translate("published elements")  # a file's name, or a service's

    def narrowed_to(self, orbit: Orbit) -> Published:
        """All the sets of this one's satellite."""
        namesakes = [element_set for element_set in self.orbits if element_set.norad_id == orbit.norad_id]
        sets = [element_set for element_set in namesakes if _are_of_one_satellite(element_set, orbit)]
        return replace(self, orbits=tuple(sets))


def _are_of_one_satellite(first: Orbit, second: Orbit) -> bool:
    """A placeholder number does not tell. `nearest_in_time` keeps one set of each satellite."""
    return first is second or len(nearest_in_time([first, second], second.epoch_s)) == 1


@dataclass(frozen=True)
class Source:
    """Published elements, measurements of one satellite, or both: then the measurements improve the elements."""

    published: Published | None = None
    observations: tuple[Observation, ...] = ()  # each with its site
    sightings: tuple[Sighting, ...] = ()
    site: Site | None = None  # of the sightings that name none; the site predicted for may be another
    # The rest is for an orbit from measurements alone.
    height_km: float | None = None
    inclination_deg: float | None = None
    branch: str = "auto"
    model: str = "precise"
    swapped: bool = False  # the user has switched to the other orbit of a construction
    name: str = "Satellite"
    norad_id: int | None = None

    @property
    def is_measured(self) -> bool:
        return bool(self.observations or self.sightings)

    @property
    def own_observations(self) -> tuple[Observation, ...]:
        """The observations, if the orbit rests on them alone."""
        return () if self.published else self.observations

    @property
    def is_sighted(self) -> bool:
        """Whether the orbit rests on the user's own sightings alone."""
        return bool(self.sightings) and not self.published and not self.is_example

    @cached_property  # every frame asks several times
    def is_construction(self) -> bool:
        """A single precise sighting with both figures looked up is the original method, with its two orbits."""
        if self.published or len(self.sightings) != 1 or None in (self.height_km, self.inclination_deg):
            return False
        return self.sightings[0].is_precise and self.sightings[0].site is None

    @property
    def is_example(self) -> bool:
        """The example stays one with another height, model or clock."""
        return self.is_construction and (self.site, self.name) == (EXAMPLE.site, EXAMPLE.name)

    def later(self, offset: timedelta) -> Source:
        """The same measurements, by a clock that is corrected by this much."""
        return replace(
            self,
            observations=tuple(later(observation, offset) for observation in self.observations),
            sightings=tuple(replace(sighting, time=sighting.time + offset) for sighting in self.sightings),
        )


EXAMPLE = Source(
    sightings=(examples.SIGHTING,),
    site=examples.SITE,
    height_km=examples.HEIGHT_KM,
    inclination_deg=examples.INCLINATION_DEG,
    name=examples.NAME,
    norad_id=examples.NORAD_ID,
)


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
    sighting_fit: SightingFit | None = None  # also of a table whose rows are sightings
    improvement: Improvement | None = None

    @property
    def sightings(self) -> tuple[Sighting, ...]:
        """The sightings that the orbit rests on."""
        if self.source.published:
            return self.source.sightings
        return self.sighting_fit.sightings if self.sighting_fit else ()

    def orbit_at(self, time_s: float) -> Orbit:
        """The one to show: of a whole catalogue the ISS, or else the first."""
        nearest = nearest_in_time(self.orbits, time_s)
        return next((orbit for orbit in nearest if orbit.norad_id == examples.NORAD_ID), nearest[0])


def subject_of(source: Source, site: Site | None = None, progress: Progress = no_progress) -> Subject:
    """Work out the orbit. Without a site, it is predicted for the place from which it was last seen."""
    if source.published and source.is_measured:
        return _improved(source, source.published, site, progress)
    if source.published:
        now = datetime.now(UTC).replace(microsecond=0)
        return Subject(
            source,
            source.published.orbits,
            _required(site),
            now,
            tr("from {publisher}", publisher=tr(source.published.publisher)),
        )
    if source.is_construction:
        return _constructed(source, site)
    if source.observations and not are_sightings(source.observations):
        return _from_observations(source, site, progress)
    return _from_sightings(source, site, progress)


def _constructed(source: Source, site: Site | None) -> Subject:
    (sighting,), seen_from = source.sightings, _required(source.site)
    assert source.height_km is not None and source.inclination_deg is not None
    pair = both_orbits(seen_from, sighting, source.height_km, source.inclination_deg, source.branch, source.model)
    chosen, other = (replace(orbit, name=source.name, norad_id=source.norad_id) for orbit in pair)
    if source.swapped:
        chosen, other = other, chosen
    if source.model != "classic" and not source.is_example:
        notify_if_unseeable([SightingModel(sighting, seen_from)], chosen)
    heading = tr("northbound") if chosen.northbound else tr("southbound")
    model = tr("classic model") if source.model == "classic" else tr("precise model")
    seen = tr("from the built-in example") if source.is_example else tr("from one sighting")
    origin = f"{heading}, {model}, {seen}"
    return Subject(source, (chosen,), site or seen_from, sighting.time, origin, other)


def _from_sightings(source: Source, site: Site | None, progress: Progress) -> Subject:
    from tarvos3d.determine.sighting.fit import fit_sightings

    fit = fit_sightings(
        source.sightings or source.observations,
        source.site,
        height_km=source.height_km,
        inclination_deg=source.inclination_deg,
        branch=source.branch,
        model=source.model,
        progress=progress,
    )
    fit = replace(fit, orbit=replace(fit.orbit, name=source.name, norad_id=source.norad_id))
    last, count = fit.sightings[-1], len(fit.sightings)
    origin = tr("from one sighting") if count == 1 else tr("from {count} sightings", count=count)
    if not fit.knows_period:
        origin = tr("one guess among many, {origin}", origin=origin)
    elif fit.contenders:
        origin = tr(
            "the likeliest of {contenders_count}, {origin}", contenders_count=len(fit.contenders), origin=origin
        )
    return Subject(source, (fit.orbit,), _required(site or last.site), last.time, origin, fit.other, sighting_fit=fit)


def _from_observations(source: Source, site: Site | None, progress: Progress) -> Subject:
    from tarvos3d.determine.track.fit import fit_orbit

    fit = fit_orbit(
        source.observations, height_km=source.height_km, inclination_deg=source.inclination_deg, progress=progress
    )
    last = next(residual for residual in reversed(fit.residuals) if not residual.outlier).observation
    origin = tr("fitted to {residuals_count} observations", residuals_count=len(fit.residuals))
    return Subject(source, (fit.orbit,), _required(site or last.site), last.time, origin, fit=fit)


def _improved(source: Source, published: Published, site: Site | None, progress: Progress) -> Subject:
    from tarvos3d.determine.improve import improve_orbit

    measurements: list[Observation | Sighting] = [*source.observations, *source.sightings]
    improvement = improve_orbit(published.orbits, measurements, progress=progress)
    orbit, fit = improvement.orbit, improvement.fit
    last = min(measurements, key=lambda measurement: abs(measurement.time - orbit.epoch))
    if fit:
        count = trn("one observation", "{count} observations", len(measurements))
    else:
        count = trn("one sighting", "{count} sightings", len(measurements))
    origin = tr("from {publisher}, improved by {measurements}", publisher=tr(published.publisher), measurements=count)
    return Subject(source, (orbit,), _required(site or last.site), last.time, origin, fit=fit, improvement=improvement)


def _required(site: Site | None) -> Site:
    if site is None:
        raise InputError(tr("The site is missing."), "site")
    return site
