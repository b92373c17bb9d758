"""Our kernel beside the sgp4 library, and beside the verification set that comes with it."""

import threading
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files

import numpy as np
import pytest
from sgp4.api import SatrecArray

from tarvos3d import find_passes
from tarvos3d.formats.elements.file import parse_elements
from tarvos3d.kernels import threads
from tarvos3d.kernels.compiling import kernel
from tarvos3d.kernels.sgp4.motion import STATE
from tarvos3d.kernels.sgp4.states import fill_along, spread_terms
from tarvos3d.kernels.sgp4.terms import TERMS
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.orbits.fleet import Fleet, elements_table
from tarvos3d.orbits.propagator import Propagator
from tarvos3d.passes.search import sweep
from tarvos3d.passes.search.finding import PassSearch
from tarvos3d.passes.search.table import PassTable
from tarvos3d.passes.trust import meaningful_between, why_meaningless
from tests.support import truth
from tests.support.satellites import ALPS, KINDS, START, START_S, made_up
from tests.support.terminal import started

DAY_S = 86_400
CENTIMETRE_KM = 1e-5


def crowd(count):
    """Every kind, and random ones from grazing the air to beyond the edge of deep space. Many decay within weeks."""
    draw, orbits = np.random.default_rng(1), list(KINDS.values())
    for number in range(1, count + 1):
        motion = draw.choice([draw.uniform(6.3, 6.5), draw.uniform(6, 15), draw.uniform(15, 16.6)])
        e = max(1 - (motion / 16.7) ** (2 / 3), 0) * draw.choice([0, 0.001, 0.1, 1]) * draw.uniform()
        bstar = draw.choice([0, 1, 1, -1]) * 10 ** draw.uniform(-6, -2)
        orbits.append(made_up(motion, e, draw.uniform(0, 180), *draw.uniform(0, 360, 3), bstar, norad_id=number))
    return orbits


def verification_set():
    """Each orbit, with its rows of minutes, position and velocity."""
    lines = [line[:69] for line in (files("sgp4") / "SGP4-VER.TLE").read_text().splitlines() if line[0] != "#"]
    orbits = {orbit.norad_id: orbit for orbit in parse_elements("\n".join(lines), "set", ignore_checksums=True)[0]}
    cases = []
    for line in (files("sgp4") / "tcppver.out").read_text().splitlines():
        if "xx" in line:
            cases.append((orbits.get(int(line.split()[0])), []))
        else:
            cases[-1][1].append([float(word) for word in line.split()[:7]])
    return [(orbit, np.array(rows)) for orbit, rows in cases if orbit]


@kernel
def fill_as_a_search_does(blocks, times_s, positions, velocities):
    terms, state = np.empty(1, TERMS), np.empty(1, STATE)
    spread_terms(blocks, 0, terms)
    fill_along(terms[0], state[0], times_s, positions, velocities)


def test_the_near_earth_cases_of_the_verification_set():
    checked = 0
    for orbit, rows in verification_set():
        propagator, times_s = Propagator(elements_table([orbit])), orbit.epoch_s + 60 * rows[:, 0]
        if propagator.is_near[0]:
            checked += 1
            along = np.empty((2, len(rows), 3))
            fill_as_a_search_does(propagator.blocks, times_s, *along)
            for positions, velocities in (along, np.squeeze(propagator.states_at(times_s), 2)):
                assert positions == pytest.approx(rows[:, 1:4], abs=CENTIMETRE_KM, rel=0)
                assert velocities == pytest.approx(rows[:, 4:], abs=1e-8, rel=0)
    assert checked == 9


def test_over_weeks_the_library_has_the_same_states_and_the_same_failures():
    orbits, days = crowd(1000), np.linspace(-21, 21, 29)
    records = [truth.satellite(orbit).model for orbit in orbits]
    _, expected, speeds = SatrecArray(records).sgp4(np.full(len(days), 2460379.5), days)
    propagator = Propagator(elements_table(orbits))
    assert propagator.is_near.tolist() == [record.method == "n" for record in records]
    positions, velocities = np.swapaxes(propagator.states_at(START_S + days * DAY_S), 1, 2)
    assert np.isnan(expected).any() and (np.isnan(positions) == np.isnan(expected)).all()
    lives_s = np.array([orbit.lifetime_within(START_S - 22 * DAY_S, START_S + 22 * DAY_S) for orbit in orbits])
    alive = (lives_s[:, :1] < START_S + days * DAY_S) & (START_S + days * DAY_S < lives_s[:, 1:])
    assert 0.5 < alive.mean() < 1
    assert np.nanmax(np.abs(positions - expected)[alive]) < CENTIMETRE_KM
    assert np.nanmax(np.abs(velocities - speeds)[alive]) < 1e-7


