"""The rules for words that name a place in the sky or a way across it."""

from dataclasses import replace

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.sentences.account import Account, Clause
from tarvos3d.formats.sentences.lexicon import Kind
from tarvos3d.formats.sentences.look_rules import compare_with
from tarvos3d.formats.sentences.route import Stage
from tarvos3d.formats.sentences.tokens import COMPASS_KINDS, Token, joined
from tarvos3d.sky.site import compass_text
from tarvos3d.wording.vocabulary import ALTITUDES, GOINGS, NEAR_DOUBT_DEG, Meaning

SAME_ALTITUDE_DEG = 35.0  # "low, about 20° up" is one place
_USUAL_OFFSET_DEG = 5.0  # "below Vega"
_WIDE_DOUBT_DEG = 25.0  # "between Vega and Deneb", or "towards Orion"
_EAST_DEG = 90.0
_WITH_AN_O = ("o", "no", "so", "ono", "oso", "nno", "sso")
_VERB_ENDINGS = ("ing", "in", "ed")  # of a verb that the lexicon lacks, as in "zooming north"


def meaning_of(token: Token) -> Meaning:
    value, doubt = token.value if isinstance(token.value, Meaning) else (token.value, token.doubt)
    return Meaning(float(value), doubt if token.stated_doubt is None else float(token.stated_doubt))


def compass_point(account: Account, clause: Clause, token: Token) -> None:
    rest = clause.rest
    if token.word in _WITH_AN_O and compass_text(_EAST_DEG) != "O":  # where it is the language's own, it is no news
        german = tr("The O in {text} is taken for the German east.", text=token.text.upper())
        account.remarks.append(tr("{german} If it means west, as in French, write W.", german=german))
    if rest.comes((Kind.OF, Kind.FROM), Kind.LANDMARK):  # "south of Vega"
        clause.preposition = replace(rest.pop(0), kind=Kind.NEAR)
        return
    if _is_on_the_ground(clause, token):
        account.leave_out(token, clause)
    elif _starts_a_course(clause):
        account.route.add(Stage.ORIGIN, "az", meaning_of(token), token.text)
        clause.way = Stage.GOAL
        return
    elif _is_heading(account, clause, token):
        account.route.add_heading(meaning_of(token), token.text)
    else:
        _add_azimuth(account, clause, token)
    if not rest.comes(Kind.HORIZON):
        clause.end_phrase()
    if rest.comes(Kind.OR, COMPASS_KINDS):  # "north or north-east"
        account.unused.append(joined([rest.pop(0), rest.pop(0)], clause.text))


def _is_on_the_ground(clause: Clause, token: Token) -> bool:
    """Whether a compass word is about the ground, as in "driving north" and "West Virginia".

    German nouns all have capitals.
    """
    is_in_the_sky = clause.preposition is not None and clause.preposition.kind in (Kind.AT, Kind.OFFSET)
    is_english_name = token.word.endswith(("th", "east", "west", "ern")) and token.text.istitle()
    return (
        (clause.verb is Kind.TRAVEL and not is_in_the_sky)
        or clause.rest.comes(Kind.LOOK, Kind.UNKNOWN)
        or (is_english_name and clause.rest.comes(Kind.UNKNOWN) and clause.rest[0].text.istitle())
    )


def _starts_a_course(clause: Clause) -> bool:
    """Whether a compass point starts a course, as in "W to E", "NW-SE" and "W -> E". A dash between them is taken."""
    rest = clause.rest
    if clause.way is Stage.GOAL or clause.verb is Kind.LOOK:
        return False
    if rest.comes(Kind.OR, (Kind.TO, *COMPASS_KINDS)) and rest[0].text == "-":
        rest.pop(0)
    is_placed = clause.follows(Kind.AT) and clause.verb is not Kind.APPEAR
    return not is_placed and (rest.comes((Kind.TO, Kind.TOWARDS), COMPASS_KINDS) or rest.comes(COMPASS_KINDS))


def _is_heading(account: Account, clause: Clause, token: Token) -> bool:
    if clause.way is not None or clause.verb is Kind.LOOK:
        return False
    if token.kind is Kind.COMPASS_WAY:
        return not clause.rest.comes(Kind.HORIZON) and not clause.text[token.end :].lower().startswith(" sky")
    if token.kind is Kind.COMPASS_SIDE or clause.preposition or clause.role == "az":
        return False
    if clause.verb in (Kind.MOVE, Kind.CROSS) or (clause.rest.comes(Kind.MOVE) and token.word.endswith("lich")):
        return True
    if clause.follows(Kind.UNKNOWN) and clause.word_before.endswith(_VERB_ENDINGS):
        return True
    if clause.follows(Kind.UNKNOWN) or clause.rest.comes(Kind.OF, Kind.UNKNOWN):
        raise InputError(
            tr(
                "It is not clear what {text} means in {tokens}. Write 'in the north' for where it was, 'heading "
                "north' for where it flew, or leave it out.",
                text=quoted(token.text),
                tokens=quoted(joined(clause.tokens, clause.text)),
            )
        )
    place = account.route.last(Stage.PASSAGE)  # in a bare list, the direction of flight comes after the place
    return clause.verb is None and place is not None and (place.az is not None or place.beside is not None)


