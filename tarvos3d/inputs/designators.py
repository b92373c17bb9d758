"""A satellite's number for its designator and the reverse, from what has been downloaded. Nothing is fetched."""

from contextlib import suppress

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr
from tarvos3d.formats.elements.file import read_elements
from tarvos3d.inputs.celestrak import stored_paths
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit


def completed(norad_id: int | None, designator: str | None) -> tuple[int | None, str | None]:
    """Both, if one is given and a stored catalogue knows the other."""
    if norad_id is None and designator is None:
        return None, None
    known = _stored_orbit(norad_id, designator)
    if known is None:
        if designator is None:
            cause = tr(
                "No stored catalogue has a designator for {norad_id}, so a placeholder is written.", norad_id=norad_id
            )
            notify(tr("{cause} Download it, or give `designator`.", cause=cause))
        elif norad_id is None:
            notify(
                tr(
                    "No stored catalogue has a number for {designator}. Download it, or give `norad_id`.",
                    designator=designator,
                )
            )
        return norad_id, designator
    if norad_id not in (None, known.norad_id) or designator not in (None, known.designator):
        notify(
            tr(
                "In the stored catalogue, {norad_id} is {designator}. Check `norad_id` and `designator`.",
                norad_id=known.norad_id,
                designator=known.designator,
            )
        )
    return norad_id or known.norad_id, designator or known.designator


def _stored_orbit(norad_id: int | None, designator: str | None) -> Sgp4Orbit | None:
    for path in stored_paths():
        with suppress(InputError):  # a damaged download must not stop a measurement
            for orbit in read_elements(path):
                if not (isinstance(orbit, Sgp4Orbit) and orbit.norad_id and orbit.designator):
                    continue
                if orbit.norad_id == norad_id or orbit.designator == designator:
                    return orbit
    return None
