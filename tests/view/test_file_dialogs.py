from pathlib import Path
from unittest.mock import Mock

import pytest

from tarvos3d.view.ui.toolkit import file_dialog
from tarvos3d.view.ui.toolkit.file_request import HORIZONS, READABLE, TABLES, FileRequest


def test_the_open_dialog_shows_every_kind_that_is_read():
    assert {".tdm", ".bz2", ".xz", ".gz", ".tle", ".xlsx", ".heic", ".hrz", ".json"} <= set(READABLE.suffixes)
    assert ".zip" in HORIZONS.suffixes and ".tdm" in TABLES.suffixes


@pytest.mark.parametrize(("platform", "offered"), [("darwin", "a.ics"), ("linux", str(Path("mine/a.ics")))])
def test_a_mac_is_offered_the_name_alone(monkeypatch, platform, offered):
    monkeypatch.setattr(file_dialog, "system", system := Mock())
    monkeypatch.setattr(file_dialog, "sys", Mock(platform=platform))
    file_dialog._system_dialog(FileRequest("Save", print, TABLES, name="a.ics"), Path("mine"))
    assert system.save_file.call_args.args[1] == offered
