"""Why a pass cannot be seen, and why there is none."""

import math
from collections.abc import Sequence

import numpy as np

from tarvos3d.base.earth import SGP4_RADIUS_KM, SPIN_RAD_S
from tarvos3d.base.language import tr
from tarvos3d.orbits.catalogue import nearest_in_time
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.night import SUNRISE_DEG
from tarvos3d.passes.pointing import look
from tarvos3d.passes.records import Pass
from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_datetime, to_seconds

_SHORT_S = 3600.0  # in such a pass, the Sun is lowest at one of its ends
_CHECKS = 97  # in a day, or in a long pass
_KEEPS_PLACE_DEG_A_DAY = 0.1
_SLACK_KM, _SLACK_DEG = 30.0, 0.3  # for what a plain ellipse round a sphere leaves out


def unseen_causes(passes: Sequence[Pass], site: Site, max_sun_alt_deg: float) -> list[str]:
    """What hides each pass, in one word: daylight, twilight, shadow or horizon. It is empty for a visible pass."""
    ends_s = np.array([(to_seconds(pass_.first.time), to_seconds(pass_.last.time)) for pass_ in passes]).reshape(-1, 2)
    lowest_deg = sun_alt_deg(site, ends_s.ravel()).reshape(-1, 2).min(axis=1)
    for index in np.flatnonzero(ends_s[:, 1] - ends_s[:, 0] > _SHORT_S):
        lowest_deg[index] = sun_alt_deg(site, np.linspace(ends_s[index, 0], ends_s[index, 1], _CHECKS)).min()
    causes = []
    for pass_, sun_deg in zip(passes, lowest_deg.tolist(), strict=True):
        if pass_.visible:
            causes.append("")
        elif pass_.behind_horizon:
            causes.append("horizon")
        elif sun_deg < max_sun_alt_deg:  # the sky is dark for some of it, so only the shadow is left
            causes.append("shadow")
        else:
            causes.append("daylight" if sun_deg > SUNRISE_DEG else "twilight")
    return causes


def why_no_passes(orbits: Sequence[Orbit], site: Site, start_s: float, days: float, min_alt_deg: float) -> str | None:
    """A sentence on why waiting will not help a search that found nothing, or None if it may."""
    nearest = nearest_in_time(orbits, start_s)
    reason = None
    for orbit in nearest:
        reason = _gone(orbit, start_s, start_s + days * DAY_S) or _out_of_reach(orbit, site, start_s, min_alt_deg)
        if reason is None:
            return None
    if len(nearest) > 1:
        return tr(
            "Each of these {nearest_count:,} satellites has decayed, or never gets that high here.",
            nearest_count=len(nearest),
        )
    return reason


def _gone(orbit: Orbit, start_s: float, end_s: float) -> str | None:
    first_s, last_s = orbit.lifetime_within(start_s, end_s)
    if last_s < end_s:
        return tr(
            "By its elements, {name} re-enters the atmosphere about {time}.",
            name=orbit.name,
            time=to_datetime(last_s).date(),
        )
    if first_s >= end_s:
        return tr(
            "The elements of {name} do not reach back before {time}.", name=orbit.name, time=to_datetime(first_s).date()
        )
    return None


def _out_of_reach(orbit: Orbit, site: Site, start_s: float, min_alt_deg: float) -> str | None:
    drift_deg_a_day = math.degrees(math.tau / orbit.period_s - SPIN_RAD_S) * DAY_S
    farthest_lat_deg = min(orbit.inclination_deg, 180 - orbit.inclination_deg)
    if abs(drift_deg_a_day) < _KEEPS_PLACE_DEG_A_DAY:
        highest_deg = look(orbit, site, start_s + np.linspace(0, DAY_S, _CHECKS)).alt_deg.max()
        cause = tr("it keeps its place over another part of the Earth")
    else:
        highest_deg = _highest_possible_deg(orbit, abs(site.lat_deg) - farthest_lat_deg)
        cause = tr("it keeps within {farthest_lat_deg:.0f}° of the equator", farthest_lat_deg=farthest_lat_deg)
    if not highest_deg < min_alt_deg:
        return None
    if highest_deg < 0:
        return tr("{name} never rises here: {cause}.", name=orbit.name, cause=cause)
    return tr(
        "{name} never gets higher than {highest_deg}° here: {cause}.",
        name=orbit.name,
        highest_deg=math.ceil(highest_deg),
        cause=cause,
    )


def _highest_possible_deg(orbit: Orbit, beyond_track_deg: float) -> float:
    """The altitude of the apogee, if it stood over the point of the ground track that is nearest to the site."""
    apart_rad = math.radians(max(beyond_track_deg - _SLACK_DEG, 0))
    apogee_km = (SGP4_RADIUS_KM + orbit.height_km) * (1 + orbit.eccentricity) + _SLACK_KM
    return math.degrees(math.atan2(math.cos(apart_rad) - SGP4_RADIUS_KM / apogee_km, math.sin(apart_rad)))
