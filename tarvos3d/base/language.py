"""Texts for people, in their language. A language is one gettext file in `languages/`, and English needs none.

Texts are whole sentences with named places, as in `tr("It is back at {time:%H:%M}.", time=time)`. Numbers keep their
decimal point in every language, as they are typed and as tables have them.
"""

import gettext
import io
import re
import string
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date
from functools import cache, lru_cache, wraps
from pathlib import Path
from typing import Any, TypeVar

ENGLISH = "en"
FOLDER = Path(__file__).resolve().parents[1] / "languages"
Result = TypeVar("Result")
# The part of a layout that names a day in words, and the CLDR skeleton of each of its fields.
_DAY_IN_WORDS = re.compile(r"(?:%(?:[aAbBY]|-?d) ?)*%[aAbB](?: %(?:[bBY]|-?d))*")
_SKELETON = {"Y": "y", "b": "MMM", "B": "MMMM", "a": "E", "A": "EEEE", "d": "d"}
_PLACE = re.compile(r"\{(\w+)[^}]*\}")


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    texts: gettext.NullTranslations
    with_places: tuple[str, ...] = ()  # those of its English texts that have any


_IN_ENGLISH = Language(ENGLISH, gettext.NullTranslations())
_chosen = [_IN_ENGLISH]
_FOR_PROGRAMS: ContextVar[bool] = ContextVar("for programs", default=False)


def languages() -> list[str]:
    return [ENGLISH, *sorted(path.stem for path in FOLDER.glob("*.po"))]


def use_language(language: "str | Language") -> None:
    """From now on, in all threads. A code that has no file means English."""
    _chosen[0] = _load(language) if isinstance(language, str) else language


def language() -> Language:
    return _IN_ENGLISH if _FOR_PROGRAMS.get() else _chosen[0]


@contextmanager
def in_english() -> Iterator[None]:
    """For what programs read and what is stored, which never changes with the language."""
    token = _FOR_PROGRAMS.set(True)
    try:
        yield
    finally:
        _FOR_PROGRAMS.reset(token)


@cache
def _load(code: str) -> Language:
    if code not in languages()[1:]:
        return _IN_ENGLISH
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    with (FOLDER / f"{code}.po").open("rb") as file:
        catalogue = read_po(file)
    write_mo(compiled := io.BytesIO(), catalogue)
    with_places = tuple(text.id for text in catalogue if isinstance(text.id, str) and _PLACE.search(text.id))
    return Language(code, gettext.GNUTranslations(io.BytesIO(compiled.getvalue())), with_places)


# Texts


class Text(str):
    """A translated text that still knows its English, for when it is stored."""

    english: str

    def __str__(self) -> str:
        return self  # so that `str(error)` keeps the English too


def tr(text: str, /, **values: Any) -> str:
    """The text in the user's language, with its places filled in."""
    return _filled(language().texts.gettext(text) if text else "", text, values)


def trn(singular: str, plural: str, count: int, /, **values: Any) -> str:
    """The same for a text that depends on a count, which fills the place `count`."""
    english = singular if count == 1 else plural
    return _filled(language().texts.ngettext(singular, plural, count), english, {"count": count, **values})


def trc(context: str, text: str, /, **values: Any) -> str:
    """The same for a word that means several things in English."""
    return _filled(language().texts.pgettext(context, text), text, values)


def to_translate(text: str) -> str:
    """Marks the text of a constant for translation. `tr` translates it where it is shown."""
    return text


def _filled(translated: str, english: str, values: dict[str, Any]) -> str:
    filled = _FORMATTER.format(translated, **values) if values else translated
    if language() is _IN_ENGLISH:
        return filled
    text = Text(filled)
    with in_english():
        text.english = _filled(english, english, {name: english_of(value) for name, value in values.items()})
    return text


def english_of(value: Any) -> Any:
    text = str(value) if isinstance(value, Exception) else value
    return text.english if isinstance(text, Text) else text


