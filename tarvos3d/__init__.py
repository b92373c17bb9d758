"""From a sighting of a satellite to its orbit and its next passes. `__all__` is the whole public API.

An `Orbit` comes from sightings (`fit_sightings`, `orbit_from_sighting`), from observations (`read_observations` or
`measure_photos`, then `fit_orbit`) or from published elements (`read_elements`, `improve_orbit`). `find_passes`,
`find_transits` and `ephemeris` predict from it, and `identify` says which satellite it was. `what_was_it` says
that in words, from a sentence that `parse_sighting` has read.
`read_logbook` gives all of that for what the window has kept, and `write_report` as a page to hand in.

Times are datetimes with a zone, and every name carries its unit. Bad input raises `InputError`. What does not stop the
work goes to the logger "tarvos3d".
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tarvos3d.base.errors import InputError
    from tarvos3d.determine.estimates import Estimate
    from tarvos3d.determine.identify.match import Match
    from tarvos3d.determine.identify.naming import identify
    from tarvos3d.determine.improve import Improvement, improve_orbit
    from tarvos3d.determine.sighting.construction import orbit_from_sighting
    from tarvos3d.determine.sighting.fit import SightingFit, fit_sightings
    from tarvos3d.determine.sighting.watch_plan import WatchPlan, watch_plan
    from tarvos3d.determine.track.fit import fit_orbit
    from tarvos3d.determine.track.result import Fit, Residual
    from tarvos3d.formats.elements.file import read_elements
    from tarvos3d.formats.sentences.reading import parse_sighting
    from tarvos3d.formats.stored.horizon_file import read_horizon
    from tarvos3d.handouts.report.writing import write_report
    from tarvos3d.inputs.logbook.reading import LoggedSatellite, read_logbook
    from tarvos3d.inputs.observations import measure_photos, read_observations
    from tarvos3d.measurements.observation import Observation
    from tarvos3d.measurements.sighting import Sighting
    from tarvos3d.orbits.orbit import Orbit
    from tarvos3d.passes.pointing import EphemerisPoint, ephemeris
    from tarvos3d.passes.records import Pass, Point
    from tarvos3d.passes.search.finding import find_passes
    from tarvos3d.passes.transits.finding import find_transits
    from tarvos3d.passes.transits.records import Transit
    from tarvos3d.sky.horizon import Horizon
    from tarvos3d.sky.site import Site
    from tarvos3d.wording.answers import Answer, what_was_it

__all__ = [
    "Answer",
    "EphemerisPoint",
    "Estimate",
    "Fit",
    "Horizon",
    "Improvement",
    "InputError",
    "LoggedSatellite",
    "Match",
    "Observation",
    "Orbit",
    "Pass",
    "Point",
    "Residual",
    "Sighting",
    "SightingFit",
    "Site",
    "Transit",
    "WatchPlan",
    "ephemeris",
    "find_passes",
    "find_transits",
    "fit_orbit",
    "fit_sightings",
    "identify",
    "improve_orbit",
    "measure_photos",
    "orbit_from_sighting",
    "parse_sighting",
    "read_elements",
    "read_horizon",
    "read_logbook",
    "read_observations",
    "watch_plan",
    "what_was_it",
    "write_report",
]

# A name is imported when it is first used, so that a command loads only what it needs.
_HOMES = {
    "Answer": "wording.answers",
    "EphemerisPoint": "passes.pointing",
    "Estimate": "determine.estimates",
    "Fit": "determine.track.result",
    "Horizon": "sky.horizon",
    "Improvement": "determine.improve",
    "InputError": "base.errors",
    "LoggedSatellite": "inputs.logbook.reading",
    "Match": "determine.identify.match",
    "Observation": "measurements.observation",
    "Orbit": "orbits.orbit",
    "Pass": "passes.records",
    "Point": "passes.records",
    "Residual": "determine.track.result",
    "Sighting": "measurements.sighting",
    "SightingFit": "determine.sighting.fit",
    "Site": "sky.site",
    "Transit": "passes.transits.records",
    "WatchPlan": "determine.sighting.watch_plan",
    "ephemeris": "passes.pointing",
    "find_passes": "passes.search.finding",
    "find_transits": "passes.transits.finding",
    "fit_orbit": "determine.track.fit",
    "fit_sightings": "determine.sighting.fit",
    "identify": "determine.identify.naming",
    "improve_orbit": "determine.improve",
    "measure_photos": "inputs.observations",
    "orbit_from_sighting": "determine.sighting.construction",
    "parse_sighting": "formats.sentences.reading",
    "read_elements": "formats.elements.file",
    "read_horizon": "formats.stored.horizon_file",
    "read_logbook": "inputs.logbook.reading",
    "read_observations": "inputs.observations",
    "watch_plan": "determine.sighting.watch_plan",
    "what_was_it": "wording.answers",
    "write_report": "handouts.report.writing",
}

if not TYPE_CHECKING:  # a type checker would accept any name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'tarvos3d' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"tarvos3d.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
