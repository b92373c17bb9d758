"""What folds away under the card: the user's own orbit, the rivals, and what the user has looked up."""

from collections.abc import Sequence
from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.language import to_translate, tr
from tarvos3d.determine.estimates import QUANTITIES
from tarvos3d.determine.sighting.watch_plan import WatchPlan
from tarvos3d.determine.track.result import Fit
from tarvos3d.formats.values.angles import parse_degrees
from tarvos3d.formats.values.numbers import parse_quantity
from tarvos3d.inputs.logbook.entry import LookedUp, looked_up_in
from tarvos3d.inputs.logbook.outcome import Outcome
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.session.session import Session
from tarvos3d.sky.site import compass_text
from tarvos3d.sky.time import local
from tarvos3d.view.palette import ERROR, OBSERVED, PUBLISHED, QUIET, SATELLITE, TEXT
from tarvos3d.view.ui.pages.answer.card import draw_doubts
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.widgets import (
    REST,
    SMALL_FONT,
    button,
    details,
    font,
    link,
    row,
    rows_in_view,
    say,
    two_line_row,
)
from tarvos3d.wording.advice import deciding_sentence
from tarvos3d.wording.cards import day_and_clock
from tarvos3d.wording.phrases import percent

_PLAIN_QUANTITIES, _FINE_QUANTITIES = ("height_km", "inclination_deg", "period_min"), ("eccentricity", "bstar")
_BRANCHES = {
    "auto": to_translate("As it was seen"),
    "north": to_translate("Northwards"),
    "south": to_translate("Southwards"),
}
_MODELS = {"precise": to_translate("Precise"), "classic": to_translate("Classic (2021)")}
_MOST_CANDIDATES, _LEAST_CHANCE = 4, 0.005


