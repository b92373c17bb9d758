"""The layers, the zoom, the altitude floor and the pass log."""

from imgui_bundle import imgui

from tarvos3d.session.session import Session
from tarvos3d.view.keys import LAYERS
from tarvos3d.view.palette import QUIET
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.widgets import REST, button, say, title
from tarvos3d.world.viewpoint import FARTHEST_KM, FARTHEST_RADII, NARROWEST_DEG, NEAREST_KM, NEAREST_RADII, WIDEST_DEG

_NO_TYPING = imgui.SliderFlags_.no_input
_SWITCHES = {
    **{name: f"{label}  ({number})" for number, (name, label) in enumerate(LAYERS.items(), 1)},
    "grid": "Altitude and azimuth grid  (G)",
    "unseen_satellites": "Satellites that the eye would miss",
    "borders": "Borders",
    "towns": "Names of towns",
    "night_mode": "Red night mode  (V)",
}


class DisplayPage:
    def __init__(self, session: Session, files: FileDialog) -> None:
        self._session, self._files = session, files

    def draw(self) -> None:
        session, goal = self._session, self._session.cameras.goal
        title("Layers")
        for name, label in _SWITCHES.items():
            setattr(session.layers, name, imgui.checkbox(label, getattr(session.layers, name))[1])
        imgui.separator_text("The night sky")
        for label, in_town in (("In the country", False), ("In a town", True)):
            if imgui.radio_button(label, session.settings.town_sky == in_town):
                session.remember(town_sky=in_town)
            imgui.same_line(0, 14)
        imgui.new_line()
        imgui.separator_text("Zoom")
        imgui.push_item_width(-1)
        flags = imgui.SliderFlags_.logarithmic | _NO_TYPING
        if session.cameras.on_surface:
            moved, value = imgui.slider_float("##zoom", goal.field_deg, NARROWEST_DEG, WIDEST_DEG, "%.1f° field", flags)
            goal.field_deg = value if moved else goal.field_deg
        elif session.cameras.in_chase:
            limits = NEAREST_RADII, FARTHEST_RADII
            moved, value = imgui.slider_float("##zoom", goal.chase_radii, *limits, "%.1f radii away", flags)
            goal.chase_radii = value if moved else goal.chase_radii
        else:
            moved, value = imgui.slider_float("##zoom", goal.height_km, NEAREST_KM, FARTHEST_KM, "%.0f km up", flags)
            goal.height_km = value if moved else goal.height_km
        imgui.separator_text("Passes")
        moved, floor_deg = imgui.slider_int(
            "##floor", round(session.world.almanac.min_alt_deg), 0, 80, "above %d°", _NO_TYPING
        )
        if moved:
            session.attempt(lambda: session.set_floor(floor_deg))
        imgui.pop_item_width()
        if button("Record to another file…", width=REST):
            self._files.save(
                "The pass log: a new one, or one to add to",
                session.files.log_path.name,
                session.files.record,
                adds=True,
            )
        say(f"The pass log is {session.files.log_path}", QUIET)
