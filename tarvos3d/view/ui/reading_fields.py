"""The fields for what files do not say themselves, and messages that name them instead of the terminal's flags."""

import re

from tarvos3d.formats.observations.options import DIRECTIONS, TIME_MARKS

_AS_IN_FILE = {"": "As the file says"}
# Each field is named as its flag, which is how an error finds it.
CHOICES = {
    "direction": ("Direction", {"": "From the series", **{way: way.title() for way in DIRECTIONS}}),
    "time-mark": ("Time mark", {**_AS_IN_FILE, **{mark: f"{mark.title()} of exposure" for mark in TIME_MARKS}}),
    "ra-unit": ("RA unit", {**_AS_IN_FILE, "deg": "Degrees", "hours": "Hours"}),
    "date-order": ("Date order", {**_AS_IN_FILE, "dmy": "Day/month", "mdy": "Month/day"}),
    "override": ("Which wins", {"": "What a photograph says", "fields": "These fields"}),
}
TEXTS = {
    "clock-offset": ("Clock offset", "seconds to add to every time"),
    "exposure": ("Exposure", "seconds, if the file has none"),
    "focal-length": ("Focal length", "mm, if the file has none"),
    "first-time": ("First time", "if the frames have none"),
    "interval": ("Interval", "seconds between such frames"),
    "height": ("Height", "km, if known"),
    "inclination": ("Inclination", "degrees, if known"),
    "satellite": ("Satellite", "its number, for IOD lines"),
    "sites": ("Station list", "a file, for IOD lines"),
}
_ELSEWHERE = {
    "tz": "Time zone",
    "site": "Where are you?",
    "annotate": "Look through the photographs",
    "ignore-checksums": "Accept wrong checksums",
}
LABELS = _ELSEWHERE | {flag: label for flag, (label, _) in (CHOICES | TEXTS).items()}
_COMMANDS = {  # that a message suggests, and what does the same in the window
    r"'measure --trail \w+'": "a click in its list",
    r"'measure --exposure \S+ --override'": "its true length, under “The shutter”",
    r"'measure --override' lets the flag win": "“Which wins” turns that round",
}
_FLAG = re.compile(r"(?<![\w-])--(?P<flag>[a-z][a-z-]*)(?: (?P<value>[a-z]+))?")


def in_window_words(message: str) -> str:
    """ "Give --ra-unit hours" becomes "Give “RA unit”: Hours"."""

    def named(found: re.Match[str]) -> str:
        flag, value = found["flag"], found["value"]
        if flag not in LABELS:
            return found[0]
        if flag in CHOICES and value in CHOICES[flag][1]:
            return f"“{LABELS[flag]}”: {CHOICES[flag][1][value]}"
        return f"“{LABELS[flag]}” {value}" if value else f"“{LABELS[flag]}”"

    for command, words in _COMMANDS.items():
        message = re.sub(command, words, message)
    return _FLAG.sub(named, message)
