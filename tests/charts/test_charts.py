import io

import numpy as np
import pytest
from PIL import Image

from tarvos3d import find_passes
from tarvos3d.charts.figure import as_png
from tarvos3d.charts.globe_charts import globe
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tarvos3d.passes.chart import on_chart
from tarvos3d.passes.path import sky_path
from tests.support import truth
from tests.support.satellites import ALPS, START, STATION, made_up
from tests.support.terminal import tarvos3d


def orange_pixels(path):
    red, green, blue = np.asarray(Image.open(path).convert("RGB"), dtype=int).transpose(2, 0, 1)
    return ((red > 200) & (abs(green - 115) < 20) & (blue < 60)).sum()


def test_on_the_globe_the_observer_and_a_satellite_overhead_both_show():
    subject = subject_of(EXAMPLE)
    figure = globe(subject.orbits, subject.site, EXAMPLE.sightings[0].time_s)
    markers = {line.get_marker(): line for line in figure.axes[0].lines}

    def pixels(shown):
        for marker in "^o":
            markers[marker].set_visible(marker in shown)
        return np.asarray(Image.open(io.BytesIO(as_png(figure))), dtype=int)

    def area(with_it, without_it):
        return (abs(pixels(with_it) - pixels(without_it)).max(axis=2) > 50).sum()

    assert area("^o", "o") > 0.8 * area("^", "")
    assert area("^o", "^") > 0.5 * area("o", "")


def test_the_chart_has_north_up_and_east_on_the_left():
    assert on_chart([0, 0, 90, 45], [0, 90, 0, 180]) == pytest.approx(np.array([[0, 1], [-1, 0], [0, 0], [0, -0.5]]))


def test_a_path_has_its_minutes_and_its_shadow_where_skyfield_has_them():
    one = next(one for one in find_passes(STATION, ALPS, START, 20) if one.visible and one.visible_until != one.set)
    path = sky_path(STATION, ALPS, one)
    assert len(path.marks) >= 6
    for mark in path.marks:
        assert mark.time.second == 0
        assert (mark.alt_deg, mark.az_deg) == pytest.approx(
            truth.alt_az_deg(STATION, ALPS, mark.time.timestamp()), abs=0.01
        )
    ((edge, enters),) = path.shadow_edges
    around = truth.moment(edge.time.timestamp() + np.array([-4, 4]))
    assert list(truth.satellite(STATION).at(around).is_sunlit(truth.planets())) == [enters, not enters]


def test_each_command_draws_its_chart(tmp_path):
    reference = tmp_path / "iss.tle"
    reference.write_text(tle_text(subject_of(EXAMPLE).orbits[0]))
    for command in (["passes", "--days", "0.1"], ["reduce"], ["compare", "--reference", reference, "--days", "1"]):
        assert tarvos3d(*command, "--chart", tmp_path / "chart.png").code == 0
        assert orange_pixels(tmp_path / "chart.png") > 300
        (tmp_path / "chart.png").unlink()


def test_a_name_that_looks_like_a_formula_stays_text(tmp_path):
    (tmp_path / "a.tle").write_text(tle_text(made_up(name=r"$\broken{$ =1+1")))
    flags = "--site", "47,9", "--start", START.isoformat(), "--days", "0.7"
    assert tarvos3d("passes", "--elements", tmp_path / "a.tle", *flags, "--chart", tmp_path / "a.svg").code == 0
    assert r"$\broken{$ =1+1" in (tmp_path / "a.svg").read_text(encoding="utf-8")
