"""What a catalogue offers to the eye in the coming night."""

from collections.abc import Sequence
from typing import TypeVar

from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.records import Pass, Point
from tarvos3d.passes.search import PassSearch

AnyOrbit = TypeVar("AnyOrbit", bound=Orbit)

_HIGHEST_KM = 3000.0  # higher ones are sunlit all night, and too faint to see


def visible_passes(
    orbits: Sequence[AnyOrbit], search: PassSearch, progress: Progress = no_progress
) -> list[tuple[Point, AnyOrbit, Pass]]:
    """The visible passes of the low satellites, by the point at which each appears."""
    low = [orbit for orbit in orbits if orbit.height_km < _HIGHEST_KM]
    each = zip(low, search.passes_of_each(low, progress=progress), strict=True)
    found = [(one.visible_from, orbit, one) for orbit, passes in each for one in passes if one.visible_from]
    return sorted(found, key=lambda entry: entry[0].time)
