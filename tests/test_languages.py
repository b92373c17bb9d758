"""Every language has every text, and what programs read has none."""

import ast
import re
import string
from datetime import UTC, datetime

import pytest
from babel.messages.pofile import read_po

from scripts.languages import texts_in_the_code
from tarvos3d import parse_sighting
from tarvos3d.base import language
from tarvos3d.base.language import date_text, english_of, from_english, tr, use_language
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tarvos3d.session.logbook.reading import table_entries
from tarvos3d.wording.sightings import understood
from tests.support.terminal import ROOT, tarvos3d

HOME = "--site", "47.41116,9.5424,1100"
# Calls whose first argument a person reads.
SHOWING = {"InputError", "notify", "notify_of_wait", "say", "title", "section", "note", "heading", "link", "details"}
SHOWING |= {"button", "main_button", "quiet_button"}


@pytest.fixture(autouse=True)
def english_again():
    yield
    use_language("en")


@pytest.fixture(scope="module")
def texts():
    return list(texts_in_the_code())[1:]


def places(text):
    names = {name for _, name, _, _ in string.Formatter().parse(text) if name}
    return names, set(re.findall(r"`[^`]+`", text))


@pytest.mark.parametrize("code", language.languages()[1:])
def test_no_text_is_missing_or_has_lost_a_place(code, texts):
    with (language.FOLDER / f"{code}.po").open("rb") as file:
        catalogue = read_po(file)
    assert len(catalogue) == len(texts), "run scripts/languages.py"
    for text in texts:
        known = catalogue.get(text.id, text.context)
        assert known and not known.fuzzy, text.id
        english, translations = (text.id[1], known.string) if text.pluralizable else (text.id, [known.string])
        assert all(translations) and places(translations[-1]) == places(english), text.id
        assert all(places(translation)[0] <= places(english)[0] | {"count"} for translation in translations), text.id


def test_no_sentence_goes_to_a_person_unmarked():
    def words_in(node):
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        text = " ".join(part.value for part in parts if isinstance(part, ast.Constant) and isinstance(part.value, str))
        return re.findall(r"[A-Za-z]{2,}", text.partition("##")[0])

    unmarked = [
        f"{path.name}:{node.lineno}"
        for path in (ROOT / "tarvos3d").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in SHOWING and node.args
        if words_in(node.args[0])
    ]
    assert unmarked == []


def test_dates_take_the_order_of_the_language():
    moment = datetime(2026, 3, 5, 21, 4, tzinfo=UTC)
    assert date_text(moment, "%a %-d %b, %H:%M") == "Thu 5 Mar, 21:04"
    use_language("de")
    assert date_text(moment, "%a %-d %b, %H:%M") == "Do., 5. März, 21:04"
    assert date_text(moment, "%Y-%m-%d") == "2026-03-05"


def test_a_text_can_be_stored_in_english_and_shown_again():
    use_language("de")
    german = tr("Saved {path}", path="a.json")
    assert english_of(german) == "Saved a.json" != german == from_english("Saved a.json")


@pytest.fixture
def iss(tmp_path):
    (tmp_path / "iss.tle").write_text(tle_text(subject_of(EXAMPLE).orbits[0]))
    return "--elements", tmp_path / "iss.tle"


def test_the_terminal_speaks_german_when_asked_or_told_to(iss):
    command = "identify", *HOME, *iss, "--tz", "Europe/Zurich", "--sighting", "18.9.2021 20:55, sehr hell"
    assert tarvos3d(*command).out.startswith("That was the ISS")
    assert tarvos3d(*command, "--lang", "de").out.startswith("Das war die ISS")
    tarvos3d("settings", "--lang", "de")
    assert tarvos3d(*command).out.startswith("Das war die ISS")
    assert tarvos3d(*command, "--lang", "en").out.startswith("That was the ISS")


@pytest.mark.parametrize("style", ["json", "csv"])
@pytest.mark.parametrize("command", ["passes --start 2021-09-19", "transits --start 2021-09-19 --days 10 --within 300"])
def test_what_programs_read_never_changes_with_the_language(iss, command, style):
    english, german = (
        tarvos3d(*command.split(), *HOME, *iss, "--format", style, "--lang", code) for code in ("en", "de")
    )
    assert english.out == german.out and len(english.out.splitlines()) > 1


@pytest.mark.parametrize(
    ("english", "german"),
    [
        ("a third of the way up in the south-east", "ein Drittel hoch im Südosten"),
        ("a quarter of the way up in the east", "ein Viertel hoch im Osten"),
        ("two thirds of the way up in the NE", "zwei Drittel hoch im NO"),
        ("three quarters of the way up in the ESE", "drei Viertel hoch im OSO"),
    ],
)
def test_what_is_said_back_in_german_can_be_typed(english, german, caplog):
    expected = parse_sighting(f"2026-05-08 22:10, {english}", "UTC")
    use_language("de")
    assert parse_sighting(f"2026-05-08 22:10, {german}", "UTC") == expected
    assert not caplog.records
    assert german.partition(" im ")[0] in understood(expected, UTC)


@pytest.mark.parametrize(
    "text",
    [
        "time,alt,az,lat,lon\n2021-09-18 18:55,55.1,160.2,47.4,9.5\nclouds\n2021-09-18 18:56,40.3,95.7,47.4,9.5\n",
        "25544 98 067A   4171 G 20210918185520000 17 25 1945230+122900 37 S\n25544 98 067A   4171 G 2021\n",
    ],
    ids=["table", "IOD"],
)
def test_what_the_logbook_stores_never_changes_with_the_language(tmp_path, text):
    (path := tmp_path / "seen.txt").write_text(text)
    stored = []
    for code in ("en", "de"):
        use_language(code)
        (entry,) = table_entries(path, {}, EXAMPLE.site, UTC)
        stored.append((entry.doubts, [observation.source for observation in entry.observations]))
    assert stored[0] == stored[1] and entry.doubts
    assert all(from_english(doubt) != doubt for doubt in entry.doubts)
