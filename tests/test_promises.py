"""What a release has offered stays. Add to these lists; never take away."""

import dataclasses
import inspect
import shutil
import subprocess
import sys

import click
import pytest

import tarvos3d
from tarvos3d.cli.main import tarvos3d as commands
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.results.pass_csv import COLUMNS
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tests.support import terminal
from tests.support.photographs import photograph

# Arguments in order; those after * are keywords.
FUNCTIONS = {
    "ephemeris": "orbit site start step_s=60 count=10",
    "find_passes": "orbits site start days=5 min_alt_deg=10 * max_sun_alt_deg=-6.0 std_mag=None progress horizon=None",
    "find_transits": "orbits site start days=30 within_km=50 * min_alt_deg=0 horizon=None progress",
    "fit_orbit": "observations site=None * height_km=None inclination_deg=None progress",
    "fit_sightings": "sightings site=None * height_km=None inclination_deg=None branch=auto model=precise progress",
    "identify": "observations orbits site=None * progress",
    "improve_orbit": "published measurements site=None * progress",
    "measure_photos": "paths site=None * zone=None clock_offset_s=0.0 time_mark=None exposure_s=None direction=None "
    "focal_length_mm=None first_time=None interval_s=None progress override=False point=None",
    "orbit_from_sighting": "site time alt_deg az_deg height_km inclination_deg * branch=auto model=precise",
    "parse_sighting": "text zone=None * by_eye=False today=None",
    "read_elements": "path * ignore_checksums=False",
    "read_horizon": "path",
    "read_logbook": "paths=() orbits=() site=None * zone=None now=None progress",
    "read_observations": "paths site=None * zone=None clock_offset_s=0.0 time_mark=None exposure_s=None ra_unit=None "
    "date_order=None stations=None by_eye=False progress",
    "watch_plan": "fit site start=None * max_sun_alt_deg=-6.0",
    "what_was_it": "sightings orbits site=None * zone=None horizon=None now=None",
    "write_report": "path measurements site=None * orbits=() zone=None height_km=None inclination_deg=None "
    "horizon=None coordinates=True progress",
    "Horizon": "points",
    "Observation": "time ra_deg dec_deg site=None sigma_deg=None sigma_s=None",
    "Sighting": "time alt_deg=None az_deg=None * beside=None offset_deg=0.0 offset_towards_deg=0.0 going_deg=None "
    "heading_deg=None by_eye=False at_top=None crossing_s=None crossing_deg=None magnitude=None train=False site=None "
    "time_doubt_s=0.0 alt_doubt_deg=0.0 az_doubt_deg=0.0 going_doubt_deg=0.0 lights=None watched_s=None faded=False "
    "blinking=False still=False from_memory=False from_snapshot=False phone= compass_doubt_deg=0.0 "
    "compass_turn_deg=0.0",
    "Site": "lat_deg lon_deg elevation_m=0.0",
}
ATTRIBUTES = {
    "Answer": "sentences understood matches next_pass is_named is_no_satellite",
    "EphemerisPoint": "time alt_deg az_deg ra_deg dec_deg range_km sunlit sigma_deg",
    "Estimate": "value sigma",
    "Fit": "orbit estimates residuals rms_deg noise_deg noise_s pass_count rival_heights_km",
    "Horizon": "points alt_deg",
    "Improvement": "orbit published early_s doubt fit estimates changes summary",
    "LoggedSatellite": "name norad_id entries answer site orbit own_orbit estimates doubts",
    "Match": "orbit satellite norad_id clock_offset_s rms_deg probability magnitude train_size description",
    "Orbit": "name norad_id epoch height_km inclination_deg eccentricity period_s positions rivals",
    "Pass": "satellite norad_id rise culmination set visible visible_from visible_until magnitude time_sigma_s "
    "magnitude_is_estimate visible_spans visible_peak time_sigma_is_typical behind_horizon",
    "Point": "time alt_deg az_deg compass",
    "Residual": "observation along_deg along_s across_deg outlier",
    "SightingFit": "orbit sightings pass_count worst_sigmas knows_period estimates contenders samples "
    "compass_errors_deg",
    "Transit": "satellite norad_id body time alt_deg az_deg compass separation_deg body_radius_deg crosses duration_s "
    "range_km size_arcsec sunlit moon_phase time_sigma_s centre_line site orbit behind_horizon clears_horizon "
    "goes_behind_horizon",
    "WatchPlan": "windows contenders deciding_passes arrivals",
}
ELEMENTS = "--elements --ignore-checksums"
CLOCK = "--site --tz --clock-offset"
PHOTOS = "--time-mark --exposure --direction --focal-length --first-time --interval"
READING = f"{CLOCK} {PHOTOS} --sites --ra-unit --date-order --satellite --sighting --by-eye"
ORBIT = f"{READING} --height --inclination --branch --model --observations {ELEMENTS} --offline"
OUTPUT = "--format -o --output"
FLAGS = {
    "view": f"{ORBIT} --time --camera --record --size --screenshot --open --horizon",
    "passes": f"{ORBIT} {OUTPUT} --start --days --min-alt --visible --max-sun-alt --std-mag --chart "
    "--max-mag --min-peak --between --alarm --horizon --no-coordinates --red",
    "tonight": f"{OUTPUT} --site --tz --start {ELEMENTS} --satellite --offline --min-alt --max-mag --min-peak "
    "--between --max-sun-alt --alarm --chart --horizon --no-coordinates --red",
    "transits": f"{ORBIT} {OUTPUT} --start --days --within --min-alt --horizon --alarm --chart --no-coordinates --red",
    "ephemeris": f"{ORBIT} {OUTPUT} --start --step --count",
    "reduce": f"{READING} {OUTPUT} --height --chart",
    "fit": f"{READING} {OUTPUT} --height --inclination {ELEMENTS} --offline",
    "compare": f"{ORBIT} {OUTPUT} --reference --start --days --min-alt --chart",
    "measure": f"{CLOCK} {PHOTOS} {OUTPUT} --annotate --station --norad-id --designator --override --trail "
    f"--point {ELEMENTS}",
    "identify": f"{READING} {OUTPUT} {ELEMENTS} --offline",
    "logbook": f"{OUTPUT} {ELEMENTS} --site --tz",
    "report": f"{ORBIT} -o --output --reference --horizon --no-coordinates",
    "download": OUTPUT,
    "settings": "--site --tz --max-sun-alt --reset --horizon",
}
FORMATS = {
    "passes": "table json csv ics log html",
    **dict.fromkeys(["ephemeris", "reduce", "compare", "identify", "logbook"], "table json csv"),
    "transits": "table json csv ics html",
    "tonight": "table json csv ics html",
    "fit": "table json tle omm",
    "measure": "table json csv iod",
    "download": "table json",
}
# For each command line, the fields of each object in its JSON. A path leads through lists, and "" is the whole.
HOME = "--site 47.41116,9.5424,1100"
POINT = "time alt_deg az_deg compass"
PASSES = {
    "": "format_version site passes",
    "site": "lat_deg lon_deg elevation_m",
    "passes": "satellite norad_id rise culmination set visible visible_from visible_until magnitude time_sigma_s "
    "visible_spans behind_horizon visible_peak magnitude_is_estimate time_sigma_is_typical",
    "passes.visible_spans": "from until begins ends",
    **{f"passes.{name}": POINT for name in ("rise", "culmination", "set", "visible_from", "visible_until")},
    **{f"passes.{name}": POINT for name in ("visible_peak", "visible_spans.from", "visible_spans.until")},
}
ESTIMATED = "height_km inclination_deg period_min eccentricity node_deg perigee_deg mean_arg_of_lat_deg bstar"
SEEN = f"{HOME} --sighting 2021-09-18T18:55Z,high,SSE,left"
TRANSITS = f"transits --elements iss.tle {HOME} --start 2021-09-19 --days 10 --within 300"
MEASURE = f"measure photos --elements iss.tle {HOME}"
LOGBOOK = "logbook logbook-1.json"
FIELDS = {
    "passes --days 1": PASSES,
    f"tonight --elements iss.tle {HOME} --start 2021-09-19T12:00Z": PASSES,
    f"passes {SEEN} --days 1": {
        "sightings": "knows_period contenders watch matches answer understood arrivals",
        "sightings.watch": "from until chance",
    },
    f"passes {SEEN} --sighting 2021-09-19T18:08Z,45,SE,left --days 1": {
        "sightings.contenders": "chance height_km inclination_deg deciding_peak",
    },
    TRANSITS: {
        "": "format_version site transits",
        "transits": "satellite norad_id body time alt_deg az_deg separation_deg crosses duration_s size_arcsec "
        "time_sigma_s centre_line range_km body_radius_deg sunlit moon_phase behind_horizon clears_horizon "
        "goes_behind_horizon warning",
        "transits.centre_line": "lat_deg lon_deg distance_km az_deg time duration_s width_km sigma_km",
    },
    "ephemeris": {"points": "time alt_deg az_deg ra_deg dec_deg range_km sunlit sigma_deg"},
    "reduce": {
        "observations": "time ra_deg dec_deg alt_deg az_deg speed_deg_s expected_speed_deg_s",
        "culmination": POINT,
    },
    "fit --elements iss.tle --clock-offset -146": {
        "": "format_version epoch elements pass_count rms_deg noise_deg noise_s rival_heights_km residuals improvement",
        "elements": ESTIMATED,
        "elements.height_km": "value sigma",
        "residuals": "time along_deg along_s across_deg outlier",
        "improvement": "satellite norad_id published_epoch early_s changes doubt",
        "improvement.early_s": "value sigma",
        "improvement.changes": ESTIMATED,
    },
    "compare --reference iss.tle --days 1": {
        "passes": "time alt_deg az_deg time_difference_s alt_difference_deg az_difference_deg only_in",
        "passes_per_day": "day predicted reference",
    },
    "identify --elements iss.tle": {
        "": "format_version matches answer understood",
        "matches": "norad_id satellite clock_offset_s rms_deg probability magnitude train_size",
    },
    LOGBOOK: {
        "": "format_version entries satellites",
        "entries": "kind time site satellite zone what",
        "entries.site": "lat_deg lon_deg elevation_m",
        "satellites": "satellite norad_id probability answer site next_pass doubts height_km height_sigma_km "
        "inclination_deg inclination_sigma_deg",
        "satellites.next_pass": "first peak last time_sigma_s",
    },
    MEASURE: {
        "observations": "time ra_deg dec_deg sigma_deg sigma_s source",
        "frames": "file centre problem trails set_aside size_px stars_matched sky",
        "frames.centre": "ra_deg dec_deg",
        "frames.trails": "ends_px number chosen end_flaws speed_deg_s satellite norad_id reason",
        "frames.sky": "share rows",
        "catch": "satellite norad_id sure clock_offset_s height_km measured_height_km next_visible words",
    },
}
# New columns go at the end.
CSV_COLUMNS = {
    TRANSITS: "satellite norad_id body time alt_deg az_deg separation_deg crosses duration_s size_arcsec time_sigma_s "
    "range_km body_radius_deg sunlit moon_phase behind_horizon centre_line_lat_deg centre_line_lon_deg "
    "centre_line_distance_km centre_line_az_deg centre_line_time centre_line_duration_s centre_line_width_km "
    "centre_line_sigma_km clears_horizon_time goes_behind_horizon_time warning",
    "ephemeris": "time alt_deg az_deg ra_deg dec_deg range_km sunlit sigma_deg",
    "reduce": "time ra_deg dec_deg alt_deg az_deg speed_deg_s expected_speed_deg_s",
    "compare --reference iss.tle --days 1": "time alt_deg az_deg time_difference_s alt_difference_deg "
    "az_difference_deg only_in",
    "identify --elements iss.tle": "norad_id satellite clock_offset_s rms_deg probability magnitude train_size",
    LOGBOOK: "kind time lat_deg lon_deg elevation_m zone satellite norad_id what answer",
    MEASURE: "time ra_deg dec_deg lat_deg lon_deg elevation_m sigma_deg sigma_s",
}
REPEATABLE = "--sighting --satellite --elements --observations"


