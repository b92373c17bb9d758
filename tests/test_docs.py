"""The commands and examples that the docs show, run as they stand."""

import re
import shlex
import shutil
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pytest

from tarvos3d import parse_sighting
from tarvos3d.formats.elements.omm import omm_fields
from tarvos3d.formats.elements.omm_encodings import omm_text
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tests.inputs.test_celestrak import service  # noqa: F401
from tests.support.logbooks import example_entries, saved
from tests.support.photographs import photograph
from tests.support.terminal import ROOT, started, tarvos3d

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("tarvos3d")]


def expanded(words):
    """As a shell does with IMG_*.JPG."""
    return [name for word in words for name in (sorted(map(str, Path().glob(word))) if "*" in word else [word])]


@pytest.fixture(scope="module")
def photos(tmp_path_factory):
    folder, orbit = tmp_path_factory.mktemp("photos"), subject_of(EXAMPLE).orbits[0]
    photograph(orbit, EXAMPLE.site, orbit.epoch_s, folder)
    return folder


@pytest.fixture
def folder(tmp_path, monkeypatch, photos, service):  # noqa: F811
    """With the files that the examples name."""
    iss = subject_of(EXAMPLE).orbits[0]
    today = replace(iss, elements=replace(iss.elements, epoch_s=datetime.now(UTC).timestamp()))
    service.answer = 200, omm_text(omm_fields(today), ".json").encode(), {}
    (tmp_path / "stations.tle").write_text(tle_text(iss))
    (tmp_path / "track.csv").write_text(blocks(ROOT / "docs/reference/formats.md", "csv")[0])
    for name, entry in zip(("logbook.json", "friend.json"), example_entries(), strict=True):
        saved(tmp_path / name, entry)
    shutil.copytree(photos, tmp_path / "photos")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=name_of)
def test_the_commands_run(page, folder):
    for words in commands(page):
        if words and not words[0].startswith("-"):
            result = tarvos3d(*expanded(words))
            assert result.code == 0, (words, result.err)
        else:  # the window, which needs a process of its own
            words = words if "--screenshot" in words else [*words, "--screenshot", "window.png"]
            program = started("-m", "tarvos3d", *[folder / word if word.endswith(".png") else word for word in words])
            _, err = program.communicate()
            assert program.returncode == 0, (words, err)


def test_the_python_example_runs_and_finds_the_iss(folder, capsys):
    (example,) = blocks(ROOT / "docs/reference/python.md", "python")
    exec(example, names := {})
    assert names["best"].clock_offset_s == pytest.approx(-132, abs=1.5)
    assert names["xyz_km"].shape == (432_000, 3)
    assert "ISS" in capsys.readouterr().out


def test_the_table_in_the_readme_is_what_the_program_prints():
    (shown,) = blocks(ROOT / "README.md", "text")
    printed = tarvos3d("passes", "--visible", "--days", "2", "--tz", "Europe/Zurich").out.splitlines()
    assert set(shown.splitlines()) <= set(printed)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page for page in PAGES[1:] if f"]({name_of(page)})" not in readme] == []


def test_every_picture_is_shown_and_none_is_missing():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert set(re.findall(r"images/([\w.-]+)", text)) == {path.name for path in (ROOT / "docs/images").iterdir()}


def test_the_sentences_of_the_guide_are_understood_whole(caplog):
    guide = "".join(page.read_text(encoding="utf-8") for page in PAGES if page.parent.name == "guide")
    sentences = re.findall(r"^> (.*)", guide, re.MULTILINE)
    assert len(sentences) >= 3
    for sentence in sentences:
        parse_sighting(sentence, "Europe/Zurich")
    assert caplog.messages == []
