"""A catalogue as seen from space, coloured by kind."""

import numpy as np
from numpy.typing import NDArray

from tarvos3d.passes.kinds import Kind
from tarvos3d.session.scenario import Layers
from tarvos3d.session.session import Session
from tarvos3d.view.geometry import show_if
from tarvos3d.view.palette import Colour
from tarvos3d.view.scene.brushes import Order, dots
from tarvos3d.view.scene.stage import Stage
from tarvos3d.world.entities import Swarm

# A colour and a radius. The more there are of a kind, the fainter each one is.
STYLES: dict[Kind, tuple[Colour, float]] = {
    Kind.STATIONS: ((1.0, 1.0, 1.0, 1.0), 2.2),
    Kind.STARLINK: ((0.56, 0.64, 0.95, 0.5), 1.0),
    Kind.CONSTELLATIONS: ((0.3, 0.85, 0.85, 0.62), 1.1),
    Kind.NAVIGATION: ((1.0, 0.86, 0.35, 1.0), 1.7),
    Kind.GEOSTATIONARY: ((0.95, 0.55, 0.95, 0.95), 1.5),
    Kind.EARTH_OBSERVERS: ((0.5, 0.92, 0.45, 0.68), 1.15),
    Kind.ROCKET_BODIES: ((1.0, 0.55, 0.25, 0.9), 1.4),
    Kind.DEBRIS: ((0.92, 0.36, 0.4, 0.6), 1.0),
    Kind.OTHERS: ((0.78, 0.76, 0.72, 0.6), 1.1),
}
_COLOURS = np.array([STYLES[kind][0] for kind in Kind])
_RADII = np.array([STYLES[kind][1] for kind in Kind])
_MANY = 5000  # a smaller catalogue has room for brighter and larger dots
_FEW_GROW_BY = 0.6


def unfiltered(swarm: Swarm, layers: Layers) -> NDArray[np.bool_]:
    """Whether the legend lets each satellite through."""
    return np.array([layers.shows(kind) for kind in Kind])[swarm.kinds]


class SwarmFromSpace:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._dots = dots(stage.overview, Order.SATELLITES, "swarm", "radius")
        self._drawn: tuple[Swarm, list[bool], int | None] | None = None

    def sync(self, session: Session) -> None:
        swarm, grounded = session.world.swarm, self._stage.pose.grounded
        if not (show_if(self._dots.node, swarm and session.shows_the_catalogue and grounded < 1) and swarm):
            return
        self._dots.node.set_alpha_scale(1 - grounded)
        wanted = [session.layers.shows(kind) for kind in Kind], session.world.satellite.orbit.norad_id
        if self._drawn is None or self._drawn[0] is not swarm or self._drawn[1:] != wanted:
            self._drawn = swarm, *wanted
            self._choose(swarm, session)
        places_km = swarm.positions_km.astype(np.float32)
        places_km[np.isnan(places_km)] = 0  # inside the Earth
        self._dots.write(vertex=places_km)

    def _choose(self, swarm: Swarm, session: Session) -> None:
        is_shown = unfiltered(swarm, session.layers)
        if own := session.world.satellite.orbit.norad_id:  # which has a point or a model of its own
            is_shown &= [orbit.norad_id != own for orbit in swarm.catalogue.orbits]
        room = max(1 - is_shown.sum() / _MANY, 0)
        colours = _COLOURS[swarm.kinds]
        colours[:, 3] += (1 - colours[:, 3]) * room
        radii = _RADII[swarm.kinds] + _FEW_GROW_BY * room
        self._dots.write(np.flatnonzero(is_shown), vertex=swarm.positions_km, color=colours, radius=radii)
