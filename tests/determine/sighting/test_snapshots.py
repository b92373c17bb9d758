"""Snapshots in the fit and the identifier. The truth is Skyfield's."""

from dataclasses import replace

import numpy as np
import pytest

from tarvos3d import InputError, Sighting, Site, find_passes, fit_sightings, identify, improve_orbit, measure_photos
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tests.support import truth
from tests.support.snapshots import snapshots, video
from tests.support.terminal import tarvos3d

ISS, SITE = subject_of(EXAMPLE).orbits[0], EXAMPLE.site
TOPS_S = truth.culminations_s(truth.satellite(ISS), SITE, ISS.epoch_s - 600, 2.2, min_alt_deg=25)
FIRST_S, SECOND_S, THIRD_S = (
    min(TOPS_S, key=lambda top_s: abs(top_s - ISS.epoch_s - 84_000 * day)) for day in range(3)
)
AROUND_S = np.array([-90, -35, 20, 70])


def taps(top_s, compass_error_deg=0.0, around_s=AROUND_S, seed=0, **fields):
    random, times_s = np.random.default_rng(seed), top_s + around_s
    fields = {
        "alt_doubt_deg": 1,
        "az_doubt_deg": 4,
        "compass_doubt_deg": 10,
        "from_snapshot": True,
        "site": SITE,
    } | fields
    return [
        Sighting(
            truth.at(time_s),
            alt + random.normal(0, 0.7),
            (az + compass_error_deg + random.normal(0, 2)) % 360,
            **fields,
        )
        for time_s, alt, az in zip(times_s, *truth.alt_az_deg(ISS, SITE, times_s), strict=True)
    ]


def turned(sighting, turn_deg, step_deg):
    return replace(sighting, az_deg=(sighting.az_deg + turn_deg) % 360, compass_turn_deg=step_deg)


def error_and_sigma_s(fit):
    (found,) = find_passes(fit.orbit, SITE, truth.at(THIRD_S - 1800), 1 / 24)
    return abs(found.culmination.time.timestamp() - THIRD_S), found.time_sigma_s


@pytest.mark.parametrize("seed", range(3))
def test_two_evenings_give_the_third_and_each_its_compass_error(seed):
    fit = fit_sightings(taps(FIRST_S, 14, seed=seed) + taps(SECOND_S, -11, seed=seed + 10))
    error_s, sigma_s = error_and_sigma_s(fit)
    assert error_s < 3 * sigma_s < 60 and fit.orbit.height_km == pytest.approx(ISS.height_km, abs=2)
    first_deg, second_deg = fit.compass_errors_deg[0], fit.compass_errors_deg[-1]
    assert fit.compass_errors_deg == pytest.approx((first_deg,) * 4 + (second_deg,) * 4)
    assert first_deg - second_deg == pytest.approx(25, abs=7)


def test_many_snapshots_do_not_average_the_compass_away():
    fit = fit_sightings(taps(FIRST_S, 12, np.linspace(-100, 100, 40)))
    inclination, height = fit.estimates["inclination_deg"], fit.estimates["height_km"]
    assert inclination.sigma > 2 and abs(inclination.value - ISS.inclination_deg) < 3 * inclination.sigma
    assert abs(height.value - ISS.height_km) < 3 * height.sigma < 90


def test_two_phones_have_a_compass_each():
    fit = fit_sightings(taps(FIRST_S, 12, phone="A") + taps(FIRST_S + 1, -12, seed=1, phone="B"))
    assert fit.compass_errors_deg[0] - fit.compass_errors_deg[1] == pytest.approx(24, abs=5)
    assert max(fit.worst_sigmas) < 2.5


@pytest.mark.parametrize("turns_deg", [(0, 180, 0, 0), (180, 0, 0, 180), (90, 270, 0, 90)])
def test_a_turned_heading_is_turned_back(turns_deg):
    plain, step_deg = taps(FIRST_S, 5), 90 if 90 in turns_deg else 180
    seen = [
        turned(tap, turn_deg, step_deg) if turn_deg else tap for tap, turn_deg in zip(plain, turns_deg, strict=True)
    ]
    fit, expected = fit_sightings(seen), fit_sightings(plain)
    assert fit.orbit.inclination_deg == pytest.approx(expected.orbit.inclination_deg, abs=1)
    errors_deg = np.array(fit.compass_errors_deg) - expected.compass_errors_deg - turns_deg
    assert np.cos(np.radians(errors_deg)).min() > 0.999
    assert identify(seen, [ISS])[0].probability > 0.95


