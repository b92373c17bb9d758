"""The keys, as a table from which the help is drawn, and which of them is meant on any layout.

Panda3D reports a key three ways: by its label without Shift, by its place on a US keyboard, and by the character typed.
Letters go by their label, and where that is no Latin letter, by their place. + and - go by the character, as they need
Shift on some layouts and share a key with a digit. Digits go by their place where they need Shift, as in France.
"""

from tarvos3d.base.language import to_translate

LAYERS = {
    "axes": to_translate("Axes"),
    "equator": to_translate("Equatorial plane"),
    "ecliptic": to_translate("Ecliptic"),
    "track": to_translate("Orbit track"),
    "orbital_plane": to_translate("Orbital plane"),
    "firmament": to_translate("Constellations and Milky Way"),
}
# While held: to look right and up, and to fly right, forward and up.
TURNS = {"arrow_left": (-1, 0), "arrow_right": (1, 0), "arrow_up": (0, 1), "arrow_down": (0, -1)}
FLIGHTS = {"a": (-1, 0, 0), "d": (1, 0, 0), "w": (0, 1, 0), "s": (0, -1, 0), "e": (0, 0, 1), "q": (0, 0, -1)}
REPEATING = (",", ".")
TYPED = ("+", "=", "-")  # known by the character, whatever keys make it
EVERYWHERE = ("f1", "f11", "f12", "control-q")  # also in a text field or a dialog
HELP = {
    "L  J  K": to_translate("Faster; slower and reverse; real time"),
    to_translate("Space bar"): to_translate("Pause or run"),
    ",  .": to_translate("A minute back or on (Shift: an hour, Ctrl: a second)"),
    to_translate("PgUp  PgDn"): to_translate("Previous or next pass"),
    "N  O": to_translate("Now; the time of the observation"),
    "C": to_translate("From space or from the ground"),
    "X": to_translate("Chase: ride with the satellite"),
    to_translate("Drag, arrows"): to_translate("Turn and look"),
    to_translate("Click"): to_translate("A card for a star, planet, satellite or town"),
    to_translate("Wheel, +  -"): to_translate("Zoom"),
    "W A S D Q E": to_translate("Fly; Home shows the whole globe"),
    "F": to_translate("Follow the satellite"),
    to_translate("Enter"): to_translate("A satellite is there now: note the moment"),
    "B": to_translate("The other of the two orbits"),
    "R": to_translate("Log passes to a file"),
    to_translate("1 to 6"): to_translate("Layers"),
    "G  V  H": to_translate("Sky grid; red night mode; hide the panels"),
    "F1  F11  F12": to_translate("Help; full screen; screenshot (Shift: no panels)"),
    to_translate("Ctrl+Z"): to_translate("Undo; with Shift, redo"),
    to_translate("Ctrl+S  O  Q"): to_translate("Save; open; quit"),
}

_ALIASES = {";": "."}  # the French full stop is its Shift


def key_of_label(label: str, with_shift: bool) -> str | None:
    if label in TYPED or (label.isdigit() and with_shift):
        return None
    return _ALIASES.get(label, label)


def key_of_place(place: str, label: str | None, with_shift: bool) -> str | None:
    """Only where its label, None if Panda3D has no name for it, means nothing."""
    if place.isdigit():
        return place if label != place and (with_shift or label not in TYPED) else None
    is_latin = label is not None and label.isascii()
    return None if is_latin or len(place) > 1 or place in TYPED else place
