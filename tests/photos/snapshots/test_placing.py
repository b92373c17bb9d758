"""Where a snapshot puts its dot, and which light it takes for the satellite."""

from datetime import UTC, datetime

import numpy as np
import pytest
from PIL import Image
from skyfield.api import Star

from tarvos3d import InputError, Site, measure_photos
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.photographs.measure import measure_frames, with_exposure, with_point
from tarvos3d.photos.hanging import hanging_of, print_of
from tarvos3d.photos.snapshots.attitude import declination_deg
from tests.photos.render import START, Shot, apart_deg, vector
from tests.support import truth
from tests.support.satellites import ALPS
from tests.support.snapshots import Phone, apple_note, east_north_up, snapshot
from tests.support.terminal import tarvos3d

DUSK_S = datetime(2024, 3, 14, 18, 15, tzinfo=UTC).timestamp()  # the Moon and Jupiter are in the west
LAMP = 4000, 5  # its peak and width


def body(name, time_s=DUSK_S):
    target = truth.planets()[name] if isinstance(name, str) else name
    alt, az, _ = (
        (truth.planets()["earth"] + truth.place(ALPS)).at(truth.moment(time_s)).observe(target).apparent().altaz()
    )
    return alt.degrees, az.degrees


def measured(*files, **options):
    return measure_frames(files, ReadOptions(**options))


@pytest.fixture
def shoot(tmp_path):
    def frame(aim, *arguments, site=ALPS, **keywords):
        return measured(snapshot(tmp_path / "a.jpg", DUSK_S, site, aim, *arguments, **keywords))[0]

    return frame


def miss_deg(sighting, place, az_deg=None):
    return apart_deg(east_north_up(sighting.alt_deg, az_deg or sighting.az_deg), east_north_up(*place))


@pytest.mark.parametrize("is_baked", [False, True])
@pytest.mark.parametrize("orientation", [6, 1, 3, 8])
@pytest.mark.parametrize("tilt_deg", [20, 42, 44, 62])
def test_the_dot_is_placed_however_the_phone_is_held(shoot, tilt_deg, orientation, is_baked):
    place = tilt_deg + 7, 11
    frame = shoot(Phone(tilt_deg, 2, 3, orientation), [place], is_baked=is_baked)
    seen = frame.sighting
    assert (frame.problem, frame.snapshot.placed_by) == (None, "tilt and compass")
    assert (seen.time_s, seen.site.lat_deg) == pytest.approx((DUSK_S, ALPS.lat_deg), abs=0.1)
    assert seen.alt_deg == pytest.approx(place[0], abs=0.1)
    is_tried = tilt_deg == 20 or orientation == 6
    assert min(miss_deg(seen, place, az) for az in (seen.az_deg, *seen.rival_azs_deg)) < (0.1 if is_tried else 2)
    assert bool(seen.rival_azs_deg) == (not is_tried or tilt_deg in (42, 44))


def test_a_phone_tilted_past_the_zenith(shoot):
    assert miss_deg(shoot((96, 40), [(80, 210)]).sighting, (80, 210)) < 0.1


def test_zoom_counts_once(shoot):
    phone, place = Phone(30, 10, focal_length_mm=78), (35, 14)
    assert miss_deg(shoot(phone, [place], DigitalZoomRatio=3.0).sighting, place) < 0.1
    android = shoot(phone, [place], make="Google", tilt=False, DigitalZoomRatio=3.0, FocalLengthIn35mmFilm=26)
    assert android.sighting.alt_deg is None and android.sighting.az_deg == pytest.approx(14, abs=5)


def test_a_shake_and_a_crop_widen_the_altitude(shoot, tmp_path):
    phone = Phone(30, 10)
    steady, shaken = (shoot(phone, [(31, 10)], MakerNote=apple_note(phone.gravity * g)).sighting for g in (1, 1.1))
    assert (steady.alt_sigma_deg, shaken.alt_sigma_deg) == pytest.approx((1, 5.8), abs=0.1)
    with Image.open(snapshot(tmp_path / "a.jpg", DUSK_S, ALPS, phone, [(31, 10)])) as image:
        image.crop((0, 0, 850, 756)).save(tmp_path / "cut.jpg", exif=image.getexif())
    cut = measured(tmp_path / "cut.jpg")[0].sighting
    assert 2 < abs(cut.alt_deg - 31) < cut.alt_sigma_deg


