"""The rules for what it looked like: how bright, how many, steady or blinking."""

from tarvos3d.base.errors import require_between
from tarvos3d.base.language import to_translate
from tarvos3d.formats.sentences.account import Account, Clause
from tarvos3d.formats.sentences.lexicon import Kind
from tarvos3d.formats.sentences.tokens import Token
from tarvos3d.sky.landmarks import MOON, landmark_magnitude
from tarvos3d.sky.time import to_seconds
from tarvos3d.wording.vocabulary import MAGNITUDES

_STAR_MAG, _BRIGHTEST_STAR_MAG = 1.5, -1.0
_BRIGHTEST_MAG, _FAINTEST_MAG = -10.0, 15.0
_WORDS_BEFORE_STAR = 3  # "brighter than the brightest nearby star"


def brightness(account: Account, clause: Clause, token: Token) -> None:
    is_very_bright = clause.follows(Kind.VERY) and token.value == MAGNITUDES["bright"]
    _set_in_words(account, MAGNITUDES["very bright"] if is_very_bright else token.value)


def magnitude(account: Account, clause: Clause, token: Token) -> None:
    clause.rest.take(Kind.OF)
    if number := clause.rest.take(Kind.NUMBER):
        set_magnitude(account, number.value)


def comparison(account: Account, clause: Clause, token: Token) -> None:
    """The token's value says how many magnitudes fainter it was than what follows."""
    ahead = clause.rest[:_WORDS_BEFORE_STAR]
    if clause.rest.comes(Kind.LANDMARK) and compare_with(account, clause.rest[0], token.value):
        clause.rest.pop(0)
    elif any(word.kind is Kind.LIGHT and word.word.startswith(("star", "stern")) for word in ahead):
        set_magnitude(account, (_BRIGHTEST_STAR_MAG if token.value < 0 else _STAR_MAG) + token.value)
        clause.rest.take(Kind.BRIGHTNESS)
    elif token.value < 0:  # brighter than an aircraft, or than anything
        _set_in_words(account, MAGNITUDES["very bright"])
    else:
        account.leave_out(token, clause)


def compare_with(account: Account, landmark: Token, fainter_mag: float) -> bool:
    """Whether that says anything. A constellation has no magnitude, and everything is fainter than the Moon."""
    own_mag = landmark_magnitude(landmark.value, to_seconds(account.time))
    if own_mag is None or (landmark.value == MOON and fainter_mag > 0):
        return False
    set_magnitude(account, max(round(own_mag + fainter_mag, 1), _BRIGHTEST_MAG))
    return True


def set_magnitude(account: Account, magnitude: float) -> None:
    """A figure or a comparison goes before a word."""
    account.fields["magnitude"] = float(
        require_between(magnitude, _BRIGHTEST_MAG, _FAINTEST_MAG, to_translate("The magnitude"))
    )


def _set_in_words(account: Account, magnitude: float) -> None:
    """A sighting's magnitude is its brightest."""
    earlier = account.fields.get("magnitude")
    if earlier is None or (earlier in MAGNITUDES.values() and magnitude < earlier):
        account.fields["magnitude"] = magnitude


def light(account: Account, clause: Clause, token: Token) -> None:
    account.are_several |= token.value
    clause.end_phrase()
    if clause.verb is Kind.TRAVEL:  # from here on it is of the light again
        clause.verb = None


def remark(account: Account, clause: Clause, token: Token) -> None:
    if token.kind is Kind.COUNT:
        account.fields["lights"] = max(account.fields.get("lights", 0), round(token.value))
    elif token.kind is Kind.TOP:
        account.fields["at_top"] = token.value
    elif token.kind is Kind.BLINKING:
        account.fields["blinking"] = True
    else:
        account.fields["by_eye"] = True
