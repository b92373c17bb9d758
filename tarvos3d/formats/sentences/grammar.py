"""Reads a text clause by clause, and hands each token to the rule for its kind."""

from collections.abc import Callable
from dataclasses import replace

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr
from tarvos3d.formats.sentences import look_rules, number_rules, place_rules
from tarvos3d.formats.sentences.account import Account, Clause
from tarvos3d.formats.sentences.lexicon import Kind
from tarvos3d.formats.sentences.negation import without_negations
from tarvos3d.formats.sentences.quantities import clauses_of
from tarvos3d.formats.sentences.route import Stage
from tarvos3d.formats.sentences.tokens import COMPASS_KINDS, Token
from tarvos3d.sky.landmarks import landmark_named, landmark_spelt_like

_WAYS = {Kind.FROM: Stage.ORIGIN, Kind.TO: Stage.GOAL, Kind.TOWARDS: Stage.GOAL}
_STAR_TYPO_LIKENESS = 0.8


def read_into(account: Account, text: str, role: str = "") -> None:
    """`role` is alt, az, going or crossing for a cell under such a heading."""
    last = None
    for tokens in clauses_of(text):
        clause = Clause(without_negations(tokens, text, last), text, role)
        while clause.rest:
            token = _in_context(clause.rest.pop(0), clause)
            _RULES.get(token.kind, _leave_out)(account, clause, token)
            account.said[token.kind] = clause.before = last = token


def _in_context(token: Token, clause: Clause) -> Token:
    """Some words are said of other things than the light: "a row of trees", "a plane was blinking"."""
    is_other_row = token.kind is Kind.ROW and token.word.endswith(" of") and clause.rest.comes(Kind.HORIZON)
    is_other_blinking = token.kind is Kind.BLINKING and clause.tokens[0] is clause.before and clause.follows(Kind.ASIDE)
    if is_other_row or (is_other_blinking and clause.word_before in ("plane", "aircraft", "airplane", "flugzeug")):
        return replace(token, kind=Kind.ASIDE)
    if token.word == "still" and len(clause.tokens) == 1:
        return replace(token, kind=Kind.STILL)
    return token


def _verb(account: Account, clause: Clause, token: Token) -> None:
    clause.verb = token.kind
    clause.end_phrase()
    if token.kind is Kind.VANISH and token.value:
        account.fields["faded"] = True
    if token.kind is Kind.TRAVEL:
        account.leave_out(token, clause)


def _preposition(account: Account, clause: Clause, token: Token) -> None:
    clause.preposition, clause.way = token, _WAYS.get(token.kind, clause.way)
    if clause.rest.comes(Kind.UNKNOWN) and token.kind in (Kind.NEAR, Kind.BESIDE, Kind.OFFSET):
        name = clause.rest[0].text
        if landmark_spelt_like(name.lower(), _STAR_TYPO_LIKENESS):
            landmark_named(name)  # which asks whether that one is meant


def _leave_out(account: Account, clause: Clause, token: Token) -> None:
    if token.kind is Kind.PLUS_MINUS:
        raise InputError(tr("A ± needs a time, an angle or a direction before it, and a number after it."))
    account.leave_out(token, clause)
    if token.kind in (Kind.UNKNOWN, Kind.ASIDE):  # "from my garden"
        clause.end_phrase()


def _pass_by(account: Account, clause: Clause, token: Token) -> None:
    """The rule for a word that counts only beside another, or by having been said."""


_RULES_BY_KINDS: dict[tuple[Kind, ...], Callable[[Account, Clause, Token], None]] = {
    (Kind.MOVE, Kind.CROSS, Kind.LOOK, Kind.TRAVEL, Kind.APPEAR, Kind.VANISH): _verb,
    (Kind.AT, Kind.FROM, Kind.TO, Kind.TOWARDS, Kind.NEAR, Kind.BESIDE, Kind.BETWEEN, Kind.OFFSET): _preposition,
    (Kind.OF, Kind.OR, Kind.JUST, Kind.VERY, Kind.LIKE, Kind.ALTITUDE_LABEL, Kind.AZIMUTH_LABEL): _pass_by,
    (Kind.ROW, Kind.LINE, Kind.STILL): _pass_by,
    COMPASS_KINDS: place_rules.compass_point,
    (Kind.ALTITUDE,): place_rules.altitude,
    (Kind.HORIZON,): place_rules.horizon,
    (Kind.LANDMARK,): place_rules.landmark,
    (Kind.GOING, Kind.SIDE): place_rules.going,
    number_rules.ANGLES: number_rules.angle,
    (Kind.DURATION,): number_rules.duration,
    (Kind.BRIGHTNESS,): look_rules.brightness,
    (Kind.COMPARISON,): look_rules.comparison,
    (Kind.MAGNITUDE_LABEL,): look_rules.magnitude,
    (Kind.LIGHT,): look_rules.light,
    (Kind.COUNT, Kind.TOP, Kind.BLINKING, Kind.STEADY, Kind.BY_EYE): look_rules.remark,
}
_RULES = {kind: rule for kinds, rule in _RULES_BY_KINDS.items() for kind in kinds}
