"""What the window says."""

import os
import re
from datetime import datetime

import pytest

from tarvos3d.cli.commands.view import start_session
from tarvos3d.cli.request import Request
from tarvos3d.view.ui.overlays.readout import readout_lines
from tarvos3d.view.ui.reading_fields import in_window_words
from tarvos3d.view.ui.toolkit.own_file_dialog import shortcuts
from tests.support.terminal import ROOT


def test_no_message_from_below_the_terminal_keeps_a_flag_in_the_window():
    below = [path for path in (ROOT / "tarvos3d").rglob("*.py") if path.parent.name != "cli"]
    pattern = r"""'measure --[^']*'(?: lets the flag win)?|(?<=[ ("])--[a-z][a-z-]+"""
    below = [path for path in below if path.name != "reading_fields.py"]
    flags = {flag for path in below for flag in re.findall(pattern, path.read_text("utf-8"))}
    assert "--exposure" in flags
    flags -= {"--norad-id", "--designator"}  # for writing IOD lines, which only the terminal does
    assert [flag for flag in flags if "--" in in_window_words(flag)] == []


def test_a_flags_value_becomes_the_choice_that_the_field_offers():
    assert (
        in_window_words("Say --date-order dmy or --exposure now.") == "Say “Date order”: Day/month or “Exposure” now."
    )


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
