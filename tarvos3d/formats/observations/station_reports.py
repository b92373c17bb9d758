"""What the amateurs' fixed-column reports share: stations, angles, equinoxes and lines that cannot be read."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from tarvos3d.base.errors import InputError, at_line, located, notify, notify_of_left_out, quoted
from tarvos3d.base.language import english_of, tr
from tarvos3d.base.limits import MAX_ROWS
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.values.angles import to_j2000
from tarvos3d.formats.values.identifiers import full_year
from tarvos3d.measurements.observation import Observation
from tarvos3d.sky.site import Site

UNLISTED_STATION = 9999
EQUINOXES = {"1": 1855, "2": 1875, "3": 1900, "4": 1950, "5": 2000, "6": 2050}
_PIECES = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O are not used
MOST_SECONDS = 61  # with a leap second
_DEGREES_AN_HOUR = 15


class PositionForm(NamedTuple):
    """How a report writes its two angles. The layouts are as `angle_deg` takes them."""

    first_layout: str
    second_layout: str
    sigma_unit_deg: float  # what one unit of the stated uncertainty stands for

    @property
    def is_az_alt(self) -> bool:
        """Otherwise it is RA, in hours, and Dec."""
        return self.first_layout.startswith("D")

    def angles_deg(self, first: str, sign: str, second: str) -> tuple[float, float]:
        first_deg, second_deg = angle_deg(first, self.first_layout), angle_deg(second, self.second_layout)
        return first_deg, -second_deg if sign == "-" else second_deg


class Report:
    """Gathers the observations of one file. A line that cannot be read is named, and the rest are read."""

    def __init__(self, name: str, options: ReadOptions, kind: str) -> None:
        self.name, self.options, self._kind = name, options, kind
        self.observations: list[Observation] = []
        self._left_out: list[str] = []
        self._unlisted: set[int] = set()

    @contextmanager
    def line(self, number: int) -> Iterator[str]:
        """Gives the place, for an observation's source."""
        place = at_line(self.name, number)
        try:
            with located(place):
                yield english_of(place)
        except InputError as error:
            if error.field == "sites":  # the line is sound, and the user can supply what is missing
                raise
            self._left_out.append(str(error))
        if len(self.observations) > MAX_ROWS:
            raise InputError(
                tr(
                    "{name} has more than {max_rows:,} observations, the limit. Split it.",
                    name=self.name,
                    max_rows=MAX_ROWS,
                )
            )

    def site_of(self, station: int) -> Site:
        """One station that is in no list may be at the site given."""
        stations, site = self.options.stations, self.options.site
        if stations and station in stations:
            return stations[station]
        self._unlisted.add(station)
        belongs_in_list = bool(stations) and station != UNLISTED_STATION
        if len(self._unlisted) > 1 or site is None or belongs_in_list:
            raise InputError(
                tr("Where is station {station:04d}? Give a station list that has it.", station=station), "sites"
            )
        return site

    def finished(self) -> list[Observation]:
        if self._left_out and not self.observations:
            raise InputError(self._left_out[0])
        messages = [tr("{message} The line is left out.", message=message) for message in self._left_out]
        notify_of_left_out(messages, self.name, tr("lines"))
        for station in self._unlisted - {UNLISTED_STATION}:
            where = self.options.site
            notify(
                tr(
                    "{name}: without `stations`, station {station:04d} is taken to be at {where}.",
                    name=self.name,
                    station=station,
                    where=where,
                )
            )
        if idle := self.options.given("time_mark", "exposure_s", "ra_unit", "date_order"):
            notify(
                tr(
                    "{name}: {idle} cannot apply, as {kind} give instants and have fixed forms.",
                    name=self.name,
                    idle=idle,
                    kind=self._kind,
                )
            )
        return self.observations


def angle_deg(text: str, layout: str) -> float:
    """Reads an angle in a layout such as HHMMmmm, where lower case marks decimals. Digits may be blank at the end."""
    if not re.fullmatch(r" ?[0-9]{2,} *", text):
        raise InputError(tr("{text} is not an angle of the form {layout}.", text=quoted(text), layout=layout))
    digits = text.ljust(len(layout)).replace(" ", "0")
    value = 0.0
    for place, part in enumerate(re.finditer(r"([A-Z])\1+([a-z]*)", layout)):
        number = int(digits[part.start() : part.end()]) / 10 ** len(part[2])
        if place and number > 60:
            raise InputError(
                tr(
                    "{text} is not an angle of the form {layout}: minutes and seconds run to 60.",
                    text=quoted(text),
                    layout=layout,
                )
            )
        value += number / 60**place
    return value * _DEGREES_AN_HOUR if layout.startswith("H") else value


def among_stars(time: datetime, ra_deg: float, dec_deg: float, equinox: int | None) -> Observation:
    """The bare observation, for J2000."""
    Observation(time, ra_deg, dec_deg)  # checks the ranges, which precession would hide
    return Observation(time, *to_j2000(ra_deg, dec_deg, equinox, time.timestamp()))


def short_time(date: str, clock: str, seconds: float) -> datetime:
    """A time from YYMMDD and HHMM, in UTC."""
    try:
        minute = datetime.strptime(f"{full_year(date[:2])}{date[2:]} {clock}", "%Y%m%d %H%M").replace(tzinfo=UTC)
    except ValueError:
        minute = None
    if minute is None or seconds >= MOST_SECONDS:
        raise InputError(
            tr(
                "{date} {clock} and {seconds:g} s is no real time. It is written YYMMDD and HHMMSS.",
                date=date,
                clock=clock,
                seconds=seconds,
            )
        )
    return minute + timedelta(seconds=seconds)


def designator_of(code: str) -> str:
    """2005-024B from 0502402, in which the piece is counted or written in letters. Empty for an unknown object."""
    launch, piece = code[2:5], code[5:].strip()
    if not int(launch) or (piece.isdigit() and not int(piece)):
        return ""
    if piece.isdigit():
        rounds, last = divmod(int(piece) - 1, len(_PIECES))
        piece = (_PIECES[rounds - 1] if rounds else "") + _PIECES[last]
    return f"{full_year(code[:2])}-{launch}{piece}"
