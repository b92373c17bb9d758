"""What users' scripts rely on. A name may be added here, but never taken away or changed."""

import importlib
import inspect

import pytest

import tarvos3d
from tarvos3d.formats.pass_csv import COLUMNS
from tests.support.terminal import started

PARAMETERS = {
    "EphemerisPoint": "time alt_deg az_deg ra_deg dec_deg range_km sunlit",
    "Estimate": "value sigma",
    "Fit": "orbit estimates residuals noise_deg noise_s pass_count rival_heights_km",
    "Match": "orbit clock_offset_s rms_deg",
    "Observation": "time ra_deg dec_deg site sigma_deg sigma_s source norad_id",
    "Pass": "satellite norad_id rise culmination set visible_from visible_until magnitude time_sigma_s",
    "Point": "time alt_deg az_deg",
    "Residual": "observation along_deg across_deg along_s outlier",
    "Site": "lat_deg lon_deg elevation_m",
    "ephemeris": "orbit site start step_s count",
    "find_passes": "orbits site start days min_alt_deg max_sun_alt_deg std_mag progress",
    "fit_orbit": "observations site height_km inclination_deg progress",
    "identify": "observations orbits site progress",
    "orbit_from_sighting": "site time alt_deg az_deg height_km inclination_deg branch model",
    "read_elements": "path",
    "read_observations": "paths site zone clock_offset_s time_mark exposure_s ra_unit date_order stations",
}
_READING = "satellite site tz clock-offset sites ra-unit date-order time-mark exposure direction focal-length"
_READING += " first-time interval format output"
_ORBIT = f"{_READING} sighting height inclination branch model observations elements start"
FLAGS = {
    "passes": f"{_ORBIT} days min-alt visible max-sun-alt std-mag chart",
    "ephemeris": f"{_ORBIT} step count",
    "compare": f"{_ORBIT} reference days min-alt chart",
    "reduce": f"{_READING} height chart",
    "fit": f"{_READING} height inclination",
    "identify": f"{_READING} elements sighting",
    "download": "format output",
    "settings": "site tz max-sun-alt reset",
}


@pytest.mark.parametrize("name", PARAMETERS)
def test_the_api(name):
    expected = PARAMETERS[name].split()
    assert name in tarvos3d.__all__
    assert list(inspect.signature(getattr(tarvos3d, name)).parameters)[: len(expected)] == expected


@pytest.mark.parametrize("name", FLAGS)
def test_the_flags(name):
    command = importlib.import_module(f"tarvos3d.cli.{name}").command
    assert {f"--{flag}" for flag in FLAGS[name].split()} <= {flag for one in command.params for flag in one.opts}


def test_the_columns_of_the_pass_log():
    def point(name):
        return f"{name}_time,{name}_alt_deg,{name}_az_deg,{name}_compass"

    assert ",".join(COLUMNS) == (
        f"satellite,norad_id,{point('rise')},{point('culmination')},{point('set')},visible,"
        f"{point('visible_from')},{point('visible_until')},magnitude,time_sigma_s,format_version"
    )


def test_importing_loads_no_heavy_library():
    loaded = started("-c", "import sys, tarvos3d; print(*sys.modules)").communicate()[0].decode().split()
    assert "tarvos3d" in loaded
    assert not {"panda3d", "matplotlib", "numba", "scipy", "PIL"} & set(loaded)
