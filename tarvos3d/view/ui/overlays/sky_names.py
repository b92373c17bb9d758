"""The names of stars, constellations and planets, and of the catalogue's satellites that catch the eye."""

import math

import numpy as np

from tarvos3d.kernels.extinction import extinction_mag
from tarvos3d.passes.names import everyday_name
from tarvos3d.session.session import Session
from tarvos3d.sky.frames import normalized
from tarvos3d.sky.landmarks import landmark_text
from tarvos3d.sky.stars import stars
from tarvos3d.view.palette import PLANET_COLOURS, PUBLISHED
from tarvos3d.view.scene.starlight import FADING_MAG, faintest_shown_mag
from tarvos3d.view.scene.surface.skyline import skyline_of
from tarvos3d.view.ui.toolkit.labels import Labels
from tarvos3d.world.entities import Planet
from tarvos3d.world.naked_eye import overhead
from tarvos3d.world.poses import Pose
from tarvos3d.world.world import World

_PLANET_FONT, _PLANET_GAP, _RAISED = 14, 10, 7
_MOST_SATELLITES, _SATELLITE_FONT = 6, 12
_STRIKING_MAG = 1.5  # a satellite is named when it is this much brighter than the faintest star
_SAME_PLACE_COS = np.cos(np.radians(0.5))
# By the widest field in which they hold: a narrower one has room for more names.
_NAMED_STAR_MAGS = {30: 3.0, 60: 2.3, math.inf: 1.6}
_NAMED_RANKS: dict[float, float] = {50: 3, 90: 2, math.inf: 1}
_PLAIN_STAR_MAG = 1.6  # a star is named when it is this much brighter than the faintest
_CONSTELLATIONS_FADE_MAG = (3.2, 4.4)  # by the faintest star
_STAR, _CONSTELLATION = (0.86, 0.88, 0.95, 0.75), (0.5, 0.64, 0.92, 0.62)
_LOWEST_STAR, _LOWEST_CONSTELLATION = 0.12, 0.06  # sines of altitudes
_CONSTELLATION_FONT = 11


def _for_the_field(limits: dict[float, float], pose: Pose) -> float:
    return next(limit for widest_deg, limit in limits.items() if pose.field_deg <= widest_deg)


def name_stars(labels: Labels, world: World, pose: Pose) -> None:
    catalogue = stars()
    faintest_mag = min(world.sky.limit_mag - _PLAIN_STAR_MAG, _for_the_field(_NAMED_STAR_MAGS, pose))
    count = min(int(np.searchsorted(catalogue.magnitudes, faintest_mag)), len(catalogue.names))
    for index, x, y in labels.in_view(catalogue.directions[:count] @ world.firmament.attitude.axes, _LOWEST_STAR):
        labels.write(landmark_text(catalogue.names[index]), x, y - _RAISED, _STAR)


def name_constellations(labels: Labels, world: World, pose: Pose) -> None:
    opacity = float(np.interp(world.sky.limit_mag, _CONSTELLATIONS_FADE_MAG, (0, 1)))
    if opacity == 0:
        return
    catalogue, lowest_rank = stars(), _for_the_field(_NAMED_RANKS, pose)
    directions = catalogue.constellation_directions @ world.firmament.attitude.axes
    for index, x, y in labels.in_view(directions, _LOWEST_CONSTELLATION):
        if catalogue.constellation_ranks[index] <= lowest_rank:
            name = landmark_text(catalogue.constellation_names[index]).upper()
            labels.write(name, x, y, _CONSTELLATION, _CONSTELLATION_FONT, gap=None, opacity=opacity)


def shown_planets(world: World, pose: Pose) -> list[Planet]:
    """From the ground, those that are clear of the hills and not lost in the sky's light."""
    if not pose.is_on_the_ground:
        return world.planets
    alts_deg, azs_deg, magnitudes = np.array(
        [(planet.appearance.alt_deg, planet.appearance.az_deg, planet.appearance.magnitude) for planet in world.planets]
    ).T
    seen_mags = magnitudes + extinction_mag(np.sin(np.radians(alts_deg)))
    is_bright = seen_mags < faintest_shown_mag(world.sky, pose) + FADING_MAG
    is_clear = alts_deg > skyline_of(world.almanac.horizon)(azs_deg)
    return [world.planets[index] for index in np.flatnonzero(is_bright & is_clear)]


def name_planets(labels: Labels, world: World, pose: Pose) -> None:
    planets = shown_planets(world, pose)
    for index, x, y in labels.in_sight([planet.motion.position_km for planet in planets]):
        name = planets[index].name
        labels.write(landmark_text(name), x, y - _RAISED, PLANET_COLOURS[name], _PLANET_FONT, _PLANET_GAP, opacity=0.9)


def name_bright_satellites(labels: Labels, session: Session, pose: Pose) -> None:
    world, above = session.world, overhead(session.world)
    if above is None or world.swarm is None:
        return
    striking = np.flatnonzero(above.seen_mags < faintest_shown_mag(world.sky, pose) - _STRIKING_MAG)
    brightest = striking[np.argsort(above.seen_mags[striking])]
    # The chosen one has its own name, which also stands for what is docked to it.
    chosen = normalized(world.satellite.motion.position_km - world.observer.motion.position_km)
    others = brightest[~(above.directions[brightest] @ chosen > _SAME_PLACE_COS)]
    for index, x, y in labels.in_view(above.directions[others])[:_MOST_SATELLITES]:
        name = everyday_name(world.swarm.catalogue.orbits[above.indices[others[index]]])
        labels.write(name, x, y - _RAISED, PUBLISHED, _SATELLITE_FONT, opacity=0.8)
