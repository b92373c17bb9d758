"""Clocks, shutters and dim trails as real cameras have them: the right times, or a notice that names the cause."""

from dataclasses import replace
from datetime import UTC, timedelta
from functools import partial

import numpy as np
import pytest

from tarvos3d import fit_orbit
from tarvos3d.base.errors import collected_notices
from tarvos3d.base.progress import no_progress
from tarvos3d.determine.identify.match import Match
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.logbook.book import Logbook
from tarvos3d.inputs.logbook.clocks import clock_to_offer
from tarvos3d.inputs.logbook.store import Store
from tarvos3d.inputs.photographs.measure import measure_frames, observations_of
from tarvos3d.inputs.photographs.naming import catch_of, why_unnamed
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.session.logbook.frames import frames_as_read, new_entry
from tests.inputs.photographs.test_catch import ISS, OTHERS, top_s  # noqa: F401 (a fixture)
from tests.photos.passes import Camera
from tests.photos.render import Shot
from tests.support.satellites import ALPS, START_S, made_up
from tests.support.terminal import tarvos3d

NAMED = {"Make": "Acme", "Model": "Nox", "BodySerialNumber": "42"}


@pytest.fixture
def first_s(top_s):  # noqa: F811
    return round(top_s) - 45.3


def measured(folder, orbits=(), **options):
    with collected_notices() as notices:
        return measure_frames([folder], ReadOptions(ALPS, **options), orbits=orbits), " ".join(notices)


def starts_of(frames):
    return [frame.exposure.start.timestamp() for frame in frames]


@pytest.mark.parametrize(("share", "mark"), [(0, "start"), (0.5, "middle"), (1, "end")])
def test_exposures_of_different_lengths_show_the_mark_and_their_true_lengths(tmp_path, first_s, share, mark):
    starts_s, _ = Camera(share, is_rounded=True).series(ISS, ALPS, first_s, (6, 13, 8, 6, 13), tmp_path)
    frames, notices = measured(tmp_path)
    assert starts_of(frames) == pytest.approx(starts_s, abs=0.03)
    assert [frame.exposure.length_s for frame in frames] == [6.35, 12.7, 8, 6.35, 12.7]
    assert (f"`time_mark={mark}`" in notices) == (mark != "start") and "6 s last 6.35 s" in notices
    assert "is taken as the start" not in notices
    height = fit_orbit(observations_of(frames)).estimates["height_km"]
    assert abs(height.value - ISS.height_km) < 3 * height.sigma < 60


def test_exposures_that_would_overlap_are_not_stamped_at_their_start(tmp_path, first_s):
    starts_s, _ = Camera(1, field_deg=50).series(ISS, ALPS, first_s, (16, 4, 16, 4), tmp_path, pause_s=1.1)
    assert starts_of(measured(tmp_path)[0]) == pytest.approx(starts_s, abs=0.02)


def test_a_mark_that_the_user_gives_is_kept_and_doubted(tmp_path, first_s):
    starts_s, _ = Camera(1).series(ISS, ALPS, first_s, (4, 8, 4, 8), tmp_path)
    frames, notices = measured(tmp_path, time_mark="start")
    assert starts_of(frames) == pytest.approx(starts_s + np.array([4, 8, 4, 8]), abs=0.02)
    assert "`time_mark=end` fits better" in notices


def test_equal_exposures_need_the_catalogue_and_the_entry_keeps_what_that_shows(tmp_path, first_s):
    starts_s, _ = Camera(1).series(ISS, ALPS, first_s, (8, 8, 8), tmp_path, **NAMED)
    assert "is taken as the start of each exposure" in measured(tmp_path)[1]
    entry, frames = new_entry([tmp_path], {}, ALPS, UTC, [ISS, *OTHERS], no_progress)
    assert starts_of(frames) == pytest.approx(starts_s, abs=0.02)
    assert "notes the end of each exposure, or its clock is 8 s fast" in " ".join(entry.doubts)
    assert starts_of(frames_as_read(entry, [], no_progress)) == starts_of(frames)
    assert entry.camera == "Acme Nox 42"


def test_a_dial_that_is_exact_stays_and_one_that_is_open_widens_the_end(tmp_path, first_s):
    Camera(field_deg=50).series(ISS, ALPS, first_s, (15, 15, 15, 15), tmp_path)
    frames, notices = measured(tmp_path)
    assert {(frame.exposure.length_s, frame.exposure.length_sigma_s) for frame in frames} == {(15, 0)}
    assert "16 s" not in notices
    frames, notices = measured(
        tmp_path / "IMG_0.JPG", direction="left" if frames[0].trail.course_px[0] < 0 else "right"
    )
    assert [each.sigma_s for each in observations_of(frames)] == [0.03, 1]
    assert "`exposure_s=16` with `override`" in notices


def test_a_lone_frame_at_30_s_with_a_fast_clock_is_named(tmp_path, first_s):
    ends_px = Camera(0, 73, is_rounded=True, field_deg=60).take(ISS, ALPS, first_s, 30, tmp_path / "a.jpg")
    (frame,), _ = measured(tmp_path, [ISS, *OTHERS])
    assert (frame.problem, frame.trail.name, frame.exposure.length_s) == (None, "ISS", 32)
    assert frame.ends_px == pytest.approx(ends_px, abs=2)
    assert catch_of([frame], [ISS]).clock_offset_s == pytest.approx(-73, abs=0.3)


