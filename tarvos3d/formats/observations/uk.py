"""The UK report, also called RGO or OTWG: one observation a line, in columns without spaces between them."""

import re
from dataclasses import replace
from datetime import timedelta

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.observations.station_reports import (
    EQUINOXES,
    PositionForm,
    Report,
    among_stars,
    designator_of,
    short_time,
)
from tarvos3d.measurements.observation import Observation, from_alt_az

# The designator, the station, the date and the time run together. They anchor a line that is indented or quoted.
_START = re.compile(r"(?<!\w)\d{5}(?:\d\d|[A-Z][A-Z ])\d{16}", re.ASCII)
_SIGN_AFTER = re.compile(r".{9,19}\d[ \d]*[-+ ]\d{3}")
_REMAINS = re.compile(r"^[> ]*\d{18,}\s.*\d[ ]*[-+]\d{3}")  # of a line that has lost or gained a digit
_LINE = re.compile(
    r"(?P<object>.{7})(?P<station>.{4})(?P<date>.{6})(?P<clock>.{4})(?P<seconds>\d\d[\d ]{4})(?P<timing>[\d ]{5})[\d ]"
    r"(?P<form>\d)(?P<first>[\d ]{8})(?P<sign>[-+ ])(?P<second>[\d ]{7})(?P<accuracy>[\d ]{4})(?P<equinox>[\d ])",
    re.ASCII,
)
_WIDTH = 55
_FORMS = {
    "1": PositionForm("HHMMSSss", "DDMMSSs", 0.1 / 3600),
    "2": PositionForm("HHMMmmmm", "DDMMmmm", 0.01 / 60),
    "3": PositionForm("HHMMmmmm", "DDddddd", 0.001),
    "4": PositionForm("DDDMMSSs", "DDMMSSs", 0.1 / 3600),
    "5": PositionForm("DDDMMmmm", "DDMMmmm", 0.01 / 60),
    "6": PositionForm("DDDddddd", "DDddddd", 0.001),
}
_LAST_DIGIT_S = 1e-4


def is_uk(text: str) -> bool:
    return any(_SIGN_AFTER.match(text, found.end()) for found in _START.finditer(text))


def parse_uk(text: str, name: str, options: ReadOptions) -> list[Observation]:
    """Mail text around the lines is passed over."""
    report = Report(name, options, tr("UK reports"))
    for number, raw in enumerate(text.split("\n"), 1):
        start = _START.search(raw)
        if start or _REMAINS.search(raw):
            with report.line(number) as place:
                fields = _LINE.match(raw[start.start() :].ljust(_WIDTH)) if start else None
                if not fields:
                    raise InputError(tr("The columns of this line of a UK report have slipped. Restore them."))
                report.observations.append(_observation(fields, report, place))
    return report.finished()


def _observation(fields: re.Match[str], report: Report, source: str) -> Observation:
    if fields["form"] not in _FORMS:
        raise InputError(
            tr(
                "The position code {fields} is not read. Give RA and Dec, or corrected altitudes.",
                fields=fields["form"],
            )
        )
    form = _FORMS[fields["form"]]
    time = short_time(fields["date"], fields["clock"], _number(fields["seconds"]) * _LAST_DIGIT_S)
    time += timedelta(seconds=report.options.clock_offset_s)
    first_deg, second_deg = form.angles_deg(fields["first"], fields["sign"], fields["second"])
    site = report.site_of(int(fields["station"]))
    if form.is_az_alt:
        bare = from_alt_az(time, second_deg, first_deg, site)
    elif fields["equinox"] in EQUINOXES:
        bare = among_stars(time, first_deg, second_deg, EQUINOXES[fields["equinox"]])
    else:
        raise InputError(
            tr("{fields} in column 55 names no equinox. 4 is 1950, and 5 is 2000.", fields=quoted(fields["equinox"]))
        )
    return replace(
        bare,
        site=site,
        sigma_deg=_number(fields["accuracy"]) * form.sigma_unit_deg or None,
        sigma_s=_number(fields["timing"]) * _LAST_DIGIT_S or None,
        source=source,
        designator=designator_of(fields["object"]),
    )


def _number(digits: str) -> int:
    return int(digits.replace(" ", "0"))
