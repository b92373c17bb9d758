"""Turns the rows of a table into observations."""

import math
import re
from collections.abc import Iterator
from datetime import datetime, timedelta

import numpy as np

from tarvos3d.base.errors import MOST_NAMED, InputError, at_line, located, notify, quoted, require_between
from tarvos3d.base.language import english_of, to_translate, tr
from tarvos3d.formats.observations.options import LONGEST_EXPOSURE_S, SHORTEST_EXPOSURE_S, TIME_MARKS, ReadOptions
from tarvos3d.formats.observations.table import sighting_rows
from tarvos3d.formats.observations.table.cells import Table
from tarvos3d.formats.observations.table.headings import columns_of
from tarvos3d.formats.sentences.route import Fields
from tarvos3d.formats.values.angles import parse_angle, parse_coordinate, parse_degrees, to_j2000
from tarvos3d.formats.values.numbers import is_number, parse_quantity, starts_as_number, ungrouped_metres
from tarvos3d.formats.values.times import TimeReader
from tarvos3d.measurements.observation import Observation, from_alt_az, from_sighting
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.sky.frames import angle_deg, unit_vector
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import parse_zone, zone_as_written

Cells = dict[str, str]  # by role; a missing value is empty
_CLOCKS = ("jd", "time", "date")  # the roles that can give the time, best first
_MISSING = re.compile(r"nan|n/?a|null|none|-+|\?|#n/a|#nv", re.IGNORECASE)
_DEGREES = {"deg": 1.0, "°": 1.0, "hours": 15.0, "rad": math.degrees(1), "arcmin": 1 / 60, "arcsec": 1 / 3600}
_SECONDS = {"s": 1.0, "sec": 1.0, '"': 1.0, "ms": 0.001, "min": 60.0}
_METRES = {"m": 1.0, "ft": 0.3048}
_FEWEST_TO_TELL, _ONE_NIGHT_S = 3, 12 * 3600
_SLOWEST_DEG_S = 5e-5  # a third of the Moon's pace


def observations_in(table: Table, options: ReadOptions) -> list[Observation]:
    header_line, headings = table.header
    with located(at_line(table.name, header_line)):
        reader = _RowReader(table, options)
    observations: list[Observation] = []
    left_out = list(table.skipped)
    for line, cells in table.rows:
        place = at_line(table.name, line)
        row = reader.by_role(cells)
        if not reader.is_measurement(row):
            left_out.append(line)
            continue
        with located(place):
            if not row.get("story") and any(map(starts_as_number, cells[len(headings) :])):
                raise InputError(
                    tr(
                        "{cells_count} values under {headings_count} headings. Give every column a heading, and if the "
                        "numbers have decimal commas, separate the columns with semicolons.",
                        cells_count=len(cells),
                        headings_count=len(headings),
                    )
                )
            observations += reader.observations(row, english_of(place))
    if left_out:
        lines = ", ".join(map(str, left_out[:MOST_NAMED]))
        if len(left_out) > MOST_NAMED:
            lines += tr(" and {left_out_count} more", left_out_count=len(left_out) - MOST_NAMED)
        notify(tr("{name}, line {lines}: left out, as a note or for want of a position.", name=table.name, lines=lines))
    reader.times.notify_of_guesses(table.name)
    for guess in sorted(reader.guesses):
        notify(tr("{name}: {text}", name=table.name, text=guess))
    if _stands_among_the_stars(observations):
        notify(
            tr("{name}: these positions keep their place among the stars, which no satellite does.", name=table.name)
        )
    return observations


def _stands_among_the_stars(observations: list[Observation]) -> bool:
    """Each end is compared with itself, a row later: the table may hold two stars."""
    if len(observations) < _FEWEST_TO_TELL:
        return False
    times_s = np.array([observation.time.timestamp() for observation in observations])
    places = unit_vector(
        [observation.ra_deg for observation in observations], [observation.dec_deg for observation in observations]
    )
    moved_deg = angle_deg(places[2:], places[:-2]).sum()
    took_s = np.abs(times_s[2:] - times_s[:-2]).sum()
    return bool(took_s > 0 and moved_deg / took_s < _SLOWEST_DEG_S and np.ptp(times_s) < _ONE_NIGHT_S)