def test_the_public_names_are_these():
    assert set(tarvos3d.__all__) == {*FUNCTIONS, *ATTRIBUTES, "InputError"}
    assert issubclass(tarvos3d.InputError, ValueError)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_arguments_keep_their_names_order_and_defaults(name):
    def spelled(parameter):
        is_bare = parameter.default is parameter.empty or callable(parameter.default)
        return parameter.name if is_bare else f"{parameter.name}={parameter.default}"

    parameters = inspect.signature(getattr(tarvos3d, name)).parameters.values()
    in_order, _, keywords = (part.split() for part in FUNCTIONS[name].partition("*"))
    assert [spelled(one) for one in parameters if one.kind != one.KEYWORD_ONLY][: len(in_order)] == in_order
    assert set(keywords) <= set(map(spelled, parameters))


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_types_keep_their_attributes(name):
    kind = getattr(tarvos3d, name)
    assert set(ATTRIBUTES[name].split()) <= {*dir(kind), *(field.name for field in dataclasses.fields(kind))}


@pytest.mark.parametrize("name", FLAGS)
def test_commands_keep_their_flags_and_formats(name):
    options = [one for one in commands.get_command(None, name).params if isinstance(one, click.Option)]
    assert {flag for option in options for flag in option.opts} == {*FLAGS[name].split(), "--lang"}
    assert [choice for one in options if one.name == "style" for choice in one.type.choices] == FORMATS.get(
        name, ""
    ).split()