@pytest.mark.parametrize("days", [(-40, -30), (-1, 1), (0, 0), (2, 9), (200, 201)])
def test_a_fleet_has_each_orbits_own_lifetime_and_trust(days):
    orbits, span_s = crowd(300), [START_S + day * DAY_S for day in days]
    _, *lifetimes_s = Fleet(orbits, elements_table(orbits), *([time_s] * len(orbits) for time_s in span_s)).spans_s
    assert list(zip(*lifetimes_s, strict=True)) == [orbit.lifetime_within(*span_s) for orbit in orbits]
    farthest_s = START_S + max(days, key=abs) * DAY_S
    assert meaningful_between(orbits, *span_s) == [one for one in orbits if not why_meaningless(one, farthest_s)]


def test_the_library_at_every_node_finds_the_same_passes(monkeypatch):
    class AllApart(Fleet):
        def __init__(self, orbits, *others):
            super().__init__(orbits, *others)
            self.apart = list(range(len(orbits)))

    orbits, search = crowd(400), PassSearch(ALPS, START_S, 3, 5)
    ours = PassTable.of(one for passes in search.passes_of_each(orbits) for one in passes)
    monkeypatch.setattr(sweep, "Fleet", AllApart)
    theirs = PassTable.of(one for passes in search.passes_of_each(orbits) for one in passes)
    assert len(ours) > 4000 and ours.norad_ids == theirs.norad_ids
    assert ours.passes.points == pytest.approx(theirs.passes.points, abs=1e-3, rel=0, nan_ok=True)
    assert ours.spans.points == pytest.approx(theirs.spans.points, abs=1e-3, rel=0)


def test_a_satellite_has_the_same_passes_alone_and_in_a_crowd():
    orbits, together, alone = crowd(300), PassSearch(ALPS, START_S, 2, 10), PassSearch(ALPS, START_S, 2, 10)
    assert list(together.passes_of_each(orbits)) == [alone.passes_of(orbit) for orbit in orbits]
    assert together.failures and together.failures == alone.failures


@pytest.mark.parametrize("thread_count", [2, 5])
def test_results_do_not_depend_on_the_number_of_threads(monkeypatch, thread_count):
    orbits = crowd(800)

    def results_with(count):
        monkeypatch.setattr(threads, "thread_count", lambda: count)
        states = Catalogue(orbits).states_at_each(START_S + 600 * np.arange(400))
        return find_passes(orbits, ALPS, START, 1), np.array(states).tobytes()

    assert results_with(thread_count) == results_with(1)


def jobs_and_frames():
    """Background jobs and a frame loop, whose first calls of the kernels come at once. Then each of them alone."""
    orbits, job_count = crowd(600), 3
    all_ready = threading.Barrier(job_count + 1)

    def job():
        all_ready.wait()
        return find_passes(orbits, ALPS, START, 2)

    with ThreadPoolExecutor(job_count) as background:
        jobs = [background.submit(job) for _ in range(job_count)]
        all_ready.wait()
        catalogue, frames = Catalogue(orbits), set()
        while not frames or not all(one.done() for one in jobs):
            frames.add(catalogue.states_at(START_S + DAY_S)[0].tobytes())
    assert frames == {catalogue.states_at(START_S + DAY_S)[0].tobytes()}
    assert [one.result() for one in jobs] == job_count * [find_passes(orbits, ALPS, START, 2)]


def test_background_jobs_and_the_frame_loop_may_call_kernels_at_once():
    # Where TBB and OpenMP are missing, numba's own threads are this work queue, which aborts with two callers.
    script = "from tests.orbits.test_against_sgp4 import jobs_and_frames; jobs_and_frames()"
    process = started("-c", script, NUMBA_THREADING_LAYER="workqueue")
    _, err = process.communicate()
    assert process.returncode == 0, err
