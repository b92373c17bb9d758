"""Showing where a satellite was: a press in the sky for the place, and a drag for the way it flew."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from imgui_bundle import imgui

from tarvos3d.base.arrays import Floats
from tarvos3d.base.language import tr
from tarvos3d.measurements.sighting import going_between
from tarvos3d.session.modes import Mode
from tarvos3d.session.session import Session
from tarvos3d.sky.landmarks import landmark_alt_az_deg, landmark_names
from tarvos3d.sky.site import Site
from tarvos3d.view.palette import OBSERVED, TEXT
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.ui.overlays.picking import sky_at
from tarvos3d.view.ui.toolkit.labels import Box, Labels
from tarvos3d.world.rotations import east_north_up

_LANDMARKS = 40  # the Moon, the planets and the stars down to about magnitude 1.8
_SNAP = 7  # units of the interface: so near that nobody hits a star by chance
_SHORTEST_DRAG = 12
_LOWEST_DEG = 0.5


@lru_cache(maxsize=1)
def _landmarks(site: Site, time_s: float) -> tuple[tuple[str, ...], Floats]:
    """The landmarks' names, and their directions as east, north and up."""
    names = landmark_names()[:_LANDMARKS]
    alts_deg, azs_deg = np.array([landmark_alt_az_deg(name, site, time_s) for name in names]).T
    return names, east_north_up(alts_deg, azs_deg)


class SkyPointer:
    """`then` gets the place and the way, in the words of a sighting. The way is empty without a drag."""

    def __init__(self, session: Session, stage: Stage, then: Callable[[str, str], None]) -> None:
        self._session, self._stage, self._then = session, stage, then
        self._pressed_px: tuple[float, float] | None = None

    @property
    def is_active(self) -> bool:
        return self._session.modes.current is Mode.POINTING and self._stage.pose.grounded == 1

    def press(self, at_px: tuple[float, float]) -> None:
        self._pressed_px = at_px if self._alt_az_deg(at_px)[0] >= _LOWEST_DEG else None

    def release(self, at_px: tuple[float, float] | None) -> None:
        start_px, self._pressed_px = self._pressed_px, None
        if start_px is None:
            return
        alt_deg, az_deg = self._alt_az_deg(start_px)
        place, going = f"about {max(round(alt_deg), 1)}° up, azimuth {round(az_deg) % 360}", ""
        if star := self._landmark_at(start_px):
            place = f"beside {star}"
        if at_px and math.dist(start_px, at_px) >= _SHORTEST_DRAG * self._stage.scale:
            going = f"going {going_between((alt_deg, az_deg), self._alt_az_deg(at_px)):.0f}"
        self._then(place, going)

    def _alt_az_deg(self, at_px: tuple[float, float]) -> tuple[float, float]:
        return sky_at(*at_px, self._stage, self._session.world)

    def _in_view(self) -> list[tuple[str, float, float]]:
        observer = self._session.world.observer
        names, directions = _landmarks(observer.site, round(self._session.world.clock.time_s))
        places = Labels(self._stage).in_view(directions @ observer.attitude.axes)
        return [(names[index], x, y) for index, x, y in places]

    def _landmark_at(self, at_px: tuple[float, float]) -> str | None:
        at = at_px[0] / self._stage.scale, at_px[1] / self._stage.scale
        return next((name for name, *place in self._in_view() if math.dist(place, at) <= _SNAP), None)

    def draw(self, taken: list[Box]) -> None:
        if not self.is_active:
            return
        scale, (x, y) = self._stage.scale, imgui.get_mouse_pos()
        labels = Labels(self._stage, taken)
        labels.on_plates = True
        for _, *place in self._in_view():
            labels.ring(place[0], place[1], _SNAP, (*TEXT[:3], 0.3))
        if self._pressed_px:
            labels.arrow((self._pressed_px[0] / scale, self._pressed_px[1] / scale), (x, y), OBSERVED)
        elif imgui.is_mouse_pos_valid() and not imgui.get_io().want_capture_mouse:
            star, alt_deg = self._landmark_at((x * scale, y * scale)), self._alt_az_deg((x * scale, y * scale))[0]
            if alt_deg >= _LOWEST_DEG:
                labels.write(
                    tr("right beside {star}", star=star) if star else tr("{alt_deg:.0f}° up", alt_deg=alt_deg),
                    x,
                    y - 14,
                    OBSERVED,
                    15,
                    gap=12,
                )
