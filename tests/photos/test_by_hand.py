"""What the window does to a frame, without the window."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from tarvos3d import InputError
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.photographs.measure import (
    measure_frames,
    observations_of,
    with_candidate,
    with_ends,
    with_exposure,
    with_named_stars,
    with_trail_reversed,
)
from tarvos3d.photos.by_hand import with_trail_as_marked, would_be_measured
from tarvos3d.photos.choice import by_itself
from tarvos3d.photos.hanging import hanging_of
from tests.photos.render import START, Shot, apart_deg, vector

# Hipparcos, J2000.
STARS = {
    "Betelgeuse": (88.7929, 7.4071),
    "Rigel": (78.6345, -8.2016),
    "Aldebaran": (68.9802, 16.5093),
    "Saiph": (86.9391, -9.6696),
    "Alhena": (99.4279, 16.3993),
}
FAST, METEOR = np.array([(150.0, 100), (500, 180)]), np.array([(620.0, 250), (700, 330)])


def orion(**changes):
    return Shot(84, 4, 270, 55, (900, 600), -0.03, **changes)


@pytest.fixture(scope="module")
def frame(tmp_path_factory):
    """It states 5 s, in which its trail would be too fast."""
    file = orion(star_peak=80).trail(*FAST).meteor(*METEOR).save(tmp_path_factory.mktemp("orion") / "a.jpg")
    return measure_frames([file], ReadOptions(direction="right"))[0]


def clicks(*names):
    """Each is a few pixels off."""
    shot = orion(star_peak=0)
    return [(shot.pixels_of(vector(*STARS[name]), 2.5) + np.array([3, -2]), name) for name in names]


def unsolved(frame):
    return replace(frame, plate=None, sky=None, candidates=(), trail=None, stars_problem="Not recognised.")


def miss_px(frame, points_px):
    shot = orion(star_peak=0)
    true = np.array([shot.direction_of(point, 2.5) for point in points_px])
    return apart_deg(frame.plate.directions(points_px), true).max() / shot.pixel_deg


def test_a_longer_exposure_makes_a_satellite_of_a_line_that_was_too_fast(frame):
    assert "faster than any satellite" in frame.problem
    longer = with_exposure(frame, 20)
    assert longer.speed_doubt is None and observations_of([longer])[0].sigma_s < 1
    assert longer.ends_px == pytest.approx(FAST, abs=1)
    assert [one.time - START for one in observations_of([longer])] == [timedelta(0), timedelta(seconds=20)]
    assert observations_of([with_exposure(longer, 2)]) == []
    assert frame.trail is None
    with pytest.raises(InputError, match="exposure"):
        with_exposure(frame, 0)


def test_a_lone_line_that_is_too_fast_is_measured_with_a_wide_timing_if_its_direction_is_given(frame):
    lone = replace(frame, candidates=tuple(one for one in frame.candidates if one.look_doubt is None))
    assert by_itself(lone, None).trail is None
    taken = by_itself(lone, "right")
    assert "faster than any satellite" in taken.speed_doubt and taken.trails == ()
    assert [one.sigma_s for one in observations_of([taken])] == pytest.approx([22, 22], abs=2)


def test_without_a_direction_the_user_can_confirm_the_one_marked(frame):
    undirected = by_itself(with_exposure(frame, 20), None)
    assert "which way" in undirected.problem and would_be_measured(undirected)
    assert len(observations_of([with_trail_as_marked(undirected)])) == 2


def test_a_missing_time_can_be_supplied(frame):
    stated = replace(frame.stated, tags=replace(frame.stated.tags, time=None))
    timeless = replace(frame, stated=stated, exposure=None, time_problem="It carries no time.")
    with pytest.raises(InputError, match="no time"):
        with_exposure(timeless, 20)
    assert observations_of([with_exposure(timeless, 20, START)])[0].time == START


def test_a_line_that_was_set_aside_can_be_chosen_drawn_and_reversed(frame):
    place = next(place for place, one in enumerate(frame.candidates) if "meteor" in one.doubt)
    chosen = with_candidate(frame, place)
    assert chosen.chosen == place
    assert chosen.ends_px.mean(axis=0) == pytest.approx(METEOR.mean(axis=0), abs=15)
    drawn = with_ends(frame, METEOR)
    assert (drawn.problem, drawn.chosen) == (None, None)
    assert with_trail_reversed(drawn).ends_px == pytest.approx(METEOR[::-1])
    for refused in (lambda: with_candidate(frame, 9), lambda: with_trail_reversed(frame)):
        with pytest.raises(InputError):
            refused()


def test_three_named_stars_solve_a_frame(frame):
    solved = with_named_stars(unsolved(with_exposure(frame, 20)), clicks("Betelgeuse", "Rigel", "Aldebaran"))
    assert len(solved.stars_px) > 100
    assert miss_px(solved, FAST) < 0.5
    assert len(observations_of([solved])) == 2


def test_where_no_other_star_shows_four_are_needed(tmp_path):
    shot = orion(star_peak=0)
    shot.spots(shot.pixels_of(vector(*np.array(list(STARS.values())).T), 2.5), np.full(len(STARS), 100))
    (sparse,) = measure_frames([shot.save(tmp_path / "a.jpg")], ReadOptions())
    assert "Too few stars" in sparse.problem
    with pytest.raises(InputError, match="one more"):
        with_named_stars(sparse, clicks("Betelgeuse", "Rigel", "Aldebaran"))
    solved = with_named_stars(sparse, clicks(*STARS))
    assert miss_px(solved, FAST) < 3 * solved.plate.sigmas_px(FAST).max() < 15


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["Betelgeuse", "Rigel"], "at least 3"),
        (["Rigel", "Betelgeuse", "Aldebaran"], "do not stand like this"),
        (["Betelgeuse", "Rigel", "Aldebaran", "Sirius", "Alhena"], "Sirius cannot be where it was clicked"),
        (["Beetlegeuse", "Rigel", "Aldebaran"], "Is it Betelgeuse"),
        (["rigel", "Rigel", "Aldebaran"], "named twice"),
    ],
)
def test_names_that_cannot_be_right_are_refused(frame, names, message):
    named = [(point, name) for (point, _), name in zip(clicks(*STARS), names, strict=False)]
    with pytest.raises(InputError, match=message):
        with_named_stars(unsolved(frame), named)


def test_a_picture_hangs_where_it_was_taken(frame):
    hanging, shot = hanging_of(frame, 5), orion(star_peak=0)
    assert hanging.shares[1, 4].tolist() == [1, 0.25]
    assert apart_deg(hanging.directions[1, 4], shot.direction_of((900, 150), 2.5)) < shot.pixel_deg
    assert (hanging.time_s, hanging.is_sky.all()) == (START.timestamp() + 2.5, True)
    assert hanging_of(unsolved(frame)) is None
