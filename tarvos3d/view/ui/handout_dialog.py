"""The dialog in which a pass or a transit is taken along, and the one for a report."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

from imgui_bundle import imgui

from tarvos3d.base.language import tr, trc
from tarvos3d.handouts.qr import Code
from tarvos3d.inputs.logbook.outcome import Outcome
from tarvos3d.session.handouts import Outing
from tarvos3d.session.session import Session
from tarvos3d.view.palette import QUIET
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.view.ui.toolkit.widgets import HEADING_FONT, REST, SMALL_FONT, button, dialog, font, main_button, say

_OUTING_SIZE, _REPORT_SIZE = (820, 540), (440, 230)
_WORDS_WIDTH = 290
_WHITE, _BLACK = (1.0, 1.0, 1.0, 1.0), (0.0, 0.0, 0.0, 1.0)


def take_along_button(session: Session, offer: Callable[[], None], key: object = "", height: float = 0) -> None:
    tip = tr("As a QR code for your phone, a calendar file, or a sheet to print")
    if button(tr("Take along") + f"###take along {key}".rstrip(), tip, width=REST, height=height):
        session.attempt(offer)


def draw_answer_buttons(session: Session, outcome: Outcome) -> None:
    if not (outcome.own.subject or outcome.match):
        return
    width = imgui.get_content_region_avail().x / 2 if outcome.next_pass else REST
    if button(tr("Report…"), tr("Your measurements and what follows from them, to hand in"), width=width):
        session.handouts.offer_report(outcome)
    if outcome.next_pass:
        imgui.same_line()
        take_along_button(session, partial(session.handouts.offer_next_pass, outcome))


def draw_handout(session: Session, files: FileDialog) -> None:
    offered = session.handouts.offered
    if offered is None:
        return
    title, size = (tr("Take it along"), _OUTING_SIZE) if isinstance(offered, Outing) else (tr("A report"), _REPORT_SIZE)
    with dialog(title, *size) as is_open:
        if isinstance(offered, Outing):
            _draw_outing(session, files, offered)
        else:
            _draw_report(session, files, offered)
    if not is_open:
        session.handouts.close()


def _draw_outing(session: Session, files: FileDialog, outing: Outing) -> None:
    handouts, room = session.handouts, imgui.get_content_region_avail()
    _draw_code(outing.code, min(room.x - _WORDS_WIDTH, room.y))
    imgui.same_line()
    imgui.begin_child("words")
    with font(HEADING_FONT):
        say(outing.event.summary)
    with font(SMALL_FONT):
        say(" ".join(outing.event.notes), QUIET)
    imgui.separator()
    say(tr("Point your phone's camera at the code, to put this in its calendar. The code holds the event itself."))
    if button(tr("Save as a calendar file…"), width=REST):
        _ask(
            session,
            files,
            tr("Save the event for your calendar"),
            f"{outing.file_stem}.ics",
            partial(handouts.save_event, outing),
        )
    imgui.separator()
    say(tr("The sheet is one page with a chart, to print or to send to a phone."))
    _draw_privacy(session)
    if button(tr("Save the sheet…"), width=REST):
        save = partial(handouts.save_sheet, outing, session.layers.night_mode)
        _ask(session, files, tr("Save the sheet"), f"{outing.file_stem}.html", save)
    imgui.end_child()


def _draw_report(session: Session, files: FileDialog, outcome: Outcome) -> None:
    say(
        tr(
            "One file with your measurements, the method, the orbit, its predictions and the sources of error. The "
            "conclusions are left to you. Each figure and table in it can be saved by itself."
        )
    )
    _draw_privacy(session)
    if main_button(tr("Save the report…")):
        _ask(
            session,
            files,
            tr("Save the report"),
            trc("a file's name", "report") + ".html",
            partial(session.handouts.save_report, outcome),
        )


def _draw_privacy(session: Session) -> None:
    changed, leaves_out = imgui.checkbox(tr("Leave out my coordinates"), not session.handouts.has_coordinates)
    if changed:
        session.handouts.give_coordinates(not leaves_out)
    with font(SMALL_FONT):
        say(tr("Even so, it names your town, and its times and directions can give your place away."), QUIET)


def _ask(session: Session, files: FileDialog, title: str, name: str, then: Callable[[Path], None]) -> None:
    session.handouts.close()
    files.save(title, name, then)


def _draw_code(code: Code, room: float) -> None:
    """Each module has a whole number of the screen's pixels, so that its edges are sharp."""
    scale, drawing = imgui.get_io().display_framebuffer_scale.x, imgui.get_window_draw_list()
    module = max(math.floor(room * scale / code.side), 1) / scale
    left, top = (round(edge * scale) / scale for edge in imgui.get_cursor_screen_pos())
    side, black = module * code.side, packed(_BLACK)
    drawing.add_rect_filled((left, top), (left + side, top + side), packed(_WHITE))
    for row, column, length in code.runs:
        x, y = left + module * column, top + module * row
        drawing.add_rect_filled((x, y), (x + module * length, y + module), black)
    imgui.dummy((side, side))
