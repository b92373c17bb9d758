"""The names of towns on the globe. Smaller ones come as the camera closes in."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.inputs.places.table import Town, town_at
from tarvos3d.session.session import Session
from tarvos3d.view.scene.close_up import NEEDED_BELOW_KM
from tarvos3d.view.scene.globe.atlas import Vantage, is_rushing
from tarvos3d.view.scene.spacecraft import model_radius_px
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.ui.toolkit.labels import Labels

_PEOPLE_AT_1000_KM = 130_000  # that a town needs for its name to show; it goes with the distance squared
_LARGEST = 25_000  # the towns that can ever have enough
_MOST_TRIED, _MOST_NAMED = 120, 22
_LEAST_FACING = 0.2
_APART_X, _APART_Y = 105, 40  # units of the interface
_FIRST_OPACITY = 0.6
_CITY_PEOPLE, _CITY_SIZE, _TOWN_SIZE = 1_000_000, 13, 12
_COLOUR, _SHADE = (0.95, 0.95, 0.92, 0.9), (0.0, 0.02, 0.06, 0.6)
_town_at = lru_cache(maxsize=512)(town_at)


class NamedTown(NamedTuple):
    town: Town
    people: int
    position_km: Floats  # TEME
    x: float  # on the screen, in units of the interface
    y: float
    opacity: float


def named_towns(session: Session, stage: Stage) -> list[NamedTown]:
    """Those that are marked in the picture just now, the most prominent first."""
    close_up, pose, world = stage.close_up.loaded, stage.pose, session.world
    is_near = pose.grounded == 0 and pose.height_km < NEEDED_BELOW_KM
    if close_up is None or not is_near or not session.layers.towns or is_rushing(world):
        return []
    indices, distances_km, facing = Vantage.of(stage, world).seen(close_up.towns_km[:_LARGEST])
    prominence = close_up.town_people[indices] / (_PEOPLE_AT_1000_KM * (distances_km / 1000) ** 2)
    prominence[facing < _LEAST_FACING] = 0
    tried = np.argsort(-prominence)[: min(np.count_nonzero(prominence > 1), _MOST_TRIED)]
    positions_km = close_up.towns_km[indices[tried]] @ world.earth.attitude.axes
    places_px = stage.project(positions_km - pose.eye_km)
    is_free = stage.holds(places_px)
    if pose.chasing > 0:  # no name is written over the model
        is_free &= np.hypot(*(places_px - stage.centre_px).T) > model_radius_px(world.satellite, stage)
    places = places_px / stage.scale
    named: list[NamedTown] = []
    are_apart = (np.abs(places[:, :1] - places[:, 0]) >= _APART_X) | (np.abs(places[:, 1:] - places[:, 1]) >= _APART_Y)
    for best in np.flatnonzero(is_free).tolist():
        if not is_free[best]:
            continue
        index, (x, y) = indices[tried[best]], places[best].tolist()
        is_free &= are_apart[best]
        opacity = min(_FIRST_OPACITY * float(prominence[tried[best]]), 1.0)
        town, people = _town_at(int(close_up.town_rows[index])), int(close_up.town_people[index])
        named.append(NamedTown(town, people, positions_km[best], x, y, opacity))
        if len(named) == _MOST_NAMED:
            break
    return named


def draw_town_names(labels: Labels, session: Session, stage: Stage) -> None:
    labels.on_plates = True
    for town in named_towns(session, stage):
        labels.dot(town.x, town.y, 2.8, _SHADE)
        labels.dot(town.x, town.y, 1.7, _COLOUR)
        size = _CITY_SIZE if town.people >= _CITY_PEOPLE else _TOWN_SIZE
        labels.write(town.town.name, town.x, town.y, _COLOUR, size, opacity=town.opacity)
