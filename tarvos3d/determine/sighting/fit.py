"""An orbit from any number of sightings, with or without a height and an inclination."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.earth import SGP4_RADIUS_KM
from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.candidates import Candidates
from tarvos3d.determine.equinoctial import states_of_rows
from tarvos3d.determine.estimates import Estimate, estimates_of
from tarvos3d.determine.geometry import on_sphere
from tarvos3d.determine.population import Known, Population
from tarvos3d.determine.sampling import sample_orbits
from tarvos3d.determine.sighting.construction import both_orbits, require_branch_and_model, require_in_reach
from tarvos3d.determine.sighting.light import notify_if_unseeable, shadow_depths_at
from tarvos3d.determine.sighting.model import SightingModel, models_of
from tarvos3d.determine.sighting.problem import SightingProblem, worst_sigmas
from tarvos3d.determine.sighting.search import sighted_candidates
from tarvos3d.determine.uncertainty import WORTH_A_WORD, uncertain_orbit
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.measurements.track import rows_of_passes
from tarvos3d.orbits.orbit import Orbit, Rival
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S

_LONGEST_SPAN_DAYS = 14  # beyond it, drag and manoeuvres lose count of the revolutions
_LEAST_CHANCE, _MOST_RIVALS = 0.001, 250
# An orbit that was dark when it was seen is not ruled out, as the date or the zone may be wrong instead.
_IN_SHADOW_SCORE = -2 * math.log(0.2)
_LOST_SIGMA_S = 600.0  # a day later
_FRONT_RUNNER_CHANCE = 0.3
_SUSPECT_SIGMAS = 3.0  # for a pair of sightings, or a single one


@dataclass(frozen=True)
class SightingFit:
    """What sightings tell of an orbit. `fit_sightings` makes one.

    Attributes:
        orbit: The likeliest. Its `rivals` are the others that fit, and the `time_sigma_s` of its passes takes them in.
        sightings: Those that were used, in time order, each with its site.
        pass_count: How many passes they are of.
        worst_sigmas: The largest miss of each, in standard deviations. Empty for a single precise sighting.
        knows_period: If not, the passes of `orbit` are one guess among many: see `watch_plan`.
        other: The second orbit through a single precise sighting; else None.
        compass_errors_deg: For each sighting, by how much a phone's compass read too high; None where there was none.
            A single pass shows only a heading that was turned round, and hardly the error itself.

    >>> from tarvos3d import Site, parse_sighting
    >>> fit = fit_sightings([parse_sighting("2021-09-18T18:55:20Z, 55, SSE, left")], Site(47.41, 9.54))
    >>> fit.knows_period, len(fit.samples(20))
    (False, 20)
    """

    orbit: Orbit
    sightings: tuple[Sighting, ...]
    pass_count: int = 1
    worst_sigmas: tuple[float, ...] = ()
    knows_period: bool = True
    other: Orbit | None = None
    compass_errors_deg: tuple[float | None, ...] = ()

    @property
    def estimates(self) -> dict[str, Estimate]:
        """The elements as in `Fit.estimates`, with the rivals in their sigmas. Empty for the classic model."""
        return estimates_of(self.orbit) if isinstance(self.orbit, Sgp4Orbit) else {}

    @property
    def contenders(self) -> list[Rival]:
        """The likeliest orbit and the rivals worth naming. Empty if there is no such rival, or no end of them."""
        named = [rival for rival in self.orbit.possibilities if rival.chance >= WORTH_A_WORD]
        return named if self.knows_period and len(named) > 1 else []

    def samples(self, count: int, seed: int = 0) -> list[Orbit]:
        """`count` equally likely orbits out of all that fit, rivals included. The same seed gives the same ones."""
        return sample_orbits(self.orbit, count, seed)


def fit_sightings(
    sightings: Iterable[Sighting | Observation],
    site: Site | None = None,
    *,
    height_km: float | None = None,
    inclination_deg: float | None = None,
    branch: str = "auto",
    model: str = "precise",
    progress: Progress = no_progress,
) -> SightingFit:
    """The orbits that fit one or more sightings of the same satellite, on one evening or over up to two weeks.

    Nothing has to be looked up; a known height or inclination narrows the result.

    Args:
        sightings: From 1 to 50, in any order. Snapshots and rows of a table, from `read_observations`, may stand
            for them.
        site: The place of the sightings that name none.
        height_km: The mean of perigee and apogee. Without it, near-circular orbits from 200 to 2000 km are tried.
        inclination_deg: From 0 to 180. Like the height, it gives way to several sightings that agree against it.
        branch: "north" or "south" says which way it was heading at the last sighting.
        model: "precise", or "classic", which needs one sighting, a height and an inclination.
        progress: Called with the steps done and the steps in all.

    Returns:
        A `SightingFit`. Doubts, such as a sighting in daylight or one that fits badly, go to the logger "tarvos3d".

    Raises:
        InputError: If a sighting has no site, a value is out of its range, or no one orbit fits.

    >>> from tarvos3d import Site, parse_sighting
    >>> first = parse_sighting("2021-09-18T18:55:20Z, 55, SSE, left")
    >>> second = parse_sighting("2021-09-19T18:08:30Z, 40, SE, left")
    >>> round(fit_sightings([first, second], Site(47.41, 9.54)).orbit.height_km, -1)
    420.0
    """
    require_branch_and_model(branch, model)
    known = Known(height_km, inclination_deg, may_be_remembered=True)
    models = _recent(models_of(sightings, site))
    last = models[-1]
    if len(models) == 1 and height_km is not None and inclination_deg is not None:
        if model == "classic" and not last.sighting.has_place:
            raise InputError(
                tr("The classic model needs the place in the sky: how high, and in which direction."), "model"
            )
        if model == "classic" or last.sighting.is_precise:
            return _from_one(last, height_km, inclination_deg, branch, model)
    elif model == "classic":
        raise InputError(tr("The classic model takes one sighting, with a height and an inclination."), "model")

    candidates = _lit_first(_search(models, known, branch, progress), models)
    orbit = _with_rivals(candidates)
    problem = SightingProblem(models, Population.seen(known), candidates[:1])
    sigmas = problem.sigmas()[0]
    notify_if_unseeable(models, orbit)
    pass_count = len(rows_of_passes(np.array([model.time_s for model in models])))
    fit = SightingFit(
        orbit,
        sightings=tuple(replace(model.sighting, site=model.site) for model in models),
        pass_count=pass_count,
        worst_sigmas=tuple(np.abs(sigmas).max(axis=1).tolist()),
        knows_period=height_km is not None or not _is_lost(orbit, pass_count),
        compass_errors_deg=tuple(problem.compass_errors_deg()),
    )
    _notify_if_contradictory(sigmas, models)
    _notify_of_doubts(fit)
    return fit


def _is_lost(orbit: Orbit, pass_count: int) -> bool:
    """Whether it could be anywhere along its orbit a day later, with no few rivals to choose from."""
    sigmas_s = orbit.time_sigmas_s([orbit.epoch_s + DAY_S])
    if sigmas_s is not None and sigmas_s[0] < _LOST_SIGMA_S:
        return False
    return pass_count == 1 or orbit.possibilities[0].chance < _FRONT_RUNNER_CHANCE


def _notify_if_contradictory(sigmas: Floats, models: list[SightingModel]) -> None:
    """A notice of residuals that are too small for a refusal, and too large for the errors of a watcher."""
    each_sigmas = worst_sigmas(sigmas)
    # Among more sightings, one is far off by chance more often. This keeps false alarms as rare as for a pair.
    pairs = max(len(models) / 2, 1)
    if each_sigmas.max() <= math.sqrt(_SUSPECT_SIGMAS**2 + 2 * math.log(pairs)):
        return
    worst = models[int(each_sigmas.argmax())].sighting
    miss = tr(
        "The likeliest orbit misses the sighting of {time:%Y-%m-%d %H:%M:%S %Z} by {each_sigmas:.1f} times "
        "its uncertainty, and may be wrong.",
        time=worst.time,
        each_sigmas=each_sigmas.max(),
    )
    if len(models) == 1:
        notify(tr("{miss} Check the direction of flight, the site, and any height or inclination given.", miss=miss))
    else:
        notify(tr("{miss} The sightings may be of different satellites. Check their times and directions.", miss=miss))


def _notify_of_doubts(fit: SightingFit) -> None:
    if any(sighting.blinking or sighting.still for sighting in fit.sightings):
        notify(tr("What blinks or stands still is seldom a satellite, so this orbit may mean nothing."))
    if not fit.knows_period:
        notify(tr("The period is still open, so this orbit is one guess among many. See it on two evenings in a row."))
    elif fit.contenders:
        chance = fit.contenders[0].chance
        notify(
            tr(
                "Several orbits fit. The likeliest is taken, with a chance of {chance:.0%}; the timing allows for all.",
                chance=chance,
            )
        )


def _recent(models: list[SightingModel]) -> list[SightingModel]:
    recent = [model for model in models if models[-1].time_s - model.time_s <= _LONGEST_SPAN_DAYS * DAY_S]
    if len(recent) < len(models):
        notify(
            tr(
                "Sightings more than {longest_span_days} days before the last are left out ({models_count} of "
                "{total}): the revolutions cannot be counted over so long.",
                longest_span_days=_LONGEST_SPAN_DAYS,
                models_count=len(models) - len(recent),
                total=len(models),
            )
        )
    return recent


def _from_one(seen: SightingModel, height_km: float, inclination_deg: float, branch: str, model: str) -> SightingFit:
    """The original construction, which keeps the height and the inclination as they were typed."""
    sighting = seen.sighting
    if branch == "auto" and (sighting.going_deg is not None or sighting.heading_deg is not None):
        candidates = _search([seen], Known(height_km, inclination_deg, may_be_remembered=True), branch, no_progress)
        branch = "north" if _are_northbound(candidates)[0] else "south"
    orbit, other = both_orbits(seen.site, sighting, height_km, inclination_deg, branch, model)
    if model != "classic":  # which knows no shadow, and has its own idea of night
        notify_if_unseeable([seen], orbit)
    return SightingFit(orbit, (replace(sighting, site=seen.site),), other=other, compass_errors_deg=(None,))


@np.errstate(all="ignore")  # trial orbits may be nonsense, and are dropped for it
def _search(models: list[SightingModel], known: Known, branch: str, progress: Progress) -> Candidates:
    """The candidates, if any of them fits. What was looked up gives way to several sightings that agree."""
    population = Population.seen(known)
    candidates = sighted_candidates(models, population, progress)
    if branch != "auto":
        candidates = candidates[_are_northbound(candidates) == (branch == "north")]
    problem = SightingProblem(models, population, candidates)
    if len(candidates) and problem.could_be_right().any():
        return candidates
    is_typed = known.height_km is not None or known.inclination_deg is not None
    if is_typed and len(models) > 1:
        free = _search(models, Known(), branch, progress)
        notify(
            tr("The sightings agree with each other, but not with the height or inclination given, which is left out.")
        )
        return free
    _refuse(models, known, problem.sigmas())


def _refuse(models: list[SightingModel], known: Known, sigmas: Floats) -> NoReturn:
    """Names the likeliest cause of why no candidate fits. `sigmas` are their residuals."""
    if len(models) == 1:
        if known.height_km is not None and known.inclination_deg is not None:
            position_km = on_sphere(models[0].site_km, models[0].direction, SGP4_RADIUS_KM + known.height_km)
            require_in_reach(position_km, known.inclination_deg, tolerance_deg=0.0)
        raise InputError(
            tr(
                "No orbit with what is given passes there in that direction. Check the direction of flight and the "
                "site, or leave out the inclination and the branch."
            ),
            "sighting" if known.inclination_deg is None else "inclination",
        )
    suspect = ""
    if len(sigmas) and len(models) > 2:
        worst = models[int(np.argmax((sigmas[0] ** 2).sum(axis=1)))]
        suspect = tr(" That of {time:%Y-%m-%d %H:%M %Z} fits least.", time=worst.sighting.time)
    raise InputError(
        tr(
            "No one orbit fits these {models_count} sightings: they may be of different satellites.{suspect} "
            "Check the dates, times and directions, or leave one out.",
            models_count=len(models),
            suspect=suspect,
        ),
        "sighting",
    )


def _lit_first(candidates: Candidates, models: list[SightingModel]) -> Candidates:
    """The candidates, weighed by whether the Sun shone on them, and in that new order."""
    times_s = np.array([model.time_s for model in models])
    positions, velocities = states_of_rows(candidates.rows, candidates.epoch_s, times_s)
    depths = [shadow_depths_at(model, positions[:, index], velocities[:, index]) for index, model in enumerate(models)]
    scores = candidates.scores + _IN_SHADOW_SCORE * np.max(depths, axis=0)
    return replace(candidates, scores=scores)[np.argsort(scores)]


def _with_rivals(candidates: Candidates) -> Sgp4Orbit:
    chances = candidates.chances
    kept = candidates[chances >= _LEAST_CHANCE * chances[0]][: _MOST_RIVALS + 1]
    orbits = [
        replace(uncertain_orbit(row, covariance, kept.epoch_s), northbound=bool(is_northbound))
        for row, covariance, is_northbound in zip(kept.rows, kept.covariances, _are_northbound(kept), strict=True)
    ]
    return replace(orbits[0], rivals=tuple(map(Rival, orbits[1:], kept.chances[1:].tolist())))


def _are_northbound(candidates: Candidates) -> Flags:
    _, velocities = states_of_rows(candidates.rows, candidates.epoch_s, np.array([candidates.epoch_s]))
    return velocities[:, 0, 2] > 0