@pytest.mark.parametrize("name", FLAGS)
def test_flags_stay_repeatable(name):
    options = commands.get_command(None, name).params
    repeatable = {flag for one in options if one.multiple for flag in one.opts}
    assert repeatable >= set(REPEATABLE.split()) & set(FLAGS[name].split())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, iss = tmp_path_factory.mktemp("promises"), subject_of(EXAMPLE).orbits[0]
    (folder / "iss.tle").write_text(tle_text(iss))
    shutil.copy(terminal.ROOT / "tests/samples/logbook-1.json", folder)
    photograph(iss, EXAMPLE.site, iss.epoch_s, folder / "photos")
    return folder


def objects_at(value, keys):
    if isinstance(value, list):
        return [found for item in value for found in objects_at(item, keys)]
    if value is None:
        return []
    return objects_at(value[keys[0]], keys[1:]) if keys else [value]


def first_word(line):
    return line.split()[0]


@pytest.mark.parametrize("line", FIELDS, ids=first_word)
def test_json_keeps_its_fields(line, folder, monkeypatch):
    monkeypatch.chdir(folder)
    whole = terminal.tarvos3d(*line.split(), "--format", "json").json
    assert whole["format_version"] == 1
    for path, names in FIELDS[line].items():
        objects = objects_at(whole, path.split(".") if path else [])
        assert objects, path
        assert all(set(names.split()) <= set(one) for one in objects), path


@pytest.mark.parametrize("line", CSV_COLUMNS, ids=first_word)
def test_csv_keeps_its_columns_in_their_order(line, folder, monkeypatch):
    monkeypatch.chdir(folder)
    header = terminal.tarvos3d(*line.split(), "--format", "csv").out.splitlines()[0]
    promised = CSV_COLUMNS[line].split()
    assert header.split(",")[: len(promised)] == promised


def test_the_pass_log_keeps_its_columns():
    def point(name):
        return f"{name}_time,{name}_alt_deg,{name}_az_deg,{name}_compass"

    assert ",".join(COLUMNS) == (
        f"satellite,norad_id,{point('rise')},{point('culmination')},{point('set')},visible,"
        f"{point('visible_from')},{point('visible_until')},magnitude,time_sigma_s,format_version"
        f",{point('visible_peak')},magnitude_is_estimate,time_sigma_is_typical"
    )


def test_importing_the_package_loads_nothing_heavy():
    script = "import sys, tarvos3d; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"panda3d", "matplotlib", "PIL", "tetra3rs", "openpyxl", "numba", "scipy", "jinja2", "segno"} & set(
        loaded
    )
