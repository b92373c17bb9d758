"""tarvos3d identify"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from tarvos3d.base.errors import notify
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import one_line
from tarvos3d.cli import options
from tarvos3d.cli.output import emit, progress_bar, show
from tarvos3d.cli.records import as_csv, as_objects
from tarvos3d.cli.request import Request
from tarvos3d.cli.sighting_report import MATCH_FIELDS, answer_lines, offers
from tarvos3d.cli.tables import heading, observed_from, site_text, table
from tarvos3d.determine.identify.match import LIKELY, Match, chance_of_none
from tarvos3d.determine.identify.naming import identify
from tarvos3d.formats.csv_text import number_cell
from tarvos3d.formats.json_text import document
from tarvos3d.measurements.observation import are_sightings
from tarvos3d.wording.answers import Answer, verdict, what_was_it
from tarvos3d.wording.phrases import percent

_HEADINGS = (
    to_translate(">Chance"),
    to_translate(">Number"),
    to_translate("Satellite"),
    to_translate(">Mag"),
    to_translate(">Height"),
    to_translate(">Inclined"),
    to_translate(">Later"),
    to_translate(">Miss"),
)
_MOST_SHOWN = 5
_LEAST_SHOWN = 0.005  # a chance that rounds to 1%


@click.command("identify")
@options.files
@options.elements("TLE or OMM, from within days.  [default: the stored catalogue]")
@options.sightings
@options.satellite
@options.offline
@options.place_and_clock
@options.reading
@options.output("json", "csv")
def command(style: str, output: Path | None, **flags: Any) -> None:
    """Say what it was and when it is back, or how far off the clock is."""
    request = Request(**flags)
    request.notify_if_site_is_idle()
    answer = _answer(request) if are_sightings(request.observations) else None
    with progress_bar(tr("Matching")) as progress:
        if answer:
            found = list(answer.matches)
        else:
            found = identify(request.observations, request.catalogue.orbits, request.own_site, progress=progress)
    # What to give to --clock-offset includes what was given to it this time.
    matches = [replace(match, clock_offset_s=match.clock_offset_s + request.clock_offset_s) for match in found]
    if style == "csv":
        if answer and not answer.is_named:
            notify(str(answer))
        emit(as_csv(matches, MATCH_FIELDS), output)
    elif style == "json":
        said = {"answer": str(answer or verdict(matches)), "understood": list(answer.understood) if answer else []}
        emit(document(matches=as_objects(matches, MATCH_FIELDS), **said), output)
    elif answer:
        show(_sighted_lines(answer, matches, request), output)
    else:
        show(_track_lines(matches, request), output)


def _answer(request: Request) -> Answer:
    """A planet, an aircraft or a meteor is told with no catalogue. For anything else, its lack is the error."""
    seen, site = request.observations, request.observations[-1].site or request.required_site()
    if not request.catalogue_is_at_hand:
        answer = what_was_it(seen, (), site, zone=request.shown_zone)
        if answer.is_no_satellite:
            return answer
    return what_was_it(seen, request.catalogue.orbits, site, zone=request.shown_zone, horizon=request.horizon_at(site))


def _track_lines(matches: list[Match], request: Request) -> Iterator[str]:
    yield heading(verdict(matches))
    if matches:
        offset_s = round(matches[0].clock_offset_s, 1)
        if matches[0].probability >= LIKELY:
            yield (
                tr("It fits with --clock-offset {offset_s}.", offset_s=offset_s)
                if offset_s
                else tr("Your clock is right.")
            )
        yield ""
        yield click.unstyle(next(observed_from(request.observations, request.shown_zone)))
        yield from _match_lines(matches, decimals=1)


def _sighted_lines(answer: Answer, matches: list[Match], request: Request) -> Iterator[str]:
    yield from answer_lines(answer)
    for site in dict.fromkeys(observation.site for observation in request.observations if observation.site):
        yield one_line(tr("Seen from {site}. Times in {zone}.", site=site_text(site), zone=request.shown_zone))
    if not answer.is_no_satellite:
        yield from _match_lines([match for match in matches if match.probability >= _LEAST_SHOWN], decimals=0)
    if answer.is_named:
        yield ""
        yield from offers(matches, request.element_files)


def _match_lines(matches: Sequence[Match], decimals: int) -> Iterator[str]:
    """`decimals` are those of the clock, and twice as many those of the miss."""
    if not (shown := matches[:_MOST_SHOWN]):
        return
    rows = [
        [
            percent(match.probability),
            str(match.norad_id or ""),
            match.description,
            number_cell(match.magnitude, 1),
            f"{match.orbit.height_km:.0f} km",
            f"{match.orbit.inclination_deg:.1f}°",
            f"{match.clock_offset_s:+z.{decimals}f} s",
            f"{match.rms_deg:.{2 * decimals}f}°" if match.rms_deg else "",
        ]
        for match in shown
    ]
    none = [percent(chance_of_none(shown)), "", tr("none of these")]
    yield ""
    yield from table(list(map(tr, _HEADINGS)), [*rows, none + [""] * (len(_HEADINGS) - len(none))])