def from_english(stored: str) -> str:
    """A stored text in the user's language, as far as it is made of known ones."""
    if language() is _IN_ENGLISH or (whole := language().texts.gettext(stored)) != stored:
        return stored if language() is _IN_ENGLISH else whole
    for text, pattern in _patterns(language()):
        if found := pattern.fullmatch(stored):
            values = {name: from_english(part) if part else part for name, part in found.groupdict().items()}
            return _PLACE.sub(lambda place, values=values: values[place[1]], language().texts.gettext(text))  # type: ignore[misc]
    return stored


@cache
def _patterns(language: Language) -> list[tuple[str, re.Pattern[str]]]:
    """The longest first, so that a text that only wraps another is tried last."""
    patterns = []
    for text in sorted(language.with_places, key=lambda text: -len(_PLACE.sub("", text))):
        pieces, names = _PLACE.split(text)[::2], _PLACE.findall(text)
        groups = [f"(?P<{name}>.*?)" if name not in names[:index] else ".*?" for index, name in enumerate(names)]
        if any(pieces):
            patterns.append(
                (text, re.compile("".join(re.escape(a) + b for a, b in zip(pieces, [*groups, ""], strict=True))))
            )
    return patterns


def cached_per_language(maxsize: int) -> Callable[[Callable[..., Result]], Callable[..., Result]]:
    """`lru_cache` for a function whose result has texts in it."""

    def decorate(function: Callable[..., Result]) -> Callable[..., Result]:
        cached = lru_cache(maxsize)(lambda _, *arguments: function(*arguments))
        return wraps(function)(lambda *arguments: cached(language(), *arguments))

    return decorate


# Dates and numbers


def date_text(time: date, layout: str) -> str:
    """As `strftime`, with %-d for the day without its zero. A day in words takes the order of the user's language."""
    code = language().code
    if code != ENGLISH and (found := _DAY_IN_WORDS.search(layout)):
        from babel.dates import format_skeleton

        fields = re.findall(r"%-?(\w)", found[0])
        skeleton = "".join(letters for field, letters in _SKELETON.items() if field in fields)
        day = _day_alone(time, skeleton, code) or format_skeleton(
            skeleton, date(time.year, time.month, time.day), locale=code
        )
        layout = layout.replace(found[0], day.replace("%", "%%"))
    return time.strftime(layout.replace("%-d", str(time.day)))


def _day_alone(time: date, skeleton: str, code: str) -> str:
    """CLDR has no skeleton for the whole name of a weekday or a month by itself."""
    from babel.dates import format_date

    return format_date(time, skeleton, locale=code) if skeleton in ("EEEE", "MMMM") else ""


def number_text(number: float, layout: str) -> str:
    """As `format`. Outside English, where a comma would be read as the decimal one, a space groups the thousands."""
    text = format(number, layout)
    return text if language() is _IN_ENGLISH else text.replace(",", "\N{NO-BREAK SPACE}")


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, date) and format_spec:
            return date_text(value, format_spec)
        return number_text(value, format_spec) if "," in format_spec else format(value, format_spec)


_FORMATTER = _Formatter()


def own_name(code: str) -> str:
    """What a language calls itself."""
    from babel import Locale

    return str(Locale.parse(code).get_display_name())


def system_language() -> str:
    """That of the user's desktop, if there is a file for it, and else English."""
    code = re.split(r"[_.@:-]", _system_locale())[0].lower()
    return code if code in languages() else ENGLISH


def _system_locale() -> str:
    import locale
    import os
    import sys

    named = next(filter(None, map(os.environ.get, ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))), "")
    if sys.platform == "win32" and not named:
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    if sys.platform == "darwin" and not named:  # a program that is started from the Finder has no such variable
        import plistlib

        try:
            with (Path.home() / "Library/Preferences/.GlobalPreferences.plist").open("rb") as file:
                return str(plistlib.load(file)["AppleLanguages"][0])
        except (OSError, ValueError, LookupError):
            return ""
    return named
