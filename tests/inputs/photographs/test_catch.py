"""A catalogue names the trails, and the words that sum a series up. The truth is Skyfield's."""

import re
from dataclasses import replace
from datetime import UTC, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.photographs.measure import measure_frames, with_exposure, with_trail_reversed
from tarvos3d.inputs.photographs.naming import catch_of, with_names
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.horizon import Horizon
from tarvos3d.wording.catch import catch_sentences, catch_words
from tests.support import truth
from tests.support.photographs import photograph
from tests.support.satellites import ALPS, START_S, made_up
from tests.support.terminal import tarvos3d
from tests.support.tracks import tops_s

ISS = made_up(node=20, name="ISS (ZARYA)", norad_id=25544)
DOCKED = made_up(node=20, anomaly=10.001, name="CREW DRAGON", norad_id=59000)
OTHERS = [made_up(15.1, node=node, anomaly=7 * node, name="OTHER", norad_id=100 + node) for node in range(0, 360, 3)]
ZURICH = ZoneInfo("Europe/Zurich")


def is_visible(time_s):
    is_lit = truth.satellite(ISS).at(truth.moment(time_s)).is_sunlit(truth.planets())
    return is_lit and truth.sun_alt_deg(ALPS, time_s) < -6


@pytest.fixture(scope="module")
def top_s():
    return next(top_s for top_s in tops_s(ISS, ALPS, 3) if is_visible(top_s - 60) and is_visible(top_s + 60))


@pytest.fixture(scope="module")
def frames(tmp_path_factory, top_s):
    folder = tmp_path_factory.mktemp("pass")
    photograph(ISS, ALPS, top_s, folder)
    return measure_frames([folder], ReadOptions(ALPS), orbits=[DOCKED, ISS, *OTHERS])


def late(frames, seconds):
    return [with_exposure(one, 8, one.exposure.start + timedelta(seconds=seconds)) for one in frames]


def test_the_words_give_name_height_clock_and_return(frames, top_s):
    catch = catch_of(late(frames, 12), [DOCKED, ISS, *OTHERS], now=truth.at(top_s + 600))
    pattern = r"You caught the ISS\. You measured (\d+) ± (\d+) km; it is at (\d+)\. Your clock is 12 s fast\. "
    found = re.fullmatch(pattern + r"It is back (today|tomorrow) at (\d\d:\d\d), .+\.", catch_words(catch, ZURICH))
    assert abs(int(found[1]) - int(found[3])) < 3 * int(found[2])
    assert int(found[3]) == round(ISS.height_km)
    back = catch.next_pass.first.time
    assert found[5] == f"{back + timedelta(hours=1, seconds=0.5):%H:%M}"
    assert back.timestamp() > top_s + 3600 and is_visible(back.timestamp() + 2)
    assert truth.alt_az_deg(ISS, ALPS, back.timestamp())[0] > 9.9


def test_a_pass_behind_the_horizon_is_no_return(frames, top_s):
    horizons = {ALPS: Horizon([(0, 35)])}
    catch = catch_of(frames, [ISS], now=truth.at(top_s + 600), horizon_at=horizons.get)
    assert truth.alt_az_deg(ISS, ALPS, catch.next_pass.first.time.timestamp())[0] > 34.9


def test_a_wrong_zone_is_told_and_old_elements_promise_no_return(frames, top_s):
    words = catch_words(catch_of(late(frames, 7200), [ISS], now=truth.at(top_s) + timedelta(days=60)), UTC)
    assert "time zone is 2 h off" in words
    assert "measured" not in words and "back" not in words and "again" not in words


def test_a_single_trail_gets_its_name_and_direction_but_no_height(frames, top_s):
    (alone,) = measure_frames([frames[1].path], ReadOptions(ALPS), orbits=[DOCKED, ISS, *OTHERS])
    assert (alone.problem, alone.trail.name) == (None, "ISS")
    assert alone.ends_px[0] == pytest.approx((450, 300), abs=1)  # each frame is aimed at its trail's start
    sentences = catch_sentences(catch_of([alone], [ISS], now=truth.at(top_s)), UTC)
    assert sentences[:2] == ["You caught the ISS.", f"It is {ISS.height_km:.0f} km up."]
    backwards = with_trail_reversed(alone)
    assert (backwards.trail.name, catch_of([backwards], [ISS])) == (None, None)
    assert with_trail_reversed(backwards).trail.name == "ISS"


@pytest.mark.parametrize("cut", [0, 1])
def test_a_trail_with_one_end_is_named(frames, cut):
    ends = list(frames[1].trail.ends)
    ends[cut] = replace(ends[cut], point_px=np.mean(frames[1].ends_px, axis=0), flaw="leaves the frame")
    nameless = replace(frames[1].trail, ends=tuple(ends)).reversed
    (named,) = with_names([replace(frames[1], candidates=(nameless,))], [ISS, *OTHERS])[0].candidates
    assert (named.name, named.ends[cut].flaw) == ("ISS", "leaves the frame")


def test_no_name_is_given_without_good_cause(frames):
    assert catch_of(frames, OTHERS) is None
    old = Sgp4Orbit(replace(ISS.elements, epoch_s=START_S - 30 * 86_400))
    assert catch_of(frames, [old]) is None
    follower = made_up(node=20, anomaly=9.5, name="FOLLOWER R/B", norad_id=59001)  # 8 s behind
    assert catch_of(late(frames[1:2], 4), [ISS, follower]) is None
    assert catch_words(catch_of(frames[1:2], [ISS, follower]), UTC).startswith(
        "You may have caught the ISS. More frames"
    )


def test_the_table_ends_on_the_words(frames, tmp_path):
    (tmp_path / "iss.tle").write_text(tle_text(ISS))
    result = tarvos3d("measure", frames[1].path, "--site", "47.4,9.5,1100", "--elements", tmp_path / "iss.tle")
    assert result.out.splitlines()[-1].startswith("You caught the ISS.")
