"""What the window says."""

import os
from datetime import datetime

import pytest

from tarvos3d.cli.commands.view import start_session
from tarvos3d.cli.request import Request
from tarvos3d.view.ui.overlays.readout import readout_lines
from tarvos3d.view.ui.reading_fields import LABELS, in_window_words
from tarvos3d.view.ui.toolkit.own_file_dialog import shortcuts
from tarvos3d.wording.fields import FIELDS


def test_every_setting_that_a_message_names_has_a_label():
    only_in_the_terminal = {"norad-id", "designator", "trail", "point"}
    assert set(FIELDS.values()) - only_in_the_terminal <= set(LABELS)


def test_a_settings_value_becomes_the_choice_that_the_field_offers():
    said = in_window_words("Say `date_order=dmy` or `exposure_s` for `my --site.csv`.")
    assert said == "Say “Date order”: Day/month or “Exposure” for `my --site.csv`."


def test_the_readout_says_what_holds_at_this_moment():
    session = start_session(Request(), None, None, None)

    def at(clock):
        session.world.clock.jump(datetime.fromisoformat(clock).timestamp())
        session.update(0)
        return readout_lines(session)[1][0]

    assert at("2021-09-18T18:55:20Z") == "Passing now: visible"
    assert at("2021-09-18T18:57:20Z") == "Passing now: in the Earth's shadow"
    assert at("2021-09-18T17:19:05Z") == "Passing now: lost in daylight"


@pytest.mark.skipif(os.name == "nt", reason="Windows has drive letters")
def test_a_memory_card_is_among_the_shortcuts(tmp_path):
    (card := tmp_path / "media" / "me" / "EOS_DIGITAL").mkdir(parents=True)
    assert shortcuts(tmp_path)["EOS_DIGITAL"] == card and "Home" in shortcuts(tmp_path)
