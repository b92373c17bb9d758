"""Finds when satellites cross the Sun or the Moon, from a site or near it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError, notify, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.kernels.search.arc import POINT_COLUMNS
from tarvos3d.kernels.search.visibility import FIRST, LAST
from tarvos3d.orbits.ageing import LOST_REVOLUTIONS
from tarvos3d.orbits.catalogue import by_satellite
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.passes.history import Turn, turns_of
from tarvos3d.passes.names import HUBBLE, ISS, TIANGONG, everyday_name
from tarvos3d.passes.records import Point
from tarvos3d.passes.search.finding import end_of_span_s, require_few_enough
from tarvos3d.passes.search.hiding import Skyline
from tarvos3d.passes.transits.centre_line import MAX_WITHIN_KM, centre_line_at, least_s, nearest_places, time_sigma_s
from tarvos3d.passes.transits.geometry import Alignment, Disc, View
from tarvos3d.passes.transits.records import MOON, SUN, CentreLine, Gap, Transit, TransitSearch
from tarvos3d.passes.trust import useful_for_s
from tarvos3d.sky.bodies import is_sunlit, sun_km, sun_table
from tarvos3d.sky.frames import angle_deg, dot, normalized, teme_from_fixed
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, HOUR_S, to_datetime, to_seconds

DAYS, WITHIN_KM = 30, 50
# The ISS's truss, Tiangong's solar wings and Hubble's tube.
_LENGTHS_M: dict[int | None, float] = {ISS: 109.0, TIANGONG: 55.0, HUBBLE: 13.2}
_SAMPLES, _COARSE_ROUNDS, _FINE_ROUNDS = 9, 3, 7  # each round is four times as fine: to 4 s, then to 0.2 ms
_COARSE_SHARE = (2 / (_SAMPLES - 1)) ** _COARSE_ROUNDS
_FASTEST_KM_S = 12.0  # the speed of escape, and the ground's
_BODY_DEG_S = 0.0045  # neither body climbs faster
_LARGEST_RADIUS_RAD = math.radians(0.3)
_CLEAR_REVOLUTIONS, _LONGEST_CLEAR_S = 0.25, 3 * HOUR_S  # how far the horizon is looked for, to either side
_ARCSEC_PER_DEG = 3600
_AT_END_S = 1e-3
_TRUST_CHECKS = 721  # every hour of the usual span


def large_satellites(orbits: Iterable[Orbit]) -> list[Orbit]:
    """The element sets of the ISS, Tiangong and Hubble: those whose shape a small telescope shows."""
    return [orbit for orbit in orbits if orbit.norad_id in _LENGTHS_M]


def find_transits(
    orbits: Orbit | Iterable[Orbit],
    site: Site,
    start: datetime,
    days: float = DAYS,
    within_km: float = WITHIN_KM,
    *,
    min_alt_deg: float = 0,
    horizon: Horizon | None = None,
    progress: Progress = no_progress,
) -> list[Transit]:
    """Every crossing of the Sun or the Moon from a site, and every near miss. Looking at the Sun needs a proper filter.

    Args:
        orbits: One orbit or many. Of several element sets for one satellite, the nearest in time serves.
        site: Where the watcher stands.
        start: When the search begins, as an aware datetime.
        days: How long it goes on, up to 366.
        within_km: How far from the site the centre line of a near miss may be, up to 500.
        min_alt_deg: How high the body must stand, from 0 to 90.
        horizon: Transits that it hides are still listed, and marked, since a few steps may clear it.
        progress: Is called now and then with how many orbits are done, and how many there are.

    Returns:
        A `Transit` for each, in time order. Days for which an orbit is too old are left out, with a warning of the
        logger "tarvos3d".

    Raises:
        InputError: `start` has no zone, a number is out of range, an orbit is of the classic model, or all are too old.

    >>> for one in find_transits(iss, Site(47.41, 9.54, 450), datetime.now(UTC), days=7):
    ...     print(one.time, one.body, one.crosses, one.separation_deg)
    """
    search = search_transits(
        orbits, site, start, days, within_km, min_alt_deg=min_alt_deg, horizon=horizon, progress=progress
    )
    if search.gaps:
        others = (
            tr(" Other such gaps: {gaps_count:,}.", gaps_count=len(search.gaps) - 1) if len(search.gaps) > 1 else ""
        )
        notify(
            tr(
                "{shortfall} That time could not be searched.{others}",
                shortfall=_shortfall(search.gaps[0]),
                others=others,
            )
        )
    return search.transits


def search_transits(
    orbits: Orbit | Iterable[Orbit],
    site: Site,
    start: datetime,
    days: float = DAYS,
    within_km: float = WITHIN_KM,
    *,
    min_alt_deg: float = 0,
    horizon: Horizon | None = None,
    progress: Progress = no_progress,
) -> TransitSearch:
    """As `find_transits`, but the times that could not be searched are part of the result, and get no notice."""
    start_s = to_seconds(start)
    end_s = end_of_span_s(start_s, days)
    require_between(within_km, 0, MAX_WITHIN_KM, to_translate("The distance in km"), "within")
    require_between(min_alt_deg, 0, 90, to_translate("The altitude floor"), "min-alt")
    satellites = by_satellite([orbits] if isinstance(orbits, Orbit) else orbits)
    require_few_enough(len(satellites), days)
    turns, gaps = _trusted([turn for sets in satellites for turn in turns_of(sets, site, start_s, end_s)])
    discs = [Disc(body, start_s - DAY_S, end_s + DAY_S) for body in (SUN, MOON)]
    found: list[Transit] = []
    for done, turn in enumerate(turns):
        progress(done, len(turns))
        found += _transits(turn, discs, site, within_km, min_alt_deg)
    if horizon is not None:
        skyline = Skyline(horizon, site, sun_table(start_s - DAY_S, end_s + DAY_S))
        found = [_with_horizon(transit, horizon, skyline) for transit in found]
    return TransitSearch(start_s, end_s, sorted(found, key=lambda transit: transit.time), gaps)


def _trusted(turns: Sequence[Turn]) -> tuple[list[Turn], list[Gap]]:
    """The part of each turn in which its orbit means something, and the rest."""
    kept, gaps = [], []
    for turn in turns:
        first_s, last_s = _meaningful_span_s(turn)
        if first_s >= last_s:
            gaps.append(Gap(*turn))
            continue
        kept.append(Turn(turn.orbit, first_s, last_s))
        beside = Gap(turn.orbit, turn.first_s, first_s), Gap(turn.orbit, last_s, turn.last_s)
        gaps += [gap for gap in beside if gap.first_s < gap.last_s]
    if gaps and not kept:
        raise InputError(tr("{shortfall} Fetch a current one, or start near its date.", shortfall=_shortfall(gaps[0])))
    return kept, gaps


def _meaningful_span_s(turn: Turn) -> tuple[float, float]:
    """It ends no later than it begins if there is none."""
    orbit = turn.orbit
    if not isinstance(orbit, Sgp4Orbit):
        raise InputError(tr("The classic model is degrees off, far too rough for a transit."), "model")
    useful_s = useful_for_s(orbit)
    first_s, last_s = max(turn.first_s, orbit.epoch_s - useful_s), min(turn.last_s, orbit.epoch_s + useful_s)
    if first_s < last_s:
        first_s, last_s = orbit.lifetime_within(first_s, last_s)
    if first_s >= last_s or not orbit.states_uncertainty:
        return first_s, last_s
    # An orbit from a few measurements may lose its satellite long before it is old.
    times_s = np.linspace(first_s, last_s, _TRUST_CHECKS)
    sigmas_s = orbit.time_sigmas_s(times_s)
    known_s = (times_s if sigmas_s is None else times_s[sigmas_s <= LOST_REVOLUTIONS * orbit.period_s]).tolist()
    return (known_s[0], known_s[-1]) if known_s else (first_s, first_s)


def _shortfall(gap: Gap) -> str:
    first, last = (f"{to_datetime(time_s):%Y-%m-%d %H:%M}" for time_s in (gap.first_s, gap.last_s))
    dated = tr("The orbit of {name} dates from {epoch}", name=everyday_name(gap.orbit), epoch=gap.orbit.epoch.date())
    return tr(
        "{dated}, and cannot say where the satellite is from {first} to {last} UTC.",
        dated=dated,
        first=first,
        last=last,
    )


def _transits(turn: Turn, discs: Sequence[Disc], site: Site, within_km: float, min_alt_deg: float) -> Iterator[Transit]:
    for disc, dips_s in zip(discs, _dips_s(turn, discs, site), strict=True):
        alignment = Alignment(turn.orbit, disc, site)
        times_s = _closest_times_s(alignment, dips_s, within_km, min_alt_deg)
        times_s = times_s[(turn.first_s <= times_s) & (times_s < turn.last_s)]
        if len(times_s):
            yield from _near_enough(alignment, times_s, within_km)


def _near_enough(alignment: Alignment, times_s: Floats, within_km: float) -> Iterator[Transit]:
    views = alignment.views_at(times_s)
    for time_s, view, nearest in zip(times_s.tolist(), views, nearest_places(alignment, times_s, views), strict=True):
        if view.separation_deg < view.body_radius_deg or nearest.distance_km <= within_km:
            yield _record(alignment, time_s, view, centre_line_at(alignment, nearest))


def _dips_s(turn: Turn, discs: Sequence[Disc], site: Site) -> Iterator[Floats]:
    """For each disc, the nodes at which the satellite is closer to it than at the two beside them.

    Seen from the site, below the ground as well, a satellite goes round the sky in many nodes. So each close approach
    leaves such a dip, however briefly it lasts.
    """
    step_s = turn.orbit.node_step_s
    times_s = step_s * np.arange(
        math.floor(turn.first_s / step_s) - 1, math.ceil(turn.last_s / step_s) + 2, dtype=float
    )
    sites_km = teme_from_fixed(site.position_km, times_s)
    with np.errstate(invalid="ignore"):
        directions = normalized(turn.orbit.positions_at(times_s) - sites_km)
        each_cosines = [dot(directions, normalized(disc.positions_at(times_s) - sites_km)) for disc in discs]
    for cosines in each_cosines:
        yield times_s[1:-1][(cosines[1:-1] >= cosines[:-2]) & (cosines[1:-1] > cosines[2:])]


def _closest_times_s(alignment: Alignment, times_s: Floats, within_km: float, min_alt_deg: float) -> Floats:
    """From the dips to the moments of least separation that may be transits."""
    step_s = alignment.orbit.node_step_s
    for reach_s, rounds in ((step_s, _COARSE_ROUNDS), (step_s * _COARSE_SHARE, _FINE_ROUNDS)):
        times_s = _within_reach(alignment, times_s, reach_s, within_km, min_alt_deg)
        times_s = least_s(alignment.separations_deg, times_s, reach_s, _SAMPLES, rounds)
    return _within_reach(alignment, times_s, 0, within_km, min_alt_deg)


def _within_reach(
    alignment: Alignment, times_s: Floats, doubt_s: float, within_km: float, min_alt_deg: float
) -> Floats:
    """Drops the times that are surely no transit, though each may still be `doubt_s` off."""
    satellite_km, body_km = alignment.sights_km(times_s)
    ranges_km = np.sqrt(dot(satellite_km, satellite_km))
    from_axis_km = np.linalg.norm(satellite_km - ranges_km[:, None] * normalized(body_km), axis=1)
    # Twice, since the axis comes nearest at a slightly different time.
    is_near = from_axis_km < 2 * within_km + ranges_km * _LARGEST_RADIUS_RAD + _FASTEST_KM_S * doubt_s
    is_up = alignment.site.alt_az_deg(body_km, times_s)[0] >= min_alt_deg - _BODY_DEG_S * doubt_s
    return times_s[is_near & is_up]


def _record(alignment: Alignment, time_s: float, view: View, line: CentreLine | None) -> Transit:
    orbit, sun = alignment.orbit, sun_km(time_s)
    alt_deg, az_deg = alignment.site.alt_az_deg(view.body_km, time_s)
    size_arcsec = moon_phase = None
    if orbit.norad_id in _LENGTHS_M:
        size_arcsec = math.degrees(_LENGTHS_M[orbit.norad_id] / 1000 / view.range_km) * _ARCSEC_PER_DEG
    if alignment.disc.body == MOON:
        moon_phase = (1 + math.cos(math.radians(angle_deg(sun - view.body_km, -view.body_km)))) / 2
    duration_s = view.crossing_s
    if line and not duration_s:
        duration_s = line.duration_s
    return Transit(
        satellite=orbit.name,
        norad_id=orbit.norad_id,
        body=alignment.disc.body,
        time=to_datetime(time_s),
        alt_deg=float(alt_deg),
        az_deg=float(az_deg),
        separation_deg=view.separation_deg,
        body_radius_deg=view.body_radius_deg,
        duration_s=duration_s,
        range_km=view.range_km,
        size_arcsec=size_arcsec,
        sunlit=bool(is_sunlit(orbit.positions_at([time_s])[0], sun)),
        moon_phase=moon_phase,
        time_sigma_s=time_sigma_s(orbit, time_s),
        centre_line=line,
        site=alignment.site,
        orbit=orbit,
    )


def _with_horizon(transit: Transit, horizon: Horizon, skyline: Skyline) -> Transit:
    if transit.alt_deg < horizon.alt_deg(transit.az_deg):
        return replace(transit, behind_horizon=True)
    time_s, reach_s = to_seconds(transit.time), min(_CLEAR_REVOLUTIONS * transit.orbit.period_s, _LONGEST_CLEAR_S)
    for piece in skyline.clear_between(transit.orbit, time_s - reach_s, time_s + reach_s):
        if piece[FIRST] <= time_s <= piece[LAST]:
            clears, goes_behind = (_edge(piece, column, time_s, reach_s) for column in (FIRST, LAST))
            return replace(transit, clears_horizon=clears, goes_behind_horizon=goes_behind)
    return transit


def _edge(piece: Floats, column: int, middle_s: float, reach_s: float) -> Point | None:
    time_s, alt_deg, az_deg = piece[column : column + POINT_COLUMNS].tolist()
    if abs(time_s - middle_s) > reach_s - _AT_END_S:
        return None
    return Point(to_datetime(time_s), alt_deg, az_deg)
