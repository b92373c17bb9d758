"""Cuts a text into tokens: known phrases, compass points, numbers and unknown words."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.sentences.lexicon import Kind, folded, phrases
from tarvos3d.formats.values.angles import DEGREE_SIGNS, parse_degrees
from tarvos3d.formats.values.numbers import parse_number
from tarvos3d.sky.time import MINUTE_S
from tarvos3d.wording.vocabulary import COMPASS_POINTS, WHOLE_DEGREE_DOUBT_DEG

_LONGEST_PHRASE_WORDS, _LONGEST_COMPASS_WORDS = 7, 4
_LETTERS = r"(?:[^\W\d_ºø]|[¢-¯²³µ-¹¼-¿\ufffd])"  # with what a wrong code page makes of an umlaut
_NUMBER = r"(?:(?<![\w°])(?<!\d )[+-])?(?:\d+(?:{marks}\d+)?|(?<!\w)\.\d+)(?:e[+-]?\d+)?"
_WORD = rf"{_LETTERS}+(?:['’‘´`]{_LETTERS}+)?"
_OTHERS = rf"{_WORD}|\+/?-|[±~×%,;:.!?()\[\]>→{DEGREE_SIGNS}]|(?<!{_LETTERS})-|-(?!{_LETTERS})"
_WITH_COLON_OR_SLASH = r"\d+:\d\d(?!\d)|\d/\d(?!\d)"
# Between commas, a comma is decimal only in a phrase such as "1,5 Minuten".
_DECIMAL_COMMA = r"(?<![\d,])\d\d?,\d(?= ?(?:min|sek|st[du]|f[aä]u))"
_PIECES = {
    ",": re.compile("|".join([_WITH_COLON_OR_SLASH, _NUMBER.format(marks=r"\."), _OTHERS]), re.I),
    ";": re.compile("|".join([_WITH_COLON_OR_SLASH, _NUMBER.format(marks="[.,]"), _OTHERS]), re.I),
}
_SEXAGESIMAL = re.compile(
    rf"\d+ ?(?:[{DEGREE_SIGNS}d: ]|deg) ?\d(?:[\d.,:'′’‘´`\"″”“ ]|min|sec|(?<=\d)[ms])*"
    r"(?= ?(?:$|±|\+/?-)|(?<= )(?!sec)(?:i[nm] |the |about )*[nsewoNSEWO])"
)
_SIGNS = {**dict.fromkeys(DEGREE_SIGNS, "°"), "+-": "±", "+/-": "±", ">": "to", "→": "to"}
_PUNCTUATION = set(",;:.!?()[]")
_ABBREVIATED = re.compile(r"[nsewo]|ca|approx|min|sec|sek|deg|mag|std")  # a point after these ends no clause

# O is the German east.
_COMPASS_LETTERS = {
    "north": "n",
    "south": "s",
    "east": "e",
    "west": "w",
    "nord": "n",
    "sued": "s",
    "ost": "e",
    "o": "e",
}
_COMPASS_STEMS = "north|south|east|west|nord|sued|ost|oest"
_COMPASS = re.compile(
    rf"(?P<point>(?:(?:{_COMPASS_STEMS}) ?){{1,3}}|(?:[nsewo] ?){{1,3}})"
    r"(?:(?P<way>wards?|bound|waerts|(?:erly|ern|ward|) ?direction|erly|liche[rn]? richtung)"
    r"|(?P<side>ern|liche[nmrs]?|himmel|horizont)|(?P<noun>en|lich))?"
)
_ALSO_WORDS = ("no", "so", "o", "one")
# A slip in one of these would change the meaning.
_WORTH_ASKING = [
    *(f"{first}{second}" for first in ("", "north", "south") for second in ("east", "west")),
    *(f"{first}{second}" for first in ("", "nord", "sued") for second in ("osten", "westen")),
    *("north", "south", "norden", "sueden", "northern", "southern", "western", "overhead"),
    *("yesterday", "tonight", "gestern", "vorgestern", "tuesday", "wednesday", "thursday", "saturday", "samstag"),
]
_TYPO_LIKENESS = 0.86
COMPASS_KINDS = (Kind.COMPASS, Kind.COMPASS_SIDE, Kind.COMPASS_WAY)
_LEADS_TO_COMPASS = (Kind.BREAK, Kind.AT, Kind.FROM, Kind.TO, Kind.TOWARDS, Kind.MOVE)
_ENDS_AN_ALTITUDE = (Kind.ALTITUDE, Kind.NUMBER, Kind.DEGREES, Kind.HANDS, Kind.HORIZON, Kind.SIDE)


@dataclass(frozen=True)
class Token:
    kind: Kind
    value: Any
    text: str  # as it was written
    start: int  # in the whole text
    doubt: float = 0.0  # of a quantity, from how it is written
    stated_doubt: float | None = None  # what follows a ±
    is_guess: bool = False

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def word(self) -> str:
        return folded(self.text)


class TokenQueue(list[Token]):
    """The tokens that are still to be read."""

    def comes(self, *kinds: Kind | tuple[Kind, ...]) -> bool:
        """Whether the next ones are of these kinds. A tuple allows any of its own."""
        allowed = [kind if isinstance(kind, tuple) else (kind,) for kind in kinds]
        return len(self) >= len(allowed) and all(self[at].kind in any_of for at, any_of in enumerate(allowed))

    def take(self, *kinds: Kind) -> Token | None:
        """The next one, if it is of one of these kinds."""
        return self.pop(0) if self.comes(kinds) else None


def joined(tokens: list[Token], text: str) -> str:
    """The text of the tokens from the first to the last, as written."""
    return text[tokens[0].start : tokens[-1].end]


def _words_in(text: str) -> Iterator[Token]:
    separator, start = ";" if ";" in text else ",", 0
    for part in text.split(separator):
        angle = _sexagesimal(part, start)
        for found in _PIECES[separator].finditer(text, start, start + len(part) + 1):
            if angle and angle.start <= found.start() < angle.end:
                yield from [angle] if found.start() == angle.start else []
            elif found.start() <= start + len(part):
                yield Token(Kind.UNKNOWN, None, found[0], found.start())
        start += len(part) + 1


def _sexagesimal(part: str, start: int) -> Token | None:
    """An angle such as 57°24' has the part to itself, but for "about", its doubt and a compass point."""
    found = _SEXAGESIMAL.search(part)
    if not found or phrases().get(folded(part[: found.start()].strip()) or "~") != (Kind.ABOUT, None):
        return None
    try:
        return Token(Kind.NUMBER, parse_degrees(found[0]), found[0].strip(), start + found.start())
    except InputError:
        return None


