"""The fields for what files do not say themselves, and their labels in messages."""

from collections.abc import Mapping

from tarvos3d.base.language import to_translate, tr
from tarvos3d.wording.fields import with_fields_named

_AS_IN_FILE = {"": to_translate("As the file says")}
# By the field that an error names.
CHOICES = {
    "direction": (
        to_translate("Direction"),
        {
            "": to_translate("From the series"),
            "left": to_translate("Left"),
            "right": to_translate("Right"),
            "up": to_translate("Up"),
            "down": to_translate("Down"),
        },
    ),
    "time-mark": (
        to_translate("Time mark"),
        {
            **_AS_IN_FILE,
            "start": to_translate("Start of exposure"),
            "middle": to_translate("Middle of exposure"),
            "end": to_translate("End of exposure"),
        },
    ),
    "ra-unit": (
        to_translate("RA unit"),
        {**_AS_IN_FILE, "deg": to_translate("Degrees"), "hours": to_translate("Hours")},
    ),
    "date-order": (
        to_translate("Date order"),
        {**_AS_IN_FILE, "dmy": to_translate("Day/month"), "mdy": to_translate("Month/day")},
    ),
    "override": (
        to_translate("Which wins"),
        {"": to_translate("What a photograph says"), "fields": to_translate("These fields")},
    ),
}
TEXTS = {
    "exposure": (to_translate("Exposure"), to_translate("seconds, if the file has none")),
    "focal-length": (to_translate("Focal length"), to_translate("mm, if the file has none")),
    "first-time": (to_translate("First time"), to_translate("if the frames have none")),
    "interval": (to_translate("Interval"), to_translate("seconds between such frames")),
    "sites": (to_translate("Station list"), to_translate("a file, for IOD lines")),
}
_ELSEWHERE = {
    "tz": to_translate("Time zone"),
    "clock-offset": to_translate("Clock offset"),
    "site": to_translate("Place"),
    "annotate": to_translate("Look through them"),
    "ignore-checksums": to_translate("Accept wrong checksums"),
}
_CLICKS = {"trail": to_translate("a click in its list"), "point": to_translate("a click in the picture")}
LABELS = _ELSEWHERE | {field: label for field, (label, _) in (CHOICES | TEXTS).items()}


def in_window_words(message: str, labels: Mapping[str, str] | None = None) -> str:
    """Names the settings in a message by their labels: `ra_unit=hours` becomes “RA unit”: Hours.

    `labels` are those of a dialog whose fields go by other names.
    """

    def label(field: str, value: str | None) -> str:
        _, choices = CHOICES.get(field, ("", {}))
        words = tr("“{field}”", field=tr((labels or {}).get(field) or LABELS.get(field, field)))
        if field in _CLICKS:
            return tr(_CLICKS[field])
        return f"{words}: {tr(choices.get(value, value))}" if value else words

    return with_fields_named(message, label)
