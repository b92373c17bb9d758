"""An orbit from observations alone, with its uncertainty."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError
from tarvos3d.base.limits import MAX_DAYS, MAX_FIT_POINTS
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.estimates import estimates_of
from tarvos3d.determine.fit_result import Fit, Residual, notify_of_doubts
from tarvos3d.determine.linking import Candidate, best_of, link_passes, refit
from tarvos3d.determine.observation import Observation
from tarvos3d.determine.parameters import INCLINATION, PHASE, Priors, elements_of, neighbours_of, parameters_of
from tarvos3d.determine.track import PASS_GAP_S, Track, with_sites
from tarvos3d.determine.track_problem import Noise, TrackProblem, settle
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.frames import wrapped_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S

_WORTH_A_WORD = 0.02  # the chance from which another count of revolutions is mentioned
# The chance that the error bars cover. The few far-off orbits beyond would swell every bar and describe none of them.
_COVERED = 0.95


def fit_orbit(
    observations: Iterable[Observation],
    site: Site | None = None,
    *,
    height_km: float | None = None,
    inclination_deg: float | None = None,
    progress: Progress = no_progress,
) -> Fit:
    """Fit one pass or many, from one site or several. `site` is the place of observations that name none."""
    placed = with_sites(observations, site)
    track = Track.of(placed)
    _require_enough(placed, track, height_km)
    track.notify_if_unseeable()
    fit = quiet_fit(placed, Priors(height_km, inclination_deg), progress)
    if fit is None:
        raise InputError(
            "No orbit round the Earth fits these observations. Check the site, the time zone and the unit of RA, "
            "and that all are of one satellite.",
            "observations",
        )
    notify_of_doubts(fit)
    return fit


def quiet_fit(placed: list[Observation], priors: Priors, progress: Progress = no_progress) -> Fit | None:
    """The fit of what `with_sites` returns, without checks or notices."""
    track = Track.of(placed)
    with np.errstate(all="ignore"):  # trial orbits may be nonsense, and are dropped for it
        linked = link_passes(track, priors, progress)
        joined, best = track[linked.joined], next(iter(linked.candidates), None)
        settled = best and settle(joined, linked.epoch_s, best.solution.parameters, best.priors, linked.noise)
        if not settled:
            return None
        # Predictions go on from the last observation, so that is where the drag must start from.
        kept, epoch_s = joined[settled.kept], float(joined.times_s[-1])
        moved = [refit(kept, epoch_s, _moved(old, linked.epoch_s, epoch_s), settled.noise) for old in linked.candidates]
        span_s = max(float(np.ptp(kept.times_s)), PASS_GAP_S)
        candidates = best_of([new for new in moved if new], span_s)
    if not candidates:
        return None
    chances = np.exp([(candidates[0].score - candidate.score) / 2 for candidate in candidates])
    chances /= chances.sum()
    parameters, covariance = candidates[0].solution.parameters, _joint_covariance(candidates, chances)
    norad_id, used = placed[0].norad_id, linked.joined.copy()
    used[linked.joined] = settled.kept
    orbit = Sgp4Orbit(
        elements_of(parameters, epoch_s),
        neighbours_of(parameters, covariance, epoch_s),
        name=f"Satellite {norad_id}" if norad_id else "Satellite",
        norad_id=norad_id,
    )
    return Fit(
        orbit,
        estimates_of(orbit),
        _residuals(placed, TrackProblem(track, epoch_s, parameters, settled.noise), parameters, used.tolist()),
        *_noise_in_force(kept, settled.noise),
        len(kept.passes()),
        _rival_heights_km(candidates, chances, span_s),
    )


def _require_enough(placed: list[Observation], track: Track, height_km: float | None) -> None:
    numbers = sorted({one.norad_id for one in placed if one.norad_id})
    different = len({(one.time, one.site) for one in placed})
    if len(numbers) > 1:
        listed = ", ".join(map(str, numbers[:12]))
        raise InputError(f"The observations are of {len(numbers)} satellites ({listed}). Choose one.", "satellite")
    if len(placed) > MAX_FIT_POINTS or np.ptp(track.times_s) > MAX_DAYS * DAY_S:
        problem = f"A fit takes up to {MAX_FIT_POINTS:,} observations within {MAX_DAYS} days. Keep the latest ones."
    elif different < (3 if height_km is None else 2):
        problem = (
            f"{different} observation{'s are' if different > 1 else ' is'} too few for an orbit. Add points of the "
            "same pass, spread over a minute or more: three in all, or two with a known height. For a single one, "
            "give it as a sighting with a height and an inclination."
        )
    elif np.ptp(track.times_s[track.best_pass()]) == 0:
        problem = (
            f"No pass has two observations at different times (within {PASS_GAP_S // 60} minutes), so the "
            "satellite's motion is unknown. Add a second point to one pass."
        )
    else:
        return
    raise InputError(problem, "observations")


def _moved(old: Candidate, from_s: float, to_s: float) -> Candidate:
    parameters = parameters_of(elements_of(old.solution.parameters, from_s).moved_to(to_s))
    return replace(old, solution=replace(old.solution, parameters=parameters))


def _joint_covariance(candidates: list[Candidate], chances: Floats) -> Floats:
    """The errors of the best candidate, given that another of the likely ones may be the true one."""
    likely = int(np.searchsorted(np.cumsum(chances), _COVERED)) + 1
    total = np.zeros_like(candidates[0].solution.covariance)
    for candidate, chance in zip(candidates[:likely], chances[:likely] / chances[:likely].sum(), strict=True):
        apart = candidate.solution.parameters - candidates[0].solution.parameters
        apart[INCLINATION : PHASE + 1] = wrapped_deg(apart[INCLINATION : PHASE + 1])
        total += chance * (candidate.solution.covariance + np.outer(apart, apart))
    return total


def _rival_heights_km(candidates: list[Candidate], chances: Floats, span_s: float) -> list[float]:
    counts = [candidates[0]]
    for candidate, chance in zip(candidates, chances, strict=True):
        if chance >= _WORTH_A_WORD and all(candidate.revolutions_apart(other, span_s) > 0.5 for other in counts):
            counts.append(candidate)
    return [elements_of(rival.solution.parameters, 0).height_km for rival in counts[1:]]


def _noise_in_force(track: Track, noise: Noise) -> tuple[float, float]:
    return max(noise.deg, float(np.median(track.sigmas_deg))), max(noise.s, float(np.median(track.sigmas_s)))


def _residuals(
    placed: list[Observation], problem: TrackProblem, parameters: Floats, kept: list[bool]
) -> list[Residual]:
    projected_deg = -problem.misses_deg(parameters[None])[0]
    # Far from the orbit, the projection stretches an angle past all measure.
    half_rad = np.radians(np.hypot(*projected_deg)) / 2 + 1e-12
    along_deg, across_deg = np.nan_to_num(projected_deg * np.arctan(half_rad) / half_rad, nan=180.0)
    along_s = np.nan_to_num(along_deg / problem.rates_deg_s)
    rows = zip(placed, along_deg.tolist(), across_deg.tolist(), along_s.tolist(), kept, strict=True)
    return [Residual(one, along, across, seconds, not used) for one, along, across, seconds, used in rows]
