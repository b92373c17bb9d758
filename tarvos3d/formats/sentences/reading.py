"""A whole sighting, from a sentence or from the cells of a table's row."""

from dataclasses import dataclass
from datetime import datetime, tzinfo

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import tr
from tarvos3d.base.text import single_spaced
from tarvos3d.formats.sentences.account import Account
from tarvos3d.formats.sentences.grammar import read_into
from tarvos3d.formats.sentences.route import Fields
from tarvos3d.formats.sentences.when import When, find_when
from tarvos3d.measurements.sighting import ANY_AZIMUTH_DEG, Sighting
from tarvos3d.sky.zones import parse_zone
from tarvos3d.wording.vocabulary import WHOLE_DEGREE_DOUBT_DEG

FIELD = "sighting"
_GUESSED_STEP_DEG = 5.0  # nobody measures two angles and finds both a multiple of this
_LONGEST_TEXT = 2000


@dataclass(frozen=True)
class Reading:
    sighting: Sighting
    unused: tuple[str, ...]  # words, as they were written
    remarks: tuple[str, ...]  # sentences on what could have been meant otherwise

    @property
    def notices(self) -> list[str]:
        unused = ", ".join(map(quoted, self.unused))
        return [*self.remarks, *([tr("Not used: {unused}.", unused=unused)] if unused else [])]


def parse_sighting(
    text: str, zone: tzinfo | str | None = None, *, by_eye: bool = False, today: datetime | None = None
) -> Sighting:
    """A sighting from a sentence in English or German, or from a line of numbers. Only the time is needed.

    How it is written sets how far it is believed. A time to the minute is from memory, and minutes unsure, unless the
    text says "by my watch". Words, compass points or two angles in fives mean that it was by eye. Any value may end in
    its own ±.

    Args:
        text: The time and whatever else was noticed, in any order. Bare numbers are an altitude and then an azimuth,
            with commas between, or with semicolons if they have decimal commas.
        zone: For a time that names none, such as "Europe/Zurich". Without it that is UTC, with a warning of the
            logger "tarvos3d".
        by_eye: The angles are estimates, however they are written.
        today: An aware time. A time without a date is the last such before it, or else before now.

    Returns:
        A `Sighting` without a site, for `what_was_it`, `identify`, `fit_sightings` or `improve_orbit`. Words that were
        not used are named in a warning of the logger "tarvos3d".

    Raises:
        InputError: The time is missing, or a number, a compass word or a "not" is not understood.

    >>> parse_sighting("2021-09-18T18:55:20Z,57.4,148.4").by_eye
    False
    >>> seen = parse_sighting("18 Sep 2021 at 8:55 pm, really bright, came from the south-west", "Europe/Zurich")
    >>> seen.time.hour, seen.heading_deg, seen.alt_deg, seen.time_doubt_s
    (18, 45.0, None, 300.0)
    >>> parse_sighting("2021-09-18 20:55:20, just below Altair, going left, a fist in 11 s", "Europe/Zurich").beside
    'Altair'
    """
    reading = read_sentence(text, parse_zone(zone) if isinstance(zone, str) else zone, by_eye=by_eye, today=today)
    for notice in reading.notices:
        notify(notice)
    return reading.sighting


def read_sentence(text: str, zone: tzinfo | None, *, by_eye: bool = False, today: datetime | None = None) -> Reading:
    """What `parse_sighting` does, with its notices handed back."""
    try:
        if len(text) > _LONGEST_TEXT:
            raise InputError(
                tr(
                    "A sighting may have up to {longest_text:,} characters. Keep what was seen, and when.",
                    longest_text=_LONGEST_TEXT,
                )
            )
        when = find_when(single_spaced(text), zone)
        time = when.time(zone, today)
        account = Account(time)
        account.remarks += when.remarks(time, zone)
        read_into(account, when.rest)
        return reading_of(account, when, {"time": time}, by_eye)
    except InputError as error:
        raise InputError(str(error), FIELD) from None
    except OverflowError:
        raise InputError(tr("The time lies outside the calendar."), FIELD) from None


def reading_of(account: Account, when: When, known: Fields, by_eye: bool) -> Reading:
    """`known` has the time, and whatever else goes before what the words say."""
    fields: Fields = {"time_doubt_s": when.doubt_s, "from_memory": when.from_memory, "watched_s": when.watched_s}
    said, unused = account.concluded()
    fields |= said | known
    fields["by_eye"] = by_eye or fields.get("by_eye", False)
    remarks = list(account.remarks)
    if fields.get("alt_deg") == 90 and "az_deg" not in fields:
        fields |= {"az_deg": 0.0, "az_doubt_deg": ANY_AZIMUTH_DEG}
    whole = [name for name in ("alt", "az") if fields.get(f"{name}_doubt_deg") == WHOLE_DEGREE_DOUBT_DEG]
    if not fields["by_eye"] and "beside" not in fields:
        if len(whole) == 1 and 0 in (fields.get("alt_doubt_deg"), fields.get("az_doubt_deg")):
            fields[f"{whole[0]}_doubt_deg"] = 0.0  # beside 148.4, a 57 is 57.0
        elif looks_guessed(fields):
            remarks.append(
                tr("Angles in fives are taken for estimates by eye. If they were measured, write them like 45.0.")
            )
            fields["by_eye"] = True
    return Reading(Sighting(**fields), tuple(dict.fromkeys(unused)), tuple(dict.fromkeys(remarks)))


def looks_guessed(fields: Fields) -> bool:
    """Whether both angles were typed as whole multiples of five."""
    return all(
        fields.get(f"{name}_doubt_deg") == WHOLE_DEGREE_DOUBT_DEG and fields[f"{name}_deg"] % _GUESSED_STEP_DEG == 0
        for name in ("alt", "az")
    )
