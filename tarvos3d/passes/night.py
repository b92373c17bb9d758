"""When the coming night begins and ends."""

from dataclasses import dataclass

import numpy as np

from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, require_in_calendar

SUNRISE_DEG = -50 / 60  # the Sun's centre, when refraction lifts its rim to the horizon
_STEP_S = 20.0


@dataclass(frozen=True)
class Night:
    dusk_s: float | None  # from when the sky is dark; None if it does not get dark
    end_s: float


def coming_night(site: Site, start_s: float, max_sun_alt_deg: float) -> Night:
    """It ends at the first sunrise after the sky has been dark, or after 24 hours where there is none."""
    times_s = require_in_calendar(start_s, "start") + np.arange(0, DAY_S + _STEP_S, _STEP_S)
    alts_deg = sun_alt_deg(site, times_s)
    (dark,) = np.nonzero(alts_deg < max_sun_alt_deg)
    if not len(dark):
        return Night(None, start_s + DAY_S)
    is_up = alts_deg > SUNRISE_DEG
    sunrises = np.flatnonzero(~is_up[:-1] & is_up[1:]) + 1
    end_s = min(times_s[sunrises[sunrises > dark[0]]], default=start_s + DAY_S)
    return Night(float(times_s[dark[0]]), float(end_s))


def nights_of_day(site: Site, midnight_s: float, max_sun_alt_deg: float) -> Night:
    """What is left of the night in which a day begins, together with the night that follows it."""
    # By the Sun and not by the clock, whose zone may be any.
    noon_s = midnight_s + (DAY_S * (0.5 - site.lon_deg / 360) - midnight_s) % DAY_S
    morning, evening = (coming_night(site, time_s, max_sun_alt_deg) for time_s in (midnight_s, noon_s))
    return Night(evening.dusk_s if morning.dusk_s is None else morning.dusk_s, evening.end_s)
