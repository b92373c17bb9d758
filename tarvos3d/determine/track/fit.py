"""An orbit from observations alone, with its uncertainty."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr, trn
from tarvos3d.base.limits import MAX_DAYS, MAX_FIT_POINTS
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.population import Known, Population
from tarvos3d.determine.track.linking import Linked, Linker
from tarvos3d.determine.track.result import Fit, notify_of_doubts
from tarvos3d.determine.track.settling import Settled, after_manoeuvres, settle
from tarvos3d.determine.uncertainty import as_one_orbit
from tarvos3d.measurements.observation import ENOUGH_FOR_A_TRACK, Observation, marked_as
from tarvos3d.measurements.track import PASS_GAP_S, Track, with_sites
from tarvos3d.orbits.orbit import Rival
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S

_MOST_LISTED = 12
_LEAST_BELIEVED_DRAG, _MOST_BELIEVED_DRAG = -3e-4, 1e-2


def fit_orbit(
    observations: Iterable[Observation],
    site: Site | None = None,
    *,
    height_km: float | None = None,
    inclination_deg: float | None = None,
    progress: Progress = no_progress,
) -> Fit:
    """The orbit of any shape that fits one pass or many, from one site or several, with nothing looked up.

    Args:
        observations: Of one satellite, in any order. It takes three, or two and `height_km`; two of them must be of
            the same pass.
        site: The place of the observations that name none.
        height_km: The mean of perigee and apogee, if it is known. It is believed to its last digit.
        inclination_deg: From 0 to 180, if it is known. Likewise.
        progress: Called with the steps done and the steps in all.

    Returns:
        A `Fit`. Where other orbits fit too, they are the `rivals` of its orbit, and every stated uncertainty takes
        them in. Outliers and other doubts go to the logger "tarvos3d". To start from published elements, see
        `improve_orbit`.

    Raises:
        InputError: If the observations are too few, too many, of several satellites or without a site, or if no
            orbit fits.

    >>> from tarvos3d import Site, read_observations
    >>> fit = fit_orbit(read_observations("track.csv"), Site(47.41116, 9.5424, 1100))
    >>> round(fit.estimates["inclination_deg"].value), fit.pass_count
    (52, 1)
    """
    placed = with_sites(observations, site)
    track = Track.of(placed)
    require_one_fit(placed, track)
    _require_enough(placed, track, height_km)
    track.notify_if_unseeable()
    fit = quiet_fit(placed, Known(height_km, inclination_deg), progress)
    if fit is None:
        raise InputError(
            tr(
                "No orbit round the Earth fits these observations. Check the site, the time zone and the unit of RA, "
                "and that all are of one satellite."
            ),
            "observations",
        )
    notify_of_doubts(fit)
    drag = fit.orbit.elements.bstar
    if not _LEAST_BELIEVED_DRAG < drag < _MOST_BELIEVED_DRAG:
        notify(
            tr(
                "The passes go together only with a drag B* of {drag:.2g}, which looks like a manoeuvre. The "
                "uncertainty allows for that; a fit of the latest passes alone may do better.",
                drag=drag,
            )
        )
    return fit


def quiet_fit(placed: list[Observation], known: Known, progress: Progress = no_progress) -> Fit | None:
    """The fit of what `with_sites` returns, without checks or notices."""
    track, population = Track.of(placed), Population.measured(known)
    with np.errstate(all="ignore"):  # trial orbits may be nonsense, and are dropped for it
        attempts = Linker(track, population, progress).blind(population)
        accounts = _accounts(track, attempts, population, progress)
        if not accounts:
            return None
        norad_id, designator = marked_as(placed)
        name = f"Satellite {norad_id or designator}".strip()
        orbit = as_one_orbit(_possibilities(accounts), name, norad_id)
        return accounts[0].as_fit(placed, orbit)


def _accounts(track: Track, attempts: list[Linked], population: Population, progress: Progress) -> list[Settled]:
    """The ways to tell which passes belong together, each as likely as the other."""
    changed = None
    if attempts and len(attempts[0].joined) > 1:
        changed = after_manoeuvres(track, attempts[0], progress)
    if changed is None:
        accounts = [settle(track, linked, population) for linked in _worth_telling(attempts)]
    elif changed.pass_count == 1:  # which may as well have a wrong clock
        accounts = [changed, settle(track, attempts[0], population)]
    else:
        accounts = [changed]
    return [settled for settled in accounts if settled]


def _worth_telling(attempts: list[Linked]) -> list[Linked]:
    """The best, and another where passes disagree and nothing says which of them are at fault. The later one leads."""
    for other in attempts[1:]:
        best = attempts[0]
        has_the_rest = bool(set(other.joined) & set(best.strays))
        is_later = other.joined[-1] > best.joined[-1]
        is_as_large = len(other.joined) >= len(best.joined)
        is_later_group = is_later and len(other.joined) > 1
        if has_the_rest and (is_as_large or is_later_group):
            return [other, best] if is_later else [best, other]
    return attempts[:1]


def _possibilities(accounts: list[Settled]) -> list[Rival]:
    of_all = [rival for settled in accounts for rival in settled.possibilities]
    return [replace(rival, chance=rival.chance / len(accounts)) for rival in of_all]


def require_one_fit(placed: list[Observation], track: Track) -> None:
    """Refuses observations of several satellites, and too many."""
    numbers = sorted({observation.norad_id for observation in placed if observation.norad_id})
    designators = sorted({observation.designator for observation in placed if observation.designator})
    for names in (numbers, designators):
        if len(names) > 1:
            listed = ", ".join(map(str, names[:_MOST_LISTED]))
            raise InputError(
                tr(
                    "The observations are of {names_count} satellites ({listed}). Choose one.",
                    names_count=len(names),
                    listed=listed,
                ),
                "satellite",
            )
    if len(placed) > MAX_FIT_POINTS or track.span_s > MAX_DAYS * DAY_S:
        problem = tr(
            "A fit takes up to {max_fit_points:,} observations within {max_days} days. Keep the latest ones.",
            max_fit_points=MAX_FIT_POINTS,
            max_days=MAX_DAYS,
        )
        raise InputError(problem, "observations")


def _require_enough(placed: list[Observation], track: Track, height_km: float | None) -> None:
    different = len({(observation.time, observation.site) for observation in placed})
    needed = ENOUGH_FOR_A_TRACK if height_km is None else ENOUGH_FOR_A_TRACK - 1
    if different < needed:
        raise InputError(
            trn(
                "{count} observation is too few for an orbit. {remedy}",
                "{count} observations are too few for an orbit. {remedy}",
                different,
                remedy=tr(
                    "Add points of the same pass, spread over a minute or more: three in all, or two with a known "
                    "height. For a single one, give it as a sighting with a height and an inclination. Published "
                    "elements can be improved by any number."
                ),
            ),
            "observations",
        )
    if not track[track.best_pass()].shows_motion:
        raise InputError(
            tr(
                "No pass has two observations at different times (within {pass_gap_s} minutes), so the satellite's "
                "motion is unknown. Add a second point to one pass, or start from published elements.",
                pass_gap_s=PASS_GAP_S // 60,
            ),
            "observations",
        )
