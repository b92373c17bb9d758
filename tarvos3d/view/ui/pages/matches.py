"""Which satellite was it? For the pages that take the user's own measurements."""

from functools import partial

from imgui_bundle import imgui

from tarvos3d.determine.identify.match import Match
from tarvos3d.session.session import Session
from tarvos3d.view.palette import QUIET
from tarvos3d.view.ui.catalogue_offers import offer_download, offer_file
from tarvos3d.view.ui.pages.orbit_details import draw_improvement
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.widgets import REST, Form, button, say, two_line_row
from tarvos3d.wording.answers import verdict
from tarvos3d.wording.phrases import percent

_WORTH_CORRECTING_S = 0.05
_MOST_SHOWN = 4


def draw_matches(session: Session, files: FileDialog, is_answered: bool = False) -> None:
    """`is_answered` says that the page has led with the answer."""
    identification, form = session.identification, Form("identify", session.jobs)
    imgui.separator_text("Which satellite was it?")
    if not session.catalogue.is_open:
        say("That needs the published orbits from within days of it.", QUIET)
        offer_download(session)
        offer_file(session, files)
        return
    if session.own and session.subject.source is not session.own.source and button("Back to my own orbit", width=REST):
        form.submit(identification.return_to_own)
    matches = identification.matches
    if matches is None and form.name not in session.jobs.running and button("Find out", lit=True, width=REST):
        form.submit(identification.start)
    form.status()
    if matches is None:
        return
    if not (is_answered and matches):
        say(verdict(matches) if is_answered else str(identification.answer or verdict(matches)))
    for index, match in enumerate(matches[:_MOST_SHOWN]):
        _draw_match(session, files, form, index, match)


def _draw_match(session: Session, files: FileDialog, form: Form, index: int, match: Match) -> None:
    world, identification, orbit = session.world, session.identification, match.orbit
    is_shown = orbit is world.satellite.orbit or (world.published is not None and world.published.orbit is orbit)
    below = f"chance {percent(match.probability)}"
    if identification.answer:
        below += f"; {orbit.height_km:,.0f} km high"
    else:
        below += f", if your clock needs {match.clock_offset_s:+.1f} s; misses by {match.rms_deg:.2f}°"
    if two_line_row(f"match {index}", match.description, below, is_shown):
        identification.return_to_own()
        world.show_beside(orbit)
    if not is_shown:
        return
    if button("Take its orbit", "The published one, with its passes", width=REST):
        form.submit(partial(session.catalogue.choose, orbit))
    improvement = session.subject.improvement
    if improvement and improvement.published is orbit:
        draw_improvement(session, improvement, files)
    elif button("Improve its orbit with mine", "The published orbit, corrected by your measurements", width=REST):
        form.submit(partial(identification.improve, match))
    if identification.answer:
        if session.notebook.subject and button("Take its height and inclination", width=REST):
            form.submit(partial(identification.take_height_and_inclination, match))
    elif abs(match.clock_offset_s) >= _WORTH_CORRECTING_S and button("Correct my clock by this much", width=REST):
        form.submit(partial(identification.correct_clock, match))
