"""The pass search and the position arrays, each beside its peers on the same satellites.

Every library's satellites are made before its stopwatch starts, and none is used twice.
"""

from datetime import timedelta
from statistics import median

import astroz.api
import brahe
import numpy as np
import sgp4.api
from skyfield.api import EarthSatellite, load, wgs84

import tarvos3d
from benchmarks.workload import SITE, Workload, timed
from tarvos3d.formats.tle import tle_text

_FLOOR_DEG = 10
_SECONDS = 432_000
_TIMESCALE = load.timescale(delta_t=69.184)  # UT1 is UTC, for all alike


def _lines(orbit) -> list[str]:
    return tle_text(orbit).splitlines()[1:]


def _search_round(orbits, start, days):
    """Each library's time, once their rises are seen to agree."""
    end = start + timedelta(days=days)
    ours = timed(tarvos3d.find_passes, orbits, SITE, start, days, _FLOOR_DEG)

    span = [brahe.Epoch.from_datetime(*time.timetuple()[:6], 0.0, brahe.TimeSystem.UTC) for time in (start, end)]
    place = brahe.PointLocation(SITE.lon_deg, SITE.lat_deg, SITE.elevation_m)
    propagators = [brahe.SGPPropagator.from_tle(*_lines(orbit), 60.0) for orbit in orbits]
    by_brahe = timed(brahe.location_accesses, place, propagators, *span, brahe.ElevationConstraint(_FLOOR_DEG))

    topos = wgs84.latlon(SITE.lat_deg, SITE.lon_deg, SITE.elevation_m)
    first, last = _TIMESCALE.from_datetimes([start, end])
    satellites = [EarthSatellite(*_lines(orbit), ts=_TIMESCALE) for orbit in orbits]
    by_skyfield = timed(lambda: [satellite.find_events(topos, first, last, _FLOOR_DEG) for satellite in satellites])

    rises_s = np.array([(one.rise.time - start).total_seconds() for one in ours.result if one.rise])
    # Brahe looks once a minute, and so misses some short passes.
    _require_found(rises_s, [s for window in by_brahe.result if (s := window.t_start - span[0]) > 1], 0.9, "brahe")
    found_s = [days * 86_400 for times, kinds in by_skyfield.result for days in (times - first)[kinds == 0]]
    _require_found(rises_s, found_s, 0.99, "Skyfield")
    return {"tarvos3d": ours, "brahe": by_brahe, "Skyfield": by_skyfield}


def _require_found(ours_s, theirs_s, share: float, peer: str) -> None:
    if any(np.abs(ours_s - rise_s).min() > 2 for rise_s in theirs_s) or len(theirs_s) < share * len(ours_s) - 1:
        raise SystemExit(f"{peer} disagrees: it finds {len(theirs_s)} rises, and tarvos3d {len(ours_s)}.")


def _positions_round(orbit, start):
    ours = timed(orbit.positions, start, 1, _SECONDS)
    whole, fraction = sgp4.api.jday(*start.timetuple()[:6])
    dates = np.full(_SECONDS, whole), fraction + np.arange(_SECONDS) / 86_400
    by_astroz = timed(astroz.api.Satrec.twoline2rv(*_lines(orbit), astroz.api.WGS72).sgp4_array, *dates)
    by_sgp4 = timed(sgp4.api.Satrec.twoline2rv(*_lines(orbit)).sgp4_array, *dates)
    for peer, theirs, limit_m in (("sgp4", by_sgp4, 2), ("astroz", by_astroz, 20)):
        if not (miss_m := np.linalg.norm(ours.result - theirs.result[1], axis=1).max() * 1000) < limit_m:
            raise SystemExit(f"{peer} disagrees by {miss_m:.1f} m.")
    return {"tarvos3d": ours, "astroz": by_astroz, "sgp4": by_sgp4}


def _report(title: str, one_round, rounds: int, satellites: int = 1) -> None:
    one_round()  # loads and warms every library
    times = [{name: (one.wall_s, one.cpu_s) for name, one in one_round().items()} for _ in range(rounds)]
    print(f"\n{title} (median of {rounds} rounds; the answers agree)")
    for name in times[0]:
        wall_ms, cpu_ms = np.median([each[name] for each in times], axis=0) * 1000 / satellites
        ratio = median(each[name][0] / each["tarvos3d"][0] for each in times)
        versus = "" if name == "tarvos3d" else f"  {ratio:6.1f}× as long"
        print(f"  {name:9}{wall_ms:9.3f} ms  (CPU {cpu_ms:8.3f} ms){versus}")


def run(work: Workload) -> None:
    brahe.set_global_eop_provider(brahe.StaticEOPProvider.from_zero())  # it would otherwise download them
    start = work.start
    _report("Passes of one low satellite, 5 days", lambda: _search_round(work.fresh(1, low=True), start, 5), 21)
    _report("Passes of a catalogue, 1 day, a satellite", lambda: _search_round(work.fresh(150), start, 1), 3, 150)
    _report("432,000 positions", lambda: _positions_round(*work.fresh(1, low=True), start), 9)
