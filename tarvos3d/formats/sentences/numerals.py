"""Numbers in words, English and German."""

from collections.abc import Iterable

_ONES = "one two three four five six seven eight nine"
_TEENS = "ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_GERMAN_ONES = "ein zwei drei vier fünf sechs sieben acht neun"
_GERMAN_TEENS = "zehn elf zwölf dreizehn vierzehn fünfzehn sechzehn siebzehn achtzehn neunzehn"
_GERMAN_TENS = "zwanzig dreißig vierzig fünfzig sechzig siebzig achtzig neunzig"


def _number_words() -> dict[str, int]:
    numbers = {"eins": 1}
    for counted in (f"{_ONES} {_TEENS}", f"{_GERMAN_ONES} {_GERMAN_TEENS}"):
        numbers |= {word: number for number, word in enumerate(counted.split(), 1)}
    for tens, (ten, german_ten) in enumerate(zip(_TENS.split(), _GERMAN_TENS.split(), strict=True), 2):
        numbers[ten] = numbers[german_ten] = 10 * tens
        for ones, (unit, german_unit) in enumerate(zip(_ONES.split(), _GERMAN_ONES.split(), strict=True), 1):
            numbers[f"{ten} {unit}"] = numbers[f"{german_unit}und{german_ten}"] = 10 * tens + ones
    return numbers


NUMBER_WORDS = _number_words()
# What people count days, hours and minutes with.
_LOOSE_COUNTS = {
    **dict.fromkeys(("a", "an", "einer", "einem"), 1.0),
    **dict.fromkeys(("half an", "einer halben"), 0.5),
    **dict.fromkeys(("a quarter of an", "einer viertel"), 0.25),
    **dict.fromkeys(("three quarters of an", "einer dreiviertel"), 0.75),
    **dict.fromkeys(("anderthalb", "eineinhalb"), 1.5),
    **dict.fromkeys(("a couple of", "a couple"), 2.0),
    **dict.fromkeys(("a few", "ein paar", "wenigen", "einigen"), 4.0),
    "zweieinhalb": 2.5,
}


def _any_of(words: Iterable[str]) -> str:
    """A pattern that tries the longest first."""
    return "|".join(word.replace(" ", "[ -]") for word in sorted(words, key=len, reverse=True))


SPOKEN_NUMBER = _any_of(NUMBER_WORDS)
COUNT = rf"\d{{1,3}}(?:[.,]5)?|{_any_of([*NUMBER_WORDS, *_LOOSE_COUNTS])}"


def count_of(text: str) -> float:
    """The value of a text that matches `COUNT`."""
    words = text.lower().replace("-", " ")
    return _LOOSE_COUNTS.get(words) or NUMBER_WORDS.get(words) or float(text.replace(",", "."))
