"""The logbook's file: nothing is lost to another window, to damage or to a failed read."""

import json
import random
import shutil
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest

from tarvos3d import InputError, Match
from tarvos3d.inputs.logbook import store as store_module
from tarvos3d.inputs.logbook.book import Logbook
from tarvos3d.inputs.logbook.entry import PHOTOGRAPHS, Correction, LookedUp
from tarvos3d.inputs.logbook.file import logbook_text, parse_contents, read_contents
from tarvos3d.inputs.logbook.pooling import pooled
from tarvos3d.inputs.logbook.store import Store, logbook_path, read_own_logbook
from tarvos3d.session.scenario import open_scenario
from tests.support.logbooks import ISS, TOPS_S, by_eye, measured, saved
from tests.support.terminal import started

SAMPLES = Path(__file__).parents[2] / "samples"
FIRST, SECOND, THIRD = (by_eye(top_s) for top_s in TOPS_S[:3])
WHOLE = replace(
    measured(TOPS_S[0], points=3),
    kind=PHOTOGRAPHS,
    clock_offset_s=-73.5,
    read_zone="Asia/Tokyo",
    site_is_assumed=True,
    files=("C:\\Bilder\\März\\IMG_1.JPG", "=cmd|'x'.JPG"),
    reading=(("exposure", "8"),),
    corrections=(
        Correction(1, (((1.5, 2.0), "Vega"),), 8.0, FIRST.time, ((1.0, 2.0), (3.0, 4.0)), (5.0, 6.0), "high"),
    ),
    doubts=("A doubt.",),
    looked_up=LookedUp(420.0, 51.6, "north", "classic"),
    asked_until_s=5.0,
)


def opened():
    store = Store()
    store.refresh()
    return store


def add(store, *entries):
    store.save(store.logbook.with_entries(entries))


def keys(logbook):
    return {entry.key for entry in logbook.entries}


def test_every_field_comes_back():
    named = replace(WHOLE, match=Match(ISS, -1.5, 0.02, 0.995, -3.0, 0))
    (entry,) = parse_contents(logbook_text(Logbook((named,))).encode(), "a").logbook.entries
    assert replace(entry, match=None) == WHOLE
    assert (entry.match.probability, entry.match.norad_id, entry.match.orbit.elements) == (0.995, 25544, ISS.elements)


def test_an_empty_logbook_leaves_no_file(home):
    opened().save(Logbook())
    assert list(home.iterdir()) == []


def test_two_windows_keep_each_others_additions_changes_and_removals():
    add(opened(), FIRST, SECOND)
    left, right = opened(), opened()
    left.save(left.logbook.without([FIRST]))
    add(right, THIRD)
    add(left, replace(SECOND, clock_offset_s=5.0))
    right.refresh()
    for logbook in (left.logbook, right.logbook, read_own_logbook()):
        assert logbook.entries == (replace(SECOND, clock_offset_s=5.0), THIRD)


def test_programs_that_save_at_the_same_time_lose_nothing():
    script = """
import sys
from datetime import UTC, datetime
from tarvos3d import Sighting, Site
from tarvos3d.inputs.logbook.entry import Entry
from tarvos3d.inputs.logbook.pooling import pooled
from tarvos3d.inputs.logbook.store import Store
store = Store()
for number in range(40):
    store.save(store.logbook.with_entries([Entry("sighting", Site(1, 2), "UTC", (Sighting(datetime.now(UTC)),))]))
"""
    programs = [started("-c", script) for _ in range(3)]
    assert [program.communicate()[1] for program in programs] == [b""] * 3
    assert len(opened().logbook.entries) == 120


@pytest.mark.parametrize("kept_share", [0.0, 0.1, 0.6, 0.999])
def test_a_logbook_that_is_cut_short_is_kept_aside_and_its_whole_lines_are_read(home, notices, kept_share):
    data = saved(logbook_path(), FIRST, SECOND, THIRD).read_bytes()
    logbook_path().write_bytes(cut := data[: int(kept_share * (len(data) - 1))])
    store = opened()
    assert (home / "logbook.kept-1.json").read_bytes() == cut
    assert keys(store.logbook) == {
        entry.key for entry in (FIRST, SECOND, THIRD) if f"{entry.changed_s}}}".encode() in cut
    }
    assert "damaged" in notices[0] and store.problem is None


