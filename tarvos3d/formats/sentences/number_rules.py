"""The rules for angles and durations. A number whose meaning is not clear is refused."""

import math
from dataclasses import replace

from tarvos3d.base.errors import InputError, quoted, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.formats.sentences import look_rules, place_rules
from tarvos3d.formats.sentences.account import HOW_TO_SAY_A_NUMBER, LEFT_OUT, Account, Clause
from tarvos3d.formats.sentences.lexicon import Kind
from tarvos3d.formats.sentences.tokens import Token
from tarvos3d.measurements.sighting import require_altitude, require_azimuth
from tarvos3d.wording.vocabulary import ALTITUDES, Meaning

ANGLES = (Kind.NUMBER, Kind.ARC)
_BEFORE_A_BEARING = ("going", "moving", "flying", "heading", "to", "toward", "towards", "nach")
_OF_INTERVALS = ("every", "alle", "apart", "intervals", "abstand")
_DECIMAL_COMMAS = to_translate("With decimal commas, put ; between the parts.")


def angle(account: Account, clause: Clause, token: Token) -> None:
    rest = clause.rest
    if rest.comes(Kind.TIMES, Kind.COMPARISON) or rest.comes(Kind.COMPARISON):  # "twice as bright as"
        rest.take(Kind.TIMES)
        look_rules.comparison(account, clause, replace(rest.pop(0), value=-2.5 * math.log10(max(token.value, 1))))
    elif rest.comes(Kind.MAGNITUDE_LABEL) and not rest.comes(Kind.MAGNITUDE_LABEL, Kind.NUMBER):
        rest.pop(0)
        look_rules.set_magnitude(account, token.value)
    elif rest.comes(Kind.AT, Kind.DURATION):  # "20° in 25 s"
        account.fields["crossing_deg"], clause.verb = float(token.value), Kind.CROSS
    elif rest.comes(Kind.OFFSET, Kind.LANDMARK):  # "3° left of Altair"
        clause.preposition = rest.pop(0)
        place_rules.landmark(account, clause, rest.pop(0), offset=token)
    elif rest.comes(Kind.TOWARDS, ANGLES, Kind.FROM, Kind.LANDMARK):  # "3° towards 40 from Altair"
        _, towards, _, star = rest.pop(0), rest.pop(0), rest.pop(0), rest.pop(0)
        clause.preposition = replace(towards, kind=Kind.OFFSET)
        place_rules.landmark(account, clause, star, offset=token)
    elif rest.comes((Kind.FROM, Kind.OFFSET), Kind.ALTITUDE) and rest[1].value == ALTITUDES["overhead"]:
        del rest[:2]
        _add_coordinate(account, clause, "alt", replace(token, value=90 - token.value, is_guess=True))
    elif clause.word_before in _BEFORE_A_BEARING and not rest:
        _add_bearing(account, clause, token)
    else:
        _add_coordinate(account, clause, _by_label(clause) or _by_turn(account, clause, token), token)


def _add_bearing(account: Account, clause: Clause, token: Token) -> None:
    """After "going" it is on the sky, clockwise from up. After any other word it is an azimuth."""
    bearing = Meaning(
        float(require_between(token.value, 0, 360, to_translate("The direction"))), token.stated_doubt or 0.0
    )
    if clause.word_before == "going":
        place_rules.set_going(account, bearing, token)
    else:
        account.route.add_heading(bearing, token.text)


def _by_label(clause: Clause) -> str | None:
    """Whether the words round an angle make it the "alt" or the "az". A label that follows it is taken."""
    rest = clause.rest
    if clause.follows(Kind.AZIMUTH_LABEL) or clause.role == "az":
        return "az"
    if rest and (rest[0].word == "up" or (rest[0].kind is Kind.ALTITUDE and rest[0].value == ALTITUDES["high"])):
        rest.pop(0)
        return "alt"
    if clause.follows(Kind.ALTITUDE_LABEL) or clause.role == "alt" or rest.comes(Kind.OFFSET):
        return "alt"
    labels = (Kind.ALTITUDE_LABEL, Kind.AZIMUTH_LABEL)
    if rest.comes(labels) and not rest.comes(labels, ANGLES):
        return "alt" if rest.pop(0).kind is Kind.ALTITUDE_LABEL else "az"
    return None


def _by_turn(account: Account, clause: Clause, token: Token) -> str:
    """Gives an angle without a label its role: the altitude comes first and the azimuth second."""
    place, is_bare = account.route.last(clause.stage), token.kind is Kind.NUMBER
    if is_bare and clause.follows(Kind.AT) and not clause.rest:
        raise InputError(
            tr(
                "{text} needs its units. {how_to_say_a_number}",
                text=quoted(token.text),
                how_to_say_a_number=tr(HOW_TO_SAY_A_NUMBER),
            )
        )
    is_of_motion = clause.follows(Kind.MOVE, Kind.CROSS) or clause.role in ("going", "crossing")
    if is_of_motion or (is_bare and (clause.follows(*LEFT_OUT) or clause.rest.comes(LEFT_OUT))):
        raise InputError(
            tr(
                "It is not clear what {text} stands for. {how_to_say_a_number} Or leave it out.",
                text=quoted(token.text),
                how_to_say_a_number=tr(HOW_TO_SAY_A_NUMBER),
            )
        )
    if is_bare:
        account.bare_numbers.append(token)
    if place is None or place.alt is None:
        return "alt"
    if place.az is None and (len(clause.tokens) == 1 or clause.follows(*ANGLES)):
        if not is_bare and place.alt in ALTITUDES.values() and token.value <= 90:
            account.remarks.append(
                tr("{text} is taken for the azimuth. For an altitude, add 'up'.", text=quoted(token.text))
            )
        return "az"
    if is_bare:
        raise InputError(
            tr(
                "It is not clear what {text} is. {how_to_say_a_number} {decimal_commas}",
                text=quoted(token.text),
                how_to_say_a_number=tr(HOW_TO_SAY_A_NUMBER),
                decimal_commas=tr(_DECIMAL_COMMAS),
            )
        )
    return "alt"


def _add_coordinate(account: Account, clause: Clause, part: str, token: Token) -> None:
    (require_altitude if part == "alt" else require_azimuth)(token.value, "sighting")
    if token.is_guess:
        account.fields["by_eye"] = True
    place = account.route.last(clause.stage)
    in_words = place.alt if place and part == "alt" and place.alt in ALTITUDES.values() else None
    if place and in_words and abs(in_words.value - token.value) < place_rules.SAME_ALTITUDE_DEG:
        place.alt = None  # the number says the same more finely
    account.route.add(clause.stage, part, place_rules.meaning_of(token), token.text)


def duration(account: Account, clause: Clause, token: Token) -> None:
    """How long it was watched, unless it is said to have crossed the sky or an arc in that time."""
    is_in_alone = clause.word_before == "in" and len(clause.tokens) == 2
    if clause.verb is Kind.CROSS or clause.role == "crossing" or is_in_alone:
        account.fields["crossing_s"] = float(token.value)
    elif clause.word_before in _OF_INTERVALS or (clause.rest and clause.rest[0].word in _OF_INTERVALS):
        account.leave_out(token, clause)
    else:
        account.fields["watched_s"] = max(account.fields.get("watched_s", 0.0), float(token.value))
