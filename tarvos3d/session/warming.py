"""Runs the kernels once in a job, so that none is compiled in the frame loop, where the window would stand still."""

from dataclasses import replace

from tarvos3d.inputs import examples
from tarvos3d.inputs.sources import EXAMPLE, subject_of
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.passes.path import sky_path
from tarvos3d.passes.search.finding import DARK_SKY_DEG, USUAL_FLOOR_DEG
from tarvos3d.sky.horizon import Horizon
from tarvos3d.world.almanac import Almanac

WARMING = "warming"  # the job
_ANY_SKYLINE = Horizon(((0.0, 15.0), (180.0, 25.0)))


def warm_horizon() -> None:
    _predict(_ANY_SKYLINE, "precise")


def warm_all() -> None:
    """For the rest of what a page or a key can ask of the frame loop."""
    warm_horizon()
    _predict(None, "classic")
    Catalogue(subject_of(EXAMPLE).orbits).states_at(examples.SIGHTING.time_s)


def _predict(horizon: Horizon | None, model: str) -> None:
    orbits = subject_of(replace(EXAMPLE, model=model)).orbits
    almanac = Almanac(orbits, examples.SITE, USUAL_FLOOR_DEG, DARK_SKY_DEG, horizon)
    if pass_ := almanac.current_or_next(examples.SIGHTING.time_s):
        sky_path(orbits[0], examples.SITE, pass_)
