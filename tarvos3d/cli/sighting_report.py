"""What sightings leave open, and what to do about it: rival orbits, when to watch, and what it was."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from typing import Any

from tarvos3d.base.language import date_text, to_translate, tr, trc
from tarvos3d.base.text import one_line
from tarvos3d.cli.records import Field, as_objects
from tarvos3d.cli.request import Request
from tarvos3d.cli.tables import heading, site_text, table
from tarvos3d.determine.identify.match import Match
from tarvos3d.determine.sighting.fit import SightingFit
from tarvos3d.determine.sighting.watch_plan import WatchPlan, watch_plan
from tarvos3d.formats.json_text import rounded
from tarvos3d.formats.results.pass_json import passes_json, point_fields
from tarvos3d.inputs.logbook.fitting import RECENT_S
from tarvos3d.orbits.orbit import Rival
from tarvos3d.passes.records import Pass
from tarvos3d.sky.site import Site, compass_text
from tarvos3d.sky.time import duration_text, iso, local, to_seconds
from tarvos3d.wording.advice import NO_HOURS_TO_WATCH, ONLY_TWO_PASSES, arrival_sentence, deciding_sentence
from tarvos3d.wording.answers import Answer, what_was_it
from tarvos3d.wording.phrases import percent
from tarvos3d.wording.sightings import understood

MATCH_FIELDS = (
    Field("norad_id", to_translate(">Number")),
    Field("satellite", to_translate("Satellite")),
    Field("clock_offset_s", to_translate(">Clock offset s"), 1, 2),
    Field("rms_deg", to_translate(">Miss °"), 2, 4),
    Field("probability", to_translate(">Chance"), 2, 4),
    Field("magnitude", to_translate(">Mag"), 1, 2),
    Field("train_size", to_translate(">Train")),
)


@dataclass(frozen=True)
class SightingReport:
    fit: SightingFit
    site: Site
    plan: WatchPlan
    answer: Answer | None  # None where the sightings give an orbit themselves, and no catalogue is named
    has_catalogue: bool
    element_files: Sequence[str]
    zone: tzinfo

    @classmethod
    def of(
        cls, request: Request, start: datetime | None = None, dark_deg: float | None = None
    ) -> "SightingReport | None":
        """The report, or None unless the orbit comes from sightings that carry their own doubts."""
        subject = request.subject
        fit = subject.sighting_fit
        if fit is None:
            return None
        dark_deg = request.settings.max_sun_alt_deg if dark_deg is None else dark_deg
        zone, answer = request.shown_zone, None
        orbits = request.catalogue_at_hand() if request.element_files or not fit.knows_period else ()
        if orbits or not fit.knows_period:
            answer = what_was_it(fit.sightings, orbits, zone=zone, horizon=request.horizon_at(subject.site))
        plan = watch_plan(fit, subject.site, start or now_if_recent(fit), max_sun_alt_deg=dark_deg)
        return cls(fit, subject.site, plan, answer, bool(orbits), request.element_files, zone)

    def fields(self) -> dict[str, Any]:
        """The report as the fields of a JSON document."""
        deciding = self.plan.deciding_passes or [None] * len(self.plan.contenders)
        return {
            "knows_period": self.fit.knows_period,
            "contenders": [_contender_fields(*pair) for pair in zip(self.plan.contenders, deciding, strict=True)],
            "watch": [
                {"from": iso(window.start), "until": iso(window.end), "chance": rounded(window.chance, 3)}
                for window in self.plan.windows
            ],
            "matches": list(as_objects(self.answer.matches, MATCH_FIELDS))
            if self.answer and self.has_catalogue
            else None,
            "answer": self.answer and str(self.answer),
            "understood": [understood(sighting, self.zone) for sighting in self.fit.sightings],
            "compass_errors_deg": [rounded(error_deg, 1) for error_deg in self.fit.compass_errors_deg],
            "arrivals": [
                {"time": iso(each.time), "sigma_s": rounded(each.sigma_s, 1), "chance": rounded(each.chance, 3)}
                for each in self.plan.arrivals
            ],
        }

    def passes_json(self, passes: Sequence[Pass]) -> Iterator[str]:
        return passes_json(passes, self.site, sightings=self.fields())

    def with_table(self, pass_table: Iterator[str]) -> Iterator[str]:
        """Where the period is open, the table of passes would be one guess among many, and is left out."""
        yield from self.lead()
        if self.fit.knows_period:
            yield from pass_table
        else:
            yield from (
                tr("Understood: {sighting}", sighting=understood(sighting, self.zone))
                for sighting in self.fit.sightings
            )
            yield one_line(tr("Seen from {site}. Times in {zone}.", site=site_text(self.site), zone=self.zone))
        yield from self.lines()

    def lead(self) -> Iterator[str]:
        """What comes first: what it was, or else when it is back, if rival orbits disagree on that."""
        if self.answer:
            yield from (heading(self.answer.sentences[0]), *map(one_line, self.answer.sentences[1:]), "")
        elif self.plan.arrivals:
            yield from (heading(arrival_sentence(self.plan.arrivals, self.zone)), "")

    def lines(self) -> Iterator[str]:
        if self.answer and self.answer.is_named:
            yield ""
            yield from offers(self.answer.matches, self.element_files)
        if not self.fit.knows_period:
            if not (self.answer and (self.answer.is_named or self.answer.is_no_satellite)):
                yield ""
                yield from self._windows()
        elif self.plan.contenders:
            yield ""
            yield from self._contenders()
        if self.fit.pass_count == 2:
            yield tr(ONLY_TWO_PASSES)

    def _windows(self) -> Iterator[str]:
        if self.plan.windows:
            yield tr(
                "If it was a satellite, where it will be along its orbit is open, but the orbit comes back at about "
                "the same hour:"
            )
            yield ""
            rows = [
                [
                    date_text(local(window.start, self.zone), "%a %d %b"),
                    f"{local(window.start, self.zone):%H:%M}–{local(window.end, self.zone):%H:%M}",
                    percent(window.chance),
                ]
                for window in self.plan.windows
            ]
            yield from table((tr("Date"), tr("Watch"), tr(">Chance of a visible pass")), rows)
            yield ""
            yield self._what_to_do()
        else:
            yield tr(NO_HOURS_TO_WATCH)
        if not self.has_catalogue:
            yield tr("For a catalogue: tarvos3d download active")

    def _what_to_do(self) -> str:
        if self.plan.windows[-1].end < datetime.now(UTC):
            return tr("Those hours are over. If you saw one then, add it with another --sighting.")
        if any(seen.going_deg is not None or seen.heading_deg is not None for seen in self.fit.sightings):
            return tr("Look for one that flies much the same way, and add it with another --sighting.")
        return tr("If you see one then, add it with another --sighting.")

    def _contenders(self) -> Iterator[str]:
        contenders, passes = self.plan.contenders, self.plan.deciding_passes
        yield tr("Several orbits fit. The first is the one predicted, and its timing allows for the others.")
        yield ""
        rows = [
            [
                percent(rival.chance),
                f"{rival.orbit.height_km:.0f} km",
                f"{rival.orbit.inclination_deg:.0f}°",
                trc("heading", "north") if rival.orbit.northbound else trc("heading", "south"),
                self._pass_text(passes[index]) if passes else "",
            ]
            for index, rival in enumerate(contenders)
        ]
        yield from table(
            (tr(">Chance"), tr(">Height"), tr(">Inclined"), trc("of a flight", "Heading"), tr("At the deciding pass")),
            rows,
        )
        yield ""
        yield deciding_sentence(passes, self.zone)
        yield tr("Noting the time at two stars of one pass tells the height as well.")

    def _pass_text(self, pass_: Pass | None) -> str:
        if pass_ is None:
            return tr("no pass")
        sigma = "" if pass_.time_sigma_s is None else f" ±{duration_text(pass_.time_sigma_s)}"
        peak = pass_.peak
        time = date_text(local(peak.time, self.zone), "%a %H:%M:%S")
        text = f"{time}{sigma}, {peak.alt_deg:.0f}° {compass_text(peak.az_deg)}"
        return text if pass_.visible else tr("{text}, not visible", text=text)


def now_if_recent(fit: SightingFit) -> datetime | None:
    """Whoever has just seen something wants the hours that are still to come. An old sighting keeps its own days."""
    now = datetime.now(UTC)
    return now if abs(to_seconds(now) - fit.sightings[-1].time_s) < RECENT_S / 2 else None


def answer_lines(answer: Answer) -> Iterator[str]:
    yield heading(answer.sentences[0])
    yield from map(one_line, answer.sentences[1:])
    yield ""
    yield from (tr("Understood: {sighting}", sighting=sighting) for sighting in answer.understood)


def offers(matches: Sequence[Match], element_files: Sequence[str]) -> Iterator[str]:
    """How to go on with the likeliest satellite."""
    best = matches[0]
    file = "".join(f'--elements "{name}" ' if " " in name else f"--elements {name} " for name in element_files)
    which = f'"{one_line(best.satellite)}"' if best.norad_id is None else best.norad_id
    yield tr("To take its orbit: {command}", command=f"tarvos3d passes {file}--satellite {which}")
    known = f"--height {best.orbit.height_km:.1f} --inclination {best.orbit.inclination_deg:.2f}"
    yield tr("To take just its height and inclination: {command}", command=f"tarvos3d passes --sighting ... {known}")


def _contender_fields(rival: Rival, deciding: Pass | None) -> dict[str, Any]:
    return {
        "chance": rounded(rival.chance, 3),
        "height_km": rounded(rival.orbit.height_km, 1),
        "inclination_deg": rounded(rival.orbit.inclination_deg, 2),
        "deciding_peak": point_fields(deciding.peak) if deciding else None,
    }
