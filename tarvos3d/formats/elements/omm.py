"""The fields of an Orbit Mean-elements Message, whichever way they are encoded."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from typing import Any

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.base.text import one_line
from tarvos3d.formats.elements.bookkeeping import NO_BOOKKEEPING, Bookkeeping
from tarvos3d.formats.elements.theories import XP_TYPE, UnusableSet, require_sgp4
from tarvos3d.formats.values.identifiers import catalogue_number
from tarvos3d.formats.values.numbers import parse_number
from tarvos3d.formats.values.times import TimeReader
from tarvos3d.orbits.elements import MeanElements
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.time import require_in_calendar, to_seconds

# In the order of MeanElements.
ELEMENT_KEYS = ("MEAN_MOTION", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER", "MEAN_ANOMALY")
METADATA = {"CENTER_NAME": "EARTH", "REF_FRAME": "TEME", "TIME_SYSTEM": "UTC", "MEAN_ELEMENT_THEORY": "SGP4"}
_SYNONYMS = {"SGP/SGP4": "SGP4", "SGP4/SDP4": "SGP4", "SDP4": "SGP4", "TLE": "SGP4", "TEME OF DATE": "TEME"}
_XP_KEYS = ("BTERM", "AGOM")  # only SGP4-XP has these
_DESIGNATOR = re.compile(r"\d{4}-\d{3}[A-Z]{0,3}")
# The standard fixes each unit. One that is written must be that one.
_UNITS = {"MEAN_MOTION": "rev/day", **dict.fromkeys(ELEMENT_KEYS[2:], "deg")}


def orbit_from_fields(fields: Mapping[str, Any]) -> Sgp4Orbit:
    def text(key: str) -> str:
        return "" if fields.get(key) is None else str(fields[key]).strip()

    for key, expected in METADATA.items():
        stated_as = text(key)
        stated = stated_as.upper()
        if stated and _SYNONYMS.get(stated, stated).split()[-1] != expected:
            raise UnusableSet(
                tr(
                    "this set's {key} is {stated_as}; only {expected} can be used. "
                    "Get the satellite's ordinary elements.",
                    key=key,
                    stated_as=quoted(stated_as),
                    expected=expected,
                )
            )
    require_sgp4(ephemeris_type(fields))
    if missing := [key for key in ("EPOCH", *ELEMENT_KEYS, "BSTAR") if not text(key)]:
        raise InputError(tr("it lacks {missing}.", missing=", ".join(missing)))
    numbers = [_number(key, fields[key]) for key in (*ELEMENT_KEYS, "BSTAR")]
    epoch_s = require_in_calendar(to_seconds(_epoch(text("EPOCH"))))
    elements = MeanElements(epoch_s, *numbers).checked()
    norad_id = _norad_id(text("NORAD_CAT_ID"))
    name = text("OBJECT_NAME") or str(norad_id or "Satellite")
    return Sgp4Orbit(elements, designator=designator(text("OBJECT_ID")), name=name, norad_id=norad_id)


def designator(object_id: str) -> str:
    """The designator. It is empty where the field holds something else."""
    found = _DESIGNATOR.fullmatch(object_id.strip())
    return found[0] if found else ""


def _norad_id(text: str) -> int | None:
    """None where it is missing or 0."""
    number = text.removesuffix(".0")
    if not number:
        return None
    if not re.fullmatch(r"[A-Z]?[0-9]{1,9}", number):
        raise InputError(tr("its NORAD_CAT_ID {number} is no catalogue number.", number=quoted(number)))
    return catalogue_number(number) or None


def ephemeris_type(fields: Mapping[str, Any]) -> str:
    for key in _XP_KEYS:
        if key in fields and re.match(r"[^\[eE]*[1-9]", str(fields[key])):  # some write zeros for plain SGP4
            return XP_TYPE
    return str(fields.get("EPHEMERIS_TYPE") or "").strip().removesuffix(".0")


def _number(key: str, value: Any) -> float:
    if isinstance(value, float):
        return value
    digits, _, unit = str(value).partition("[")
    unit = unit.strip("] \n").lower()
    if unit and key in _UNITS and not _is_unit(unit, _UNITS[key]):
        raise InputError(
            tr("its {key} is in {unit}, where the standard has {units}.", key=key, unit=quoted(unit), units=_UNITS[key])
        )
    try:
        return parse_number(digits)
    except InputError:
        raise InputError(tr("its {key} {value} is not a number.", key=key, value=quoted(str(value)))) from None


def _is_unit(written: str, unit: str) -> bool:
    """Whether the text names the unit, also if it is spelled as degrees, revs/day or rev/d."""
    spelled_out = written.replace("°", "deg").replace("revs", "rev")
    return spelled_out.startswith(unit) or spelled_out == "rev/d"


def _epoch(text: str) -> datetime:
    try:
        if ordinal := re.fullmatch(r"(\d{4})-(\d{3})(T.*)", text):  # the standard allows the day of the year
            year, day, clock = ordinal.groups()
            time = datetime.fromisoformat(f"{year}-01-01{clock}") + timedelta(days=int(day) - 1)
        else:
            time = datetime.fromisoformat(text)
    except (ValueError, OverflowError):  # as a spreadsheet may have saved it
        reader = TimeReader(UTC, order_remedy=tr("Write it as YYYY-MM-DD."))
        reader.learn_date_order([text])
        time = reader.read(text)
    if not re.search(r"\d:\d\d:\d\d", text):
        raise InputError(
            tr("its EPOCH {text} lacks the seconds. A spreadsheet may have dropped them.", text=quoted(text))
        )
    return time if time.tzinfo else time.replace(tzinfo=UTC)


def omm_fields(orbit: Sgp4Orbit, kept: Bookkeeping = NO_BOOKKEEPING) -> dict[str, Any]:
    """The orbit's fields, in the standard's order. A satellite without a number gets 0."""
    e = orbit.elements
    values = e.revolutions_per_day, e.eccentricity, e.inclination_deg, e.node_deg, e.perigee_deg, e.mean_anomaly_deg
    return {
        "OBJECT_NAME": one_line(orbit.name),
        "OBJECT_ID": orbit.designator or "UNKNOWN",
        **METADATA,
        "EPOCH": orbit.epoch.replace(tzinfo=None).isoformat(timespec="microseconds"),
        **{key: round(float(value), 10) for key, value in zip(ELEMENT_KEYS, values, strict=True)},
        "EPHEMERIS_TYPE": 0,
        "CLASSIFICATION_TYPE": kept.classification,
        "NORAD_CAT_ID": orbit.norad_id or 0,
        "ELEMENT_SET_NO": kept.set_number,
        "REV_AT_EPOCH": kept.revolution,
        "BSTAR": round(float(e.bstar), 12),
        "MEAN_MOTION_DOT": kept.motion_dot,
        "MEAN_MOTION_DDOT": kept.motion_ddot,
    }
