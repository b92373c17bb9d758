from dataclasses import replace
from pathlib import Path

import pytest

from tarvos3d import Horizon, InputError, Site
from tarvos3d.formats.stored.settings import CatalogueName, Settings, change_settings, load_settings, save_settings
from tests.support.terminal import tarvos3d

SAMPLES = Path(__file__).parents[2] / "samples"
SAMPLE = (SAMPLES / "settings-1.json").read_text()
SAVED = Settings(Site(-33.9, 18.6, 25.0), "Africa/Johannesburg", -9.0)


def test_version_1_still_opens(home):
    assert load_settings() == Settings()
    (home / "settings.json").write_text(SAMPLE)
    assert load_settings() == SAVED


def test_version_2_still_opens_and_is_what_is_saved(home):
    whole = replace(
        SAVED, earlier_homes=(Site(47.4, 9.5),), catalogue=CatalogueName("bright"), satellite=25544, may_download=True
    )
    whole = replace(whole, town_sky=True)
    save_settings(whole)
    assert (home / "settings.json").read_text() == (SAMPLES / "settings-2.json").read_text()
    assert load_settings() == whole


@pytest.mark.parametrize(
    "text",
    [
        *("", SAMPLE[:60], "[]", "null", "\0" * 50 + "x", "[" * 100_000),
        *(SAMPLE.replace("-33.9", value) for value in ("NaN", "99", '"x"', "null", "1" + "0" * 400)),
        *(SAMPLE.replace('"Africa/Johannesburg"', value) for value in ("5", '"Mars"', "[]")),
    ],
    ids=lambda text: "",
)
def test_a_damaged_file_is_set_aside_with_a_notice(home, text, notices):
    for _ in range(2):
        (home / "settings.json").write_text(text)
        assert load_settings() == Settings()
    assert [path.read_text() for path in home.glob("settings.kept-*.json")] == [text, text]
    assert load_settings() == Settings()
    assert len(notices) == 2 and "damaged" in notices[0]


def test_a_newer_programs_file_is_never_lost(home, notices):
    newer = SAMPLE.replace('version": 1', 'version": 99')
    (home / "settings.json").write_text(newer)
    assert load_settings() == Settings() and "newer" in notices[0]
    change_settings(lambda _: SAVED)
    assert (home / "settings.kept-1.json").read_text() == newer


def test_without_a_folder_it_loads_defaults_and_says_why_it_cannot_save(home, monkeypatch):
    (home / "file").touch()
    monkeypatch.setenv("TARVOS3D_HOME", str(home / "file" / "folder"))
    assert load_settings() == Settings()
    with pytest.raises(InputError, match="TARVOS3D_HOME"):
        save_settings(SAVED)


@pytest.mark.parametrize(
    ("sound", "edited", "cause"),
    [("25.0", "25.0,", "line"), ("Johannesburg", "Joburg", "time zone"), ("lat_deg", "latitude", "'latitude'")],
)
def test_the_notice_names_what_is_wrong_with_an_edited_file(home, notices, sound, edited, cause):
    (home / "settings.json").write_text(SAMPLE.replace(sound, edited))
    assert load_settings() == Settings()
    assert cause in notices[0].partition("kept as")[2]


def test_the_command_changes_nothing_after_a_failed_read(home, monkeypatch):
    def in_use(path):
        raise InputError(f"{path} cannot be read: it is in use.")

    save_settings(SAVED)
    with monkeypatch.context() as patch:
        patch.setattr("tarvos3d.formats.stored.settings.read_bytes", in_use)
        assert tarvos3d("settings", "--max-sun-alt", "-12").code == 2
    assert load_settings() == SAVED


def test_a_horizon_stays_with_its_coordinates_at_any_elevation():
    saved = Settings(Site(46.5, 9.8), horizon=(roof := Horizon([(0, 10)])))
    assert (saved.horizon_at(Site(46.5, 9.8, 1800)), saved.horizon_at(Site(46.6, 9.8))) == (roof, None)