def tokens_in(text: str) -> list[Token]:
    """A text with semicolons may have decimal commas."""
    words = _without_points(list(_words_in(_with_decimal_points(text))))
    keys = [_SIGNS.get(word.text, word.word) for word in words]
    tokens: list[Token] = []
    index = 0
    while index < len(words):
        count, token = _longest_phrase(words, keys, index, tokens[-1] if tokens else None)
        tokens.append(replace(token, text=joined(words[index : index + count], text)))
        index += count
    return tokens


def _with_decimal_points(text: str) -> str:
    return re.sub(_DECIMAL_COMMA, lambda found: found[0].replace(",", "."), text, flags=re.I)


def _without_points(words: list[Token]) -> list[Token]:
    def abbreviates(before: Token, point: Token) -> bool:
        return point.text == "." and bool(_ABBREVIATED.fullmatch(before.word))

    return [word for index, word in enumerate(words) if not (index and abbreviates(words[index - 1], word))]


def _longest_phrase(words: list[Token], keys: list[str], index: int, last: Token | None) -> tuple[int, Token]:
    """How many words it has, and its token. `last` is the one before."""
    word, before = words[index], last.kind if last else Kind.BREAK
    if word.kind is Kind.NUMBER:
        return 1, word
    if word.text in _PUNCTUATION:
        return 1, replace(word, kind=Kind.BREAK)
    # A capital S is south, and so is the small one of a line that begins "57 s".
    is_first_pair = set(keys[: max(index - 1, 0)]) <= _PUNCTUATION and set(keys[index + 1 : index + 2]) <= _PUNCTUATION
    if word.text == "s" and last and before is Kind.NUMBER and not (is_first_pair and last.value <= 90):
        return 1, replace(word, kind=Kind.SECONDS, value=1.0)
    for count in range(min(_LONGEST_PHRASE_WORDS, len(words) - index), 0, -1):
        key = " ".join(keys[index : index + count])
        following = keys[index + count] if index + count < len(keys) else ","
        compass = _compass(key) if count <= _LONGEST_COMPASS_WORDS else None
        if compass and (key not in _ALSO_WORDS or _is_meant_as_compass(word, before, following)):
            return count, replace(word, kind=compass[0], value=compass[1][0], doubt=compass[1][1], is_guess=True)
        if key in phrases():
            kind, value = phrases()[key]
            return count, replace(word, kind=kind, value=value)
    return 1, _number_or_unknown(word)


