"""Passes as a table for people."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta, tzinfo

from tarvos3d.base.language import date_text, to_translate, tr, trc, trn
from tarvos3d.cli.tables import full_time, heading, site_text, table
from tarvos3d.formats.csv_text import number_cell
from tarvos3d.inputs.sources import Subject
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.coming import Arrival, rival_arrivals
from tarvos3d.passes.names import told_apart
from tarvos3d.passes.records import Edge, Pass, Point
from tarvos3d.passes.search.finding import DARK_SKY_DEG
from tarvos3d.passes.visible import hidden_stretches, split_by_span
from tarvos3d.sky.site import compass_text
from tarvos3d.sky.time import duration_text, local
from tarvos3d.wording.advice import most_useful, watch_clock_times, watch_window
from tarvos3d.wording.clock_changes import clock_changes
from tarvos3d.wording.phrases import percent
from tarvos3d.wording.reasons import unseen_causes

_HEADINGS = (
    to_translate("Date"),
    to_translate("Satellite"),
    to_translate("From"),
    to_translate("Highest"),
    to_translate("Until"),
    to_translate("Hidden"),
    to_translate("Visible"),
    to_translate(">Mag"),
    to_translate(">Timing"),
    to_translate("Or else"),
    to_translate("Watch"),
    to_translate("Whole pass"),
)
_UNSEEN = {
    "daylight": to_translate("no, daylight"),
    "twilight": to_translate("no, twilight"),
    "shadow": to_translate("no, shadow"),
    "horizon": to_translate("no, horizon"),
}
_AT_HORIZON = "*"
_NAMED_STRETCHES = 2
_FRESH_S = 3600  # the age of an orbit that is younger goes without saying


def introduction(subject: Subject, orbits: Sequence[Orbit], start: datetime, zone: tzinfo) -> Iterator[str]:
    """What is predicted, for where, and in which zone."""
    if len(orbits) == 1:
        (orbit,) = orbits
        yield heading(trc("a heading", "{name} from {site}", name=orbit.name, site=site_text(subject.site)))
        yield tr(
            "Orbit: {height_km:.1f} km high, inclined {inclination_deg:.2f}°, {origin}",
            height_km=orbit.height_km,
            inclination_deg=orbit.inclination_deg,
            origin=subject.origin,
        )
        if subject.improvement:
            yield subject.improvement.summary
        yield from _understood(subject, zone)
    else:
        yield heading(tr("{count:,} satellites from {site}", count=len(orbits), site=site_text(subject.site)))
    ages_s = sorted(abs((start - orbit.epoch).total_seconds()) for orbit in orbits)
    median_age_s = ages_s[len(ages_s) // 2]
    if median_age_s > _FRESH_S:
        age = duration_text(median_age_s)
        yield (
            tr("Age of the orbit: {age} at the start", age=age)
            if len(orbits) == 1
            else tr("Age of the orbits, typically: {age} at the start", age=age)
        )
    yield tr("Times in {zone}, from {time}", zone=zone, time=full_time(start, zone))


def _understood(subject: Subject, zone: tzinfo) -> Iterator[str]:
    if subject.sightings:
        from tarvos3d.wording.sightings import understood

        yield from (tr("Understood: {sighting}", sighting=understood(sighting, zone)) for sighting in subject.sightings)


def span_text(days: float, min_alt_deg: float) -> str:
    if days == 1:
        return tr("above {min_alt_deg:g}° in 1 day", min_alt_deg=min_alt_deg)
    return tr("above {min_alt_deg:g}° in {days:g} days", min_alt_deg=min_alt_deg, days=days)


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
        yield why_none or tr("No pass {span}.", span=span_text(days, min_alt_deg))
        return
    passes = split_by_span(passes)
    names = told_apart(passes) if len(orbits) > 1 else [""] * len(passes)
    causes = unseen_causes(passes, subject.site, max_sun_alt_deg)
    rows, day_above, has_rivals = [], None, False
    for pass_, name, cause in zip(passes, names, causes, strict=True):
        begins = pass_.first.time if pass_.visible or pass_.rise else start
        day = local(begins, zone).date()
        clock = _Clock(day, zone, names_zone=bool(changes))
        date_cell = "" if day == day_above else date_text(day, "%a %d %b")
        rivals = rival_arrivals(orbits[0], pass_, subject.site) if len(orbits) == 1 else []
        rows.append([date_cell, name, *_cells(pass_, cause, clock, rivals)])
        has_rivals |= bool(rivals)
        day_above = day
    yield from table(list(map(tr, _HEADINGS)), rows, [pass_.visible for pass_ in passes])
    yield ""
    span, visible_count = span_text(days, min_alt_deg), sum(pass_.visible for pass_ in passes)
    yield trn(
        "{count:,} pass {span}, {visible:,} visible.",
        "{count:,} passes {span}, {visible:,} visible.",
        len(passes),
        span=span,
        visible=visible_count,
    )
    yield from _footnotes(passes, zone)
    if has_rivals:
        yield tr("Or else: when the top comes if a rival orbit is the true one, and the chance of that.")


def _footnotes(passes: Sequence[Pass], zone: tzinfo) -> Iterator[str]:
    if any(map(_is_partly_hidden, passes)):
        yield tr("From, Highest and Until are those of the part that can be seen.")
    if any(Edge.HORIZON in (span.begins, span.ends) for pass_ in passes for span in pass_.visible_spans):
        yield tr(
            "At a {mark} it clears your horizon or goes behind it. Hidden is when that hides it on the way.",
            mark=_AT_HORIZON,
        )
    if any(pass_.magnitude_is_estimate for pass_ in passes):
        yield tr("A magnitude with ~ is an estimate, from satellites of the same kind.")
    is_typical = any(pass_.time_sigma_is_typical for pass_ in passes)
    if is_typical:
        yield tr("Timing is what is typical of elements of this age and drag. A manoeuvre adds to it.")
    elif any(pass_.time_sigma_s for pass_ in passes):
        yield tr("Timing is one standard deviation, and takes your clock to be right.")
    if any(map(watch_window, passes)):
        yield tr("Watch is when to be outside: it catches the pass 19 times in 20.")
        if not is_typical and (best := most_useful(passes)):
            top = local(best.peak.time, zone)
            yield tr("To improve the orbit most, measure the pass of {top:%a %d %b, %H:%M}.", top=top)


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
        return f"{self.time(point)} {point.alt_deg:z2.0f}° {compass_text(point.az_deg)}"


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
        tr("(is up)") if begins is Edge.SEARCH else _end_cell(pass_.first, begins, clock),
        clock.place(pass_.peak),
        tr("(stays up)") if ends is Edge.SEARCH else _end_cell(pass_.last, ends, clock),
        _hidden_cell(pass_, clock),
        tr("yes") if pass_.visible else tr(_UNSEEN[cause]),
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
        first, last = clock.time(first_gone), clock.time(last_back)
        return tr("{count} times in {first}–{last}", count=len(stretches), first=first, last=last)
    return ", ".join(f"{clock.time(gone)}–{clock.time(back)}" for gone, back in stretches)


def magnitude_cell(pass_: Pass) -> str:
    text = number_cell(pass_.magnitude, 1)
    return f"~{text}" if pass_.magnitude_is_estimate else text


def _is_partly_hidden(pass_: Pass) -> bool:
    hiding = (Edge.TWILIGHT, Edge.SHADOW, Edge.HORIZON)
    return any(edge in hiding for span in pass_.visible_spans for edge in (span.begins, span.ends))
