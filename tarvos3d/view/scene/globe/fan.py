"""The fan of orbits that the user's sightings allow. With each new one it closes in before the user's eyes."""

import time

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.determine.sighting.fit import SightingFit
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.session.session import Session
from tarvos3d.sky.frames import cross, normalized
from tarvos3d.view.geometry import segments_along, show_if
from tarvos3d.view.palette import OBSERVED, faded
from tarvos3d.view.scene.brushes import Lines, Order, Points
from tarvos3d.view.scene.stage import Stage
from tarvos3d.world.easing import eased

_ORBITS = 48
_ANGLES_RAD = np.linspace(0, 2 * np.pi, 73)[:, None, None]
_CLOSING_S = 2.0
_REDRAW_S = 900.0  # of the clock: in this time a plane turns by a twentieth of a degree
_DOT_MAG = 3.2


def _planes(samples: Catalogue, time_s: float) -> Floats:
    """The axis of each orbit, as long as its radius."""
    positions_km, velocities = samples.states_at(time_s)
    return normalized(cross(positions_km, velocities)) * np.linalg.norm(positions_km, axis=1, keepdims=True)


def _circles(planes_km: Floats) -> Floats:
    """Points (orbits, n, 3) round each axis."""
    node = normalized(cross((1e-9, 0.0, 1.0), planes_km))
    ahead = cross(normalized(planes_km), node)
    radii_km = np.linalg.norm(planes_km, axis=1, keepdims=True)
    return ((np.cos(_ANGLES_RAD) * node + np.sin(_ANGLES_RAD) * ahead) * radii_km).swapaxes(0, 1)


class Fan:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._lines = Lines(stage.overview, faded(OBSERVED, 0.22), 1.1)
        self._dots = Points(stage.overview, Order.SATELLITES)
        self._fit: SightingFit | None = None
        self._samples: Catalogue | None = None
        self._earlier: Catalogue | None = None
        self._closing_since_s, self._drawn_at_s = 0.0, np.inf

    def sync(self, session: Session) -> None:
        fit, time_s = session.fan, session.world.clock.time_s
        if fit is not None and fit is not self._fit:
            self._take(fit)
        is_shown = fit is not None
        show_if(self._dots.node, is_shown)
        if not show_if(self._lines.node, is_shown) or self._samples is None:
            return
        if self._stage.pose.grounded > 0:  # it waits until the camera has come up to see it
            self._closing_since_s = time.monotonic()
        self._dots.draw(self._samples.states_at(time_s)[0], OBSERVED, _DOT_MAG)
        if self._earlier or abs(time_s - self._drawn_at_s) > _REDRAW_S:
            self._draw(self._samples, time_s)

    def _take(self, fit: SightingFit) -> None:
        samples = Catalogue(fit.samples(_ORBITS))
        goes_on = self._fit is not None and bool(set(self._fit.sightings) & set(fit.sightings))
        is_whole = len(samples.orbits) == _ORBITS  # the classic model has no fan
        self._earlier = self._samples if goes_on and is_whole else None
        self._fit, self._samples = fit, samples if is_whole else None
        self._closing_since_s, self._drawn_at_s = time.monotonic(), np.inf
        self._lines.draw(np.empty((0, 2, 3)))
        self._dots.draw(np.empty((0, 3)), OBSERVED, _DOT_MAG)

    def _draw(self, samples: Catalogue, time_s: float) -> None:
        planes_km, share = _planes(samples, time_s), (time.monotonic() - self._closing_since_s) / _CLOSING_S
        if self._earlier and share < 1:
            before_km, closed = _planes(self._earlier, time_s), eased(share)
            lengths_km = np.linalg.norm([before_km, planes_km], axis=2).T @ (1 - closed, closed)
            planes_km = normalized(before_km + closed * (planes_km - before_km)) * lengths_km[:, None]
        else:
            self._earlier = None
        self._lines.draw(segments_along(_circles(planes_km)))
        self._drawn_at_s = time_s
