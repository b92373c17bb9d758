"""Lays the panels out round the scene, and leads from page to page."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Protocol

from imgui_bundle import imgui

from tarvos3d.inputs.file_kinds import FileKind
from tarvos3d.session.files import sorted_by_kind
from tarvos3d.session.session import Session
from tarvos3d.session.things import satellite_thing
from tarvos3d.view.scene.stage import Stage
from tarvos3d.view.ui import time_bar, top_bar
from tarvos3d.view.ui.overlays.horizon_pen import HorizonPen
from tarvos3d.view.ui.overlays.legend import draw_legend
from tarvos3d.view.ui.overlays.overlay import draw_overlay
from tarvos3d.view.ui.overlays.picking import ground_at, satellite_at, site_at, star_at, thing_at
from tarvos3d.view.ui.overlays.readout import draw_notices, draw_readout
from tarvos3d.view.ui.overlays.sky_pointer import SkyPointer
from tarvos3d.view.ui.overlays.thing_card import draw_thing_card
from tarvos3d.view.ui.pages.display import DisplayPage
from tarvos3d.view.ui.pages.help import HelpPage
from tarvos3d.view.ui.pages.lesson import LessonPage
from tarvos3d.view.ui.pages.passes import PassesPage
from tarvos3d.view.ui.pages.photographs import PhotographsPage
from tarvos3d.view.ui.pages.place import PlacePage
from tarvos3d.view.ui.pages.satellites import SatellitesPage
from tarvos3d.view.ui.pages.sighting import SightingPage
from tarvos3d.view.ui.pages.tonight import TonightPage
from tarvos3d.view.ui.pages.transits import TransitsPage
from tarvos3d.view.ui.toolkit.canvas import Canvas
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.file_request import READABLE
from tarvos3d.view.ui.toolkit.labels import Box
from tarvos3d.view.ui.toolkit.widgets import panel
from tarvos3d.view.ui.top_bar import DOORS, PageName
from tarvos3d.world.framing import keep_in_the_sky, keep_on_the_globe

PAGE_WIDTH = 330
_MARGIN, _WIDEST_NOTICE = 10, 560
_PAGES_OF_FILES = {
    FileKind.MEASUREMENTS: PageName.PHOTOGRAPHS,
    FileKind.ELEMENTS: PageName.SATELLITES,
    FileKind.HORIZON: PageName.PLACE,
}


class Page(Protocol):
    def draw(self) -> None: ...


class Panels:
    def __init__(self, session: Session, stage: Stage, canvas: Canvas) -> None:
        self._session, self._stage = session, stage
        self._files = FileDialog(session.jobs)
        self._place = PlacePage(session, self._files, self._settled)
        self._photographs = PhotographsPage(session, self._files, canvas)
        self._sighting = SightingPage(session, self._files, self._start_lesson)
        self._pointer, self._pen = SkyPointer(session, stage, self._sighting.form.pointed), HorizonPen(session, stage)
        self._pages: dict[PageName, Page] = {
            PageName.TONIGHT: TonightPage(session, self._files),
            PageName.SIGHTING: self._sighting,
            PageName.LESSON: LessonPage(session, partial(self.show, PageName.SIGHTING)),
            PageName.PHOTOGRAPHS: self._photographs,
            PageName.PASSES: PassesPage(session, self._files),
            PageName.TRANSITS: TransitsPage(session, self._files),
            PageName.SATELLITES: SatellitesPage(session, self._files),
            PageName.DISPLAY: DisplayPage(session, self._files),
            PageName.HELP: HelpPage(session),
            PageName.PLACE: self._place,
        }
        self._time_bar = time_bar.TimeBar(session)
        self._after_settling: Callable[[], None] = partial(self.show, PageName.TONIGHT)
        self.hidden = False
        self.page: PageName | None = self._first_page()
        self._turn_to(self.page)

    def _first_page(self) -> PageName:
        session, source = self._session, self._session.subject.source
        if source.own_observations:
            return PageName.PHOTOGRAPHS
        if source.is_sighted:
            return PageName.SIGHTING
        is_own_sky = not source.is_measured or (session.shows_the_example and session.doubt is not None)
        if session.home.is_known and is_own_sky and session.is_at_now:
            return PageName.TONIGHT
        return PageName.PASSES if session.home.is_known else PageName.PLACE

    @property
    def pointer(self) -> SkyPointer | HorizonPen:
        """While it is active, it has the left button."""
        return self._pen if self._session.horizon.is_drawing else self._pointer

    @property
    def takes_keys(self) -> bool:
        """While a dialog is open, no key reaches the scene behind it."""
        return self._files.takes_keys or self._photographs.is_reviewing

    def draw(self) -> None:
        width, height = imgui.get_io().display_size
        left, top, bottom = 0.0, 0.0, height
        covered: list[Box] = []  # by what lies over the scene, where no label may go
        if not self.hidden:
            top, bottom = top_bar.HEIGHT, height - time_bar.HEIGHT
            with panel("top", 0, 0, width, top):
                top_bar.draw_top_bar(self._session, self.page, self.toggle, self.ask_to_open, self.ask_to_save)
            with panel("time", 0, bottom, width, time_bar.HEIGHT):
                self._time_bar.draw()
            if page := self.page:
                left = PAGE_WIDTH
                with panel(page.value, 0, top, PAGE_WIDTH, bottom - top, scrolls=True):
                    self._pages[page].draw()
            covered.append(top_bar.draw_scene_buttons(self._session, width, top))
            if thing := self._session.clicked:
                covered.append(draw_thing_card(self._session, thing, width, covered[-1][3]))
            else:
                covered += draw_legend(self._session, width, covered[-1][3])
        self._stage.confine_to(*(edge * self._stage.scale for edge in (left, top, width, bottom)))
        imgui.get_background_draw_list().push_clip_rect((left, top), (width, bottom))
        buttons = covered[0] if covered else None
        covered.append(draw_readout(self._session, left + _MARGIN, top + _MARGIN, self.hidden, buttons))
        notice_width = min(width - left - 2 * _MARGIN, _WIDEST_NOTICE)
        covered += draw_notices(self._session, left + _MARGIN, bottom - _MARGIN, notice_width)
        self.pointer.draw(covered)
        draw_overlay(self._session, self._stage, covered)
        imgui.get_background_draw_list().pop_clip_rect()
        self._photographs.draw_review()
        self._files.draw()

    def toggle(self, page: PageName) -> None:
        self._session.notices.recent.clear()  # they were about the page that is left
        if page is self.page and not self.hidden:
            self._turn_to(None)
        else:
            self.show(page)

    def show(self, page: PageName) -> None:
        session = self._session
        is_about_home = page in DOORS or page is PageName.TRANSITS
        if is_about_home and not session.home.is_known:
            self._ask_for_the_place(partial(self.show, page))
            return
        is_on_the_example = session.shows_the_example and not session.doubt
        if page is not PageName.TRANSITS:
            self._leave_transits()
        if (is_about_home and is_on_the_example) or (page is PageName.TONIGHT and not session.tonight.suits_the_clock):
            session.go_to_own_sky()
        self._turn_to(page)

    def _leave_transits(self) -> None:
        """Or else the other pages would answer for a centre line, and through a telescope."""
        session = self._session
        if session.transits.is_on_a_centre_line:
            session.transits.go_back()
            session.world.clock.run_at(1)
            session.cameras.go_home()
        session.transits.chosen = None

    def _turn_to(self, page: PageName | None) -> None:
        """What belongs to a page ends with it."""
        self.page, self.hidden = page, False
        self._place.wants_typing, self._place.picking = page is PageName.PLACE, False
        self._session.horizon.is_drawing = False
        if page is not PageName.LESSON:
            self._session.end_lesson()
        if page is PageName.SIGHTING:
            self._sighting.open()
        else:
            self._session.notebook.is_pointing = False

    def _start_lesson(self) -> None:
        self._session.start_lesson()
        self._turn_to(PageName.LESSON)

    def mark_now(self) -> None:
        """Notes the moment, from any page: the satellite does not wait."""
        if self.page is not PageName.SIGHTING or self.hidden:
            self.show(PageName.SIGHTING)
        if self.page is PageName.SIGHTING:
            self._sighting.form.mark_now()

    def _ask_for_the_place(self, then: Callable[[], None]) -> None:
        """Nothing of the user's is put at the example's site."""
        self.show(PageName.PLACE)
        self._after_settling = then

    def _settled(self) -> None:
        then, self._after_settling = self._after_settling, partial(self.show, PageName.TONIGHT)
        then()

    def ask_to_open(self) -> None:
        title = "Open photographs, a table, a catalogue or a scenario"
        self._files.open(title, lambda paths: self.open_files(sorted_by_kind(paths)), READABLE, many=True)

    def open_files(self, kinds: dict[FileKind, list[Path]]) -> None:
        session = self._session
        if FileKind.SCENARIO in kinds:
            session.files.open_scenario(kinds[FileKind.SCENARIO][0])
            self.show(PageName.PASSES)
        elif kinds and not session.home.is_known:
            self._ask_for_the_place(partial(self.open_files, kinds))
        elif kinds:
            self.show(next(page for kind, page in _PAGES_OF_FILES.items() if kind in kinds))
            if FileKind.HORIZON in kinds:
                session.horizon.open(kinds[FileKind.HORIZON][0])
            if FileKind.ELEMENTS in kinds:
                session.catalogue.open_file(kinds[FileKind.ELEMENTS][0])
            if FileKind.MEASUREMENTS in kinds:
                self._photographs.open(kinds[FileKind.MEASUREMENTS])

    def ask_to_save(self) -> None:
        self._files.save("Save the scenario", "scenario.json", self._session.files.save_scenario)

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
        if self._place.picking and self.page is PageName.PLACE:
            if site := site_at(*where, session.world):
                session.home.visit(site)
                self._place.picking = False
        elif thing := thing_at(*where, session):
            session.clicked = thing
        elif orbit := satellite_at(*where, session):
            session.catalogue.choose(orbit)
            session.clicked = satellite_thing(session)
        else:
            session.clicked = star_at(*where, session.world)
