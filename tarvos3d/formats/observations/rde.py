"""The RDE report: a line for the station and the month, one for each day, and one for each observation."""

import re
from dataclasses import replace
from datetime import timedelta

from tarvos3d.base.errors import InputError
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
from tarvos3d.measurements.observation import Observation

_HEAD = re.compile(
    r"(?P<station>\d{4})\s+(?P<month>\d{4})\s+(?P<timing>\d[.,]\d)\d(?P<form>\d)\s+(?P<accuracy>\d{3})(?P<equinox>\d)",
    re.ASCII,
)
_DAY = re.compile(r"\d\d?", re.ASCII)
_POSITION = re.compile(
    r"(?P<object>\d{5}(?:\d\d|[A-Z]{1,2}))\s+(?P<clock>\d{4})(?P<seconds>\d\d(?:[.,]\d+)?)\s+"
    r"(?P<ra>\d{6})(?P<sign>[-+])(?P<dec>\d{6})(?!\S)",
    re.ASCII,
)
_REMAINS = re.compile(r"\d{6,8}\s+\d{4,}|.*\d{5}[-+]\d{5}")  # of an observation that is damaged
_HEAD_REMAINS = re.compile(r"\d{3,5}\s+\d{3,5}\s+\d[.,]\d")
_END = "999"
_QUOTING = "> \t"
_ARCSECONDS_A_DEGREE = 3600
_FORM = PositionForm("HHMMSS", "DDMMSS", 1 / _ARCSECONDS_A_DEGREE)


def is_rde(text: str) -> bool:
    return bool(_POSITION.search(text))


def parse_rde(text: str, name: str, options: ReadOptions) -> list[Observation]:
    """Mail text around the reports is passed over."""
    report = Report(name, options, tr("RDE reports"))
    head, day = None, 0
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.strip(_QUOTING)
        if line == _END or _HEAD_REMAINS.match(line):
            head, day = _HEAD.fullmatch(line), 0
        elif _DAY.fullmatch(line):
            if int(line) < day:  # the month's end is not marked, so a date after it would be a guess
                head = None
            day = int(line)
        elif _POSITION.match(line) or _REMAINS.match(line):
            with report.line(number) as place:
                if head is None or not day:
                    raise InputError(
                        tr(
                            "It has no sure date. An RDE report begins with a line like 2420 1909 0.211 1204 for "
                            "each month, and then gives the days in order, each on a line of its own."
                        )
                    )
                report.observations.append(_observation(line, head, day, report, place))
    return report.finished()


def _observation(line: str, head: re.Match[str], day: int, report: Report, source: str) -> Observation:
    fields = _POSITION.match(line)
    if not fields:
        raise InputError(tr("This line of an RDE report is damaged. Write it like 0502402 184758.93 193923+452358."))
    if head["form"] != "1" or head["equinox"] not in EQUINOXES:
        raise InputError(tr("The first line of its report must have the position code 1, and an equinox from 1 to 6."))
    time = short_time(f"{head['month']}{day:02d}", fields["clock"], _decimal(fields["seconds"]))
    time += timedelta(seconds=report.options.clock_offset_s)
    ra_deg, dec_deg = _FORM.angles_deg(fields["ra"], fields["sign"], fields["dec"])
    return replace(
        among_stars(time, ra_deg, dec_deg, EQUINOXES[head["equinox"]]),
        site=report.site_of(int(head["station"])),
        sigma_deg=int(head["accuracy"]) / _ARCSECONDS_A_DEGREE or None,
        sigma_s=_decimal(head["timing"]) or None,
        source=source,
        designator=designator_of(fields["object"]),
    )


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))
