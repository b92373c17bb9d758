"""When a FITS image was taken and for how long, by the standard's keywords and those of capture programs."""

import re
import warnings
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

import erfa

from tarvos3d.base.errors import quoted
from tarvos3d.base.language import tr
from tarvos3d.photos.read.fits_cards import Card, Cards
from tarvos3d.sky.time import DAY_S, JULIAN_DATE_1970, duration_text, to_datetime

# Best first, each with the moment of the exposure that it stands for. None is the start, unless its comment differs.
_TIME_KEYS = {
    "DATE-BEG": "start",
    "DATE-OBS": None,
    "DATE_OBS": None,
    "MJD-BEG": "start",
    "MJD-OBS": None,
    "DATE-AVG": "middle",
    "MJD-AVG": "middle",
    "MIDPOINT": "middle",
    "DATE-END": "end",
    "MJD-END": "end",
    "JD-OBS": None,
    "JD": None,
}
_START_CLOCK_KEYS = ("TIME-OBS", "TIME_OBS", "TIME-BEG", "UTSTART", "UT-START", "UT", "UTC")  # beside a bare date
_CLOCK_KEYS: dict[str, tuple[str, ...]] = {
    "DATE-BEG": _START_CLOCK_KEYS,
    "DATE-OBS": _START_CLOCK_KEYS,
    "DATE_OBS": _START_CLOCK_KEYS,
    "DATE-END": ("TIME-END",),
}
_MARK_WORDS = {"start": r"\b(start|begin)", "middle": r"\b(mid|cent(er|re|ral)\b|average)", "end": r"\b(end|stop)"}

_UTC_SCALES = ("", "UTC", "UT", "UT1", "GMT")  # UT1 stays within a second of UTC
_TT_AHEAD_OF_TAI_S = 32.184
_AHEAD_OF_TAI_S = {
    "TAI": 0.0,
    "IAT": 0.0,
    "GPS": -19.0,
    **dict.fromkeys(("TT", "TDT", "ET", "TDB"), _TT_AHEAD_OF_TAI_S),
}
_FAR_CLOCKS = ("BAR", "HEL")  # times of arrival at the Sun are up to 8 minutes off

_TIME_UNITS_S = {"": 1.0, "S": 1.0, "MIN": 60.0, "H": 3600.0, "D": DAY_S}
_MILLISECOND_S = 0.001
_MJD_1970 = 40_587.0
_FIRST_SATELLITE_YEAR, _LAST_YEAR = 1957, 2200
_DAY_DECIMALS_FOR_SECONDS, _DAY_DECIMALS_FOR_FRACTIONS = 5, 7
_SAME_MOMENT_S = 1.0  # a stamp may be cut to whole seconds
_SLACK_S = 5.0  # between stamps of one exposure, beside its length


@dataclass(frozen=True)
class Stamp:
    key: str
    time: datetime  # naive for a local time
    mark: str | None  # the moment of the exposure, if the header says
    has_fraction: bool
    is_coarse: bool = False  # it may be rounded to several seconds

    def seconds_from(self, other: "Stamp") -> float:
        return (self.time.replace(tzinfo=None) - other.time.replace(tzinfo=None)).total_seconds()


def exposure_s(cards: Cards, notes: list[str]) -> float | None:
    unit_s = _TIME_UNITS_S.get(cards.text("TIMEUNIT"))  # of the standard's keywords alone
    for key in ("EXPTIME", "XPOSURE", "EXPOSURE", "EXP_TIME", "TELAPSE"):
        card, value = cards.first(key), cards.positive(key)
        if card is None or value is None:
            continue
        if key in ("XPOSURE", "TELAPSE"):
            return value * unit_s if unit_s else None
        if re.search(r"\b(ms|msec|millisec\w*)\b", card.comment):
            return value * _MILLISECOND_S
        return value
    by_mark = {stamp.mark or "start": stamp for stamp in reversed(_stamps(cards))}  # so the best stays
    if "start" in by_mark and "end" in by_mark:
        start, end = by_mark["start"], by_mark["end"]
        if end.seconds_from(start) > 0:
            notes.append(
                tr(
                    "The header states no exposure, so the time from {key} to {other_key} is taken for it.",
                    key=start.key,
                    other_key=end.key,
                )
            )
            return end.seconds_from(start)
    return None


def stamp_of(cards: Cards, length_s: float | None, notes: list[str]) -> Stamp | None:
    """The header's best time, in UTC unless it is a local one. What casts doubt on it is added to `notes`."""
    stamps = _stamps(cards)
    if not stamps:
        return _local_stamp(cards, notes)
    stamp, *others = stamps
    for other in others:
        if other.time.utcoffset() != stamp.time.utcoffset():
            continue
        apart_s = abs(other.seconds_from(stamp))
        is_same_moment = length_s is not None and apart_s < min(_SAME_MOMENT_S, length_s / 4)
        if stamp.mark is None and other.mark in ("middle", "end") and is_same_moment:
            notes.append(
                tr(
                    "{key} is taken for the exposure's {mark}, as {other_key} is, which equals it.",
                    key=stamp.key,
                    mark=other.mark,
                    other_key=other.key,
                )
            )
            stamp = replace(stamp, mark=other.mark)
        elif apart_s > (length_s or 0) + _SLACK_S and not other.is_coarse:
            notes.append(
                tr(
                    "{key} is used, but {other_key} is {apart_s} from it. Check the time.",
                    key=stamp.key,
                    other_key=other.key,
                    apart_s=duration_text(apart_s),
                )
            )
    if stamp.is_coarse:
        notes.append(tr("{key} has few decimals. If it is rounded, the time is off by seconds or more.", key=stamp.key))
    return _in_utc(stamp, cards, notes)