def _add_azimuth(account: Account, clause: Clause, token: Token) -> None:
    stage, places = clause.stage, account.route.places
    if stage is Stage.GOAL and clause.follows(Kind.TO) and clause.role != "going":
        is_placed = any(place.is_complete or place.on_chart is not None for place in places)
        if not (is_placed or account.has_moved):  # "a bright light to the north"
            stage = Stage.PASSAGE
    if stage not in (Stage.ORIGIN, Stage.GOAL):
        account.fields["by_eye"] = True
    account.route.add(stage, "az", meaning_of(token), token.text)


def altitude(account: Account, clause: Clause, token: Token) -> None:
    place = account.route.last(clause.stage)
    in_degrees = place.alt if place and place.alt not in ALTITUDES.values() else None
    if in_degrees and abs(in_degrees.value - token.value.value) < SAME_ALTITUDE_DEG:
        return
    account.fields["by_eye"] = True
    account.route.add(clause.stage, "alt", meaning_of(token), token.text)
    if not clause.rest.comes((Kind.AT, Kind.OFFSET, *COMPASS_KINDS)):
        clause.end_phrase()


def horizon(account: Account, clause: Clause, token: Token) -> None:
    """Above the horizon is low, unless an altitude was given."""
    place = account.route.last(clause.stage)
    if clause.preposition and clause.stage is Stage.PASSAGE and not (place and place.alt):
        is_above = clause.preposition.kind is Kind.OFFSET and Kind.JUST not in account.said
        account.fields["by_eye"] = True
        account.route.add(clause.stage, "alt", ALTITUDES["low" if is_above else "very low"], token.text)
    clause.end_phrase()


def landmark(account: Account, clause: Clause, token: Token, offset: Token | None = None) -> None:
    """`offset` says how far above or beside it the light was."""
    preposition, beside = clause.preposition, {"beside": token.value}
    if clause.follows(Kind.LIKE) and compare_with(account, token, 0.0):
        return
    if preposition is None and len(clause.tokens) > 1 and not clause.follows(Kind.MOVE, Kind.CROSS):
        account.leave_out(token, clause)
        return
    if preposition and preposition.kind is Kind.OFFSET:
        offset = offset or next((word for word in clause.tokens if word.kind is Kind.JUST), None)
        beside |= {"offset_deg": offset.value if offset else _USUAL_OFFSET_DEG, "offset_towards_deg": preposition.value}
    elif preposition and preposition.kind is Kind.NEAR:
        beside["alt_doubt_deg"] = NEAR_DOUBT_DEG
    elif preposition and preposition.kind not in (Kind.AT, Kind.BESIDE):
        beside["alt_doubt_deg"] = _WIDE_DOUBT_DEG
    if token.stated_doubt is not None:
        beside["alt_doubt_deg"] = token.stated_doubt
    account.route.add(clause.stage, "beside", beside, token.text)
    clause.end_phrase()


def going(account: Account, clause: Clause, token: Token) -> None:
    """Left, right, up and down have many other meanings, and count only alone or after a word of motion."""
    is_way = clause.follows(Kind.MOVE, Kind.TO, Kind.TOWARDS, *COMPASS_KINDS) and clause.verb is not Kind.LOOK
    is_emphasis = token.word == "right" and clause.rest.comes((Kind.OFFSET, Kind.AT))  # "right below the Moon"
    if token.kind is Kind.GOING or len(clause.tokens) == 1 or (is_way and not is_emphasis):
        set_going(account, meaning_of(token), token)
        clause.end_phrase()
    elif not is_emphasis and token.word not in ("up", "down"):
        account.leave_out(token, clause)


def set_going(account: Account, way: Meaning, token: Token) -> None:
    earlier_deg = account.fields.get("going_deg", way.value)
    if earlier_deg == way.value:
        account.fields |= {"going_deg": way.value, "going_doubt_deg": way.doubt}
        account.said[Kind.GOING] = token
    elif {earlier_deg, way.value} == {GOINGS["up"].value, GOINGS["down"].value}:  # as every pass climbs and then sinks
        del account.fields["going_deg"], account.fields["going_doubt_deg"]
    else:
        raise InputError(tr("{text} says again which way it flew. Keep one.", text=quoted(token.text)))
