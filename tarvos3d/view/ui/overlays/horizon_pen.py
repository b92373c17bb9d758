"""Drawing the horizon in the sky, and its part of the page for the place."""

import math

from imgui_bundle import imgui

from tarvos3d.base.language import tr
from tarvos3d.session.horizon import FORM
from tarvos3d.session.modes import Mode
from tarvos3d.session.session import Session
from tarvos3d.sky.horizon import Corner
from tarvos3d.view.palette import SITE
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.ui.overlays.picking import sky_at
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.file_request import HORIZONS
from tarvos3d.view.ui.toolkit.labels import Box, Labels
from tarvos3d.view.ui.toolkit.widgets import REST, button, link, note, section

_STEP = 5  # units of the interface between two corners
_LINK_GAP = 18
_HIGHEST_DEG = 85.0  # nearer to the zenith, a step would sweep half the compass


class HorizonPen:
    def __init__(self, session: Session, stage: Stage) -> None:
        self._session, self._stage = session, stage
        self._last: tuple[tuple[float, float], Corner] | None = None  # in pixels, and in the sky

    @property
    def is_active(self) -> bool:
        return self._session.modes.current is Mode.DRAWING and self._stage.pose.grounded == 1

    def press(self, at_px: tuple[float, float]) -> None:
        self._last = at_px, self._corner_at(at_px)

    def release(self, at_px: tuple[float, float] | None) -> None:
        if at_px:
            self._move(at_px, shortest=1)
        self._last = None
        self._session.jobs.attempt(FORM, self._session.horizon.lift_pen)

    def _move(self, at_px: tuple[float, float], shortest: float) -> None:
        if self._last and math.dist(at_px, self._last[0]) >= shortest * self._stage.scale:
            self._session.horizon.stroke(self._last[1], self._corner_at(at_px))
            self.press(at_px)

    def _corner_at(self, at_px: tuple[float, float]) -> Corner:
        alt_deg, az_deg = sky_at(*at_px, self._stage, self._session.world)
        return az_deg, min(max(alt_deg, 0.0), _HIGHEST_DEG)

    def draw(self, taken: list[Box]) -> None:
        if not (self.is_active and imgui.is_mouse_pos_valid()):
            return
        (x, y), scale = imgui.get_mouse_pos(), self._stage.scale
        self._move((x * scale, y * scale), _STEP)
        if not imgui.get_io().want_capture_mouse:
            labels = Labels(self._stage, taken)
            labels.on_plates = True
            az_deg, alt_deg = self._corner_at((x * scale, y * scale))
            labels.write(
                tr("{alt_deg:.0f}° up, bearing {az_deg}°", alt_deg=alt_deg, az_deg=round(az_deg) % 360),
                x,
                y - 14,
                SITE,
                15,
                gap=12,
            )


def draw_horizon_buttons(session: Session, files: FileDialog) -> None:
    horizon, is_drawing = session.horizon, session.modes.current is Mode.DRAWING
    section(tr("Your horizon"))
    if session.home.is_visiting:
        note(tr("Away from home, only a scenario or a file keeps it."), 2)
    else:
        note(tr("With your roofs and trees, passes say when the satellite clears them. A fist is 10°."), 2)
    if button((tr("Done") if is_drawing else tr("Draw it")) + "###draw horizon", lit=is_drawing, width=REST):
        session.attempt(session.modes.leave if is_drawing else horizon.start_drawing)
    if link(tr("Open…")):
        files.open(tr("Open a horizon"), lambda paths: horizon.open(paths[0]), HORIZONS)
    imgui.same_line(0, _LINK_GAP)
    if link(tr("Save…"), enabled=horizon.drawn is not None):
        files.save(tr("Save the horizon"), "horizon.txt", horizon.save)
    imgui.same_line(0, _LINK_GAP)
    if link(tr("Remove"), enabled=horizon.drawn is not None):
        session.attempt(lambda: horizon.change(None))
    imgui.same_line(0, _LINK_GAP)
    if link(tr("Undo"), enabled=horizon.can_undo):
        session.attempt(horizon.undo)
