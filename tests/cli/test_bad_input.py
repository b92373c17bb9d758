import shlex

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.element_files import TLE
from tests.support.tables import CLEAN
from tests.support.terminal import tarvos3d

SIGHTING = "passes --site 47.4,9.5 --sighting 2021-09-18T18:55:20Z,57,148 --height 421 --inclination 51.6"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "three.tle").write_text(TLE)
    (tmp_path / "two.csv").write_text(CLEAN)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (f"{SIGHTING} --inclination 28.5", ["--inclination", "never reaches", "from 45."]),
        (f"{SIGHTING} --sighting 2021-09-18T18:55:20Z,-5,148", ["--sighting", "horizon", "Give"]),
        (f"{SIGHTING} --sighting 2021-09-18T18:55:20Z,148,57", ["--sighting", "before the azimuth"]),
        (f"{SIGHTING} --sighting 2021-09-18T18:55:20Z,57", ["--sighting", "TIME,ALT,AZ"]),
        (f"{SIGHTING} --sighting 2021-09-18T18:55:20Z,57,4,148,4", ["--sighting", "decimal commas"]),
        (f"{SIGHTING} --sighting 2021-09-18,57,148", ["--sighting", "time of day"]),
        (f"{SIGHTING} --sighting 2021-09-18T18:55:20Z,nan,148", ["--sighting", "altitude"]),
        (f"{SIGHTING} --sighting 2021-10-31T02:30:00,57,148 --tz Europe/Zurich", ["ambiguous", "+02:00", "+01:00"]),
        (f"{SIGHTING} --height 421000", ["--height", "metres", "421."]),
        (f"{SIGHTING} --height 421000m", ["--height", "km"]),
        (f"{SIGHTING} --height 50", ["--height", "120"]),
        *((f"{SIGHTING} --{flag} nan", [f"--{flag}", "not a number"]) for flag in ("height", "inclination", "days")),
        *((f"{SIGHTING} --{flag} inf", [f"--{flag}", "not a number"]) for flag in ("min-alt", "clock-offset")),
        (f"{SIGHTING} --site nan,9", ["--site", "not an angle"]),
        (f"{SIGHTING} --site 122.4,37.8", ["--site", "latitude"]),
        (f"{SIGHTING} --days 400", ["--days", "366"]),
        (f"{SIGHTING} --tz Mars/Olympus", ["--tz", "Europe/Zurich"]),
        (f"{SIGHTING} --start 03/04/2021", ["--start", "YYYY-MM-DD"]),
        (f"{SIGHTING} --start 9999-12-31T00:00Z", ["--start", "9996"]),
        (f"{SIGHTING} -o nowhere/passes.csv", ["--output", "nowhere", "Create it"]),
        (f"{SIGHTING} --chart nowhere/passes.png", ["--chart", "nowhere", "Create it"]),
        (f"{SIGHTING} -o .", ["is a folder"]),
        (f"{SIGHTING} --elements three.tle", ["--height", "Leave it out"]),
        ("passes --sighting 2021-09-18T18:55:20Z,57,148 --site 47,9 --model classic", ["--model", "a height"]),
        ("passes --elements three.tle", ["--site", "missing"]),
        ("passes --elements none.tle --site 47,9", ["none.tle", "does not exist"]),
        ("passes --elements two.csv --site 47,9", ["two.csv", "no element sets"]),
        ("passes --elements three.tle --site 47,9 --satellite hubble", ["--satellite", "hubble"]),
        ("passes --elements three.tle --site 47,9 --height 400", ["--height", "Leave it out"]),
        ("ephemeris --elements three.tle --site 47,9", ["--satellite", "ALPHA"]),
        ("ephemeris --count 2000000", ["--count", "1,000,000"]),
        ("ephemeris --step 0", ["--step"]),
        ("compare --reference three.tle", ["--satellite", "3 satellites"]),
        ("fit two.csv", ["--site"]),
        ("fit two.csv --site 47,9", ["too few", "Add"]),
        ("fit three.tle --site 47,9", ["three.tle", "no header"]),
        ("passes --format pdf", ["--format"]),
        ("orbit", ["not a command", "passes, ephemeris"]),
        ("pases", ["Did you mean passes?"]),
        ("two.csv --height 400", ["two.csv", "--observations"]),
        ("passes two.csv", ["two.csv", "--observations"]),
    ],
    ids=lambda value: value.removeprefix(SIGHTING) if isinstance(value, str) else "",
)
def test_bad_input_exits_2_with_the_cause_and_the_remedy(command, words):
    arguments = shlex.split(command)
    if command.startswith(SIGHTING) and arguments[-2] in arguments[:-2]:  # the bad value takes the good one's place
        del arguments[(first := arguments.index(arguments[-2])) : first + 2]
    result = tarvos3d(*arguments)
    assert (result.code, result.out) == (2, "")
    assert [word for word in words if word not in result.err] == [], result.err


NUMBERS = ["0", "-1", "1e-300", "0.001", "89.999", "90", "120", "180", "-90", "35786", "1e5", "3e7", "1e300", "", "1,5"]
TIMES = ["0003-01-01T00:00Z", "9996-12-31T23:59Z", "1957-10-04T19:28Z", "2024-03-10T00:00", "now", "", "1e9"]
VALUES = {
    **dict.fromkeys(("--height", "--inclination", "--clock-offset"), NUMBERS),
    "--start": TIMES,
    "--sighting": [f"{time},{place}" for time in TIMES for place in ("90,0", "0.001,360", "45,180")],
    "--site": ["90,0", "-90,180", "0,0,20000", "0,360,-1000", "", ",", "\0"],
    "--tz": ["+14:00", "-12", "local", "", "Europe", "../x", "\udcff"],
    "--model": ["classic"],
    "--branch": ["north", "south"],
    "--format": ["json", "csv", "ics", "log"],
    "--min-alt": NUMBERS,
    "--std-mag": NUMBERS,
    "--max-sun-alt": NUMBERS,
    "--days": ["1e-300", "1e-9", "0.5", "-0"],
    "--output": ["", "\0", "x" * 300, "three.tle/x"],
}


@settings(max_examples=120)
@given(
    st.lists(
        st.sampled_from(list(VALUES)).flatmap(lambda f: st.tuples(st.just(f), st.sampled_from(VALUES[f]))), max_size=4
    )
)
def test_no_extreme_value_ends_in_a_traceback(flags):
    result = tarvos3d(*shlex.split(SIGHTING), "--days", "0.3", *(f"{flag}={value}" for flag, value in flags))
    assert result.code == (2 if "Error: " in result.err else 0)
    assert "nan" not in result.out.lower()


@pytest.mark.parametrize("name", ["", ".", "\0", "x" * 300, "three.tle/x"])
@pytest.mark.parametrize("command", ["passes --site 47,9,0 --elements", "fit two.csv --sites", "compare --reference"])
def test_a_name_that_is_no_file(command, name):
    result = tarvos3d(*command.split(), name)
    assert result.code == 2 and result.err.startswith("Error: ")
