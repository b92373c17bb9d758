"""A logbook where observations are asked for: the measurements of one of its satellites."""

from dataclasses import replace
from datetime import timedelta

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.inputs.logbook.book import Logbook, identity_of
from tarvos3d.inputs.logbook.entry import Entry, match_in
from tarvos3d.inputs.logbook.file import parse_contents
from tarvos3d.inputs.logbook.fitting import observations_in, recent
from tarvos3d.inputs.satellites import search_orbits
from tarvos3d.measurements.observation import Observation, later
from tarvos3d.wording.logbook import logged_name


def logbook_observations(data: bytes, name: str, options: ReadOptions) -> list[Observation]:
    """Those of the last two weeks in which that satellite was seen, with its number if that is surely known."""
    contents = parse_contents(data, name)
    if contents.damaged_count:
        notify(tr("{name} is damaged, and only a part of it is read.", name=name))
    measured = Logbook(tuple(entry for entry in contents.logbook.entries if entry.is_measured))
    entries = _of_one_satellite(measured, name, options.satellite)
    number, offset = identity_of(entries), timedelta(seconds=options.clock_offset_s)
    observations = [later(each, offset) if offset else each for each in observations_in(recent(entries))]
    return [replace(each, norad_id=number) for each in observations] if isinstance(number, int) else observations


def _of_one_satellite(logbook: Logbook, name: str, wanted: str | None) -> tuple[Entry, ...]:
    satellites = list(logbook.satellites.values())
    if not satellites:
        raise InputError(tr("{name} holds no measurements.", name=name), "observations")
    if len(satellites) == 1:
        return satellites[0]
    if wanted is None:
        taken = f"{logged_name(match_in(satellites[0]))}, {satellites[0][-1].time:%Y-%m-%d}"
        notify(
            tr(
                "{name} has {satellites_count:,} satellites. The one that was seen last is taken: {taken}.",
                name=name,
                satellites_count=len(satellites),
                taken=taken,
            )
        )
        return satellites[0]
    for entries in satellites:
        match = match_in(entries)
        if str(identity_of(entries)) == wanted.strip() or (match and search_orbits([match.orbit], wanted)):
            return entries
    raise InputError(
        tr("No satellite of {name} is called or numbered {wanted}.", name=name, wanted=quoted(wanted)), "satellite"
    )
