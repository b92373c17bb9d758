"""The orbit that follows from a scenario's source."""

from dataclasses import dataclass, replace

from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.fit import Fit, fit_orbit
from tarvos3d.determine.sighting import both_orbits
from tarvos3d.formats.scenario import Observed, Sighted, Source
from tarvos3d.inputs import examples
from tarvos3d.orbits.orbit import Orbit

EXAMPLE_SIGHTING = Sighted(
    examples.SITE,
    examples.SIGHTING,
    examples.HEIGHT_KM,
    examples.INCLINATION_DEG,
    name=examples.NAME,
    norad_id=examples.NORAD_ID,
)


@dataclass(frozen=True, eq=False)
class Solution:
    source: Source
    orbit: Orbit
    other: Orbit | None = None  # a sighting's second orbit
    fit: Fit | None = None

    def swapped(self) -> "Solution":
        if self.other is None or not isinstance(self.source, Sighted):
            return self
        return Solution(replace(self.source, swapped=not self.source.swapped), self.other, self.orbit)


def solve(source: Source, progress: Progress = no_progress) -> Solution:
    if isinstance(source, Sighted):
        pair = both_orbits(
            source.site, source.sighting, source.height_km, source.inclination_deg, source.branch, source.model
        )
        first, second = (replace(orbit, name=source.name, norad_id=source.norad_id) for orbit in pair)
        return Solution(source, second, first) if source.swapped else Solution(source, first, second)
    if isinstance(source, Observed):
        fit = fit_orbit(
            source.observations, height_km=source.height_km, inclination_deg=source.inclination_deg, progress=progress
        )
        return Solution(source, fit.orbit, fit=fit)
    return Solution(source, source)
