"""The solver and the trail finder, on rendered frames."""

import numpy as np
import pytest

from tarvos3d.base.errors import InputError
from tarvos3d.photos.stars.detection import find_stars
from tarvos3d.photos.stars.flatten import flatten
from tarvos3d.photos.stars.sky_map import SkyMap
from tarvos3d.photos.stars.solve import solve_plate
from tarvos3d.photos.trails.lookalikes import Scene
from tarvos3d.photos.trails.trail import find_trails
from tests.photos.render import Shot, apart_deg

A, B = (200.3, 150.6), (700.8, 380.2)


def solved(pixels, focal_length_mm=None):
    return solve_plate(find_stars(pixels, flatten(pixels)), pixels.shape[::-1], focal_length_mm)


def trails_in(shot):
    """Each from left to right."""
    pixels = np.asarray(shot.image())
    flat = flatten(pixels)
    stars = find_stars(pixels, flat)
    scene = Scene(pixels, flat, SkyMap.everywhere(shot.size), stars.points_px[~stars.doubtful][:200])
    trails = [one for one in find_trails(scene) if one.doubt is None]
    return [one if one.ends_px[0, 0] < one.ends_px[1, 0] else one.reversed for one in trails]


def sky(**changes):
    return Shot(**{"size": (900, 600), "field_deg": 35, "ra_deg": 200, "dec_deg": 40} | changes)


@pytest.mark.parametrize(
    ("field_deg", "distortion", "ra_deg", "dec_deg", "stated_mm"),
    [(10, 0, 84, -2, None), (25, 0.02, 10, 88, None), (45, -0.03, 359, -50, 200), (70, -0.07, 190, 20, 26),
     (100, -0.05, 300, 30, None)],
)  # fmt: skip
def test_fields_are_solved_to_a_pixel_among_trees_and_hot_pixels(field_deg, distortion, ra_deg, dec_deg, stated_mm):
    shot = Shot(ra_deg, dec_deg, 130, field_deg, distortion=distortion, exposure_s=20, star_peak=4000 / field_deg)
    shot.tree(1000, 720, 90, level=130).block(0, 700, 500, 800).hot_pixels(100)
    plate = solved(np.asarray(shot.image()), stated_mm).plate
    points = np.array([[600.0, 400], [120, 90], [1080, 100], [150, 620]])
    truth = np.array([shot.direction_of(point, 10) for point in points])
    assert apart_deg(plate.directions(points), truth).max() < shot.pixel_deg


def test_a_mirrored_picture_is_solved():
    shot = sky()
    plate = solved(np.asarray(shot.image())[:, ::-1]).plate
    assert apart_deg(plate.directions(np.array([[800.0, 100]])), shot.direction_of((100, 100), 2.5)) < shot.pixel_deg


def test_random_points_are_not_taken_for_stars():
    shot = sky(star_peak=0)
    shot.spots(shot.random.uniform(0, shot.size, (150, 2)), shot.random.uniform(20, 200, 150))
    with pytest.raises(InputError, match="not recognised"):
        solved(np.asarray(shot.image()))


@pytest.mark.parametrize(
    ("peak", "sag_px", "blur_px", "within_px"),
    [(40, 0, 1.1, 0.6), (40, 14, 0.8, 0.6), (1500, 3, 1.6, 0.7), (9, 6, 1.1, 2), (4, 0, 1.1, 6)],
    ids=["plain", "curved", "saturated", "faint", "as faint as the noise"],
)
def test_both_ends_are_found(peak, sag_px, blur_px, within_px):
    (trail,) = trails_in(sky(blur_px=blur_px).trail(A, B, peak, sag_px).hot_pixels(50))
    for end, truth in zip(trail.ends, (A, B), strict=True):
        assert end.flaw is None
        assert np.hypot(*(end.point_px - truth)) < min(within_px, 3 * end.sigma_px)


@pytest.mark.parametrize(
    ("draw", "flaw"),
    [
        (lambda shot: shot.trail(A, (950, 400)), "leaves the frame"),
        (lambda shot: shot.trail(A, B).block(640, 300, 900, 600), "goes behind something"),
        (lambda shot: shot.trail(A, B).block(640, 300, 900, 600, level=140), "goes behind something"),
        (lambda shot: shot.trail(A, B).tree(*B, 60), "goes behind something"),
        (lambda shot: shot.trail(A, B, brightness=lambda share: np.minimum(4 - 4 * share, 1)), "fades out"),
    ],
    ids=["edge", "dark roof", "lit wall", "tree", "shadow"],
)
def test_an_end_that_the_shutter_did_not_make_is_no_measurement(draw, flaw):
    (trail,) = trails_in(draw(sky()))
    assert [end.flaw for end in trail.ends] == [None, flaw]
    assert trail.ends_px[0] == pytest.approx(A, abs=0.6)


def strobes(shot):
    shot.trail(A, B, 30).spots(np.linspace(A, B, 9)[:-1] + np.array([20, 13]), np.full(8, 120))
    return shot


@pytest.mark.parametrize(
    "draw",
    [
        lambda shot: shot.trail(A, B, 90, brightness=lambda share: share * 30 % 1 < 0.3),
        lambda shot: shot.trail(A, B, 90, brightness=lambda share: share * 6 % 1 < 0.4),
        lambda shot: shot.trail(A, B, 90, brightness=lambda share: share * 70 % 1 < 0.5),
        strobes,
        lambda shot: shot.trail((-5, 200), (905, 260), -30, 25).trail((-5, 212), (905, 272), -30, 25),
        lambda shot: shot.block(100, 410, 600, 600, level=150).block(700, 100, 900, 600),
        lambda shot: shot.tree(450, 400, 130, level=130),
    ],
    ids=["dots", "dashes", "beads", "strobes", "wires", "roofs", "lit tree"],
)
def test_other_things_are_no_trails(draw):
    assert trails_in(draw(sky())) == []


def test_the_milky_way_has_no_trails():
    assert trails_in(Shot(120, -40, field_deg=80, star_peak=120, blur_px=1.5, exposure_s=20)) == []


def test_a_wire_across_a_trail_does_not_end_it():
    (trail,) = trails_in(sky().trail(A, B).block(400, 0, 405, 600))
    assert trail.ends_px == pytest.approx(np.array([A, B]), abs=0.6)