def _stamps(cards: Cards) -> list[Stamp]:
    stamps = []
    for key, mark in _TIME_KEYS.items():
        card = cards.first(key)
        if card is None:
            continue
        stamp = _day_count(card) if "JD" in key else _calendar_time(card, cards)
        if stamp:
            stamps.append(replace(stamp, mark=mark or stamp.mark))
    return stamps


def _local_stamp(cards: Cards, notes: list[str]) -> Stamp | None:
    card = cards.first("DATE-LOC")
    stamp = _calendar_time(card, cards) if card else None
    if stamp is None and (unread := cards.first(*_TIME_KEYS)):
        notes.append(
            tr(
                "{key} = {text} gives no date with a time of day, and is not used.",
                key=unread.key,
                text=quoted(unread.text),
            )
        )
    return stamp


def _mark_in(comment: str) -> str | None:
    """A comment that names the start is often only the standard's wording, so `time_mark` may still differ."""
    marks = [mark for mark, words in _MARK_WORDS.items() if re.search(words, comment)]
    return marks[0] if marks and marks[0] != "start" else None


def _calendar_time(card: Card, cards: Cards) -> Stamp | None:
    date, _, clock = card.text.replace(" ", "T", 1).partition("T")
    comment = card.comment
    if not clock and (clock_card := cards.first(*_CLOCK_KEYS.get(card.key, ()))):
        clock, comment = clock_card.text, f"{comment} {clock_card.comment}"
    if old := re.fullmatch(r"(\d\d)/(\d\d)/(\d{2,3})", date):  # the first standard counted years from 1900
        date = f"{1900 + int(old[3])}-{old[2]}-{old[1]}"
    if not re.match(r"\d\d:\d\d:\d\d", clock.strip()):
        return None
    try:
        time = datetime.fromisoformat(f"{date}T{clock.strip()}")
    except ValueError:
        return None
    if not _FIRST_SATELLITE_YEAR <= time.year < _LAST_YEAR:
        return None
    is_local = card.key == "DATE-LOC" or ("local" in comment and not re.search(r"\butc?\b", comment))
    if time.tzinfo:
        time = time.astimezone(UTC)
    elif not is_local:
        time = time.replace(tzinfo=UTC)
    return Stamp(card.key, time, _mark_in(comment), bool(time.microsecond))


def _day_count(card: Card) -> Stamp | None:
    days = card.number
    if days is None or days.is_integer() or re.search("helio|bary", card.comment):
        return None
    days_in_1970 = _MJD_1970 if card.key.startswith("MJD") else JULIAN_DATE_1970
    time_s = (days - days_in_1970) * DAY_S
    first_s, last_s = (datetime(year, 1, 1, tzinfo=UTC).timestamp() for year in (_FIRST_SATELLITE_YEAR, _LAST_YEAR))
    if not first_s <= time_s < last_s:
        return None
    decimals = len(str(days).partition(".")[2])
    return Stamp(
        card.key,
        to_datetime(round(time_s, 3)),
        _mark_in(card.comment),
        has_fraction=decimals >= _DAY_DECIMALS_FOR_FRACTIONS,
        is_coarse=decimals < _DAY_DECIMALS_FOR_SECONDS,
    )


def _in_utc(stamp: Stamp, cards: Cards, notes: list[str]) -> Stamp | None:
    scale = cards.text("TIMESYS").partition("(")[0].strip()  # TT(TAI) names the clock behind the scale
    if cards.text("TREFPOS").startswith(_FAR_CLOCKS):
        notes.append(tr("The header's times are not those at the camera (TREFPOS), and are not used."))
        return None
    if scale == "LOCAL":
        return replace(stamp, time=stamp.time.replace(tzinfo=None))
    if scale in _UTC_SCALES or stamp.time.tzinfo is None:
        return stamp
    if scale not in _AHEAD_OF_TAI_S:
        notes.append(
            tr("Times on the scale {scale} (TIMESYS) cannot be turned into UTC, and are not used.", scale=quoted(scale))
        )
        return None
    tai = stamp.time - timedelta(seconds=_AHEAD_OF_TAI_S[scale])
    nearly_utc = tai - _tai_ahead_of_utc(tai)  # the leap seconds are listed by the date in UTC
    return replace(stamp, time=tai - _tai_ahead_of_utc(nearly_utc))


def _tai_ahead_of_utc(time: datetime) -> timedelta:
    with warnings.catch_warnings(action="ignore"):  # about years past its table, which keep the last value
        return timedelta(seconds=float(erfa.dat(time.year, time.month, time.day, 0.0)))
