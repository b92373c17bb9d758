"""The map of a transit, against Skyfield's shadow and an atlas."""

import math
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from tarvos3d import Site, find_transits
from tarvos3d.inputs.places.table import town_at
from tarvos3d.inputs.sources import Published
from tarvos3d.session.transit_map import REACH_KM, transit_map
from tarvos3d.view.ui.overlays.where_to_stand import round_length_km
from tests.passes.transits.test_transits import ISS, staged
from tests.support import truth

KM_PER_DEG = 111.2


def from_the_line_km(point_km, line_km):
    starts, steps = line_km[:-1], np.diff(line_km, axis=0)
    shares = (((point_km - starts) * steps).sum(axis=1) / (steps**2).sum(axis=1)).clip(0, 1)
    return np.linalg.norm(starts + shares[:, None] * steps - point_km, axis=1).min()


@pytest.fixture(scope="module")
def transit():
    true_s, on_the_line = staged("Sun")
    return find_transits(ISS, replace(on_the_line, lat_deg=on_the_line.lat_deg + 0.1), truth.at(true_s - 600), 0.02)[0]


def test_the_line_runs_through_the_true_shadow_between_edges_and_doubt(transit):
    chart, line = transit_map(transit), transit.centre_line
    assert from_the_line_km(chart.site_km - (0, 0.1 * KM_PER_DEG), chart.centre_km) < 0.2
    assert math.hypot(*chart.site_km) == pytest.approx(line.distance_km, rel=0.01)
    assert sum(from_the_line_km(0, edge) for edge in chart.strip_km) == pytest.approx(line.width_km, rel=0.03)
    across_km = sum(from_the_line_km(0, edge) for edge in chart.doubt_km)
    assert across_km == pytest.approx(line.width_km + 4 * line.sigma_km, rel=0.03)
    assert [float(part) for part in chart.coordinates.split(",")] == pytest.approx(
        [line.lat_deg, line.lon_deg], abs=1e-4
    )


@pytest.mark.parametrize(
    ("spot", "town", "town_km", "land_km", "water_km"),
    [
        (Site(41.88, -87.63), "Milwaukee", (-23, 129), (-30, 0), (40, 40)),
        (Site(-17.0, -179.9), "Suva", (-177, -127), (-225, -90), (-80, -100)),
    ],
    ids=["Chicago", "across the date line"],
)
def test_towns_land_and_water_lie_as_in_an_atlas(transit, spot, town, town_km, land_km, water_km):
    chart = transit_map(replace(transit, centre_line=replace(transit.centre_line, site=spot)))
    names = [town_at(row).name for row in chart.town_rows[:40]]
    assert chart.towns_km[names.index(town)] == pytest.approx(town_km, abs=4)
    for (east_km, north_km), sign in ((land_km, 1), (water_km, -1)):
        row, column = (int(len(chart.inland) / 2 * (1 + km / REACH_KM)) for km in (-north_km, east_km))
        assert np.sign(chart.inland[row, column]) == sign


@pytest.mark.parametrize(("longest_km", "length_km"), [(0.7, 0.5), (1, 1), (4.9, 2), (99, 50), (100, 100)])
def test_the_scale_has_a_round_length(longest_km, length_km):
    assert round_length_km(longest_km) == pytest.approx(length_km)


def test_the_map_opens_with_its_strip_in_amber_and_closes(app, transit, tmp_path):
    session = app.session
    subject, site = session.shown.subject, session.shown.site
    session.catalogue.show(None, Published((ISS,)))
    session.transits.show_strip(transit)
    app.draw_finished()
    app.save_screenshot(tmp_path / "map.png")
    chart, picture = session.transits.map, np.asarray(Image.open(tmp_path / "map.png"), dtype=float)
    to_site = chart.site_km / math.hypot(*chart.site_km)

    def warmth(half_widths):
        x, y = app.panels.map.on_screen(-to_site * half_widths * chart.line.width_km / 2).astype(int)
        return np.median((picture[..., 0] - picture[..., 2])[y - 2 : y + 3, x - 2 : x + 3])

    assert warmth(0.7) > warmth(1.4) + 15
    session.modes.leave()
    assert session.transits.map is None
    session.transits.put_away()
    session.cameras.goal.follow = False
    session.world.clock.pause(False)
    session.catalogue.show(None, Published(()))
    session.shown.use(subject, site)
