"""What can be clicked in the scene, and the few facts that its card gives."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.inputs.places.table import Town
from tarvos3d.orbits.catalogue import is_real_number
from tarvos3d.passes.kinds import Kind, kind_of
from tarvos3d.passes.names import everyday_name
from tarvos3d.session.shown import Shown
from tarvos3d.sky.frames import angle_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.stars import stars
from tarvos3d.sky.time import duration_text, to_datetime
from tarvos3d.sky.zones import parse_zone
from tarvos3d.wording.passes import direction_words
from tarvos3d.world.entities import Body
from tarvos3d.world.targets import Target, alt_az_deg, body_target, ground_target, star_target
from tarvos3d.world.world import World

_LIGHT_KM_S = 299_792.458
_MILLION = 1e6
# By the highest B-V that looks so.
_STAR_COLOURS = {0.0: "Bluish white", 0.45: "White", 1.0: "Yellowish", 1.55: "Orange", math.inf: "Reddish"}


@dataclass(frozen=True)
class Thing:
    name: Callable[[], str]
    facts: Callable[[], list[str]]  # at the clock's time
    target: Target | None  # None is the satellite shown
    site: Site | None = None  # where one could stand


def star_thing(world: World, index: int) -> Thing:
    catalogue = stars()
    name = catalogue.names[index] if index < len(catalogue.names) else ""
    target = star_target(world, catalogue.directions[index])
    colour = next(words for limit, words in _STAR_COLOURS.items() if not catalogue.colour_indices[index] > limit)
    look = f"{colour}, magnitude {catalogue.magnitudes[index]:z.1f}"
    return Thing(lambda: name or "A star", lambda: [look, _in_the_sky(*alt_az_deg(target, world))], target)


def body_thing(world: World, body: Body, name: str) -> Thing:
    """The Sun, the Moon or a planet."""

    def facts() -> list[str]:
        seen = body.appearance
        if body is world.moon:
            moon_km = body.motion.position_km
            phase_deg = angle_deg(world.sun.motion.position_km - moon_km, -moon_km)
            lines = [f"{(1 + math.cos(math.radians(phase_deg))) / 2:.0%} lit", f"{seen.range_km:,.0f} km away"]
        else:
            light = duration_text(seen.range_km / _LIGHT_KM_S)
            lines = [] if body is world.sun else [f"Planet, magnitude {seen.magnitude:z.1f}"]
            lines += [f"{seen.range_km / _MILLION:,.0f} million km away", f"Its light takes {light}"]
        return [*lines, _in_the_sky(seen.alt_deg, seen.az_deg)]

    return Thing(lambda: name, facts, body_target(body))


def satellite_thing(shown: Shown) -> Thing:
    """Whichever is shown."""
    world = shown.world

    def facts() -> list[str]:
        satellite, orbit = world.satellite, world.satellite.orbit
        kind = "Satellite" if kind_of(orbit) is Kind.OTHERS else kind_of(orbit).value
        lines = [f"{kind} · number {orbit.norad_id}" if is_real_number(orbit.norad_id) else kind]
        lines.append(f"Round the Earth in {duration_text(orbit.period_s)}")
        if shown.doubt or not satellite.exists:
            return [*lines, "Its place is not known"]
        height_km = math.hypot(*satellite.motion.position_km) - EQUATOR_KM
        speed_km_s = math.hypot(*satellite.motion.velocity_km_s)
        lines.append(f"About {round(height_km, -1):,.0f} km up, at {speed_km_s:.1f} km/s")
        lines.append("In sunlight" if satellite.appearance.is_sunlit else "In the Earth's shadow")
        return [*lines, _in_the_sky(satellite.appearance.alt_deg, satellite.appearance.az_deg)]

    return Thing(lambda: everyday_name(world.satellite.orbit), facts, None)


def town_thing(world: World, town: Town, people: int) -> Thing:
    def facts() -> list[str]:
        local_time = to_datetime(world.clock.time_s).astimezone(parse_zone(town.zone))
        roughly = float(f"{people:.2g}")
        size = f"About {roughly:,.0f} people, {town.site.elevation_m:,.0f} m up"
        return [town.label.removeprefix(f"{town.name}, "), size, f"There it is {local_time:%a %H:%M}"]

    return Thing(lambda: town.name, facts, ground_target(world, town.site), town.site)


def _in_the_sky(alt_deg: float, az_deg: float) -> str:
    return f"{alt_deg:.0f}° up in the {direction_words(az_deg)}" if alt_deg >= 0 else "Below the horizon"
