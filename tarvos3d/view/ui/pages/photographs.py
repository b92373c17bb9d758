"""An orbit from a track: a table, IOD lines or photographs."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from imgui_bundle import imgui

from tarvos3d.determine.track.fit import Fit
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.observations.stations import read_stations
from tarvos3d.formats.values.angles import parse_degrees
from tarvos3d.formats.values.numbers import parse_number
from tarvos3d.formats.values.times import parse_time
from tarvos3d.inputs import examples
from tarvos3d.session.gallery import FIT_FORM
from tarvos3d.session.session import Session
from tarvos3d.view.palette import ERROR, QUIET, TEXT, VISIBLE
from tarvos3d.view.ui.pages.matches import draw_matches
from tarvos3d.view.ui.pages.orbit_details import FINE_QUANTITIES, PLAIN_QUANTITIES, draw_quantities, offer_export
from tarvos3d.view.ui.pages.outlook import draw_outlook
from tarvos3d.view.ui.pages.sighting import parse_height_km
from tarvos3d.view.ui.reading_fields import CHOICES, TEXTS
from tarvos3d.view.ui.toolkit.canvas import Canvas
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.file_request import PHOTOGRAPHS, TABLES
from tarvos3d.view.ui.toolkit.widgets import (
    HEADING_FONT,
    REST,
    SMALL_FONT,
    Form,
    button,
    card_frame,
    details,
    font,
    row,
    rows_in_view,
    say,
    title,
)
from tarvos3d.wording.catch import catch_sentences
from tarvos3d.wording.fields import names_a_field

if TYPE_CHECKING:
    from tarvos3d.view.ui.pages.photo_review import PhotoReview


class PhotographsPage:
    def __init__(self, session: Session, files: FileDialog, canvas: Canvas) -> None:
        self._session, self._measurements, self._files, self._canvas = session, session.measurements, files, canvas
        self._form, self._paths = Form(FIT_FORM, session.jobs), list[Path]()
        self._review: PhotoReview | None = None

    @property
    def is_reviewing(self) -> bool:
        return self._review is not None and self._review.is_open

    def draw_review(self) -> None:
        if self._review:
            self._review.draw()

    def _open_review(self) -> None:
        """Opens the review at the first photograph that needs a hand."""
        from tarvos3d.view.ui.pages.photo_review import PhotoReview

        self._review = self._review or PhotoReview(self._session, self._canvas)
        self._review.show(next((index for index, frame in enumerate(self._measurements.frames) if frame.problem), 0))

    def draw(self) -> None:
        session, own = self._session, self._session.own
        title("I have photographs")
        if not self._paths:
            say("Of a satellite's trail among the stars, a few seconds long. Several frames give the orbit.")
        self._draw_openers()
        self._form.status()
        is_foretold = self._draw_catch()
        self._draw_frames()
        self._draw_options()
        if own and own.source.own_observations:
            if own.fit:  # a table of sightings has none
                self._draw_fit(own.fit)
            if not is_foretold:
                draw_outlook(session, own)
        if self._measurements.observations or (own and own.source.own_observations):
            draw_matches(session, self._files)
        elif not self._paths and button("Try nine trails of the ISS", "From 2021, by a clock 132 s fast", width=REST):
            self._form.submit(lambda: self._measurements.take(examples.measurements(), []))

    def _draw_openers(self) -> None:
        session = self._session
        if button("A folder…", lit=not self._paths):
            self._files.open_folder("Open a folder of photographs", self.open)
        imgui.same_line()
        if button("Some photographs…"):
            self._files.open("Open photographs", self.open, PHOTOGRAPHS, many=True)
        imgui.same_line()
        if button("A table…", "Positions that are measured already: a spreadsheet or an observer's report", width=REST):
            self._files.open("Open a table or a report", self.open, TABLES, many=True)
        with font(SMALL_FONT):
            say(f"Unless they say otherwise: from {session.home.shown.name}, with times in {session.zone}.", QUIET)

    def _draw_catch(self) -> bool:
        """True if that says when it comes back."""
        session, gallery = self._session, self._measurements.gallery
        gallery.keep_catch_current()
        Form("catch", session.jobs).status()
        if (catch := gallery.catch) is None:
            return False
        with card_frame("catch", lit=True):
            headline, *rest = catch_sentences(catch, session.zone)
            with font(HEADING_FONT):
                say(headline, VISIBLE)
            say(" ".join(rest))
            if button("Play it again", lit=True):
                session.identification.return_to_own()
                gallery.go_there()
            if catch.next_pass:
                imgui.same_line()
                if button("Watch its return"):
                    session.catalogue.choose(catch.orbit)
                    session.watch(catch.next_pass)
        return catch.next_pass is not None

    def _draw_frames(self) -> None:
        frames = self._measurements.frames
        if not frames:
            return
        unmeasured = sum(frame.problem is not None for frame in frames)
        if unmeasured:
            say(f"Not measured: {unmeasured} of {len(frames)}. Each says why, and can be finished by hand.", VISIBLE)
        if button(f"Look through the photographs ({len(frames)})###look", lit=unmeasured == len(frames), width=REST):
            self._open_review()

    def _draw_options(self) -> None:
        form = self._form
        if form.error and (form.error.field in CHOICES | TEXTS or names_a_field(str(form.error))):
            imgui.set_next_item_open(True)
        if details("What the files do not say"):
            changed = [form.choice(field, *wording) for field, wording in CHOICES.items()]
            changed += [form.text(field, *wording) for field, wording in TEXTS.items()]
            if self._paths and (button("Read again", width=REST) or any(changed)):
                self.open(self._paths)

    def open(self, paths: list[Path]) -> None:
        self._paths = paths
        self._form.submit(self._read)

    def _read(self) -> None:
        zone = self._session.zone
        readers: dict[str, Callable[[str], object]] = {
            **dict.fromkeys([*CHOICES, "satellite"], str),
            **dict.fromkeys(("clock-offset", "exposure", "focal-length", "interval"), parse_number),
            "height": parse_height_km,
            "inclination": parse_degrees,
            "sites": lambda text: read_stations(self._paths[0].parent / text.strip('" ')),
            "first-time": lambda text: parse_time(text, zone),
        }
        given = dict(zip(readers, self._form.read_all(readers), strict=True))
        self._measurements.known = given["height"], given["inclination"]
        options = ReadOptions(
            site=self._session.world.observer.site,
            zone=zone,
            clock_offset_s=given["clock-offset"] or 0.0,
            time_mark=given["time-mark"],
            exposure_s=given["exposure"],
            ra_unit=given["ra-unit"],
            date_order=given["date-order"],
            stations=given["sites"],
            direction=given["direction"],
            focal_length_mm=given["focal-length"],
            first_time=given["first-time"],
            interval_s=given["interval"],
            override=bool(given["override"]),
            saved=frozenset({"site", "tz"}),
        )
        self._measurements.open(self._paths, options, given["satellite"])

    def _draw_fit(self, fit: Fit) -> None:
        imgui.separator_text("The orbit")
        draw_quantities(fit.estimates, PLAIN_QUANTITIES)
        if details("Details"):
            self._draw_details(fit)

    def _draw_details(self, fit: Fit) -> None:
        draw_quantities(fit.estimates, FINE_QUANTITIES)
        offer_export(self._session, fit.orbit, self._files)
        imgui.separator_text(f"Residuals: {fit.rms_deg:.2f}° rms")
        if imgui.begin_table("residuals", 3):
            for heading in ("Time", "Along s", "Across °"):
                imgui.table_setup_column(heading)
            imgui.table_headers_row()
            for index in rows_in_view(len(fit.residuals)):
                residual = fit.residuals[index]
                colour = ERROR if residual.outlier else TEXT
                imgui.table_next_column()
                if row(
                    f"residual {index}", f"{residual.time.astimezone(self._session.zone):%d  %H:%M:%S}", colour=colour
                ):
                    self._session.world.clock.jump(residual.time.timestamp())
                    self._session.world.clock.paused = True
                for text in (
                    f"{residual.along_s:+.2f}",
                    "outlier" if residual.outlier else f"{residual.across_deg:+.3f}",
                ):
                    imgui.table_next_column()
                    say(text, colour)
            imgui.end_table()