class Folds:
    def __init__(self, session: Session, files: FileDialog) -> None:
        self._session, self._files = session, files
        self._form, self._filled_from = Form("known", session.jobs), LookedUp()

    def draw(self, outcome: Outcome | None) -> None:
        if outcome and not outcome.naming.is_no_satellite and any(entry.is_measured for entry in outcome.entries):
            self._draw_own(outcome)
            if (outcome.plan.windows or outcome.plan.contenders) and not outcome.match:
                self._draw_plan(outcome)
            self._draw_candidates(outcome)
        self._draw_looked_up()

    def _draw_own(self, outcome: Outcome) -> None:
        """While it is open, the scene shows that orbit, with the published one beside it."""
        session, own = self._session, outcome.own
        if own.subject is None and not outcome.match:
            return
        imgui.set_next_item_open(session.answers.shows_own)
        if details(tr("From your own measurements alone")) != session.answers.shows_own:
            session.attempt(partial(session.answers.show_own, not session.answers.shows_own))
        if not session.answers.shows_own:
            return
        if own.estimates:
            self._draw_quantities(outcome, _PLAIN_QUANTITIES)
        elif own.subject and own.orbit is None:
            say(tr("One pass by eye leaves the height open. Pink are the orbits that fit."), OBSERVED)
        if outcome.match:
            if outcome.own_remarks:
                say(" ".join(outcome.own_remarks))
            draw_doubts(own.objections)
        if own.subject and own.subject.other and button(tr("Two orbits fit: show the other  (B)"), width=REST):
            session.attempt(session.shown.swap_orbits)
        if own.subject and own.subject.fit and details(tr("Each measurement")):
            self._draw_quantities(outcome, _FINE_QUANTITIES)
            self._draw_residuals(own.subject.fit, outcome)
        if isinstance(own.orbit, Sgp4Orbit) and link(tr("Export as TLE or OMM…")):
            title = tr("Export the orbit as .tle, or as OMM: .json, .xml, .kvn, .csv")
            self._files.save(title, "orbit.tle", partial(session.files.export_orbit, own.orbit))

    def _draw_quantities(self, outcome: Outcome, keys: Sequence[str]) -> None:
        published = outcome.match and outcome.match.orbit
        if not imgui.begin_table(
            keys[0], 3 if isinstance(published, Sgp4Orbit) else 2, imgui.TableFlags_.sizing_stretch_prop
        ):
            return
        if isinstance(published, Sgp4Orbit):
            _cells(("", TEXT), (tr("Yours"), SATELLITE), (tr("Published"), PUBLISHED))
        for key in keys:
            quantity, estimate = QUANTITIES[key], outcome.own.estimates[key]
            unit = quantity.unit if quantity.is_angle else f" {quantity.unit}"
            _cells((tr(quantity.label), QUIET), (f"{estimate}{unit}", TEXT))
            if isinstance(published, Sgp4Orbit):
                _cells((f"{quantity.of(published.elements):.{estimate.decimals}f}{unit}", TEXT))
        imgui.end_table()

    def _draw_residuals(self, fit: Fit, outcome: Outcome) -> None:
        say(tr("They miss the orbit by {rms_deg:.2f}° (rms).", rms_deg=fit.rms_deg), QUIET)
        if not imgui.begin_table("residuals", 3):
            return
        _cells((tr("Time"), QUIET), (tr("Along, s"), QUIET), (tr("Across, °"), QUIET))
        for index in rows_in_view(len(fit.residuals)):
            residual = fit.residuals[index]
            colour = ERROR if residual.outlier else TEXT
            imgui.table_next_column()
            if row(f"residual {index}", f"{local(residual.time, outcome.zone):%d  %H:%M:%S}", colour=colour):
                self._session.shown.go_to(residual.time.timestamp(), paused=True)
            across = tr("not used") if residual.outlier else f"{residual.across_deg:+.3f}"
            _cells((f"{residual.along_s:+.2f}", colour), (across, colour))
        imgui.end_table()

    def _draw_plan(self, outcome: Outcome) -> None:
        plan, zone = outcome.plan, outcome.zone
        if plan.windows and details(tr("All the hours to look again")):
            for window in plan.windows:
                say(
                    tr("{when} to {time:%H:%M}", when=day_and_clock(window.start, zone), time=local(window.end, zone)),
                    wrap=False,
                )
                imgui.same_line()
                say(tr("chance {chance}", chance=percent(window.chance)), QUIET, wrap=False)
        if plan.contenders and details(
            tr("{contenders_count} orbits fit", contenders_count=len(plan.contenders)) + "###contenders"
        ):
            say(deciding_sentence(plan.deciding_passes, zone))
            with font(SMALL_FONT):
                for index, rival in enumerate(plan.contenders):
                    where = _whereabouts(plan, index, outcome)
                    say(
                        tr(
                            "{chance}: {height_km:,.0f} km high{where}",
                            chance=percent(rival.chance),
                            height_km=rival.orbit.height_km,
                            where=where,
                        ),
                        QUIET,
                    )

    def _draw_candidates(self, outcome: Outcome) -> None:
        matches = [match for match in outcome.naming.matches if match.probability >= _LEAST_CHANCE]
        others = [match for match in matches[:_MOST_CANDIDATES] if match is not outcome.match]
        doubts = () if outcome.match else outcome.naming.doubts
        if not ((others or doubts) and details(tr("Other candidates") if outcome.match else tr("Why it has no name"))):
            return
        draw_doubts(doubts)
        world = self._session.world
        for index, match in enumerate(others):
            below = tr(
                "chance {chance} · {height_km:,.0f} km high",
                chance=percent(match.probability),
                height_km=match.orbit.height_km,
            )
            is_shown = world.published is not None and world.published.orbit is match.orbit
            if two_line_row(f"match {index}", match.description, below, is_shown):
                self._session.answers.show_candidate(None if is_shown else match.orbit)

    def _draw_looked_up(self) -> None:
        form, known = self._form, looked_up_in(self._session.answers.entries)
        if known != self._filled_from:
            self._filled_from = known
            form.fill(_fields_of(known))
        if not details(tr("What you know of its orbit")):
            return
        changed = [
            form.text("height", tr("Height"), tr("km, like 421.4")),
            form.text("inclination", tr("Inclination"), tr("degrees, like 51.64")),
            form.choice("branch", tr("Heading"), _BRANCHES),
            form.choice("model", tr("Model"), _MODELS),
        ]
        if button(tr("Use these"), width=REST) or any(changed):
            form.submit(self._look_up)

    def _look_up(self) -> None:
        form, parse_km = self._form, partial(parse_quantity, units={"km": 1})
        height_km, inclination_deg = form.read_all({"height": parse_km, "inclination": parse_degrees})
        self._session.answers.look_up(LookedUp(height_km, inclination_deg, form.values["branch"], form.values["model"]))


def _cells(*cells: tuple[str, tuple[float, float, float, float]]) -> None:
    for text, colour in cells:
        imgui.table_next_column()
        say(text, colour, wrap=False)


def _whereabouts(plan: WatchPlan, index: int, outcome: Outcome) -> str:
    if not any(pass_ and pass_.visible for pass_ in plan.deciding_passes):
        return ""
    pass_ = plan.deciding_passes[index]
    if pass_ is None or not pass_.visible:
        return tr(", not seen then")
    return (
        f", {local(pass_.peak.time, outcome.zone):%H:%M}, {pass_.peak.alt_deg:.0f}° {compass_text(pass_.peak.az_deg)}"
    )


def _fields_of(known: LookedUp) -> dict[str, str]:
    numbers = {"height": known.height_km, "inclination": known.inclination_deg}
    texts = {field: "" if number is None else f"{number:.9g}" for field, number in numbers.items()}
    return texts | {"branch": known.branch, "model": known.model}
