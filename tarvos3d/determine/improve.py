"""Brings published elements up to date with measurements, from one point upward."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.candidates import NO_NOISE, Candidates, Stage
from tarvos3d.determine.element_prior import COMPONENTS, GOOD, IS_BURN, IS_CLOCK, ElementPrior
from tarvos3d.determine.estimates import QUANTITIES, Estimate, estimates_of
from tarvos3d.determine.identify.alignment import ZONE_HOURS, MovableTrack, hours_and_rest_s
from tarvos3d.determine.sighting.model import models_of
from tarvos3d.determine.sighting.problem import SightingProblem, fitted_to_sightings
from tarvos3d.determine.track.fit import require_one_fit
from tarvos3d.determine.track.linking import Linked, Linker
from tarvos3d.determine.track.noise import expected_noise
from tarvos3d.determine.track.result import Fit, notify_of_doubts
from tarvos3d.determine.track.revolutions import seconds_ahead
from tarvos3d.determine.track.settling import after_manoeuvres, settle
from tarvos3d.determine.uncertainty import as_one_orbit, possibilities_of, uncertain_orbit
from tarvos3d.measurements.observation import Observation, are_sightings, marked_as
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.measurements.track import PASS_GAP_S, Track, with_sites
from tarvos3d.orbits.catalogue import Catalogue, by_satellite, is_real_number
from tarvos3d.orbits.orbit import Orbit, Rival
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.frames import wrapped_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, HOUR_S, duration_text

_ON_TIME_S = 0.05

_SUSPECTED = 0.6  # the chance of a wrong clock or a manoeuvre from which it is said
_NAMED = 0.9  # the share of that chance from which one of the two is named alone
_MOST_FOR_THE_CLOCK = 0.5  # the measurements keep the benefit of the doubt
_LEAST_FOR_THE_CLOCK = 0.1
_LOW_PERIOD_S = 3 * HOUR_S
_ZONE_MISS_DEG = 1.0
_SIGHTING_STAGES = (Stage(rounds=15, most=len(COMPONENTS)),)


@dataclass(frozen=True)
class Improvement:
    """Published elements, brought up to date by measurements. `improve_orbit` makes one.

    Attributes:
        orbit: The new one. It has the name and number of `published`, and knows its own uncertainty.
        published: The element set that it started from.
        early_s: How far the satellite was ahead of that at the last measurement; negative if it was late.
        doubt: A sentence if that looks like a wrong clock or a manoeuvre, else None.
        fit: With the residuals of the observations. None for sightings.

    >>> from tarvos3d import Site, improve_orbit, parse_sighting, read_elements
    >>> seen = parse_sighting("2021-09-19T18:08:30Z, 40, SE, left")
    >>> better = improve_orbit(read_elements("stations.tle"), [seen], Site(47.41116, 9.5424, 1100))
    >>> print(better.summary)
    It was on time (±2.9 s) by elements from 23 h before.
    """

    orbit: Sgp4Orbit
    published: Sgp4Orbit
    early_s: Estimate
    doubt: str | None = None
    fit: Fit | None = None

    @property
    def estimates(self) -> dict[str, Estimate]:
        """The new elements, as in `Fit.estimates`."""
        return estimates_of(self.orbit)

    @property
    def changes(self) -> dict[str, float]:
        """By how much each of the `estimates` differs from the published elements, moved to the same epoch."""
        before = self.published.elements.moved_to(self.orbit.epoch_s)
        changes = {}
        for key, quantity in QUANTITIES.items():
            change = quantity.of(self.orbit.elements) - quantity.of(before)
            changes[key] = float(wrapped_deg(change)) if quantity.is_angle else change
        return changes

    @property
    def summary(self) -> str:
        """One sentence on how early or late the satellite was."""
        age_s = self.orbit.epoch_s - self.published.epoch_s
        lead = f"{lead_text(self.early_s.value)} (±{duration_text(self.early_s.sigma)})"
        if age_s >= 0:
            return tr("It was {lead} by elements from {age} before.", lead=lead, age=duration_text(age_s))
        return tr("It was {lead} by elements from {span} after.", lead=lead, span=duration_text(-age_s))


def lead_text(early_s: float) -> str:
    if abs(early_s) < _ON_TIME_S:
        return tr("on time")
    lead = duration_text(abs(early_s))
    return tr("{lead} early", lead=lead) if early_s > 0 else tr("{lead} late", lead=lead)


def improve_orbit(
    published: Orbit | Iterable[Orbit],
    measurements: Iterable[Observation | Sighting],
    site: Site | None = None,
    *,
    progress: Progress = no_progress,
) -> Improvement:
    """A published orbit, corrected by observations or sightings. One is enough.

    What the measurements cannot tell stays as published, the more loosely the older the elements are.

    Args:
        published: One or more element sets of one satellite. The nearest to the last measurement is taken.
        measurements: Observations or sightings of it, in any order.
        site: The place of the measurements that name none.
        progress: Called with the steps done and the steps in all.

    Returns:
        An `Improvement`, whose `orbit` serves for predictions. Doubts, such as a wrong clock or a manoeuvre, go to
        the logger "tarvos3d".

    Raises:
        InputError: If the elements are of several satellites or of the classic model, or if the measurements have no
            site or cannot be of that satellite. The message names an offset of the clock that would make them fit.

    >>> from tarvos3d import Site, parse_sighting, read_elements
    >>> seen = parse_sighting("2021-09-19T18:08:30Z, 40, SE, left")
    >>> better = improve_orbit(read_elements("stations.tle"), [seen], Site(47.41116, 9.5424, 1100))
    >>> better.orbit.name, better.orbit.epoch == seen.time
    ('ISS', True)
    """
    given = list(measurements)
    placed = with_sites(given, site)
    track = Track.of(placed)
    require_one_fit(placed, track)
    old = _nearest_set(published, placed, track)
    with np.errstate(all="ignore"):  # trial orbits may be nonsense, and are dropped for it
        if any(isinstance(measurement, Sighting) for measurement in given) or are_sightings(placed):
            improvement = _by_sightings(old, given, site, track)
        else:
            improvement = _by_observations(old, placed, track, progress)
    if improvement is None:
        raise InputError(_refusal(old, placed, track), "elements")
    if improvement.fit:
        track.notify_if_unseeable()
        notify_of_doubts(improvement.fit)
    if improvement.doubt:
        notify(improvement.doubt)
    return improvement


def _nearest_set(published: Orbit | Iterable[Orbit], placed: list[Observation], track: Track) -> Sgp4Orbit:
    satellites = by_satellite([published] if isinstance(published, Orbit) else published)
    if len(satellites) != 1:
        raise InputError(
            tr(
                "Measurements improve one satellite, not {satellites_count:,}. Choose one.",
                satellites_count=len(satellites),
            ),
            "satellite",
        )
    old = min(satellites[0], key=lambda orbit: abs(orbit.epoch_s - track.times_s[-1]))
    if not isinstance(old, Sgp4Orbit):
        raise InputError(tr("The classic model has no elements to improve. Give published ones."), "elements")
    number, designator = marked_as(placed)
    if number and is_real_number(old.norad_id) and number != old.norad_id:
        notify(
            tr(
                "The observations are marked as satellite {number}, but the elements are those of {norad_id}.",
                number=number,
                norad_id=old.norad_id,
            )
        )
    if designator and old.designator and designator != old.designator:
        notify(
            tr(
                "The observations are marked as {designator}, but the elements are those of {other_designator}.",
                designator=designator,
                other_designator=old.designator,
            )
        )
    if np.isnan(old.positions_at(track.times_s[[0, -1]])).any():
        raise InputError(
            tr(
                "By its elements, {name} is not in space at the time of the measurements. Check their date, or give "
                "elements from nearer to it.",
                name=old.name,
            ),
            "elements",
        )
    return old


def _by_observations(old: Sgp4Orbit, placed: list[Observation], track: Track, progress: Progress) -> Improvement | None:
    nearest_s = float(track.times_s[np.argmin(np.abs(track.times_s - old.epoch_s))])
    prior = ElementPrior(old.elements, nearest_s)
    before = Linked(prior.candidates(expected_noise(track)), ())
    linked = Linker(track, prior, progress).extended(before)
    if not linked.joined:
        return None
    settled = after_manoeuvres(track, linked, progress) or settle(track, linked, prior)
    if settled is None:
        return None
    improvement = _concluded(old, settled.candidates)
    return replace(improvement, fit=settled.as_fit(placed, improvement.orbit))


def _by_sightings(
    old: Sgp4Orbit, sightings: list[Observation | Sighting], site: Site | None, track: Track
) -> Improvement | None:
    prior = ElementPrior(old.elements, float(track.times_s[-1]))
    models = models_of(sightings, site)
    candidates = fitted_to_sightings(prior.candidates(NO_NOISE), models, prior, _SIGHTING_STAGES)
    if len(candidates):
        candidates = candidates[SightingProblem(models, prior, candidates).could_be_right()]
    return _concluded(old, candidates) if len(candidates) else None


def _concluded(old: Sgp4Orbit, candidates: Candidates) -> Improvement:
    epoch_s = candidates.epoch_s
    possibilities = possibilities_of(candidates, max(abs(epoch_s - old.epoch_s), PASS_GAP_S))
    measured = as_one_orbit(possibilities, old.name, old.norad_id, old.designator)
    sigmas_s = measured.time_sigmas_s([epoch_s])
    assert sigmas_s is not None
    early_s = Estimate(seconds_ahead(measured, old, epoch_s), float(sigmas_s[0]))

    clock_chance = float(candidates.chances[IS_CLOCK[candidates.components]].sum())
    burn_chance = float(candidates.chances[IS_BURN[candidates.components]].sum())
    if clock_chance >= _LEAST_FOR_THE_CLOCK:  # in which case the published orbit was right all along
        chance = min(clock_chance, _MOST_FOR_THE_CLOCK)
        unchanged = ElementPrior(old.elements, epoch_s).candidates(candidates.noise[0])
        possibilities = [replace(rival, chance=rival.chance * (1 - chance)) for rival in possibilities]
        as_published = uncertain_orbit(unchanged.rows[GOOD], unchanged.covariances[GOOD], epoch_s)
        possibilities.append(Rival(as_published, chance))
    orbit = as_one_orbit(possibilities, old.name, old.norad_id, old.designator)
    return Improvement(orbit, old, early_s, _doubt(old, early_s.value, clock_chance, burn_chance))


def _doubt(old: Sgp4Orbit, early_s: float, clock_chance: float, burn_chance: float) -> str | None:
    either = clock_chance + burn_chance
    if either < _SUSPECTED:
        return None
    found = tr(
        "The satellite was {lead}, and further from its elements than their age explains.", lead=lead_text(early_s)
    )
    remedy = tr(
        "If the clock is to blame, a clock offset of about {offset_s:+.0f} s puts it right.",
        offset_s=_clock_offset_s(old, early_s),
    )
    if clock_chance > _NAMED * either:
        return tr(
            "{found} That looks like a wrong clock, and the predictions allow for one. {remedy}",
            found=found,
            remedy=remedy,
        )
    if burn_chance > _NAMED * either:
        return tr(
            "{found} That looks like a manoeuvre. Newer elements, or another pass, would confirm it.", found=found
        )
    return tr(
        "{found} That may be a wrong clock or a manoeuvre; another pass would tell. {remedy}",
        found=found,
        remedy=remedy,
    )


def _clock_offset_s(old: Sgp4Orbit, early_s: float) -> float:
    """A wrong clock also misplaces the site, which follows a low satellite a little as the Earth turns."""
    if old.period_s > _LOW_PERIOD_S:
        return early_s
    return early_s / (1 - old.period_s / DAY_S * math.cos(math.radians(old.inclination_deg)))


def _refusal(old: Sgp4Orbit, placed: list[Observation], track: Track) -> str:
    cause = tr("These measurements cannot be of {name}", name=old.name)
    offset_s = _fitting_offset_s(old, placed, track)
    if offset_s is not None:
        hours, _ = hours_and_rest_s(offset_s)
        if hours:
            return tr(
                "{cause} at these times, but would fit it {hours:+d} h from them: the time zone is probably wrong.",
                cause=cause,
                hours=hours,
            )
        return tr(
            "{cause} at these times, but would fit it with a clock offset of {offset_s:+.0f} s. Check the clock.",
            cause=cause,
            offset_s=offset_s,
        )
    age = duration_text(abs(track.times_s[-1] - old.epoch_s))
    return tr(
        "{cause}: no likely change to its elements, which are {age} from them, brings it there. Check the "
        "site, the date and the time zone, identify the satellite again, or give newer elements.",
        cause=cause,
        age=age,
    )


def _fitting_offset_s(old: Sgp4Orbit, placed: list[Observation], track: Track) -> float | None:
    """What would have to be added to the times, if anything within a day's zones will do."""
    movable = MovableTrack.of([placed[row] for row in track.best_pass()])
    if not movable.shows_motion:
        return None
    catalogue = Catalogue([old])
    for hours in sorted(ZONE_HOURS, key=abs):
        for alignment in movable.alignments(catalogue, hours * HOUR_S):
            if alignment.rms_deg < _ZONE_MISS_DEG:
                return alignment.offset_s
    return None
