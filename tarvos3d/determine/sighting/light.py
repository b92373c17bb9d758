"""Whether what was sighted could be seen: a dark sky, and sunlight on the satellite."""

import time
from collections.abc import Sequence

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.base.errors import notify
from tarvos3d.base.language import to_translate, tr
from tarvos3d.determine.sighting.model import SightingModel
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.bodies import sun_alt_deg, sun_km
from tarvos3d.sky.frames import dot, normalized

# A place by eye is vague, and so is the shadow's edge: only this far inside is a satellite surely dark.
_SURELY_DARK_KM = 100.0
_LIKELY = 0.8
_CLOCK_SLACK_S = 600.0
_CHECK = to_translate("Check the date, the time zone and the site.")


def shadow_depths(places_km: Floats, time_s: float) -> Floats:
    """How dark each place is, from 0 in sunlight to 1 well inside the Earth's shadow."""
    sunward_km = np.minimum(dot(places_km, normalized(sun_km(time_s))), 0)
    off_axis_km = np.sqrt(dot(places_km, places_km) - sunward_km**2)
    return np.clip((EQUATOR_KM - off_axis_km) / _SURELY_DARK_KM, 0, 1)


def shadow_depths_at(model: SightingModel, positions: Floats, velocities: Floats) -> Floats:
    """How deep in the shadow satellites are at the sighted point of their passes, given their states at its time."""
    places_km = model.place_km(positions, velocities, model.late_s(positions, velocities))
    return np.nan_to_num(shadow_depths(places_km, model.time_s))


def _chance_of_shadow(model: SightingModel, orbit: Orbit) -> float:
    states = [rival.orbit.unchecked_states_at(np.array([model.time_s])) for rival in orbit.possibilities]
    depths = shadow_depths_at(model, *np.concatenate(states, axis=1))
    return float(depths @ [rival.chance for rival in orbit.possibilities])


def notify_if_unseeable(models: Sequence[SightingModel], orbit: Orbit | None = None) -> None:
    """Without an orbit, only daylight can be told."""
    for model in models:
        subject = tr("the sighting of {time:%Y-%m-%d %H:%M %Z}", time=model.sighting.time)
        sun_deg = float(sun_alt_deg(model.site, model.time_s))
        if model.time_s > time.time() + _CLOCK_SLACK_S:
            notify(tr("The time of {subject} is still to come. {check}", subject=subject, check=tr(_CHECK)))
        elif sun_deg > 0:
            notify(
                tr(
                    "It was daylight at {subject}, with the Sun {sun_deg:.0f}° up. {check}",
                    subject=subject,
                    sun_deg=sun_deg,
                    check=tr(_CHECK),
                )
            )
        elif orbit and _chance_of_shadow(model, orbit) > _LIKELY:
            notify(
                tr(
                    "At {subject}, such a satellite was in the Earth's shadow and could not be seen. {check}",
                    subject=subject,
                    check=tr(_CHECK),
                )
            )
