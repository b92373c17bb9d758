"""The examples that help() shows for the part of the API that determines orbits, run as they stand."""

import doctest
import sys

import pytest

import tarvos3d
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tests.support.logbooks import example_entries, saved
from tests.support.terminal import ROOT
from tests.test_docs import blocks

PACKAGES = "tarvos3d.determine", "tarvos3d.measurements", "tarvos3d.wording", "tarvos3d.inputs.logbook"
NAMES = [name for name in tarvos3d.__all__ if getattr(tarvos3d, name).__module__.startswith(PACKAGES)]


@pytest.mark.parametrize("name", NAMES)
def test_the_example_prints_what_it_shows(name, tmp_path, monkeypatch):
    (tmp_path / "stations.tle").write_text(tle_text(subject_of(EXAMPLE).orbits[0]))
    (tmp_path / "track.csv").write_text(blocks(ROOT / "docs/reference/formats.md", "csv")[0])
    saved(tmp_path / "logbook.json", *example_entries())
    monkeypatch.chdir(tmp_path)
    thing = getattr(tarvos3d, name)
    example = doctest.DocTestParser().get_doctest(thing.__doc__, dict(vars(sys.modules[thing.__module__])), name, "", 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed
