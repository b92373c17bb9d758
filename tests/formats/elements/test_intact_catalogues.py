"""The quick way through a catalogue gives what the careful readers give, or leaves the file to them."""

import json
import random

import pytest
from sgp4.api import Satrec

from tarvos3d.formats.elements.file import parse_each_entry
from tarvos3d.formats.elements.intact_catalogues import intact_orbits
from tarvos3d.formats.elements.omm import METADATA, omm_fields
from tests.support.element_files import NAMES, PAIRS, TLE

SPACE_TRACK = "".join(f"0 {name}\n{pair}" for name, pair in zip(NAMES, PAIRS, strict=True))
ENTRIES = [
    {key: value for key, value in omm_fields(orbit).items() if key not in METADATA}
    for orbit in parse_each_entry(TLE, "three.tle")[0]
]
FILES = {"named": TLE, "bare": "".join(PAIRS), "Space-Track": SPACE_TRACK, "JSON": json.dumps(ENTRIES)}


def is_taken(text):
    """If it is, the careful reader agrees and has nothing to remark."""
    orbits = intact_orbits(text)
    if orbits is not None:
        assert repr((orbits, [])) == repr(parse_each_entry(text, "file")), text
    return orbits is not None


def with_checksums(text):
    lines = text.split("\n")
    for index, line in enumerate(lines):
        if len(line) == 69:
            total = sum(int(sign) if sign in "0123456789" else sign == "-" for sign in line[:68])
            lines[index] = f"{line[:68]}{total % 10}"
    return "\n".join(lines)


@pytest.mark.parametrize("kind", FILES)
def test_a_publishers_file_is_taken(kind):
    assert is_taken(FILES[kind])


def test_its_numbers_are_those_of_the_sgp4_library():
    for orbit, pair in zip(intact_orbits(TLE), PAIRS, strict=True):
        theirs = Satrec.twoline2rv(*pair.splitlines())
        for field in ("no_kozai", "ecco", "inclo", "nodeo", "argpo", "mo", "bstar"):
            assert getattr(orbit.record, field) == pytest.approx(getattr(theirs, field), rel=1e-14), field
        assert orbit.epoch_s == pytest.approx((theirs.jdsatepoch - 2_440_587.5 + theirs.jdsatepochF) * 86_400, abs=1e-3)


@pytest.mark.parametrize("kind", FILES)
def test_no_changed_character_is_read_otherwise(kind):
    draw, text, taken = random.Random(1), FILES[kind], []
    for _ in range(1500):
        at = draw.randrange(len(text))
        new = draw.choice(["", text[at] * 2, *'0123456789 +-.AIe#>"\n\t\x0cé'])
        changed = text[:at] + new + text[at + 1 :]
        taken += [is_taken(changed), is_taken(with_checksums(changed))]
    assert 0.02 < sum(taken) / len(taken) < 0.9


@pytest.mark.parametrize("key", ENTRIES[0])
def test_no_odd_value_in_json_is_read_otherwise(key):
    odd = [None, True, "", " ", "4", 4, 0, -1, 1e9, 10**400, float("nan"), [], "2024-02-30T00:00:00", "2024-01-01"]
    odd += ["0001-01-01T00:00:00", "2024-01-01T24:00:00", "2016-12-31T23:59:60", " padded "]
    taken = [is_taken(json.dumps([ENTRIES[0], ENTRIES[1] | {key: value}])) for value in odd]
    taken.append(is_taken(json.dumps([ENTRIES[0], {name: ENTRIES[1][name] for name in ENTRIES[1] if name != key}])))
    assert not all(taken)
