"""The log that the 2021 Tarvos wrote: a block for each orbit, and a line for every fifth second above the floor."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime, tzinfo

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.pointing import look
from tarvos3d.passes.records import Pass
from tarvos3d.passes.search.finding import PassSearch
from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.time import to_datetime, to_seconds

_STEP_S = 5.0
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")  # in any locale


def original_log(orbits: Sequence[Orbit], search: PassSearch, max_sun_alt_deg: float, zone: tzinfo) -> Iterator[str]:
    """Of a sighting's two orbits, the northbound one is SimMode 0."""
    for mode, orbit in enumerate(sorted(orbits, key=lambda orbit: orbit.northbound is False)):
        yield f"SimMode: {mode}\n"
        daylight = orbit.daylight(max_sun_alt_deg)
        for pass_ in search.passes_of(orbit):
            times_s = _steps_within(pass_, search)
            looks = look(orbit, search.site, times_s)
            sun_deg = sun_alt_deg(search.site, times_s)
            visible = (daylight.min_sun_alt_deg < sun_deg) & (sun_deg < daylight.max_sun_alt_deg)
            if daylight.shadow_hides:
                visible &= looks.sunlit
            for time_s, alt_deg, is_visible in zip(times_s, looks.alt_deg, visible, strict=True):
                if not math.isnan(alt_deg):
                    stamp = _stamp(to_datetime(time_s).astimezone(zone))
                    yield f"{'VISIBLE: ' if is_visible else ''}{stamp}  ALT:{math.ceil(alt_deg):.1f}\n"


def _steps_within(pass_: Pass, search: PassSearch) -> Floats:
    """The times of the pass that are whole steps from the start of the search."""
    first_s = to_seconds(pass_.rise.time) if pass_.rise else search.start_s
    last_s = to_seconds(pass_.set.time) if pass_.set else search.end_s
    first_step = math.ceil((first_s - search.start_s) / _STEP_S)
    last_step = (last_s - search.start_s) // _STEP_S
    return search.start_s + _STEP_S * np.arange(first_step, last_step + 1, dtype=float)


def _stamp(time: datetime) -> str:
    return f"{time.year} {_MONTHS[time.month - 1]} {time:%d %H:%M:%S}"