def test_a_magnetic_heading_is_corrected_or_widened(shoot):
    seattle = Site(47.62, -122.35)  # where a compass points 15° east of north
    assert declination_deg(seattle, truth.at(DUSK_S)) == pytest.approx(15.1, abs=0.3)
    assert abs(declination_deg(seattle, datetime(2041, 1, 1, tzinfo=UTC)) - 15) < 1
    looks = {"lights": [(31, 12)], "compass_error_deg": -15.1, "north": "M"}
    known, unknown = (shoot((30, 10), site=site, **looks).sighting for site in (seattle, None))
    assert known.az_deg == pytest.approx(12, abs=0.4)
    assert unknown.az_sigma_deg > 15 > known.az_sigma_deg


def test_without_a_compass_the_altitude_is_still_measured(shoot):
    frame = shoot((30, 10), [(36, 12)], site=None, compass_error_deg=None)
    assert (frame.sighting.az_deg, frame.sighting.is_measured_snapshot, hanging_of(frame)) == (None, True, None)
    assert frame.sighting.alt_deg == pytest.approx(36, abs=0.1)


def test_with_nothing_but_its_time_it_asks_where(shoot):
    frame = shoot((30, 10), [(36, 12)], compass_error_deg=None, tilt=False, make="samsung", ExposureTime=None)
    assert not frame.sighting.has_place and "Where in the sky" in frame.problem


@pytest.mark.parametrize(("tilt_deg", "error_deg"), [(0, 14), (0, None), (12, 180)])
def test_the_moon_puts_the_compass_right(shoot, tilt_deg, error_deg):
    moon = body("moon")
    aim, place = (moon[0] - 9 + tilt_deg, moon[1] + 6), (moon[0] + 4, moon[1] + 14)
    assert error_deg != 180 or 37 < aim[0] < 49
    frame = shoot(aim, [(*moon, 4000, 2.2), place], compass_error_deg=error_deg)
    assert (frame.snapshot.placed_by, frame.sighting.compass_doubt_deg, frame.problem) == ("the Moon", 0, None)
    assert miss_deg(frame.sighting, place) < 0.2 and frame.sighting.alt_sigma_deg < 1


def test_the_moon_and_a_planet_place_a_picture_with_no_sensors_at_all(shoot):
    moon, jupiter = body("moon"), body("jupiter barycenter")
    place = moon[0] + 5, moon[1] + 15
    looks = {"compass_error_deg": None, "tilt": False, "make": "samsung"}
    frame = shoot(Phone(*moon, roll_deg=6), [(*moon, 4000, 2.2), (*jupiter, 220, 1.8), place], **looks)
    assert miss_deg(frame.sighting, place) < 0.2
    assert "is where Jupiter stands" in [dot.doubt for dot in frame.snapshot.dots]
    # By itself, a large light may as well be a lamp.
    assert shoot(moon, [(*moon, 4000, 2.2), place], **looks).snapshot.placed_by == "time"


def test_a_brighter_planet_is_not_taken_and_places_the_picture(shoot):
    jupiter = body("jupiter barycenter")
    place = jupiter[0] - 8, jupiter[1] + 12
    frame = shoot((jupiter[0] - 3, jupiter[1]), [(*jupiter, 220, 1.9), (*place, 90)], compass_error_deg=-9)
    assert frame.snapshot.placed_by == "Jupiter" and miss_deg(frame.sighting, place) < 0.2


def test_a_planet_alone_is_no_satellite_unless_the_user_says_so(shoot):
    jupiter = body("jupiter barycenter")
    frame = shoot((jupiter[0] - 3, jupiter[1]), [jupiter], compass_error_deg=4)
    assert frame.snapshot.chosen is None and "Jupiter" in frame.problem
    clicked = with_point(frame, *frame.snapshot.dots[0].point_px)
    assert (clicked.problem, clicked.snapshot.placed_by) == (None, "tilt and compass")


def test_a_lamp_its_reflection_a_window_and_hot_pixels_are_passed_over(shoot):
    lamp, ghost = (150, 700), (756 - 150, 1008 - 700)
    spots = [(*lamp, *LAMP), (*ghost, 200, 2), (400.5, 480.5, 220, 0.1), (300.5, 600.5, 220, 0.1)]
    frame = shoot((22, 10), [(29, 13, 120), (1, 8, 220, 2)], spots)
    assert frame.problem is None and miss_deg(frame.sighting, (29, 13)) < 0.1


def test_two_lights_alike_are_left_to_the_user(shoot):
    frame = shoot((30, 10), [(34, 14), (27, 4)])
    assert frame.snapshot.chosen is None and "Several lights" in frame.problem
    assert miss_deg(frame.sighting, (30, 10)) < 0.1 and frame.sighting.alt_sigma_deg > 12
    x, y = Phone(30, 10).pixel_of(27, 4)
    assert miss_deg(with_point(frame, x + 4, y - 4).sighting, (27, 4)) < 0.05
    assert miss_deg(with_point(frame, *Phone(30, 10).pixel_of(45, 0)).sighting, (45, 0)) < 0.05
    later = with_exposure(with_point(frame, x, y), 0.05, truth.at(DUSK_S + 60)).sighting
    assert miss_deg(later, (27, 4)) < 0.05 and later.time_s == pytest.approx(DUSK_S + 60, abs=0.1)
    for point, words in (((757, 5), "outside"), ((np.nan, 5), "outside"), ((378, 1005), "below the horizon")):
        with pytest.raises(InputError, match=words):
            with_point(frame, *point)


