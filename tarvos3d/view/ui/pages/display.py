"""The size of the text, the layers, the zoom, the altitude floor and the pass log."""

from functools import partial

from imgui_bundle import imgui

from tarvos3d.session.session import Session
from tarvos3d.view.keys import LAYERS
from tarvos3d.view.palette import QUIET
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.widgets import SMALL_FONT, buttons_in_a_row, font, link, say, section, title
from tarvos3d.world.viewpoint import FARTHEST_KM, FARTHEST_RADII, NARROWEST_DEG, NEAREST_KM, NEAREST_RADII, WIDEST_DEG

_NO_TYPING = imgui.SliderFlags_.no_input
_TEXT_SCALES = {"Usual": 1.0, "Large": 1.2, "For a class": 1.7}
_SKIES = {"In the country": False, "In a town": True}
_HIGHEST_FLOOR_DEG = 80
_SWITCHES = {
    **{name: f"{label}  ({number})" for number, (name, label) in enumerate(LAYERS.items(), 1)},
    "grid": "Altitude and azimuth grid  (G)",
    "unseen_satellites": "Satellites that the eye would miss",
    "clouds": "Clouds (made up, not the weather)",
    "borders": "Borders",
    "towns": "Names of towns",
    "night_mode": "Red night mode  (V)",
}


class DisplayPage:
    def __init__(self, session: Session, files: FileDialog) -> None:
        self._session, self._files = session, files

    def draw(self) -> None:
        session, settings = self._session, self._session.settings
        title("View")
        section("Size of the text, as far as the window has room")
        if pressed := buttons_in_a_row(list(_TEXT_SCALES), lit=_label_of(settings.text_scale, _TEXT_SCALES)):
            session.preferences.remember(text_scale=_TEXT_SCALES[pressed])
        section("The night sky")
        if pressed := buttons_in_a_row(list(_SKIES), lit=_label_of(settings.town_sky, _SKIES)):
            session.preferences.remember(town_sky=_SKIES[pressed])
        section("Layers")
        for name, label in _SWITCHES.items():
            if imgui.checkbox(label, getattr(session.layers, name))[0]:
                session.layers.switch(name)
        imgui.push_item_width(-1)
        section("Zoom")
        self._draw_zoom()
        section("Passes")
        floor_deg = round(session.world.almanac.min_alt_deg)
        moved, floor_deg = imgui.slider_int("##floor", floor_deg, 0, _HIGHEST_FLOOR_DEG, "above %d°", _NO_TYPING)
        if moved:
            session.attempt(partial(session.shown.set_floor, floor_deg))
        imgui.pop_item_width()
        with font(SMALL_FONT):
            say(f"R logs them to {session.files.log_path}", QUIET)
        if link("Log to another file…"):
            title_text = "The pass log: a new one, or one to add to"
            self._files.save(title_text, session.files.log_path.name, session.files.record, adds=True)

    def _draw_zoom(self) -> None:
        cameras, goal = self._session.cameras, self._session.cameras.goal
        if cameras.on_surface:
            slider = goal.field_deg, NARROWEST_DEG, WIDEST_DEG, "%.1f° field"
        elif cameras.in_chase:
            slider = goal.chase_radii, NEAREST_RADII, FARTHEST_RADII, "%.1f radii away"
        else:
            slider = goal.height_km, NEAREST_KM, FARTHEST_KM, "%.0f km up"
        moved, amount = imgui.slider_float("##zoom", *slider, imgui.SliderFlags_.logarithmic | _NO_TYPING)
        if moved:
            cameras.zoom_to(amount)


def _label_of(value: object, choices: dict) -> str:
    return next((label for label, choice in choices.items() if choice == value), "")
