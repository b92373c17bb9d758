"""What can be clicked in the scene, and the few facts that its card gives."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.base.language import to_translate, tr
from tarvos3d.inputs.places.table import Town
from tarvos3d.orbits.catalogue import is_real_number
from tarvos3d.passes.kinds import Kind, kind_of
from tarvos3d.passes.names import everyday_name
from tarvos3d.session.shown import Shown
from tarvos3d.sky.frames import angle_deg
from tarvos3d.sky.landmarks import landmark_text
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
_STAR_COLOURS = {
    0.0: to_translate("Bluish white"),
    0.45: to_translate("White"),
    1.0: to_translate("Yellowish"),
    1.55: to_translate("Orange"),
    math.inf: to_translate("Reddish"),
}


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
    look = tr("{colour}, magnitude {magnitude:z.1f}", colour=tr(colour), magnitude=catalogue.magnitudes[index])
    return Thing(
        lambda: landmark_text(name) if name else tr("A star"),
        lambda: [look, _in_the_sky(*alt_az_deg(target, world))],
        target,
    )


def body_thing(world: World, body: Body, name: str) -> Thing:
    """The Sun, the Moon or a planet."""

    def facts() -> list[str]:
        seen = body.appearance
        if body is world.moon:
            moon_km = body.motion.position_km
            phase_deg = angle_deg(world.sun.motion.position_km - moon_km, -moon_km)
            lines = [
                tr("{share:.0%} lit", share=(1 + math.cos(math.radians(phase_deg))) / 2),
                tr("{range_km:,.0f} km away", range_km=seen.range_km),
            ]
        else:
            light = duration_text(seen.range_km / _LIGHT_KM_S)
            lines = [] if body is world.sun else [tr("Planet, magnitude {magnitude:z.1f}", magnitude=seen.magnitude)]
            lines += [
                tr("{range_km:,.0f} million km away", range_km=seen.range_km / _MILLION),
                tr("Its light takes {light}", light=light),
            ]
        return [*lines, _in_the_sky(seen.alt_deg, seen.az_deg)]

    return Thing(lambda: landmark_text(name), facts, body_target(body))


def satellite_thing(shown: Shown) -> Thing:
    """Whichever is shown."""
    world = shown.world

    def facts() -> list[str]:
        satellite, orbit = world.satellite, world.satellite.orbit
        kind = tr("Satellite") if kind_of(orbit) is Kind.OTHERS else tr(kind_of(orbit).value)
        lines = [
            tr("{kind} · number {norad_id}", kind=kind, norad_id=orbit.norad_id)
            if is_real_number(orbit.norad_id)
            else kind
        ]
        lines.append(tr("Round the Earth in {period}", period=duration_text(orbit.period_s)))
        if shown.doubt or not satellite.exists:
            return [*lines, tr("Its place is not known")]
        height_km = math.hypot(*satellite.motion.position_km) - EQUATOR_KM
        speed_km_s = math.hypot(*satellite.motion.velocity_km_s)
        lines.append(
            tr(
                "About {height_km:,.0f} km up, at {speed_km_s:.1f} km/s",
                height_km=round(height_km, -1),
                speed_km_s=speed_km_s,
            )
        )
        lines.append(tr("In sunlight") if satellite.appearance.is_sunlit else tr("In the Earth's shadow"))
        return [*lines, _in_the_sky(satellite.appearance.alt_deg, satellite.appearance.az_deg)]

    return Thing(lambda: everyday_name(world.satellite.orbit), facts, None)


def town_thing(world: World, town: Town, people: int) -> Thing:
    def facts() -> list[str]:
        local_time = to_datetime(world.clock.time_s).astimezone(parse_zone(town.zone))
        roughly = float(f"{people:.2g}")
        size = tr(
            "About {roughly:,.0f} people, {elevation_m:,.0f} m up", roughly=roughly, elevation_m=town.site.elevation_m
        )
        return [
            town.label.removeprefix(f"{town.name}, "),
            size,
            tr("There it is {local_time:%a %H:%M}", local_time=local_time),
        ]

    return Thing(lambda: town.name, facts, ground_target(world, town.site), town.site)


def _in_the_sky(alt_deg: float, az_deg: float) -> str:
    return (
        tr("{alt_deg:.0f}° up in the {direction}", alt_deg=alt_deg, direction=direction_words(az_deg))
        if alt_deg >= 0
        else tr("Below the horizon")
    )
