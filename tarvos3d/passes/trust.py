"""When a prediction no longer means anything."""

import math
from collections.abc import Sequence
from itertools import compress

import numpy as np

from tarvos3d.kernels.shapes import EPOCH
from tarvos3d.orbits.ageing import LOST_REVOLUTIONS, useful_ages_s
from tarvos3d.orbits.elements import table_row
from tarvos3d.orbits.fleet import Fleet, elements_of, elements_table
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.time import duration_text


def why_meaningless(orbit: Orbit, time_s: float) -> str | None:
    """A sentence on why the orbit says nothing about where the satellite is at that time, or None if it does."""
    age_s = time_s - orbit.epoch_s
    if abs(age_s) > useful_for_s(orbit):
        if age_s < 0:
            return f"The orbit dates from {duration_text(-age_s)} later, too far off to say where the satellite was."
        return f"The orbit is {duration_text(age_s)} old by then, too old to say where the satellite is."
    first_s, last_s = orbit.lifetime_within(time_s, time_s)
    if first_s > last_s:
        return "By its orbit, the satellite is no longer in space then, or not yet."
    sigmas_s = orbit.time_sigmas_s([time_s])
    if sigmas_s is None or sigmas_s[0] <= LOST_REVOLUTIONS * orbit.period_s:
        return None
    if math.isnan(sigmas_s[0]):
        return "The orbit is known too roughly to say whether the satellite is still in space then."
    return (
        f"The satellite may be {duration_text(sigmas_s[0])} early or late by then, "
        f"and takes {duration_text(orbit.period_s)} to go round: it could be anywhere."
    )


def meaningful_between(orbits: Sequence[Orbit], first_s: float, last_s: float) -> list[Orbit]:
    """Those against which `why_meaningless` has nothing, at the end of a span that is farther from their epoch."""
    elements = elements_table(orbits)
    epochs_s = elements[:, EPOCH]
    times_s = np.where(epochs_s < (first_s + last_s) / 2, last_s, first_s)
    is_young = np.abs(times_s - epochs_s) <= useful_ages_s(elements)
    # Finding the end of a life takes long, and the old ones need none.
    asked_s = np.where(is_young, times_s, epochs_s)
    _, births_s, finishes_s = Fleet(orbits, elements, asked_s, asked_s).spans_s
    is_in_space = births_s <= finishes_s
    return [
        orbit
        for orbit, time_s in compress(zip(orbits, times_s.tolist(), strict=True), (is_young & is_in_space).tolist())
        if not orbit.states_uncertainty or why_meaningless(orbit, time_s) is None
    ]


def useful_for_s(orbit: Orbit) -> float:
    """How far from its epoch an orbit still tells one pass from the next."""
    return float(useful_ages_s(np.array(table_row(elements_of(orbit)))))


def each_useful_for_s(orbits: Sequence[Orbit]) -> list[float]:
    if len(orbits) == 1:  # numpy is quicker with numbers than with arrays of one
        return [useful_for_s(orbits[0])]
    return useful_ages_s(elements_table(orbits)).tolist()
