"""scripts/accuracy.py, with very few cases."""

import numpy as np
import pytest

from scripts import accuracy
from scripts.simulations import catalogue, sky, snapshots, watchers
from tarvos3d.formats.elements.tle import tle_text
from tests.support.satellites import START_S, STATION, made_up

FLEET = [made_up(14.9, 0.001, 70, node, name=f"GAOFEN-{node}", norad_id=71_000 + node) for node in range(0, 360, 10)]
POINTS_DEG = {name: 45 * place for place, name in enumerate(watchers.POINTS_IN_WORDS)}
QUANTILES = 0.5, 0.68, 0.9


@pytest.fixture
def printed(tmp_path, capsys):
    path = tmp_path / "few.tle"
    path.write_text("".join(map(tle_text, [STATION, *FLEET])))

    def run(table, seed):
        accuracy.main([table, "--seed", str(seed), "--cases", "2", "--catalogue", str(path)])
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("table", ["naming", "measured", "trails"])
def test_the_same_seed_prints_the_same(printed, table):
    first = printed(table, seed=1)
    assert first.startswith(f"## {table}\n") and "| --- |" in first
    assert printed(table, seed=1) == first


def test_snapshots_of_a_station_are_fitted_and_named():
    station = made_up(name="ISS (ZARYA)", norad_id=catalogue.ISS)
    text = snapshots.report(catalogue.Catalogue([station], START_S), seed=1, cases=1)
    assert "| Four on each of two evenings | 0 of 1 |" in text and "| Four | 100% | 0% | 0% |" in text


def test_another_seed_prints_something_else(printed):
    assert printed("measured", seed=1) != printed("measured", seed=2)


def test_an_unknown_table_is_refused(capsys):
    with pytest.raises(SystemExit):
        accuracy.main(["eyes"])
    assert "no table eyes" in capsys.readouterr().err


def test_the_made_up_catalogue_has_its_stations_and_trains():
    orbits = catalogue.load_catalogue(None).orbits
    assert len({orbit.norad_id for orbit in orbits}) == len(orbits) == pytest.approx(15_000, rel=0.05)
    assert set(sky.stations_of_docked(orbits).values()) == {catalogue.ISS, catalogue.TIANGONG}
    assert len({catalogue.launch_of(orbit) for orbit in orbits if orbit.height_km < 350}) == 3


def test_the_watcher_from_memory_errs_as_real_ones_do():
    random = np.random.default_rng(0)
    stations = [made_up(node=node, name="STATION", norad_id=71_000 + node) for node in range(0, 360, 10)]
    heavens = sky.Sky(catalogue.Catalogue(stations, START_S), random)
    lights = [light for _ in range(12) for light in heavens.lights(heavens.random_night()) if light.is_listed]
    tops = {light: watchers.glance(light.orbit, light.night.site, light.peak_s) for light in lights}
    drawn = sky.draw_lights(random, lights, np.ones_like, 1000)
    told = [(light, watchers.memory_of_light(random, light)) for light in drawn]

    def quantiles(errors):
        return np.quantile(np.abs(errors), QUANTILES).tolist()

    times_s = [memory.time_s - light.peak_s for light, memory in told]
    headings_deg = [POINTS_DEG[memory.heading] - tops[light].heading_deg for light, memory in told if memory.heading]
    parts_deg = [POINTS_DEG[memory.part_of_sky] - tops[light].az_deg for light, memory in told if memory.part_of_sky]
    assert quantiles(times_s) == pytest.approx([119, 307, 671], rel=0.35)
    assert quantiles([*map(watchers.turn_deg, headings_deg)]) == pytest.approx([31, 40, 50], rel=0.2)
    assert quantiles([*map(watchers.turn_deg, parts_deg)]) == pytest.approx([49, 82, 120], rel=0.3)
    assert np.mean([memory.time_s % 300 == 0 for _, memory in told]) == pytest.approx(0.86, abs=0.05)
    assert len(headings_deg) / len(told) == pytest.approx(0.56, abs=0.06)