def test_a_satellite_that_only_may_be_it_is_mentioned(tmp_path, first_s):
    Camera(0, 73).take(ISS, ALPS, first_s, 8, tmp_path / "a.jpg")
    follower = made_up(node=20, anomaly=9.5, name="FOLLOWER R/B", norad_id=59001)
    (frame,), _ = measured(tmp_path, [ISS, follower])
    assert "It may be the ISS" in frame.problem and "`clock_offset_s=-73`" in frame.problem


def test_the_clock_that_one_satellite_shows_names_another(tmp_path, first_s):
    first, second = (made_up(node=20, anomaly=10 - lag, name=f"SAT {lag}", norad_id=lag) for lag in (30, 34))
    lag_s = 30 / 360 * 86_400 / 15.5
    Camera(0, 40).series(ISS, ALPS, first_s, (8, 8), tmp_path)
    Camera(0, 40).take(first, ALPS, first_s + lag_s, 8, tmp_path / "IMG_9.JPG")
    pair = made_up(node=20, anomaly=10 - 29, name="SAT 29", norad_id=29)
    catalogue = [ISS, first, second, pair]
    assert measured(tmp_path / "IMG_9.JPG", catalogue)[0][0].trail.name is None
    assert measured(tmp_path, catalogue)[0][-1].trail.guess.name.lower().endswith("sat 30")


def test_the_series_takes_back_a_flare_and_finds_a_trail_too_faint_to_be_found_alone(tmp_path, first_s):
    draws = {1: partial(Shot.flare, ends=0.35), 3: partial(Shot.trail, peak=1.7)}
    _, ends_px = Camera().series(ISS, ALPS, first_s, (8,) * 5, tmp_path, draws=draws)
    assert not any(measured(tmp_path / f"IMG_{number}.JPG")[0][0].trails for number in draws)
    frames, notices = measured(tmp_path)
    assert [frame.problem for frame in frames] == [None] * 5 and "IMG_1.JPG" in notices
    for frame, true_px in zip(frames, ends_px, strict=True):
        for end, point_px in zip(frame.trail.ends, true_px, strict=True):
            assert end.flaw or np.hypot(*(end.point_px - point_px)) < 4 * end.sigma_px
    assert not any(end.flaw for end in frames[1].trail.ends)


def test_nothing_is_found_where_the_satellite_did_not_show(tmp_path, first_s):
    draws = {1: lambda shot, *ends: shot.milky_way(5000), 2: lambda shot, *ends: shot.meteor(*np.add(ends, 40))}
    Camera().series(ISS, ALPS, first_s, (8,) * 4, tmp_path, draws=draws)
    frames, _ = measured(tmp_path, [ISS])
    assert [bool(observations_of([frame])) for frame in frames] == [True, False, False, True]


def test_why_nothing_is_named(tmp_path, first_s):
    Camera().series(ISS, ALPS, first_s, (8, 8), tmp_path)
    frames, _ = measured(tmp_path)
    old = Sgp4Orbit(replace(ISS.elements, epoch_s=START_S - 30 * 86_400))
    assert "no catalogue" in why_unnamed(frames, [], UTC)
    assert "days earlier" in why_unnamed(frames, [old], UTC)
    assert "no satellite in the catalogue" in why_unnamed(frames, OTHERS, UTC)
    assert "Give `site`" in why_unnamed([replace(frame, site=None) for frame in frames], OTHERS, UTC)


def test_a_cameras_clock_is_remembered(tmp_path, first_s):
    Camera().series(ISS, ALPS, first_s, (8, 8), tmp_path, **NAMED)
    entry, _ = new_entry([tmp_path], {}, ALPS, UTC, [], no_progress)

    def days_ago(days, **changes):
        moved = tuple(replace(each, time=each.time - timedelta(days=days)) for each in entry.observations)
        return replace(entry, observations=moved, key=str(days), **changes)

    corrected, revealed = days_ago(9, clock_offset_s=-70), days_ago(5, match=Match(ISS, 3600 - 73, 0.01, 0.999))
    others = [days_ago(3), days_ago(2, camera="Acme Nox 43", clock_offset_s=9), days_ago(-1, clock_offset_s=9)]
    assert clock_to_offer([corrected, *others], entry).offset_s == -70
    assert clock_to_offer([corrected, revealed, *others], entry).offset_s == -73
    assert clock_to_offer([corrected, days_ago(1, match=Match(ISS, 0.4, 0.01, 0.999))], entry) is None
    assert clock_to_offer([corrected], replace(entry, clock_offset_s=-70)) is None
    Store().save(Logbook((corrected,)))
    said = " ".join(tarvos3d("measure", tmp_path, "--site", "47.4,9.5,1100").err.split())
    assert "clock was 70 s fast" in said and "--clock-offset -70" in said and "Nothing is named" in said