def test_altitudes_alone_give_the_period_and_the_name():
    seen = [replace(tap, az_deg=None, compass_doubt_deg=0) for tap in taps(FIRST_S) + taps(SECOND_S, seed=1)]
    fit = fit_sightings(seen)
    assert fit.orbit.height_km == pytest.approx(ISS.height_km, abs=3) and set(fit.compass_errors_deg) == {None}
    assert identify(seen[:4], [ISS])[0].probability > 0.95


def test_a_bare_time_does_no_harm_beside_snapshots():
    filmed = Sighting(truth.at(SECOND_S + 100), site=SITE, time_doubt_s=12, from_snapshot=True)
    seen = [*taps(FIRST_S, 6), *taps(SECOND_S, -4, seed=1), filmed]
    assert error_and_sigma_s(fit_sightings(seen))[0] < 30
    assert identify(seen, [ISS])[0].probability > 0.95


def test_a_snapshot_of_another_light_is_named_in_the_refusal_and_outvoted_in_the_naming():
    seen = taps(FIRST_S, around_s=np.linspace(-90, 70, 5))
    seen[1] = replace(seen[1], alt_deg=seen[1].alt_deg + 25)
    with pytest.raises(InputError, match="fits least"):
        fit_sightings(seen)
    assert identify(seen, [ISS])[0].probability > 0.5


def test_the_identifier_shares_the_clock_and_the_compass():
    (match,) = identify([replace(tap, time=truth.at(tap.time_s - 40)) for tap in taps(FIRST_S, 22)], [ISS])
    assert match.probability > 0.5 and match.clock_offset_s == pytest.approx(40, abs=3) and match.rms_deg < 2.5
    seen = taps(FIRST_S)
    backwards = [replace(tap, time=other.time) for tap, other in zip(seen, seen[::-1], strict=True)]
    assert all(match.probability < 0.01 for match in identify(backwards, [ISS]))


def test_snapshots_improve_published_elements():
    late = [replace(tap, time=truth.at(tap.time_s + 40)) for tap in taps(SECOND_S, 10)]
    early_s = improve_orbit(ISS, late).early_s
    assert early_s.value == pytest.approx(-40, abs=6) and early_s.sigma < 6


def test_a_turn_is_a_half_or_a_quarter():
    with pytest.raises(InputError, match="0, 90 or 180"):
        turned(taps(FIRST_S)[0], 0, 0.001)


def test_from_a_folder_to_the_name_and_the_next_pass(tmp_path):
    folder, elements = tmp_path / "phone", tmp_path / "iss.tle"
    elements.write_text(tle_text(ISS))
    snapshots(ISS, SITE, FIRST_S + AROUND_S, folder)
    assert tarvos3d("identify", folder, "--elements", elements).out.startswith("That was the ISS")
    snapshots(ISS, SITE, SECOND_S + AROUND_S, folder, compass_error_deg=-6, seed=1)
    assert all(observation.sighting.has_place for observation in measure_photos(folder))
    assert "Compass off by" in tarvos3d("fit", folder).out
    start = truth.at(THIRD_S - 1800).isoformat()
    found = tarvos3d("passes", "--observations", folder, "--start", start, "--days", 0.04, "--format", "json").json
    assert found["passes"][0]["culmination"]["time"][:16] == truth.at(THIRD_S).isoformat()[:16]
    assert len(found["sightings"]["compass_errors_deg"]) == 8


def test_a_video_is_enough_to_name_the_iss(tmp_path):
    (tmp_path / "iss.tle").write_text(tle_text(ISS))
    file = video(tmp_path / "a.mov", round(FIRST_S) - 40, 30, Site(47.4112, 9.5424))
    assert "the ISS" in tarvos3d("identify", file, "--elements", tmp_path / "iss.tle").out.splitlines()[0]
    unplaced = tarvos3d("identify", video(file, FIRST_S, 30), "--elements", tmp_path / "iss.tle")
    assert unplaced.code == 2 and "a.mov does not say where it was taken. Give --site" in unplaced.err
