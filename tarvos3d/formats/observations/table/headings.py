"""What a column holds, from its English or German heading."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import tzinfo
from functools import lru_cache
from typing import Any

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.values.angles import DEGREE_SIGNS
from tarvos3d.sky.zones import zone_as_written

# In order of precedence: "exposure time" is an exposure, and "date and time" a time.
_ROLES = {
    "sigma": "sigma uncertainty unsicherheit",
    "exposure": "exposure exptime exp belichtung belichtungszeit belichtungsdauer duration dauer",
    "zone": "zone timezone tz zeitzone",
    "ra": "ra rektaszension rektascension rekt rightascension α",
    "dec": "dec decl de dek dekl declination deklination δ",
    "az": "az azi azimuth azimut",
    "lat": "lat latitude breite breitengrad",
    "lon": "lon long lng longitude lange laenge langengrad laengengrad",
    "alt": "alt altitude el elev elevation hohe hoehe hohenwinkel height meereshohe",
    "jd": "jd mjd rjd julian julianisches",
    "time": "time zeit uhrzeit datetime timestamp zeitpunkt zeitstempel kamerazeit ortszeit aufnahmezeit epoch",
    "date": "date datum day tag",
    "going": "going moving flying flight heading towards flugrichtung",
    "beside": "beside star planet stern neben",
    "crossing": "crossing crossed",
    "looks": "looks looked",
    "compass": "compass direction richtung himmelsrichtung",  # the azimuth, unless another column is
}
# A column of whole sentences. Beside columns for the place, it holds mere notes.
_STORY = "description what saw seen sighting story notes note remarks comment beschreibung beobachtung gesehen notizen"
_UNITS = {
    **dict.fromkeys(("deg", "degree", "degrees", "grad", "dms"), "deg"),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std", "stunden", "hms", "hh"), "hours"),
    **dict.fromkeys(("rad", "radian", "radians"), "rad"),
    **dict.fromkeys(("m", "meter", "metre", "meters", "metres"), "m"),
    **dict.fromkeys(("ft", "feet", "foot"), "ft"),
    **dict.fromkeys(("s", "sec", "sek", "seconds", "sekunden"), "s"),
    **{unit: unit for unit in ("km", "ms", "min", "arcsec", "arcmin")},
}
_ENDS = {**dict.fromkeys(("1", "start", "begin", "anfang", "beginn"), "1"), **dict.fromkeys(("2", "end", "ende"), "2")}
_EQUINOXES = {"1950": 1950, "jnow": None, "ofdate": None}
_FILLERS = {"j", "b", "2000", "0", "in", "mm", "ss", "dd", "yyyy", "obs", "and", "und", "icrs", "site", "of"}
_NOT_MEASURED = {"err", "error", "fehler", "rate", "speed", "obj", "sobj", "residual", "offset", "diff", "expected"}
_ZONE = re.compile(r"(?<![a-z])(?:utc|ut|gmt) ?[+-] ?\d+(?::\d\d)?|[+-]\d\d:\d\d|[a-z]+/[a-z_/-]+|[a-z]{2,4}(?![a-z])")
_SIDES = {
    "north": {"n", "north", "nord", "norden"},
    "south": {"s", "south", "sud", "sued", "suden", "sueden"},
    "east": {"e", "o", "east", "ost", "osten"},
    "west": {"w", "west", "westen"},
}
_SOUTH = r"\b(s|south|s(ü|ue?)d(en)?)\b"
_FROM_THE_SOUTH = re.compile(
    rf"(from( the)?|von|ab) {_SOUTH}|{_SOUTH} ?[=:] ?0(?!\d)|(?<!\d)0 ?(°|deg)? ?(=|:|is|at) ?{_SOUTH}", re.IGNORECASE
)
_LONGEST_HEADING = 80
_ANGLES = ("ra", "dec", "alt", "az")
# What speaks against a column. An unknown word weighs more than a missing zone.
_NO_ZONE_DOUBT, _UNKNOWN_WORD_DOUBT, _END_TIME_DOUBT = 1, 2, 4


@dataclass(frozen=True)
class Column:
    heading: str
    role: str
    unit: str | None
    zone: tzinfo | None
    equinox: int | None
    doubt: int  # words in the heading that mean nothing here; of two columns, the one with fewer wins
    index: int = 0

    @property
    def counts_from_the_south(self) -> bool:
        return bool(_FROM_THE_SOUTH.search(self.heading))

    def names_only(self, side: str, opposite: str) -> bool:
        """Whether the heading names one side of the compass, as "Longitude (°W)" does, and not the other too."""
        words = set(_words(self.heading))
        if "m" in words:  # as in (d m s), whose s is no side
            words.discard("s")
        says_the_sign = "-" in self.heading or "negative" in words  # "west negative" counts to the east
        return bool(words & _SIDES[side]) and not words & _SIDES[opposite] and not says_the_sign


Columns = dict[str, Column]  # by role; the ends of a trail are ra, dec, ra2, dec2


def _words(heading: str) -> list[str]:
    text = re.sub(f"[{DEGREE_SIGNS}]", " deg ", re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", heading)).lower()
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    for pattern, replacement in (
        (r"right[ _]*ascension|\br\.a\b", "ra"),
        (r"j\.?d\.? ?- ?2400000(?!\.5)", "rjd"),
        (r"modified julian|j\.?d\.? ?- ?2400000\.5", "mjd"),
        (r"\bj\.d\b", "jd"),
        (r"of[ _]date", "ofdate"),
        (r"\b(ra|dec?|az|alt)(deg|j|h)(?![a-z])", r"\1 \2"),
        (r"_t1\b", " astroimagej"),
    ):
        text = re.sub(pattern, replacement, text)
    return re.findall(r"[^\W\d_]+|\d+", text)


@lru_cache(maxsize=4096)
def column_of(heading: str) -> Column | None:
    words = _words(heading) if len(heading) < _LONGEST_HEADING else []
    if not words or set(words) & _NOT_MEASURED:
        return None
    zone = _zone_in(heading)
    role = _role_of(words)
    if role is None and (zone or words[0] == "t"):
        role = "time"
    if role is None:
        return Column(heading, "story", None, None, None, 0) if set(words) & set(_STORY.split()) else None
    unit, end = _meaning(words, _UNITS, None), _meaning(words, _ENDS, "")
    doubt = _doubt(words, role, zone)
    if role in _ANGLES and end == "2":
        role += end
    elif role == "time" and end == "2" and not zone:
        doubt += _END_TIME_DOUBT
    elif role == "sigma":
        is_of_time = unit in ("s", "ms") or set(words) & {"time", "zeit", "t"}
        role = "sigma_s" if is_of_time else "sigma_deg"
    elif role == "alt" and unit in ("m", "ft"):
        role = "elevation"
    elif role == "alt" and unit == "km":
        role = "height"
    elif role == "jd":
        unit = next((word for word in ("mjd", "rjd") if word in words), "jd")
    elif role == "ra" and "astroimagej" in words:
        unit = unit or "hours"
    return Column(heading, role, unit, zone, _meaning(words, _EQUINOXES, 2000), doubt)


def _role_of(words: list[str]) -> str | None:
    for role, names in _ROLES.items():
        if set(words) & set(names.split()):
            return role
    return None


def _meaning(words: list[str], meanings: Mapping[str, Any], default: Any) -> Any:
    """That of the first word that has one."""
    return next((meanings[word] for word in words if word in meanings), default)


def _zone_in(heading: str) -> tzinfo | None:
    text = heading.lower()
    for start in re.finditer(r"(?<![a-z])[a-z+-]", text):
        found = _ZONE.match(text, start.start())
        if found and (zone := zone_as_written(found[0])):
            return zone
    return None


def _doubt(words: list[str], role: str, zone: tzinfo | None) -> int:
    known = {*_ROLES[role].split(), *_UNITS, *_ENDS, *_EQUINOXES, *_FILLERS, "astroimagej"}
    unknown = [word for word in words if word not in known and not zone_as_written(word)]
    doubt = _UNKNOWN_WORD_DOUBT * len(unknown)
    if zone is None:
        doubt += _NO_ZONE_DOUBT
    return doubt


def is_header(cells: list[str]) -> bool:
    with_letters = [cell for cell in cells if re.search(r"[^\W\d_]", cell)]
    columns = list(map(column_of, with_letters))
    roles = {column.role for column in columns if column}
    if roles >= {"ra", "dec"} or roles >= {"alt", "az"}:
        return True
    # The headings of sightings are everyday words, which a title may hold too.
    is_timed = bool(roles & {"time", "date", "jd"})
    is_placed = roles >= {"alt", "compass"} or "beside" in roles
    if is_placed:
        return is_timed and len(roles - {"story"}) >= len(cells) / 2
    is_told = bool(roles & {"story", "looks", "going"}) and not roles & {"ra", "dec"}
    return is_timed and is_told and all(columns) and not any(re.match(r"[\d+-]", cell) for cell in cells)


def columns_of(headings: list[str]) -> Columns:
    found = [replace(column, index=index) for index, column in enumerate(map(column_of, headings)) if column]
    if not any(column.role == "az" for column in found):
        found = [replace(column, role="az") if column.role == "compass" else column for column in found]
    roles = {column.role for column in found}
    if "beside" in roles or roles >= {"alt", "az"} or roles >= {"ra", "dec"}:
        found = [column for column in found if column.role != "story"]
    columns = _best_of_each_role(_with_site_elevation(found))
    # A trail's ends are headed alike. RA_C2 beside RA_T1 is another star.
    for role in _ANGLES:
        first, second = columns.get(role), columns.get(f"{role}2")
        if first and second and second.doubt > first.doubt:
            del columns[second.role]
    is_astroimagej = {"label", "slice"} <= {heading.lower() for heading in headings}
    if is_astroimagej and "ra" in columns and columns["ra"].unit is None:
        columns["ra"] = replace(columns["ra"], unit="hours")
    return columns


def _with_site_elevation(found: list[Column]) -> list[Column]:
    """Elevation and Höhe name an angle as well as the site's height. Beside a latitude, a spare one is the site's."""
    roles = [column.role for column in found]
    unitless = [column for column in found if column.role == "alt" and column.unit is None]
    needed_as_angle = 1 if "az" in roles else 0
    if "lat" not in roles or "elevation" in roles or not unitless or roles.count("alt") <= needed_as_angle:
        return found
    usual_index = found[roles.index("lat")].index + 2  # after the longitude
    nearest = min(unitless, key=lambda column: abs(column.index - usual_index))
    return [replace(column, role="elevation") if column is nearest else column for column in found]


def _best_of_each_role(found: list[Column]) -> Columns:
    unused = {"compass", "story"}  # of several such columns, the first is read
    if {"ra", "dec"} <= {column.role for column in found}:
        unused |= {"alt", "az", "going", "beside", "crossing", "looks"}
    columns: Columns = {}
    for column in sorted(found, key=lambda column: column.doubt):
        rival = columns.setdefault(column.role, column)
        # The same quantity in another unit or zone says the same thing, and is no rival.
        alike = (rival.doubt, rival.unit, rival.zone) == (column.doubt, column.unit, column.zone)
        if rival is not column and alike and column.role not in unused:
            both = tr(" and ").join((quoted(rival.heading), quoted(column.heading)))
            raise InputError(tr("The columns {both} could both be the one meant. Rename or remove one.", both=both))
    return columns