def test_an_open_window_puts_back_what_the_damage_took():
    add(store := opened(), FIRST, SECOND)
    logbook_path().write_bytes(b"\0" * 100)
    add(store, THIRD)
    assert read_own_logbook().entries == (FIRST, SECOND, THIRD)


def test_a_file_that_cannot_be_read_is_not_written_over_and_new_entries_outlast_the_program(home, monkeypatch):
    before = saved(logbook_path(), FIRST).read_bytes()

    def held_by_a_scanner(path, read=store_module.read_bytes):
        if path == logbook_path():
            raise InputError(f"{path} cannot be read: it is in use.")
        return read(path)

    with monkeypatch.context() as patch:
        patch.setattr(store_module, "read_bytes", held_by_a_scanner)
        add(store := opened(), SECOND)
        assert "in use" in store.problem and logbook_path().read_bytes() == before
    assert opened().logbook.entries == (FIRST, SECOND)
    assert [path.name for path in home.glob("*.json")] == ["logbook.json"]


def test_a_newer_programs_logbook_stays_as_it_is():
    newer = logbook_text(Logbook((FIRST,))).replace('"format_version": 1', '"format_version": 99')
    logbook_path().write_text(newer)
    add(store := opened(), SECOND)
    assert "newer" in store.problem and logbook_path().read_text() == newer


def test_the_older_lists_of_sightings_move_in_once_and_stay_on_the_disk(home):
    shutil.copy(SAMPLES / "sightings-2.json", home / "sightings.json")
    shutil.copy(SAMPLES / "scenario-3-told.json", home / "sightings.kept-1.json")
    store = opened()
    assert sorted(map(len, store.logbook.satellites.values())) == [1, 2]
    store.save(Logbook())
    assert opened().logbook.entries == () and (home / "sightings.json").exists()


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("s[ci]*.json")), ids=lambda path: path.name)
def test_every_released_scenario_gives_all_its_measurements(sample):
    scenario, logbook = open_scenario(sample), read_contents(sample).logbook
    sources = [source for source in (scenario.source, scenario.sightings) if source and not source.is_example]
    expected = [each.time for source in sources for each in (*source.sightings, *source.observations)]
    assert sorted(each.time for entry in logbook.entries for each in entry.measurements) == sorted(expected)
    assert {entry.looked_up.height_km for entry in logbook.entries} <= {source.height_km for source in sources}


def test_any_damage_to_a_field_costs_at_most_its_entry():
    whole, dice = (
        json.loads(logbook_text(Logbook((replace(WHOLE, match=Match(ISS, 0.0, 0.0, 0.9)), THIRD)))),
        random.Random(1),
    )
    for _ in range(400):
        damaged = json.loads(json.dumps(whole))
        node = damaged["entries"][0]
        while True:
            key = dice.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not isinstance(node[key], dict | list) or dice.random() < 0.3:
                break
            node = node[key]
        node[key] = dice.choice([None, "x", -1, [], {}, 10**400, float("nan"), "0001-01-01T00:00:00+14:00", True])
        logbook = parse_contents(json.dumps(damaged).encode(), "a").logbook
        assert THIRD in logbook.entries
        assert parse_contents(logbook_text(logbook).encode(), "a").damaged_count == 0


def test_another_zone_keeps_the_reading_of_the_clock_unless_the_files_name_their_own():
    table = measured(TOPS_S[0])
    assert table.in_zone("Asia/Tokyo").time == table.time
    read_here = replace(table, read_zone="Europe/Zurich", clock_offset_s=10.0)
    assert read_here.in_zone("Asia/Tokyo").time == table.time + timedelta(hours=-8, seconds=10)


def test_a_friends_folders_are_never_looked_into_and_ones_own_are_kept():
    friends = replace(WHOLE, files=("\\\\server\\share\\IMG_1.JPG", "/home/friend/IMG_2.JPG"))
    assert pooled(Logbook(), Logbook((friends,))).entries[0].files == ("IMG_1.JPG", "IMG_2.JPG")
    handed_back = replace(WHOLE.without_folders(), clock_offset_s=1.0, changed_s=WHOLE.changed_s + 1)
    (merged,) = pooled(Logbook((WHOLE,)), Logbook((handed_back,))).entries
    assert (merged.files, merged.clock_offset_s) == (WHOLE.files, 1.0)
