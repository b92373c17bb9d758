"""Every page of the real window in other languages."""

import re

import pytest

from tarvos3d.base.language import _load, languages, own_name
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.stored.settings import Settings, load_settings, save_settings
from tarvos3d.view.ui.top_bar import PageName
from tests.support.display import Program, shows
from tests.support.long_words import lengthened
from tests.support.satellites import ALPS
from tests.support.tonight import catalogue_for

PAGES = [page.value for page in PageName if page not in (PageName.PLACE, PageName.LESSON)]
# Names, and the dates that Babel writes.
UNTRANSLATED = re.compile(r"\b(?:Hubble|Trogen|Switzerland|Appenzell|Ausserrhoden|Europe/Zurich|[A-Z]{3,4})\b")


@pytest.fixture
def arguments(tmp_path):
    save_settings(Settings(ALPS, "Europe/Zurich"))
    (tmp_path / "now.tle").write_text("".join(map(tle_text, catalogue_for(ALPS))))
    return "now.tle", "--size", "1366x768"


def each_page(program, translated):
    for page in PAGES:
        program.click(translated(page))
        yield program.rest()
    program.click("Place")
    yield program.rest()


def test_no_word_of_any_page_is_unmarked(display, tmp_path, arguments):
    with Program(display, tmp_path, *arguments[:-1], "2000x1200", PROBE_LONG_WORDS="1") as program:
        states = list(each_page(program, lengthened))
    texts = {text for state in states for text in (*state["has_room"], *(text for text, _ in state["texts"]))}
    unmarked = [text for text in texts if re.search("[A-Za-z]{4}", UNTRANSLATED.sub("", re.sub("«.*»", "", text)))]
    assert len(texts) > 100 and [text for text in unmarked if not re.search(r"\d\d:\d\d", text)] == []


@pytest.mark.parametrize("code", languages()[1:])
def test_the_switch_holds_at_once_and_no_button_is_too_small(display, tmp_path, arguments, code):
    translated = _load(code).texts.gettext
    with Program(display, tmp_path, *arguments, "--lang", "en") as program:
        program.click("View")
        program.click(own_name(code))
        program.until(lambda state: shows(state, translated("The night sky")))
        states = list(each_page(program, translated))
    assert [label for state in states for label, has_room in state["has_room"].items() if not has_room] == []
    assert load_settings().language == code
