"""Passes as columns, and the JSON that is written from them."""

import json
from datetime import UTC, datetime

import pytest

from tarvos3d import Horizon, Pass, Point, find_passes
from tarvos3d.formats.results.pass_json import passes_json, point_fields
from tarvos3d.passes.search.finding import PassSearch, find_table
from tarvos3d.passes.search.table import PassTable
from tests.orbits.test_against_sgp4 import crowd
from tests.support.satellites import ALPS, START, START_S

HILLS = Horizon([(0, 5), (100, 40), (120, 0), (200, 30), (210, -5)])


@pytest.fixture(scope="module")
def table():
    return find_table(crowd(400), PassSearch(ALPS, START_S, 2, -5, horizon=HILLS), std_mag=3)


def written(passes):
    return json.loads("".join(passes_json(passes, ALPS)))["passes"]


def test_a_table_holds_each_satellites_own_passes_in_order(table):
    alone = [one for orbit in crowd(400) for one in find_passes(orbit, ALPS, START, 2, -5, std_mag=3, horizon=HILLS)]
    assert len(list(table.pieces())) > 1
    assert list(table) == sorted(alone, key=lambda one: one.culmination.time)
    assert PassTable.of(alone).records() == alone


def test_the_json_says_what_the_records_do(table):
    assert any(len(one.visible_spans) > 1 for one in table) and any(one.behind_horizon for one in table)
    for one, fields in zip(table, written(table), strict=True):
        for name in ("rise", "culmination", "set", "visible_from", "visible_until", "visible_peak"):
            assert fields.pop(name) == point_fields(getattr(one, name))
        assert [tuple(span.values()) for span in fields.pop("visible_spans")] == [
            (point_fields(span.first), point_fields(span.last), span.begins.value, span.ends.value)
            for span in one.visible_spans
        ]
        assert fields.pop("magnitude") == pytest.approx(one.magnitude, abs=0.005)
        assert fields.pop("time_sigma_s") == pytest.approx(one.time_sigma_s, abs=0.0005)
        assert fields == {name: getattr(one, name) for name in fields}


def test_the_text_does_not_depend_on_how_it_is_shared_out(table, monkeypatch):
    whole = "".join(passes_json(table, ALPS))
    monkeypatch.setattr("tarvos3d.formats.results.pass_json._PIECE", 97)
    monkeypatch.setattr("tarvos3d.kernels.threads.thread_count", lambda: 3)
    assert "".join(passes_json(table, ALPS)) == whole


@pytest.mark.parametrize(
    ("time", "angles_deg", "expected"),
    [
        (datetime(1969, 12, 31, 23, 59, 59, 999_600, UTC), (-1e-5, 359.99999), "1970-01-01T00:00:00.000Z 0.0 0.0 N"),
        (datetime(5, 1, 2, 3, 4, 5, 6000, UTC), (-0.05, 180.001), "0005-01-02T03:04:05.006Z -0.05 180.001 S"),
    ],
)
def test_points_are_rounded_with_their_carry(time, angles_deg, expected):
    (fields,) = written([Pass('A "B" é', None, None, Point(time, *angles_deg), None)])
    assert " ".join(map(str, fields["culmination"].values())) == expected
    assert (fields["satellite"], fields["norad_id"], fields["rise"]) == ('A "B" é', None, None)


def test_no_passes_make_an_empty_list():
    assert written([]) == find_passes([], ALPS, START) == []