PATH = [(24, 350), (28, 4), (30, 20)]


@pytest.mark.parametrize("rival", ["standing", "flawed", "passing"])
def test_the_other_snapshots_tell_which_light_it_is(tmp_path, rival):
    files = []
    for number, place in enumerate(PATH):
        lights = {"standing": [(34, 6)], "passing": [(20, 6)] * (number == 1)}.get(rival, [])
        spots = [(300, 420)] * (rival == "flawed")
        aim = place[0] - number, place[1] + 3
        files.append(snapshot(tmp_path / f"{number}.jpg", DUSK_S + 45 * number, ALPS, aim, [place, *lights], spots))
    assert measured(files[1])[0].snapshot.chosen is None
    assert [miss_deg(frame.sighting, place) < 0.1 for frame, place in zip(measured(*files), PATH, strict=True)] == [
        True
    ] * 3


def test_a_dot_that_is_followed_exactly_is_no_flaw(tmp_path):
    files = [snapshot(tmp_path / f"{n}.jpg", DUSK_S + 45 * n, ALPS, place, [place]) for n, place in enumerate(PATH)]
    assert [frame.problem for frame in measured(*files)] == [None] * 3


def test_a_dot_among_stars_is_measured_against_them(tmp_path):
    shot, point_px = Shot(exposure_s=0.5), np.array([655.0, 342.0])
    shot.spots(point_px[None], [900])
    file = shot.save(tmp_path / "a.jpg")
    (found,) = measure_photos(file, ALPS)
    assert apart_deg(vector(found.ra_deg, found.dec_deg), shot.direction_of(point_px, 0.25)) < 0.02
    assert found.sighting.alt_sigma_deg < 0.2 and abs((found.time - START).total_seconds() - 0.25) < 0.01
    assert measured(file)[0].sighting is None and "Give `site`" in measured(file)[0].problem
    (empty,) = measured(Shot(exposure_s=0.5).save(tmp_path / "b.jpg"), site=ALPS)
    assert empty.snapshot is None and "No satellite" in empty.problem


def test_a_streak_without_stars_counts_at_its_middle(shoot):
    streak = [(380 + step / 2, 450 + step / 4, 20) for step in range(-50, 51)]
    frame = shoot((30, 10), spots=streak, ExposureTime=3.0)
    assert frame.snapshot.chosen.point_px == pytest.approx((380, 450), abs=2)
    assert frame.sighting.time_s == pytest.approx(DUSK_S + 1.5)


def test_a_snapshot_hangs_where_it_pointed(shoot):
    alt_deg, az_deg = body(Star(ra_hours=10, dec_degrees=60))
    frame = shoot((alt_deg, az_deg), [(alt_deg, az_deg)], compass_error_deg=7)
    middles = [hanging_of(frame, compass_error_deg=error_deg).directions[8, 8] for error_deg in (0, 7)]
    assert apart_deg(middles[1], vector(150, 60)) < 0.05 and apart_deg(middles[0], vector(150, 60)) > 3
    assert print_of(frame, 128).shape == (128, 128)
    low = hanging_of(shoot((15, 10))).is_sky
    assert low[0].all() and not low[-1].any()


def test_the_terminal_takes_a_point_and_draws_the_dots(tmp_path):
    file = snapshot(tmp_path / "a.jpg", DUSK_S, ALPS, (30, 10), [(34, 14), (27, 4)])
    assert "measure --point" in tarvos3d("measure", file, "--annotate", tmp_path / "out").err
    assert (tmp_path / "out/a-measured.jpg").exists()
    point = "{:.0f},{:.0f}".format(*Phone(30, 10).pixel_of(34, 14))
    result = tarvos3d("measure", file, "--point", point, "--format", "json")
    (seen,) = result.json["sightings"]
    assert (seen["alt_deg"], seen["az_deg"]) == pytest.approx((34, 14), abs=0.1) and result.err == ""
    assert (seen["file"], round(seen["alt_sigma_deg"]), round(seen["az_sigma_deg"])) == (str(file), 1, 11)
    for words in (["--point", "12"], ["--point", "inf,3"], ["--point", point, "--trail", 1], ["--format", "csv"]):
        assert tarvos3d("measure", file, *words).code == 2
