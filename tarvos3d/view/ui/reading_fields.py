"""The fields for what files do not say themselves, and their labels in messages."""

from collections.abc import Mapping

from tarvos3d.formats.observations.options import DIRECTIONS, TIME_MARKS
from tarvos3d.wording.fields import with_fields_named

_AS_IN_FILE = {"": "As the file says"}
# By the field that an error names.
CHOICES = {
    "direction": ("Direction", {"": "From the series", **{way: way.title() for way in DIRECTIONS}}),
    "time-mark": ("Time mark", {**_AS_IN_FILE, **{mark: f"{mark.title()} of exposure" for mark in TIME_MARKS}}),
    "ra-unit": ("RA unit", {**_AS_IN_FILE, "deg": "Degrees", "hours": "Hours"}),
    "date-order": ("Date order", {**_AS_IN_FILE, "dmy": "Day/month", "mdy": "Month/day"}),
    "override": ("Which wins", {"": "What a photograph says", "fields": "These fields"}),
}
TEXTS = {
    "exposure": ("Exposure", "seconds, if the file has none"),
    "focal-length": ("Focal length", "mm, if the file has none"),
    "first-time": ("First time", "if the frames have none"),
    "interval": ("Interval", "seconds between such frames"),
    "sites": ("Station list", "a file, for IOD lines"),
}
_ELSEWHERE = {
    "tz": "Time zone",
    "clock-offset": "Clock offset",
    "site": "Place",
    "annotate": "Look through them",
    "ignore-checksums": "Accept wrong checksums",
}
_CLICKS = {"trail": "a click in its list", "point": "a click in the picture"}
LABELS = _ELSEWHERE | {field: label for field, (label, _) in (CHOICES | TEXTS).items()}


def in_window_words(message: str, labels: Mapping[str, str] | None = None) -> str:
    """Names the settings in a message by their labels: `ra_unit=hours` becomes “RA unit”: Hours.

    `labels` are those of a dialog whose fields go by other names.
    """

    def label(field: str, value: str | None) -> str:
        _, choices = CHOICES.get(field, ("", {}))
        words = f"“{(labels or {}).get(field) or LABELS.get(field, field)}”"
        if field in _CLICKS:
            return _CLICKS[field]
        return f"{words}: {choices.get(value, value)}" if value else words

    return with_fields_named(message, label)
