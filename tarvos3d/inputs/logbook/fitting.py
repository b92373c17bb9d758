"""From one satellite's entries to the user's own orbit, if one can exist."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tarvos3d.base.errors import InputError, collected_notices
from tarvos3d.base.language import tr
from tarvos3d.base.limits import MAX_FIT_POINTS
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.estimates import Estimate
from tarvos3d.determine.sighting.model import MOST_SIGHTINGS
from tarvos3d.determine.track.result import Fit
from tarvos3d.inputs.logbook.entry import Entry, looked_up_in
from tarvos3d.inputs.sources import Source, Subject, subject_of
from tarvos3d.measurements.observation import Observation, are_sightings, from_alt_az
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.measurements.track import Track, with_sites
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.follow_up import pass_near
from tarvos3d.sky.frames import dot
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_seconds
from tarvos3d.wording.logbook import CANNOT_EXIST

RECENT_S = 14 * DAY_S  # over longer, drag and manoeuvres lose count of the revolutions
_LOWEST_KM = 150.0  # below this, an orbit ends within hours
_LOWEST_SEEN_DEG = -3.0  # from a mountain, and with the air's refraction
_FAR_OFF_DEG, _FAR_OFF_SIGMAS = 2.0, 10.0
_LOOSEST_HEIGHT = 0.5  # as a share; with a wider error bar the height says nothing
# A moment noted as the top has no place. It borrows that of the predicted top, this loosely: about what a watcher
# misjudges the top by, and too loose to pass for a measurement across the track.
_BORROWED_TOP_DEG = 12.0


@dataclass(frozen=True)
class OwnOrbit:
    """`subject` is None where there is no orbit, and then `problem` says why."""

    subject: Subject | None
    doubts: tuple[str, ...] = ()
    problem: InputError | None = None

    @property
    def orbit(self) -> Orbit | None:
        """The orbit, if it can say when the satellite comes back."""
        fit = self.subject.sighting_fit if self.subject else None
        return self.subject.orbits[0] if self.subject and (fit is None or fit.knows_period) else None

    @property
    def objections(self) -> tuple[str, ...]:
        """The problem and the doubts together."""
        return (str(self.problem), *self.doubts) if self.problem else self.doubts

    @property
    def estimates(self) -> dict[str, Estimate]:
        fit = self.subject and (self.subject.fit or self.subject.sighting_fit)
        return fit.estimates if fit and self.orbit else {}


def recent(entries: Sequence[Entry], span_s: float = RECENT_S) -> list[Entry]:
    """Those with measurements, from the days before the last of them."""
    measured = [entry for entry in entries if entry.is_measured]
    return [entry for entry in measured if (measured[-1].time - entry.time).total_seconds() <= span_s]


def observations_in(entries: Sequence[Entry]) -> list[Observation]:
    """All their measurements in time order, each once and with its site, and no more than a fit takes."""
    placed = with_sites([measurement for entry in entries for measurement in entry.measurements], None)
    placed = list(dict.fromkeys(placed))
    return placed[-MOST_SIGHTINGS:] if are_sightings(placed) else placed[-MAX_FIT_POINTS:]


def source_of(entries: Sequence[Entry]) -> Source:
    source, site = Source(**vars(looked_up_in(entries))), entries[-1].site
    if any(entry.observations for entry in entries):
        return replace(source, observations=tuple(observations_in(entries)))
    sightings = sorted((each for entry in entries for each in entry.sightings_now), key=lambda each: each.time)
    sightings = [replace(each, site=None) if each.site == site else each for each in sightings[-MOST_SIGHTINGS:]]
    return replace(source, sightings=tuple(sightings), site=site)


def own_orbit(entries: Sequence[Entry], site: Site, progress: Progress = no_progress) -> OwnOrbit:
    """The orbit from these entries alone, for predictions at a site."""
    with collected_notices() as doubts:
        try:
            subject = _subject_of(source_of(entries), site, progress)
        except InputError as error:
            return OwnOrbit(None, tuple(doubts), error)
    if subject.fit and not _can_exist(subject.fit):
        return OwnOrbit(None, tuple(doubts), InputError(tr(CANNOT_EXIST)))
    return OwnOrbit(subject, tuple(doubts))


def _subject_of(source: Source, site: Site, progress: Progress) -> Subject:
    if not source.observations or are_sightings(source.observations):
        return subject_of(source, site, progress)
    # Beside a measured track, a sighting counts as a loose point. One without a place has none to give.
    placeless = [each.sighting for each in source.observations if each.sighting and not each.sighting.has_place]
    placed = [each for each in source.observations if each.sighting is None or _is_a_point(each.sighting)]
    tops = [sighting for sighting in placeless if sighting.at_top]
    if not tops:
        return subject_of(replace(source, observations=tuple(placed)), site, progress)
    with collected_notices():
        before = subject_of(replace(source, observations=tuple(placed)), site, progress).orbits[0]
    placed += filter(None, (_at_the_predicted_top(sighting, before) for sighting in tops))
    return subject_of(replace(source, observations=tuple(with_sites(placed, None))), site, progress)


def _is_a_point(sighting: Sighting) -> bool:
    """A compass's error is not round, and is shared by its snapshots. The fit of a track knows neither."""
    return sighting.has_place and not sighting.compass_doubt_deg


def _at_the_predicted_top(sighting: Sighting, orbit: Orbit) -> Observation | None:
    assert sighting.site is not None
    if (pass_ := pass_near(orbit, sighting.site, sighting.time_s)) is None:
        return None
    top = pass_.culmination
    return from_alt_az(sighting.time, top.alt_deg, top.az_deg, sighting.site, _BORROWED_TOP_DEG, sighting.sigma_s)


def _can_exist(fit: Fit) -> bool:
    """Not if it is in the air, was seen through the ground, or runs nowhere near the measurements."""
    height, track = (
        fit.estimates["height_km"],
        Track.of([each.observation for each in fit.residuals if not each.outlier]),
    )
    is_through_the_ground = (dot(track.directions, track.zeniths) < math.sin(math.radians(_LOWEST_SEEN_DEG))).any()
    is_far_off = fit.rms_deg > _FAR_OFF_DEG and fit.misfit > _FAR_OFF_SIGMAS
    return height.value >= _LOWEST_KM and math.isfinite(height.sigma) and not (is_through_the_ground or is_far_off)


def is_height_known(height: Estimate | None) -> bool:
    return height is not None and height.sigma < _LOOSEST_HEIGHT * height.value


def last_seen_s(entries: Sequence[Entry]) -> float:
    return max(to_seconds(measurement.time) for measurement in entries[-1].measurements)
