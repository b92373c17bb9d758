"""Lays the panels out round the scene, and leads from page to page."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Protocol

from imgui_bundle import imgui

from tarvos3d.base.language import tr
from tarvos3d.inputs.file_kinds import FileKind
from tarvos3d.inputs.logbook.entry import SIGHTING, Entry
from tarvos3d.session.files import sorted_by_kind
from tarvos3d.session.logbook.photographs import CORRECTION_FORM
from tarvos3d.session.modes import Mode
from tarvos3d.session.session import Session
from tarvos3d.session.things import satellite_thing
from tarvos3d.session.warming import WARMING
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.ui import time_bar, top_bar
from tarvos3d.view.ui.handout_dialog import draw_handout
from tarvos3d.view.ui.overlays.horizon_pen import HorizonPen
from tarvos3d.view.ui.overlays.legend import draw_legend
from tarvos3d.view.ui.overlays.overlay import draw_overlay
from tarvos3d.view.ui.overlays.picking import ground_at, satellite_at, site_at, star_at, thing_at
from tarvos3d.view.ui.overlays.readout import draw_captions, draw_notices, draw_readout
from tarvos3d.view.ui.overlays.side_cards import Question, draw_pass_log
from tarvos3d.view.ui.overlays.sky_pointer import SkyPointer
from tarvos3d.view.ui.overlays.thing_card import draw_thing_card
from tarvos3d.view.ui.overlays.where_to_stand import WhereToStand
from tarvos3d.view.ui.pages.answer.view import AnswerView
from tarvos3d.view.ui.pages.display import DisplayPage
from tarvos3d.view.ui.pages.help import HelpPage
from tarvos3d.view.ui.pages.lesson import LessonPage
from tarvos3d.view.ui.pages.logbook import LogbookPage
from tarvos3d.view.ui.pages.passes import PassesPage
from tarvos3d.view.ui.pages.photographs import PhotographsPage
from tarvos3d.view.ui.pages.place import PlacePage
from tarvos3d.view.ui.pages.satellites import SatellitesPage
from tarvos3d.view.ui.pages.sighting import SightingPage
from tarvos3d.view.ui.pages.sky_chart import draw_sky_chart
from tarvos3d.view.ui.pages.tonight import TonightPage
from tarvos3d.view.ui.pages.transits import TransitsPage
from tarvos3d.view.ui.toolkit.canvas import Canvas
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.file_request import READABLE
from tarvos3d.view.ui.toolkit.forms import draw_status_strip
from tarvos3d.view.ui.toolkit.labels import Box
from tarvos3d.view.ui.toolkit.portraits import Portraits
from tarvos3d.view.ui.toolkit.widgets import floating, panel, window_box
from tarvos3d.view.ui.top_bar import DOORS, PageName
from tarvos3d.world.framing import keep_in_the_sky, keep_on_the_globe

PAGE_WIDTH = 360
_MARGIN, _WIDEST_NOTICE = 10, 560
_ROOM_FOR_THE_STRIP = 44  # under a page, so that its end can be scrolled clear of the status strip
_CHART_SIDE = 190
_PAGES_OF_FILES = {
    FileKind.MEASUREMENTS: PageName.PHOTOGRAPHS,
    FileKind.LOGBOOK: PageName.LOGBOOK,
    FileKind.ELEMENTS: PageName.SATELLITES,
    FileKind.HORIZON: PageName.PLACE,
}
_PAGES_THAT_FILL = (PageName.TONIGHT, PageName.LOGBOOK, PageName.PASSES, PageName.TRANSITS, PageName.SATELLITES)
# The dialogs show their own status, and the others are no news.
_NOT_IN_THE_STRIP = ("files", "photo", CORRECTION_FORM, WARMING, "globe", "gallery", "lesson")


class Page(Protocol):
    def draw(self) -> None: ...


class Panels:
    def __init__(self, session: Session, stage: Stage, canvas: Canvas) -> None:
        self._session, self._stage = session, stage
        files, portraits = FileDialog(session.jobs), Portraits(canvas)
        self._files, self._answer = files, AnswerView(session, files, portraits, self._start_lesson)
        self._place = PlacePage(session, files, self._settled)
        self._photographs = PhotographsPage(session, files, canvas, portraits, self._answer)
        self._sighting = SightingPage(session, self._answer, self._start_lesson)
        self._pointer, self._pen = SkyPointer(session, stage, self._sighting.form.pointed), HorizonPen(session, stage)
        self._question = Question(session, lambda: self._turn_to_door(session.answers.entries), self._tell_more)
        self._pages: dict[PageName, Page] = {
            PageName.TONIGHT: TonightPage(session, files, portraits),
            PageName.SIGHTING: self._sighting,
            PageName.LESSON: LessonPage(session, lambda: self._turn_to(self._before_the_lesson)),
            PageName.PHOTOGRAPHS: self._photographs,
            PageName.LOGBOOK: LogbookPage(session, files, self._open_satellite),
            PageName.PASSES: PassesPage(session, files),
            PageName.TRANSITS: TransitsPage(session, files),
            PageName.SATELLITES: SatellitesPage(session, files),
            PageName.DISPLAY: DisplayPage(session, files),
            PageName.HELP: HelpPage(session, self._show_example),
            PageName.PLACE: self._place,
        }
        self.map = WhereToStand(session, canvas)
        self._time_bar = time_bar.TimeBar(session)
        self._after_settling: Callable[[], None] = partial(self.show, PageName.TONIGHT)
        self.hidden = False
        self.page: PageName | None = self._first_page()
        self._before_the_lesson = self.page

    def _first_page(self) -> PageName:
        session, shown, source = self._session, self._session.shown, self._session.shown.subject.source
        if source.is_measured and not (source.is_example or source.published):
            return _door_of(session.answers.entries)
        if session.home.is_known and (shown.is_empty or not source.is_measured) and shown.is_at_now:
            return PageName.TONIGHT
        return PageName.PASSES if session.home.is_known else PageName.PLACE

    @property
    def pointer(self) -> SkyPointer | HorizonPen:
        """While it is active, it has the left button."""
        return self._pen if self._session.modes.current is Mode.DRAWING else self._pointer

    @property
    def takes_keys(self) -> bool:
        """While a dialog is open, no key reaches the scene behind it."""
        return self._files.takes_keys or self._photographs.is_reviewing or bool(self._session.handouts.offered)

    def draw(self) -> None:
        session, (width, height) = self._session, imgui.get_io().display_size
        left, top, bottom = 0.0, 0.0, height
        covered: list[Box] = []  # by what lies over the scene, where no label may go
        if not self.hidden:
            top, bottom = top_bar.HEIGHT, height - time_bar.HEIGHT
            with panel("top", 0, 0, width, top):
                top_bar.draw_top_bar(session, self.page, self.toggle, self.ask_to_open, self.ask_to_save)
            with panel("time", 0, bottom, width, time_bar.HEIGHT):
                self._time_bar.draw()
            if page := self.page:
                left = PAGE_WIDTH
                with panel(page.value, 0, top, PAGE_WIDTH, bottom - top, scrolls=True):
                    self._pages[page].draw()
                    if page not in _PAGES_THAT_FILL:
                        imgui.dummy((0, _ROOM_FOR_THE_STRIP))
            draw_status_strip(session.jobs, session.journal.problem, _NOT_IN_THE_STRIP, PAGE_WIDTH, bottom)
            covered = [] if session.transits.map else self._draw_side(width, top)
        self._stage.confine_to(*(edge * self._stage.scale for edge in (left, top, width, bottom)))
        if session.transits.map:
            self.map.draw(session.transits.map, (left, top, width, bottom))
        else:
            self._draw_over_the_scene((left, top, width, bottom), covered)
        self._photographs.draw_review()
        draw_handout(session, self._files)
        self._files.draw()

    def _draw_over_the_scene(self, box: Box, covered: list[Box]) -> None:
        session, (left, top, width, bottom) = self._session, box
        imgui.get_background_draw_list().push_clip_rect((left, top), (width, bottom))
        buttons = covered[0] if covered else None
        covered.append(draw_readout(session, left + _MARGIN, top + _MARGIN, self.hidden, buttons))
        if not self.hidden:
            covered += draw_captions(session, width - _MARGIN, bottom - _MARGIN)
        notice_width = min(width - left - 2 * _MARGIN, _WIDEST_NOTICE)
        covered += draw_notices(session, left + _MARGIN, bottom - _MARGIN, notice_width)
        self.pointer.draw(covered)
        draw_overlay(session, self._stage, covered)
        imgui.get_background_draw_list().pop_clip_rect()

    def _draw_side(self, right: float, top: float) -> list[Box]:
        """One below the other, along the scene's right edge."""
        session = self._session
        boxes = [top_bar.draw_scene_buttons(session, right, top)]
        boxes += top_bar.draw_way_out(session, right, boxes[-1][3])
        boxes += self._question.draw(right, boxes[-1][3])
        boxes += draw_pass_log(session, right, boxes[-1][3])
        if thing := session.clicked:
            boxes.append(draw_thing_card(session, thing, right, boxes[-1][3]))
        elif (
            self.page is not PageName.PASSES
            and session.cameras.is_watching
            and session.world.satellite.appearance.alt_deg > 0
        ):
            with floating("chart", right, boxes[-1][3], width=_CHART_SIDE + _MARGIN):
                draw_sky_chart(session, _CHART_SIDE)
                boxes.append(window_box())
        else:
            boxes += draw_legend(session, right, boxes[-1][3])
        return boxes

    def toggle_hidden(self) -> None:
        self.hidden = not self.hidden

    def toggle(self, page: PageName) -> None:
        self._session.notices.forget()  # they were about the page that is left, and so were the errors
        self._session.jobs.forget_errors()
        if page is PageName.PLACE and not self._session.home.is_known:
            self._ask_for_the_place(self._after_settling)
        elif page is self.page and not self.hidden:
            self._turn_to(None)
        else:
            self.show(page)

    def show(self, page: PageName) -> None:
        session = self._session
        is_about_home = page in DOORS or page is PageName.TRANSITS
        if is_about_home and not session.home.is_known:
            self._ask_for_the_place(partial(self.show, page))
            return
        self._turn_to(page)
        if is_about_home:
            session.leave_the_example()
        if page is PageName.TONIGHT:
            session.go_to_tonight()
        elif page in DOORS:
            session.open_latest(of_sightings=page is PageName.SIGHTING)
        elif page in (PageName.TRANSITS, PageName.PLACE):
            session.home.come_back()
        if page is PageName.PLACE:
            self._place.focus()

    def _turn_to(self, page: PageName | None) -> None:
        """What belongs to a page ends with it."""
        session = self._session
        self.page, self.hidden = page, False
        self._answer.editor.close()
        if page is not PageName.LESSON:
            session.modes.leave()
        if page is not PageName.TRANSITS:
            session.transits.put_away()
        if page is PageName.SIGHTING:
            self._sighting.open()
        elif page is PageName.PHOTOGRAPHS:
            self._photographs.open()

    def _turn_to_door(self, entries: tuple[Entry, ...]) -> None:
        self._turn_to(_door_of(entries))

    def _open_satellite(self, entries: tuple[Entry, ...]) -> None:
        if not entries:
            self.show(PageName.SIGHTING)
            return
        self._turn_to_door(entries)
        self._session.answers.open(entries)

    def _tell_more(self) -> None:
        self._turn_to(PageName.SIGHTING)
        self._sighting.start_noting(is_again=True)

    def _start_lesson(self) -> None:
        self._before_the_lesson = self.page or PageName.SIGHTING
        self._session.start_lesson()
        self._turn_to(PageName.LESSON)

    def _show_example(self) -> None:
        self._turn_to(PageName.PASSES)
        self._session.show_example()

    def mark_now(self) -> None:
        """Notes the moment, from any page: the satellite does not wait."""
        self._session.noting.mark_now()
        if not self._session.home.is_known:
            self._ask_for_the_place(partial(self.show, PageName.SIGHTING))
        elif self.page is PageName.SIGHTING and not self.hidden:
            self._sighting.take_mark()
        else:
            self._turn_to(PageName.SIGHTING)

    def _ask_for_the_place(self, then: Callable[[], None]) -> None:
        """Nothing of the user's is put at the example's site."""
        self.show(PageName.PLACE)
        self._after_settling = then

    def _settled(self) -> None:
        then, self._after_settling = self._after_settling, partial(self.show, PageName.TONIGHT)
        then()

    def ask_to_open(self) -> None:
        title = tr("Open photographs, a table, a logbook, a catalogue or a scenario")
        self._files.open(title, lambda paths: self.open_files(sorted_by_kind(paths)), READABLE, many=True)

    def open_files(self, kinds: dict[FileKind, list[Path]]) -> None:
        session = self._session
        if FileKind.SCENARIO in kinds:
            session.open_scenario(kinds[FileKind.SCENARIO][0])
            self.show(PageName.PASSES)
        elif kinds and not session.home.is_known:
            self._ask_for_the_place(partial(self.open_files, kinds))
        elif kinds:
            self.show(next(page for kind, page in _PAGES_OF_FILES.items() if kind in kinds))
            if FileKind.HORIZON in kinds:
                session.horizon.open(kinds[FileKind.HORIZON][0])
            if FileKind.ELEMENTS in kinds:
                session.catalogue.open_file(kinds[FileKind.ELEMENTS][0])
            if FileKind.LOGBOOK in kinds:
                session.answers.pool(kinds[FileKind.LOGBOOK])
            if FileKind.MEASUREMENTS in kinds:
                self._photographs.open_files(kinds[FileKind.MEASUREMENTS])

    def ask_to_save(self) -> None:
        self._files.save(tr("Save the scenario"), "scenario.json", self._session.save_scenario)

    @property
    def scene_side_px(self) -> float:
        """How many pixels the camera's field takes."""
        return 2 * self._stage.focal_px * math.tan(math.radians(self._stage.pose.field_deg) / 2)

    def zoom_scene(self, steps: float, pointer_px: tuple[float, float] | None) -> None:
        """Towards the pointer, unless the camera follows something."""
        cameras, stage = self._session.cameras, self._stage
        before = replace(cameras.goal)
        cameras.zoom(steps)
        if pointer_px is None or before.follow:
            return
        if cameras.on_surface:
            right_px, up_px = pointer_px[0] - stage.centre_px[0], stage.centre_px[1] - pointer_px[1]
            half_px = self.scene_side_px / 2
            keep_in_the_sky(cameras.goal, before.field_deg, right_px / half_px, up_px / half_px)
        elif before.camera == "free" and (ground_km := ground_at(*pointer_px, stage)) is not None:
            keep_on_the_globe(cameras.goal, before.height_km, ground_km)

    def click_scene(self, x_px: float, y_px: float) -> None:
        session, where = self._session, (x_px, y_px, self._stage)
        if session.modes.current is Mode.PICKING:
            if site := site_at(*where, session.world):
                session.home.visit(site)
                session.modes.leave()
        elif thing := thing_at(*where, session):
            session.click(thing)
        elif orbit := satellite_at(*where, session):
            session.catalogue.choose(orbit)
            session.click(satellite_thing(session.shown))
        else:
            session.click(star_at(*where, session.world))


def _door_of(entries: tuple[Entry, ...]) -> PageName:
    return PageName.SIGHTING if all(entry.kind == SIGHTING for entry in entries) else PageName.PHOTOGRAPHS
