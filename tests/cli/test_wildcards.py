"""The shells of Windows leave wildcards to the program. Only the names of files to read may have them."""

import os
from pathlib import Path
from types import SimpleNamespace

import click.core
import pytest

from tarvos3d.base.files import files_matching
from tarvos3d.cli.main import run
from tarvos3d.formats.elements.tle import tle_text
from tests.support.satellites import START, STATION
from tests.support.terminal import tarvos3d


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_name_to_write_is_no_pattern(monkeypatch):
    Path("night1.csv").write_text("mine")
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**{**vars(os), "name": "nt"}))
    monkeypatch.setattr("sys.argv", ["tarvos3d", "passes", "-o", "night[1].csv"])
    assert run() == 0
    assert Path("night1.csv").read_text() == "mine"
    assert "culmination_time" in Path("night[1].csv").read_text()


@pytest.mark.parametrize(
    ("name", "files"),
    [
        ("night[1].csv", ["night[1].csv"]),
        ("night[9].csv", ["night[9].csv"]),  # missing, and not to be taken for night9.csv
        ("night[1].*", ["night[1].csv"]),
        ("night?.csv", ["night1.csv", "night9.csv"]),
        ("n*.csv", ["night1.csv", "night9.csv", "night10.csv", "night[1].csv"]),
        ("day*.csv", ["day*.csv"]),
    ],
)
def test_what_a_name_stands_for(name, files):
    for file in ("night1.csv", "night9.csv", "night10.csv", "night[1].csv"):
        Path(file).touch()
    assert files_matching(name) == files


def test_the_files_to_read_may_be_a_pattern():
    Path("station.tle").write_text(tle_text(STATION))
    flags = "--site", "47.4,9.5", "--start", START.isoformat(), "--format", "json"
    by_name = tarvos3d("passes", "--elements", "station.tle", *flags).json
    assert by_name["passes"] and tarvos3d("passes", "--elements", "*.tle", *flags).json == by_name