def _compass(key: str) -> tuple[Kind, tuple[float, float]] | None:
    found = _COMPASS.fullmatch(key)
    if not found:
        return None
    spelled = found["point"].replace(" ", "").replace("oest", "ost")
    letters = re.sub("|".join(_COMPASS_LETTERS), lambda stem: _COMPASS_LETTERS[stem[0]], spelled)
    has_ending_on_letters = letters == spelled.replace("o", "e") and (found["side"] or found["noun"])
    if letters.upper() not in COMPASS_POINTS or has_ending_on_letters:
        return None
    kind = Kind.COMPASS_WAY if found["way"] else Kind.COMPASS_SIDE if found["side"] else Kind.COMPASS
    return kind, COMPASS_POINTS[letters.upper()]


def _is_meant_as_compass(word: Token, before: Kind, following: str) -> bool:
    """NO and SO are German compass points, and "no" and "so" are words."""
    if word.word == "one":
        return False
    ends_its_phrase = following in (*_PUNCTUATION, "±", "to", "nach", "-")
    if word.text.isupper():
        return ends_its_phrase or before in (Kind.AT, Kind.FROM, Kind.TO, Kind.TOWARDS)
    return ends_its_phrase and before in (*_LEADS_TO_COMPASS, *_ENDS_AN_ALTITUDE)


def _number_or_unknown(word: Token) -> Token:
    if re.fullmatch(r"\d+:\d\d", word.text):
        minutes, seconds = word.text.split(":")
        return replace(word, kind=Kind.DURATION, value=int(minutes) * MINUTE_S + int(seconds))
    if "/" in word.text:
        raise InputError(
            tr("{text} is not understood. Write a date as 19 Dec, and a share as 0.5.", text=quoted(word.text))
        )
    if word.text[-1].isdecimal():
        is_whole = word.text.isdecimal()
        doubt = WHOLE_DEGREE_DOUBT_DEG if is_whole else 0.0
        return replace(word, kind=Kind.NUMBER, value=parse_number(word.text), doubt=doubt)
    for known in _WORTH_ASKING:
        if known[0] == word.word[0] and known != word.word and _is_typo(word.word, known):
            raise InputError(
                tr("{text} is not known. Is it {value}?", text=quoted(word.text), value=known.replace("sued", "süd"))
            )
    return word


def _is_typo(word: str, known: str) -> bool:
    is_jumbled = sorted(word) == sorted(known) and word not in ("eats", "shout")
    return is_jumbled or difflib.SequenceMatcher(None, word, known).ratio() >= _TYPO_LIKENESS
