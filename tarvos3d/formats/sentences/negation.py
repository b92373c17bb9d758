"""What each "not" refers to. One that cannot be placed is refused, since it may turn the meaning round."""

import re
from dataclasses import replace

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.sentences.lexicon import Kind
from tarvos3d.formats.sentences.tokens import COMPASS_KINDS, Token, joined
from tarvos3d.wording.vocabulary import ALTITUDES, MAGNITUDES

_SKIPPED = (Kind.VERY, Kind.LIKE, Kind.JUST, Kind.LOOK, Kind.APPEAR)  # "did not look like a plane"
_ADJECTIVES = (Kind.QUALITY, Kind.UNKNOWN, Kind.BRIGHTNESS, Kind.OR, *_SKIPPED)
_SAY_NOTHING = (Kind.ASIDE, Kind.QUALITY, Kind.LIGHT, Kind.LANDMARK, Kind.ROW, Kind.LINE, Kind.STILL, Kind.VANISH)
_BEFORE_A_COMPASS = (Kind.AT, Kind.FROM, Kind.TO, Kind.TOWARDS, Kind.MOVE)
_FAINTER_MAG = 1.5  # "not as bright as Venus"
_FURTHEST_WORDS = 4


def without_negations(clause: list[Token], text: str, before: Token | None) -> list[Token]:
    """Each "not" and what it denies become one token that says the same without it. `before` ends the last clause."""
    plain: list[Token] = []
    rest = list(clause)
    while rest:
        token = rest.pop(0)
        if token.kind is not Kind.NOT:
            plain.append(token)
            continue
        count = _reach(rest)
        if rest and rest[count - 1].kind is Kind.KNOW:  # "could not tell if it was blinking"
            plain.append(replace(token, kind=Kind.ASIDE, text=joined([token, *rest], text)))
            break
        if contrasted := _contrasted(rest, plain[-1] if plain else before, text):
            plain.append(replace(token, kind=Kind.ASIDE, text=joined([token, *rest[:contrasted]], text)))
            del rest[:contrasted]
            continue
        if not rest and plain and token.word.startswith("nicht"):  # German may put it last
            denied, words = plain[-1], [plain.pop(), token]
        elif rest:
            denied, words = rest[count - 1], [token, *rest[:count]]
        else:
            raise _unclear(clause, text)
        del rest[:count]
        opposite = _opposite(denied, rest)
        if opposite is None:
            raise _unclear([*words, *rest[:_FURTHEST_WORDS]], text)
        plain.append(replace(opposite, text=joined(words, text), start=words[0].start))
        if rest and rest[0].kind is Kind.OR and rest[1:]:  # "no sound or blinking"
            rest[0] = replace(rest[0], kind=Kind.NOT)
    return plain


def _reach(following: list[Token]) -> int:
    """How many tokens there are up to the one that is denied. In "no bright red flashes" that is the last."""
    kinds = [token.kind for token in following[: _FURTHEST_WORDS + 1]]
    for passed_over in (_ADJECTIVES, _SKIPPED):
        first = next((index for index, kind in enumerate(kinds) if kind not in passed_over), None)
        if first is not None and (passed_over is _SKIPPED or kinds[first] is Kind.BLINKING):
            return first + 1
    return len(kinds)


def _contrasted(following: list[Token], before: Token | None, text: str) -> int:
    """How many tokens deny a compass point that stands beside the right one, as in "east, not west". Otherwise 0."""
    count = 2 if following and following[0].kind in _BEFORE_A_COMPASS else 1
    if len(following) < count or following[count - 1].kind not in COMPASS_KINDS:
        return 0
    is_corrected = re.match(r",? (?:but|sondern)\b", text[following[count - 1].end :], re.I)
    return count if is_corrected or (before and before.kind in COMPASS_KINDS and count == 1) else 0


def _opposite(denied: Token, following: list[Token]) -> Token | None:
    """None where there is no telling, as for "not in the north"."""
    next_kind = following[0].kind if following else None
    if denied.kind is Kind.BLINKING:
        return replace(denied, kind=Kind.STEADY)
    if denied.kind is Kind.TOP or (denied.kind is Kind.AT and next_kind is Kind.TOP):
        del following[: denied.kind is Kind.AT]
        return replace(denied, kind=Kind.TOP, value=False)
    if denied.kind is Kind.BRIGHTNESS and denied.value < MAGNITUDES["not bright"]:
        return replace(denied, value=MAGNITUDES["not bright"])
    if denied.kind is Kind.COMPARISON and denied.value <= 0:
        return replace(denied, value=_FAINTER_MAG)
    if denied.kind is Kind.ALTITUDE and denied.word.split()[-1] in ("high", "hoch"):
        return replace(denied, value=ALTITUDES["not high"])
    if denied.kind is Kind.MOVE and next_kind not in (*COMPASS_KINDS, Kind.TO, Kind.TOWARDS, Kind.FROM, Kind.SIDE):
        is_of_manner = next_kind in (Kind.QUALITY, Kind.VERY, Kind.LIKE, Kind.UNKNOWN)  # "not moving fast"
        return replace(denied, kind=Kind.ASIDE if is_of_manner else Kind.STILL)
    if denied.kind in (*_SAY_NOTHING, Kind.BRIGHTNESS):
        return replace(denied, kind=Kind.ASIDE)
    return None


def _unclear(words: list[Token], text: str) -> InputError:
    return InputError(
        tr(
            "{words} says what it was not, and that is not understood. Say what it was, or leave that part out.",
            words=quoted(joined(words, text)),
        )
    )
