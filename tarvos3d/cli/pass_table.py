"""Passes as a table for people."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta, tzinfo

from tarvos3d.cli.tables import counted, full_time, heading, site_text, table
from tarvos3d.formats.csv_text import number_cell
from tarvos3d.inputs.sources import Subject
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.coming import Arrival, rival_arrivals
from tarvos3d.passes.names import told_apart
from tarvos3d.passes.records import Edge, Pass, Point
from tarvos3d.passes.search.finding import DARK_SKY_DEG
from tarvos3d.passes.visible import hidden_stretches, split_by_span
from tarvos3d.sky.time import duration_text, local
from tarvos3d.wording.advice import most_useful, watch_clock_times, watch_window
from tarvos3d.wording.clock_changes import clock_changes
from tarvos3d.wording.phrases import percent
from tarvos3d.wording.reasons import unseen_causes

_HEADINGS = (
    "Date",
    "Satellite",
    "From",
    "Highest",
    "Until",
    "Hidden",
    "Visible",
    ">Mag",
    ">Timing",
    "Or else",
    "Watch",
    "Whole pass",
)
_AT_HORIZON = "*"
_NAMED_STRETCHES = 2
_FRESH_S = 3600  # the age of an orbit that is younger goes without saying


def introduction(subject: Subject, orbits: Sequence[Orbit], start: datetime, zone: tzinfo) -> Iterator[str]:
    """What is predicted, for where, and in which zone."""
    if len(orbits) == 1:
        (orbit,) = orbits
        yield heading(f"{orbit.name} from {site_text(subject.site)}")
        yield f"Orbit: {orbit.height_km:.1f} km high, inclined {orbit.inclination_deg:.2f}°, {subject.origin}"
        if subject.improvement:
            yield subject.improvement.summary
        yield from _understood(subject, zone)
    else:
        yield heading(f"{len(orbits):,} satellites from {site_text(subject.site)}")
    ages_s = sorted(abs((start - orbit.epoch).total_seconds()) for orbit in orbits)
    median_age_s = ages_s[len(ages_s) // 2]
    if median_age_s > _FRESH_S:
        whose = "orbit" if len(orbits) == 1 else "orbits, typically"
        yield f"Age of the {whose}: {duration_text(median_age_s)} at the start"
    yield f"Times in {zone}, from {full_time(start, zone)}"


def _understood(subject: Subject, zone: tzinfo) -> Iterator[str]:
    if subject.sightings:
        from tarvos3d.wording.sightings import understood

        yield from (f"Understood: {understood(sighting, zone)}" for sighting in subject.sightings)


def span_text(days: float, min_alt_deg: float) -> str:
    unit = "day" if days == 1 else "days"
    return f"above {min_alt_deg:g}° in {days:g} {unit}"


def pass_table(
    passes: Sequence[Pass],
    subject: Subject,
    orbits: Sequence[Orbit],
    start: datetime,
    days: float,
    min_alt_deg: float,
    zone: tzinfo,
    max_sun_alt_deg: float = DARK_SKY_DEG,
    why_none: str = "",
) -> Iterator[str]:
    """A row for each visible span, and for each pass that cannot be seen. `why_none` stands in for an empty table."""
    yield from introduction(subject, orbits, start, zone)
    changes = list(clock_changes(start, start + timedelta(days=days), zone))
    yield from changes
    yield ""
    if not passes:
        yield why_none or f"No pass {span_text(days, min_alt_deg)}."
        return
    passes = split_by_span(passes)
    names = told_apart(passes) if len(orbits) > 1 else [""] * len(passes)
    causes = unseen_causes(passes, subject.site, max_sun_alt_deg)
    rows, day_above, has_rivals = [], None, False
    for pass_, name, cause in zip(passes, names, causes, strict=True):
        begins = pass_.first.time if pass_.visible or pass_.rise else start
        day = local(begins, zone).date()
        clock = _Clock(day, zone, names_zone=bool(changes))
        date_cell = "" if day == day_above else f"{day:%a %d %b}"
        rivals = rival_arrivals(orbits[0], pass_, subject.site) if len(orbits) == 1 else []
        rows.append([date_cell, name, *_cells(pass_, cause, clock, rivals)])
        has_rivals |= bool(rivals)
        day_above = day
    yield from table(_HEADINGS, rows, [pass_.visible for pass_ in passes])
    yield ""
    count, visible_count = counted(len(passes), "pass", "passes"), sum(pass_.visible for pass_ in passes)
    yield f"{count} {span_text(days, min_alt_deg)}, {visible_count:,} visible."
    yield from _footnotes(passes, zone)
    if has_rivals:
        yield "Or else: when the top comes if a rival orbit is the true one, and the chance of that."


def _footnotes(passes: Sequence[Pass], zone: tzinfo) -> Iterator[str]:
    if any(map(_is_partly_hidden, passes)):
        yield "From, Highest and Until are those of the part that can be seen."
    if any(Edge.HORIZON in (span.begins, span.ends) for pass_ in passes for span in pass_.visible_spans):
        yield f"At a {_AT_HORIZON} it clears your horizon or goes behind it. Hidden is when that hides it on the way."
    if any(pass_.magnitude_is_estimate for pass_ in passes):
        yield "A magnitude with ~ is an estimate, from satellites of the same kind."
    is_typical = any(pass_.time_sigma_is_typical for pass_ in passes)
    if is_typical:
        yield "Timing is what is typical of elements of this age and drag. A manoeuvre adds to it."
    elif any(pass_.time_sigma_s for pass_ in passes):
        yield "Timing is one standard deviation, and takes your clock to be right."
    if any(map(watch_window, passes)):
        yield "Watch is when to be outside: it catches the pass 19 times in 20."
        if not is_typical and (best := most_useful(passes)):
            top = local(best.peak.time, zone)
            yield f"To improve the orbit most, measure the pass of {top:%a %d %b, %H:%M}."


@dataclass(frozen=True)
class _Clock:
    """Writes the times of one row, which stands under `day`."""

    day: date
    zone: tzinfo
    names_zone: bool

    def time(self, point: Point) -> str:
        shown = local(point.time, self.zone)
        text = shown.time().isoformat()
        if days_later := (shown.date() - self.day).days:
            text += f"{days_later:+}d"
        return f"{text} {shown:%Z}" if self.names_zone else text

    def place(self, point: Point) -> str:
        return f"{self.time(point)} {point.alt_deg:z2.0f}° {point.compass}"


def _cells(pass_: Pass, cause: str, clock: _Clock, arrivals: Sequence[Arrival]) -> list[str]:
    """With rival `arrivals`, the timing is that of the pass's own, since one error bar would cover the gaps too."""
    own = min(arrivals, key=lambda arrival: abs(arrival.time - pass_.culmination.time), default=None)
    sigma_s = own.sigma_s if own else pass_.time_sigma_s
    others = [
        f"{local(other.time, clock.zone):%H:%M} ({percent(other.chance)})" for other in arrivals if other is not own
    ]
    if pass_.visible_spans:
        begins, ends = pass_.visible_spans[0].begins, pass_.visible_spans[-1].ends
    else:
        begins = Edge.FLOOR if pass_.rise else Edge.SEARCH
        ends = Edge.FLOOR if pass_.set else Edge.SEARCH
    whole = ""
    if pass_.rise and pass_.set and _is_partly_hidden(pass_):
        whole = f"{clock.time(pass_.rise)}–{clock.time(pass_.set)}"
    return [
        "(is up)" if begins is Edge.SEARCH else _end_cell(pass_.first, begins, clock),
        clock.place(pass_.peak),
        "(stays up)" if ends is Edge.SEARCH else _end_cell(pass_.last, ends, clock),
        _hidden_cell(pass_, clock),
        "yes" if pass_.visible else f"no, {cause}",
        magnitude_cell(pass_),
        "" if sigma_s is None else f"±{duration_text(sigma_s)}",
        ", ".join(others),
        "–".join(watch_clock_times(pass_, clock.zone) or ()),
        whole,
    ]


def _end_cell(point: Point, edge: Edge, clock: _Clock) -> str:
    return clock.place(point) + (_AT_HORIZON if edge is Edge.HORIZON else "")


def _hidden_cell(pass_: Pass, clock: _Clock) -> str:
    stretches = hidden_stretches(pass_)
    if len(stretches) > _NAMED_STRETCHES:
        (first_gone, _), (_, last_back) = stretches[0], stretches[-1]
        return f"{len(stretches)} times in {clock.time(first_gone)}–{clock.time(last_back)}"
    return ", ".join(f"{clock.time(gone)}–{clock.time(back)}" for gone, back in stretches)


def magnitude_cell(pass_: Pass) -> str:
    text = number_cell(pass_.magnitude, 1)
    return f"~{text}" if pass_.magnitude_is_estimate else text


def _is_partly_hidden(pass_: Pass) -> bool:
    hiding = (Edge.TWILIGHT, Edge.SHADOW, Edge.HORIZON)
    return any(edge in hiding for span in pass_.visible_spans for edge in (span.begins, span.ends))
