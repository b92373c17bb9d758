"""Joins "about 2 to 3 minutes" or "40° ±3" into one token, tells counts from angles, and parts the clauses."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from tarvos3d.formats.sentences.lexicon import Kind
from tarvos3d.formats.sentences.tokens import Token, TokenQueue, joined, tokens_in
from tarvos3d.sky.time import MINUTE_S
from tarvos3d.wording.vocabulary import FIST_DEG, rounding_doubt

_NUMBERS = (Kind.NUMBER, Kind.VAGUE_NUMBER)
_UNITS = (Kind.DEGREES, Kind.HANDS, Kind.SECONDS, Kind.OTHER_UNIT)
_BEFORE_A_NOUN = (Kind.QUALITY, Kind.UNKNOWN, Kind.VERY, Kind.BRIGHTNESS, Kind.STEADY, Kind.BLINKING, Kind.MOVE)
_COUNTED = (Kind.LIGHT, Kind.ROW, Kind.LINE)
_LABELS = (Kind.MAGNITUDE_LABEL, Kind.ALTITUDE_LABEL, Kind.AZIMUTH_LABEL)
_MOST_ADJECTIVES = 5
_FEW = 4


def clauses_of(text: str) -> list[list[Token]]:
    """The tokens of each clause, without the fillers."""
    queue = TokenQueue(token for token in tokens_in(text) if token.kind is not Kind.FILLER)
    groups = groupby(_with_counts(list(_quantities(queue, text))), key=lambda token: token.kind is Kind.BREAK)
    return [list(clause) for is_break, clause in groups if not is_break]


def _quantities(queue: TokenQueue, text: str) -> Iterator[Token]:
    while queue:
        is_guess = False
        while queue.take(Kind.ABOUT):
            is_guess = True
        if not queue:
            return
        token = queue.pop(0)
        if token.kind is Kind.MINUS and (number := queue.take(Kind.NUMBER)):
            unit = queue.take(Kind.DEGREES)  # of frost
            token = _extended(
                token, unit or number, text, kind=Kind.ASIDE if unit else Kind.NUMBER, value=-number.value
            )
        elif token.kind in _NUMBERS:
            token = _amount(token, queue, text)
        elif token.kind is Kind.DURATION:
            queue.take(Kind.SECONDS)
        elif token.kind is Kind.SECONDS and token.word.endswith(("s", "en")):  # "gone in seconds"
            token = replace(token, kind=Kind.DURATION, value=_FEW * token.value)
        if queue.comes(Kind.PLUS_MINUS, Kind.NUMBER):
            _, doubt = queue.pop(0), queue.pop(0)
            token = _extended(token, queue.take(Kind.DEGREES) or doubt, text, stated_doubt=doubt.value)
        yield replace(token, is_guess=token.is_guess or is_guess)


def _amount(number: Token, queue: TokenQueue, text: str) -> Token:
    """A number with all that belongs to it."""
    if queue.comes((Kind.OR, Kind.TO), Kind.NUMBER):
        queue.pop(0)
        number = _spanning(number, queue.pop(0), text)
    if half := queue.take(Kind.AND_A_HALF):
        number = _extended(number, half, text, value=number.value + 0.5)
    unit = queue.take(*_UNITS)
    if unit is None:
        return number
    amount = _with_unit(number, unit, text)
    if half := queue.take(Kind.AND_A_HALF):
        return _extended(amount, half, text, value=amount.value + (unit.value or 1) / 2)
    has_seconds = queue.comes(Kind.NUMBER, Kind.SECONDS) and queue[1].value == 1
    is_left_bare = queue.comes(Kind.NUMBER, Kind.BREAK) or (queue.comes(Kind.NUMBER) and len(queue) == 1)
    if unit.value == MINUTE_S and (has_seconds or is_left_bare):  # "3 min 20"
        seconds = queue.pop(0)
        return _extended(amount, queue.take(Kind.SECONDS) or seconds, text, value=amount.value + seconds.value)
    return amount


def _extended(token: Token, last: Token, text: str, **changes: Any) -> Token:
    return replace(token, text=joined([token, last], text), **changes)


def _spanning(low: Token, high: Token, text: str) -> Token:
    """The middle of "3 to 5"."""
    value, doubt = (low.value + high.value) / 2, rounding_doubt(abs(high.value - low.value))
    return _extended(low, high, text, kind=Kind.NUMBER, value=value, doubt=doubt, is_guess=True)


def _with_unit(number: Token, unit: Token, text: str) -> Token:
    if unit.kind is Kind.DEGREES:
        return _extended(number, unit, text, kind=Kind.ARC)
    if unit.kind is Kind.HANDS:
        arc_deg = number.value * unit.value
        return _extended(
            number, unit, text, kind=Kind.ARC, value=arc_deg, doubt=rounding_doubt(FIST_DEG), is_guess=True
        )
    if unit.kind is Kind.SECONDS:
        return _extended(number, unit, text, kind=Kind.DURATION, value=number.value * unit.value)
    return _extended(number, unit, text, kind=Kind.ASIDE)  # no eye can judge a height in feet


def _with_counts(tokens: list[Token]) -> list[Token]:
    """A number counts lights if they follow it, or if it follows "a row of"."""
    marked = []
    for index, token in enumerate(tokens):
        if token.kind in (Kind.NUMBER, Kind.VAGUE_NUMBER):
            ahead = tokens[index + 1 : index + 1 + _MOST_ADJECTIVES]
            noun = next(
                (word for word in ahead if word.kind not in (*_BEFORE_A_NOUN, Kind.VAGUE_NUMBER, Kind.AT)), None
            )
            is_counted = noun is not None and noun.kind in _COUNTED and (noun.value is not False or token.value == 1)
            follows_a_row = index > 0 and tokens[index - 1].kind is Kind.ROW and tokens[index - 1].word.endswith("of")
            is_label = index > 0 and tokens[index - 1].kind in _LABELS
            if token.value > 1 and (is_counted or follows_a_row) and not is_label:
                token = replace(token, kind=Kind.COUNT)
            elif token.kind is Kind.VAGUE_NUMBER or (is_counted and not is_label):
                continue
        marked.append(token)
    return marked
