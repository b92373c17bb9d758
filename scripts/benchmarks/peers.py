"""The pass search and the position arrays, each beside its peers on the same satellites.

Every library's satellites are made before its stopwatch starts, and none is used twice.
"""

from dataclasses import replace
from datetime import timedelta
from functools import partial
from itertools import chain, count
from pathlib import Path
from statistics import median

import astroz.api
import brahe
import numpy as np
import sgp4.api
from skyfield.api import EarthSatellite, load, wgs84

import tarvos3d
from benchmarks.workload import SITE, Timed, Workload, timed, tle_lines
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.sky import bodies
from tarvos3d.sky.time import DAY_S

_FLOOR_DEG = 10
_SECONDS = 432_000
_CATALOGUE = 2000  # satellites in a round
_IN_A_ROW = 20
_SKYFIELD_SAMPLE, _SKYFIELD_RISE = 100, 0
_TIMESCALE = load.timescale(delta_t=69.184)  # UT1 is UTC, for all alike


def _search_round(groups, start, days, site=SITE):
    """Each library's time to search every group of orbits in a call of its own, once their rises are seen to agree."""
    end = start + timedelta(days=days)
    ours = timed(lambda: [tarvos3d.find_passes(group, site, start, days, _FLOOR_DEG) for group in groups])
    rises_s = {orbit.norad_id: [] for group in groups for orbit in group}
    for one in chain.from_iterable(ours.result):
        if one.rise:
            rises_s[one.norad_id].append((one.rise.time - start).total_seconds())
    return {
        "tarvos3d": ours,
        "brahe": _by_brahe(groups, start, end, rises_s),
        "Skyfield": _by_skyfield(list(chain.from_iterable(groups)), start, end, rises_s),
    }


def _by_brahe(groups, start, end, our_rises_s) -> Timed:
    first, last = (brahe.Epoch.from_datetime(*time.timetuple()[:6], 0.0, brahe.TimeSystem.UTC) for time in (start, end))
    place = brahe.PointLocation(SITE.lon_deg, SITE.lat_deg, SITE.elevation_m)
    floor = brahe.ElevationConstraint(_FLOOR_DEG)
    each = [[brahe.SGPPropagator.from_tle(*tle_lines(orbit), 60.0) for orbit in group] for group in groups]
    theirs = timed(lambda: [brahe.location_accesses(place, propagators, first, last, floor) for propagators in each])
    windows = chain.from_iterable(theirs.result)
    rises = [(window.satellite_id, window.t_start - first) for window in windows if window.t_start - first > 1]
    _require_found(our_rises_s, rises, 0.9, "brahe")  # it looks once a minute, and so misses some short passes
    return theirs


def _by_skyfield(orbits, start, end, our_rises_s) -> Timed:
    """It searches one satellite at a time, so it gets a sample and its time is multiplied."""
    sample = orbits[:_SKYFIELD_SAMPLE]
    topos = wgs84.latlon(SITE.lat_deg, SITE.lon_deg, SITE.elevation_m)
    first, last = _TIMESCALE.from_datetimes([start, end])
    satellites = [EarthSatellite(*tle_lines(orbit), ts=_TIMESCALE) for orbit in sample]
    theirs = timed(lambda: [satellite.find_events(topos, first, last, _FLOOR_DEG) for satellite in satellites])
    rises = []
    for orbit, (times, events) in zip(sample, theirs.result, strict=True):
        rises += [(orbit.norad_id, days * DAY_S) for days in (times - first)[events == _SKYFIELD_RISE]]
    _require_found({orbit.norad_id: our_rises_s[orbit.norad_id] for orbit in sample}, rises, 0.99, "Skyfield")
    scale = len(orbits) / len(sample)
    return Timed(None, theirs.wall_s * scale, theirs.cpu_s * scale)


def _require_found(ours_s, theirs, share: float, peer: str) -> None:
    """`ours_s` has the rises of each satellite by its number, and `theirs` pairs of number and rise."""
    total = sum(map(len, ours_s.values()))
    missed = sum(not any(abs(our_s - rise_s) < 2 for our_s in ours_s[number]) for number, rise_s in theirs)
    if missed or len(theirs) < share * total - 1:
        raise SystemExit(f"{peer} disagrees: it finds {len(theirs)} rises, {missed} not among tarvos3d's {total}.")


def _positions_round(orbit, start):
    ours = timed(orbit.positions, start, 1, _SECONDS)
    whole, fraction = sgp4.api.jday(*start.timetuple()[:6])
    dates = np.full(_SECONDS, whole), fraction + np.arange(_SECONDS) / DAY_S
    by_astroz = timed(astroz.api.Satrec.twoline2rv(*tle_lines(orbit), astroz.api.WGS72).sgp4_array, *dates)
    by_sgp4 = timed(sgp4.api.Satrec.twoline2rv(*tle_lines(orbit)).sgp4_array, *dates)
    for peer, theirs, limit_m in (("sgp4", by_sgp4, 2), ("astroz", by_astroz, 20)):
        if not (miss_m := np.linalg.norm(ours.result - theirs.result[1], axis=1).max() * 1000) < limit_m:
            raise SystemExit(f"{peer} disagrees by {miss_m:.1f} m.")
    return {"tarvos3d": ours, "astroz": by_astroz, "sgp4": by_sgp4, "filling": timed(np.full, (_SECONDS, 3), 1.0)}