class _RowReader:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self._options, self._column_count = options, len(table.header.cells)
        self._columns = columns = columns_of(table.header.cells)
        self._pair = ("ra", "dec") if "ra" in columns and "dec" in columns else ("az", "alt")
        self._is_trail = all(f"{role}2" in columns for role in self._pair)
        in_radians = any(columns[role].unit == "rad" for role in self._pair if role in columns)
        self._may_be_sighted = self._pair == ("az", "alt") and not (self._is_trail or in_radians)
        self._require_enough_columns()
        self._require_azimuths_from_north()
        self.guesses: set[str] = set()  # what the table leaves unsaid, and how it was taken

        # What one row leaves open, the others may settle.
        every_row = (self.by_role(row.cells) for row in table.rows)
        rows = [row for row in every_row if self._has_place(row, is_timed=False)]
        self._clock = self._best_clock(rows)
        self.times = self._time_reader(rows)
        self._has_decimal_comma = any("," in row.get(self._pair[0], "") for row in rows)
        self._ra_in_degrees = any(_is_past_24(row.get(role, "")) for row in rows for role in ("ra", "ra2"))
        self._row_count = len(rows)
        self._by_eye = options.by_eye
        if self._may_be_sighted and not self._by_eye and rows and all(map(sighting_rows.is_in_fives, rows)):
            notify(
                tr(
                    "{name}: angles in fives are taken for estimates by eye. If measured, write them like 45.0.",
                    name=table.name,
                )
            )
            self._by_eye = True

    def _require_enough_columns(self) -> None:
        columns = self._columns
        has_clock = any(role in columns for role in _CLOCKS)
        if not has_clock:
            raise InputError(tr("No column holds the time. Add one headed 'time', with the date and the time of day."))
        if ("lat" in columns) != ("lon" in columns):
            raise InputError(tr("A site needs both a latitude and a longitude column."))

    def _require_azimuths_from_north(self) -> None:
        column = self._columns.get("az") if "az" in self._pair else None
        if column and column.counts_from_the_south:
            raise InputError(
                tr(
                    "The column {heading} seems to count from the south. Give azimuths from the north, with east at "
                    "90, and head the column 'azimuth'.",
                    heading=quoted(column.heading),
                )
            )

    def _best_clock(self, rows: list[Cells]) -> str:
        clocks = [role for role in _CLOCKS if role in self._columns]
        filled = [role for role in clocks if any(row[role] for row in rows)]
        return (filled or clocks)[0]

    def _time_reader(self, rows: list[Cells]) -> TimeReader:
        """A zone in a heading goes before the one given."""
        clock, date = self._columns[self._clock], self._columns.get("date")
        zone = clock.zone or (date.zone if date else None) or self._options.zone
        julian = clock.unit if self._clock == "jd" else None
        times = TimeReader(zone, self._options.date_order, julian)
        times.learn_date_order(row.get("date") or row[self._clock] for row in rows)
        return times

    def by_role(self, cells: list[str]) -> Cells:
        row = {}
        for role, column in self._columns.items():
            text = cells[column.index] if column.index < len(cells) else ""
            if role == "story" and column.index == self._column_count - 1:  # a sentence may have commas of its own
                text = ", ".join(filter(None, cells[column.index :]))
            row[role] = "" if _MISSING.fullmatch(text) else text
        return row

    def is_measurement(self, row: Cells) -> bool:
        """A row with a time and something in both angles must be read; a bad value there is an error, not a note."""
        return self._has_place(row, is_timed=bool(re.search(r"\d[:.]\d\d", row[self._clock])))

    def _has_place(self, row: Cells, is_timed: bool) -> bool:
        angles = [row.get(role, "") for role in self._pair]
        are_numbers = all(re.match(r"[+-]? ?[\d.,]", text) for text in angles)
        if all(angles) and (are_numbers or is_timed):
            when = "".join(row.get(role, "") for role in _CLOCKS)
            is_summary = re.fullmatch(r"[^\W\d_]\D*", when)  # such as "Mean"
            return not is_summary
        return self._may_be_sighted and sighting_rows.tells_of_something(row)

    def observations(self, row: Cells, source: str) -> Iterator[Observation]:
        site = self._site(row)
        sigmas = self._quantity(row, "sigma_deg", _DEGREES), self._quantity(row, "sigma_s", _SECONDS)
        if self._may_be_sighted and self._is_sighting(row):
            yield from_sighting(self._sighting(row, *sigmas, source), site, source)
            return
        for end, time in self._moments(row):
            first, second = (role + end for role in self._pair)
            if self._pair[0] == "ra":
                ra_deg = require_between(
                    self._ra_deg(row, first), 0, 360, to_translate("The right ascension in degrees")
                )
                dec_deg = require_between(self._degrees(row, second), -90, 90, to_translate("The declination"))
                place = to_j2000(ra_deg, dec_deg, self._columns["ra"].equinox, time.timestamp())
                yield Observation(time, *place, site, *sigmas, source)
            else:
                alt_deg, az_deg = self._degrees(row, second), self._degrees(row, first)
                if az_deg < 0:
                    self.guesses.add(tr("azimuths are taken to count from the north, so that -90 is west."))
                yield from_alt_az(time, alt_deg, az_deg, site, *sigmas, source)

    def _is_sighting(self, row: Cells) -> bool:
        _, when = sighting_rows.when_in(row[self._clock])
        return self._by_eye or when.doubt_s > 0 or sighting_rows.has_words(row, self._row_count)

    def _sighting(self, row: Cells, sigma_deg: float | None, sigma_s: float | None, source: str) -> Sighting:
        written, when = sighting_rows.when_in(row[self._clock])
        row = {**row, self._clock: written}
        when = sighting_rows.with_seconds_doubted(when, self._written_time(row))
        ((_, time),) = self._moments(row)
        known: Fields = {"time": time + timedelta(seconds=when.shift_s)}
        if sigma_s is not None:
            known |= {"time_doubt_s": sigma_s, "from_memory": False}
        if sigma_deg is not None:
            known |= {"alt_doubt_deg": sigma_deg, "az_doubt_deg": sigma_deg}
        return sighting_rows.sighting_in(row, when, known, self._by_eye, source)

    def _moments(self, row: Cells) -> list[tuple[str, datetime]]:
        """The suffix of each position's roles in the row, with its time."""
        time = self._written_time(row) + timedelta(seconds=self._options.clock_offset_s)
        mark = self._options.time_mark
        exposure_s = self._quantity(row, "exposure", _SECONDS) or self._options.exposure_s
        if exposure_s is not None:
            require_between(
                exposure_s, SHORTEST_EXPOSURE_S, LONGEST_EXPOSURE_S, to_translate("The exposure in seconds")
            )
        if not self._is_trail:  # one position is a trail's middle, and its time is taken as written unless marked
            if mark and exposure_s:
                time += timedelta(seconds=(TIME_MARKS["middle"] - TIME_MARKS[mark]) * exposure_s)
            return [("", time)]
        if exposure_s is None:
            raise InputError(
                tr("A trail needs its exposure. Add a column 'exposure', or give `exposure_s`."), "exposure"
            )
        if mark is None:
            is_jd_utc = self._clock == "jd" and self._columns["jd"].zone  # AstroImageJ's, of mid-exposure
            mark = "middle" if is_jd_utc else "start"
        start = time - timedelta(seconds=TIME_MARKS[mark] * exposure_s)
        if not all(row[f"{role}2"] for role in self._pair):
            notify(tr("The trail at {time:%H:%M:%S} UTC lacks its second end; only the first is used.", time=time))
            return [("", start)]
        return [("", start), ("2", start + timedelta(seconds=exposure_s))]

    def _written_time(self, row: Cells) -> datetime:
        zone = None
        if row.get("zone"):
            zone = zone_as_written(row["zone"]) or parse_zone(row["zone"])
        if not row[self._clock]:
            raise InputError(tr("The time is missing. Add it, or remove the row."))
        date_text = row.get("date", "") if self._clock == "time" else ""
        return self.times.read(row[self._clock], date_text, zone)

    def _ra_deg(self, row: Cells, role: str) -> float:
        angle = parse_angle(row[role])
        unit = angle.unit or self._columns[role].unit or self._options.ra_unit
        if unit not in _DEGREES and angle.sexagesimal:
            unit = "hours"
        if unit not in _DEGREES and self._ra_in_degrees:
            unit = "deg"
        if unit is None or unit not in _DEGREES:
            raise InputError(
                tr(
                    "The RA {row} is ambiguous: hours or degrees? Give `ra_unit=hours` or `ra_unit=deg`, or put the "
                    "unit in the heading.",
                    row=quoted(row[role]),
                ),
                "ra-unit",
            )
        if unit == "hours":
            require_between(angle.value, 0, 24, to_translate("A right ascension in hours"))
        return angle.value * _DEGREES[unit]

    def _degrees(self, row: Cells, role: str) -> float:
        value = parse_degrees(row[role])
        return value * _DEGREES["rad"] if self._columns[role].unit == "rad" else value

    def _quantity(self, row: Cells, role: str, units: dict[str, float]) -> float | None:
        if not row.get(role):
            return None
        return parse_quantity(row[role], units, default=units.get(self._columns[role].unit or "", 1.0))

    def _site(self, row: Cells) -> Site | None:
        if not (row.get("lat") or row.get("lon")):
            return self._options.site
        row = {**row, "elevation": ungrouped_metres(row.get("elevation", ""), self._has_decimal_comma)}
        lat_deg, lon_deg = self._coordinate(row, "lat", "south", "north"), self._coordinate(row, "lon", "west", "east")
        elevation_m = self._quantity(row, "elevation", _METRES)
        if elevation_m is None:
            self.guesses.add(
                tr(
                    "a site has no elevation, so sea level is taken. A height that is worked out can be off by as "
                    "much. Add a column 'elevation_m'."
                )
            )
        return Site(lat_deg, lon_deg, elevation_m or 0.0)

    def _coordinate(self, row: Cells, role: str, negative_side: str, positive_side: str) -> float:
        """A letter in the cell goes before one in the heading."""
        degrees, axis = parse_coordinate(row[role])
        column = self._columns[role]
        if axis and axis != role:
            raise InputError(
                tr(
                    "{row} does not belong under {heading}. Are they swapped?",
                    row=quoted(row[role]),
                    heading=quoted(column.heading),
                )
            )
        if axis or degrees < 0 or not column.names_only(negative_side, positive_side):
            return degrees
        self.guesses.add(
            tr(
                "numbers under {heading} are taken to be {negative_side}.",
                heading=quoted(column.heading),
                negative_side=tr(negative_side),
            )
        )
        return -degrees


def _is_past_24(text: str) -> bool:
    return is_number(text) and parse_angle(text).value > 24
