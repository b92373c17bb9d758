"""What the terminal hands out in another language, and what has to stay as it is."""

import re

import pytest

from scripts.languages import texts_in_the_code
from tarvos3d.base.language import languages, tr, use_language
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tests.support.terminal import tarvos3d

COMMANDS = "passes --days 2", "tonight", "transits --days 10 --within 300"


@pytest.fixture
def iss(tmp_path):
    (tmp_path / "iss.tle").write_text(tle_text(subject_of(EXAMPLE).orbits[0]))
    return "--elements", tmp_path / "iss.tle", "--site", "47.41116,9.5424,1100", "--start", "2021-09-19"


@pytest.mark.parametrize("command", COMMANDS)
def test_a_calendar_is_translated_and_its_events_keep_their_identities(iss, command, home):
    english = tarvos3d(*command.split(), *iss, "--format", "ics").out
    (memory,) = home.rglob("calendar-events.json")
    memory.unlink()
    german = tarvos3d(*command.split(), *iss, "--format", "ics", "--lang", "de").out
    assert re.findall("UID:.*", german) == re.findall("UID:.*", english) != []
    assert "Die Zeiten gelten in" in german.replace("\r\n ", "")


def test_pages_follow_the_language(iss):
    sheet = tarvos3d("passes", *iss, "--format", "html", "--lang", "de").out
    assert '<html lang="de">' in sheet and "Was du gesehen hast" in sheet and ">Nordost<" in sheet
    report = tarvos3d("report", "--lang", "de").out
    assert '<html lang="de">' in report and "<h1>Die Bahn der ISS</h1>" in report


def test_notices_and_faults_in_the_arguments_follow_the_language():
    assert tarvos3d("reduce", "--lang", "de").err.startswith("Hinweis: Du hast keine Datei")
    twice = "passes", "--days", 1, "--days", 2
    assert tarvos3d(*twice, "--lang", "de").err.startswith("Fehler: --days ist als")
    tarvos3d("settings", "--lang", "de")
    assert tarvos3d("pases").err.startswith("Fehler: 'pases' ist weder")
    assert tarvos3d(*twice, "--format", "json").err.startswith("Error: ")


@pytest.mark.parametrize("code", languages()[1:])
def test_the_heading_of_a_column_of_numbers_keeps_its_mark(code):
    headings = [text.id for text in texts_in_the_code() if isinstance(text.id, str) and text.id.startswith(">")]
    use_language(code)
    translated = list(map(tr, headings))
    use_language("en")
    assert translated and all(heading.startswith(">") for heading in translated)