def _instants_rounds(orbits, start):
    """A function that gives the states of all the orbits at some minutes, later ones in each round."""
    catalogue, lines = Catalogue(orbits), [tle_lines(orbit) for orbit in orbits]
    by_astroz = astroz.api.SatrecArray([astroz.api.Satrec.twoline2rv(*two, astroz.api.WGS72) for two in lines])
    by_sgp4 = sgp4.api.SatrecArray([sgp4.api.Satrec.twoline2rv(*two) for two in lines])
    whole, fraction = sgp4.api.jday(*start.timetuple()[:6])
    minutes = count()

    def one_round(instants: int):
        elapsed_s = 60.0 * np.fromiter(minutes, float, instants)
        dates = np.full(instants, whole), fraction + elapsed_s / DAY_S
        ours = timed(catalogue.states_at_each, start.timestamp() + elapsed_s)
        times = {"tarvos3d": ours, "astroz": timed(by_astroz.sgp4, *dates), "sgp4": timed(by_sgp4.sgp4, *dates)}
        for peer, limit_m, share in (("sgp4", 1, 1), ("astroz", 20, 0.9)):
            misses_m = 1000 * np.linalg.norm(ours.result[0].swapaxes(0, 1) - times[peer].result[1], axis=2)
            if np.isnan(misses_m).mean() > 0.01 or np.nanquantile(misses_m, share) > limit_m:
                raise SystemExit(f"{peer} disagrees by up to {np.nanmax(misses_m):.1f} m.")
        return times

    return one_round


def _report(title: str, one_round, rounds: int, satellites: int = 1) -> None:
    one_round()  # loads and warms every library
    times = [{name: (one.wall_s, one.cpu_s) for name, one in one_round().items()} for _ in range(rounds)]
    print(f"\n{title} (median of {rounds} rounds; the answers agree)")
    own_cpu_ms = median(each["tarvos3d"][1] for each in times) * 1000 / satellites
    for name in times[0]:
        wall_ms, cpu_ms = np.median([each[name] for each in times], axis=0) * 1000 / satellites
        ratio = median(each[name][0] / each["tarvos3d"][0] for each in times)
        cpu_ratio = cpu_ms / own_cpu_ms if own_cpu_ms else np.nan  # Windows counts it in steps of 16 ms
        versus = "" if name == "tarvos3d" else f"  {ratio:7.2f}× as long (CPU {cpu_ratio:.2f}×)"
        print(f"  {name:9}{wall_ms:9.3f} ms  (CPU {cpu_ms:8.3f} ms){versus}")


def run(work: Workload, scratch: Path) -> None:
    brahe.set_global_eop_provider(brahe.StaticEOPProvider.from_zero())  # it would otherwise download them
    start = work.start

    def one_by_one(satellites: int):
        return _search_round([[orbit] for orbit in work.fresh(satellites, low=True)], start, 5)

    def just_read(is_first_search: bool):
        (scratch / "one.tle").write_text(tle_text(work.low_one()), encoding="utf-8")
        orbits = tarvos3d.read_elements(scratch / "one.tle")
        if not is_first_search:
            return _search_round([orbits], start, 5)
        bodies._sun_at_midnight.cache_clear()
        bodies._sun_at_midnights.cache_clear()
        return _search_round([orbits], start, 5, replace(SITE))

    # A lone call finds the processor's caches filled by the peers, which costs a short one the most.
    _report("Passes of one low satellite, 5 days, fresh from its file", partial(just_read, False), 41)
    _report("The same, as the first search of that site and those days", partial(just_read, True), 41)
    _report(
        f"The same site and days, {_IN_A_ROW} calls in a row, for each", lambda: one_by_one(_IN_A_ROW), 5, _IN_A_ROW
    )
    title = f"Passes of {_CATALOGUE:,} satellites, 1 day, for each"
    _report(title, lambda: _search_round([work.fresh(_CATALOGUE)], start, 1), 3, _CATALOGUE)
    # Astroz is at its best where no orbit is in deep space.
    near = [orbit for orbit in work.orbits if orbit.record.method == "n"]
    for name, orbits in (("The whole catalogue", work.orbits), (f"Its {len(near):,} near-Earth orbits", near)):
        one_round = _instants_rounds(orbits, start)
        _report(f"{name} at one instant", partial(one_round, 1), 21)
        _report(f"{name} at 360 instants", partial(one_round, 360), 3)
    _report("432,000 positions", lambda: _positions_round(*work.fresh(1, low=True), start), 9)
