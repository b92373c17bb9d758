"""What the original's spreadsheet did: both coordinate systems, angular speeds, and the culmination."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from tarvos3d.base.arrays import Indices
from tarvos3d.base.earth import SGP4_RADIUS_KM
from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr
from tarvos3d.base.limits import MAX_FIT_POINTS
from tarvos3d.determine.geometry import circle_rate_rad_s, on_sphere
from tarvos3d.determine.population import Known, require_height
from tarvos3d.determine.track.fit import quiet_fit
from tarvos3d.measurements.observation import ENOUGH_FOR_A_TRACK, Observation
from tarvos3d.measurements.track import PASS_GAP_S, Track, with_sites
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Point
from tarvos3d.passes.search.finding import PassSearch
from tarvos3d.sky.frames import angle_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S

_FLOOR_DEG = -10  # below any pass that was observed, also where the fit is rough
_AT_THE_END_S = 0.01  # a search puts the top of a pass that it cuts short at its own end


@dataclass(frozen=True)
class Reduced:
    """An observation. Its speeds are among the stars, since the one before from the same site, satellite and pass."""

    time: datetime
    ra_deg: float
    dec_deg: float
    alt_deg: float
    az_deg: float
    speed_deg_s: float | None
    expected_speed_deg_s: float | None


@dataclass(frozen=True)
class Reduction:
    observations: list[Reduced]
    culmination: Point | None  # of the best-observed pass, if it lies between that pass's observations
    height_km: float | None  # of the circular orbit that the expected speeds are for


def reduce_observations(
    observations: Iterable[Observation], site: Site | None = None, height_km: float | None = None
) -> Reduction:
    """Without a height, the expected speeds are for the height that fits the best-observed pass."""
    placed = with_sites(observations, site)
    if any(observation.sighting and not observation.sighting.has_place for observation in placed):
        raise InputError(
            tr("A sighting with no place in the sky has none to convert. Say how high and where."), "sighting"
        )
    track = Track.of(placed)
    track.notify_if_unseeable()
    if height_km is not None:
        require_height(height_km)
    best = _best_pass_of_one(placed, track)[:MAX_FIT_POINTS]
    fit = None
    if len(set(track.times_s[best])) >= ENOUGH_FOR_A_TRACK:
        fit = quiet_fit([placed[row] for row in best], Known())
    if fit and height_km is None:
        height_km = fit.orbit.height_km
    rows: list[Reduced] = []
    latest: dict[object, int] = {}
    for row, point in enumerate(placed):
        assert point.site
        series = point.site, point.norad_id, point.designator
        alt_deg, az_deg = point.site.alt_az_deg(track.directions[row], track.times_s[row])
        before = latest.get(series, row)
        speeds = _speeds_deg_s(track[np.array([before, row])], height_km)
        rows.append(Reduced(point.time, point.ra_deg, point.dec_deg, float(alt_deg), float(az_deg), *speeds))
        latest[series] = row
    seen_from = placed[best[0]].site
    culmination = _culmination(fit.orbit, seen_from, track[best]) if fit and seen_from else None
    return Reduction(rows, culmination, height_km)


def _best_pass_of_one(placed: list[Observation], track: Track) -> Indices:
    """A report may hold several satellites that were up together. The one with the most points is taken."""
    rows = track.best_pass()
    names = [(placed[row].norad_id, placed[row].designator) for row in rows]
    ((commonest, _),) = Counter(names).most_common(1)
    return rows[[name == commonest for name in names]]


def _speeds_deg_s(pair: Track, height_km: float | None) -> tuple[float | None, float | None]:
    """The one measured, and the one expected of a circle at that height."""
    elapsed_s = pair.span_s
    if not 0 < elapsed_s <= PASS_GAP_S:
        return None, None
    moved_deg = float(angle_deg(*pair.directions))
    if height_km is None:
        return moved_deg / elapsed_s, None
    radius_km = SGP4_RADIUS_KM + height_km
    swept_deg = angle_deg(*on_sphere(pair.sites_km, pair.directions, radius_km))
    needed_s = float(np.radians(swept_deg) / circle_rate_rad_s(radius_km))
    expected_deg_s = moved_deg / needed_s if needed_s > 0 else None
    return moved_deg / elapsed_s, expected_deg_s


def _culmination(orbit: Orbit, site: Site, track: Track) -> Point | None:
    """The top by the orbit that fits the pass. Unlike a parabola in azimuth, it holds overhead and gives the time."""
    search = PassSearch(site, track.times_s[0], track.span_s / DAY_S, _FLOOR_DEG)
    first_s, last_s = search.start_s + _AT_THE_END_S, search.end_s - _AT_THE_END_S
    tops = [pass_.culmination for pass_ in search.passes_of(orbit)]
    inside = [top for top in tops if first_s < top.time.timestamp() < last_s]
    return max(inside, key=lambda top: top.alt_deg, default=None)
