"""The size of the text, the layers, the zoom, the altitude floor and the pass log."""

from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.language import language, languages, own_name, to_translate, tr
from tarvos3d.session.session import Session
from tarvos3d.view.keys import LAYERS
from tarvos3d.view.palette import QUIET
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.widgets import SMALL_FONT, buttons_in_a_row, font, link, say, section, title
from tarvos3d.world.viewpoint import FARTHEST_KM, FARTHEST_RADII, NARROWEST_DEG, NEAREST_KM, NEAREST_RADII, WIDEST_DEG

_NO_TYPING = imgui.SliderFlags_.no_input
_TEXT_SCALES = {to_translate("Usual"): 1.0, to_translate("Large"): 1.2, to_translate("For a class"): 1.7}
_SKIES = {to_translate("In the country"): False, to_translate("In a town"): True}
_HIGHEST_FLOOR_DEG = 80
_SWITCHES = {
    "grid": to_translate("Altitude and azimuth grid  (G)"),
    "unseen_satellites": to_translate("Satellites that the eye would miss"),
    "clouds": to_translate("Clouds (made up, not the weather)"),
    "borders": to_translate("Borders"),
    "towns": to_translate("Names of towns"),
    "night_mode": to_translate("Red night mode  (V)"),
}


class DisplayPage:
    def __init__(self, session: Session, files: FileDialog) -> None:
        self._session, self._files = session, files

    def draw(self) -> None:
        session, settings = self._session, self._session.settings
        title(tr("View"))
        codes = {own_name(code): code for code in languages()}
        if pressed := buttons_in_a_row(list(codes), lit=_label_of(language().code, codes)):
            session.speak(codes[pressed])
        section(tr("Size of the text, as far as the window has room"))
        if pressed := buttons_in_a_row(list(_TEXT_SCALES), lit=_label_of(settings.text_scale, _TEXT_SCALES)):
            session.preferences.remember(text_scale=_TEXT_SCALES[pressed])
        section(tr("The night sky"))
        if pressed := buttons_in_a_row(list(_SKIES), lit=_label_of(settings.town_sky, _SKIES)):
            session.preferences.remember(town_sky=_SKIES[pressed])
        section(tr("Layers"))
        numbered = {name: f"{tr(label)}  ({number})" for number, (name, label) in enumerate(LAYERS.items(), 1)}
        for name, label in (numbered | {name: tr(label) for name, label in _SWITCHES.items()}).items():
            if imgui.checkbox(label, getattr(session.layers, name))[0]:
                session.layers.switch(name)
        imgui.push_item_width(-1)
        section(tr("Zoom"))
        self._draw_zoom()
        section(tr("Passes"))
        floor_deg = round(session.world.almanac.min_alt_deg)
        moved, floor_deg = imgui.slider_int("##floor", floor_deg, 0, _HIGHEST_FLOOR_DEG, tr("above %d°"), _NO_TYPING)
        if moved:
            session.attempt(partial(session.shown.set_floor, floor_deg))
        imgui.pop_item_width()
        with font(SMALL_FONT):
            say(tr("R logs them to {log_path}", log_path=session.files.log_path), QUIET)
        if link(tr("Log to another file…")):
            title_text = tr("The pass log: a new one, or one to add to")
            self._files.save(title_text, session.files.log_path.name, session.files.record, adds=True)

    def _draw_zoom(self) -> None:
        cameras, goal = self._session.cameras, self._session.cameras.goal
        if cameras.on_surface:
            slider = goal.field_deg, NARROWEST_DEG, WIDEST_DEG, tr("%.1f° field")
        elif cameras.in_chase:
            slider = goal.chase_radii, NEAREST_RADII, FARTHEST_RADII, tr("%.1f radii away")
        else:
            slider = goal.height_km, NEAREST_KM, FARTHEST_KM, tr("%.0f km up")
        moved, amount = imgui.slider_float("##zoom", *slider, imgui.SliderFlags_.logarithmic | _NO_TYPING)
        if moved:
            cameras.zoom_to(amount)


def _label_of(value: object, choices: dict) -> str:
    return next((label for label, choice in choices.items() if choice == value), "")
