"""Looking through the photographs, and finishing by hand what could not be measured.

It is imported when it is first opened, as the measuring of photographs takes a while to load.
"""

from functools import partial

import numpy as np
from imgui_bundle import imgui
from numpy.typing import NDArray
from PIL import Image

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError
from tarvos3d.base.language import to_translate, tr, trc
from tarvos3d.formats.values.numbers import parse_quantity
from tarvos3d.formats.values.times import parse_time
from tarvos3d.inputs.logbook.entry import Entry
from tarvos3d.inputs.photographs.measure import Frame, preview
from tarvos3d.photos import by_hand
from tarvos3d.photos.trails.trail import Trail
from tarvos3d.session.logbook.photographs import CORRECTION_FORM
from tarvos3d.session.logbook.photographs import FORM as READING_FORM
from tarvos3d.session.logbook.reading import GONE
from tarvos3d.session.session import Session
from tarvos3d.sky.landmarks import landmark_text
from tarvos3d.sky.zones import parse_zone
from tarvos3d.view import palette
from tarvos3d.view.ui.pages.answer.editor import ask_for_the_folder
from tarvos3d.view.ui.reading_fields import in_window_words
from tarvos3d.view.ui.toolkit.canvas import PHOTOGRAPH, Canvas
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.photo_canvas import PhotoCanvas
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.view.ui.toolkit.widgets import (
    REST,
    SMALL_FONT,
    button,
    dialog,
    font,
    lines_of_room,
    link,
    say,
    section,
    shown_time,
    two_line_row,
)

_AS_MARKED = to_translate("It flew from “start” to “end”")
_OWN_LABELS = {
    "first-time": to_translate("Opened at"),
    "interval": to_translate("Opened at"),
    "exposure": to_translate("For seconds"),
    "override": to_translate("Use these"),
}
_TEXTURE_PX = 2048
_VERDICT_LINES, _UNUSED_RADIUS = 7, 14
_WIDTH, _HEIGHT, _TOOLS_WIDTH = 1500, 950, 290
_GRIP = 14  # how near to an end a press takes hold of it
_CLICK = 4  # a press that moves further is a drag
_MOST_STARS_RINGED, _FEWEST_NAMED = 200, 3


def _texture_pixels(frame: Frame) -> NDArray[np.uint8]:
    return np.asarray(Image.fromarray(preview(frame, _TEXTURE_PX)).resize((_TEXTURE_PX, _TEXTURE_PX)))


def _standing(trail: Trail) -> tuple[str, palette.Colour]:
    if trail.is_doubtful:
        return tr("Doubtful"), palette.DOUBT
    return (tr("Set aside"), palette.SHADOW) if trail.doubt else (tr("Like a satellite"), palette.SATELLITE)


class PhotoReview:
    def __init__(self, session: Session, canvas: Canvas, files: FileDialog) -> None:
        self._session, self._canvas, self._files = session, canvas, files
        self._loading, self._form = Form("photo", session.jobs), Form(CORRECTION_FORM, session.jobs)
        self._key = ""  # of the entry; empty while closed
        self._index: int | None = None  # None until its frames are there
        self._picture: imgui.ImTextureRef | None = None
        self._filled_from: Frame | None = None

    @property
    def _entry(self) -> Entry | None:
        return self._session.journal.logbook.by_key.get(self._key)

    @property
    def is_open(self) -> bool:
        return self._entry is not None

    def open(self, entry: Entry) -> None:
        self._key, self._index, self._frames, self._files_shown = entry.key, None, list[Frame](), entry.files
        self._session.photographs.load(entry)

    def _show(self, index: int) -> None:
        self._index, self._picture, self._view = index % len(self._frames), None, PhotoCanvas()
        self._dragged: tuple[Floats, int] | None = None  # the ends as they stand, and which is held
        self._is_drawing, self._clicked_stars_px = False, list[Floats]()
        self._form.fill({})
        self._form.forget_error()
        self._filled_from, frame = None, self._frames[self._index]
        self._wants_a_trail = frame.exposure is None  # a phone would have noted the time
        self._session.jobs.cancel(self._loading.name)
        if all(frame.size):
            self._session.jobs.start(self._loading.name, tr("Loading"), lambda _: _texture_pixels(frame), self._loaded)

    def _loaded(self, pixels: NDArray[np.uint8]) -> None:
        self._picture = self._canvas.load_picture(PHOTOGRAPH, pixels)

    def _correct(self, **changes: object) -> None:
        assert self._index is not None and self._entry
        self._session.photographs.correct(self._entry, self._index, **changes)

    def _take_trail_of(self, frame: Frame) -> None:
        assert frame.ends_px is not None
        self._correct(ends_px=tuple(map(tuple, frame.ends_px.tolist())))

    def draw(self) -> None:
        if (entry := self._entry) is None:
            return
        if entry.files != self._files_shown:  # they have been found again
            self.open(entry)
        self._frames = self._session.photographs.frames_of(entry) or self._frames
        with dialog(tr("Photographs"), _WIDTH, _HEIGHT) as is_open:
            if self._frames:
                self._draw_frame(entry)
            else:
                Form(READING_FORM, self._session.jobs).status()
            if not is_open:
                self._key = ""
        io = imgui.get_io()
        if (io.key_ctrl or io.key_super) and imgui.is_key_pressed(imgui.Key.z, False) and not io.want_text_input:
            self._session.attempt(self._session.answers.redo if io.key_shift else self._session.answers.undo)

    def _draw_frame(self, entry: Entry) -> None:
        if self._index is None:  # the first that needs a hand
            self._show(next((index for index, frame in enumerate(self._frames) if frame.problem), 0))
        assert self._index is not None
        imgui.begin_child("tools", (_TOOLS_WIDTH, 0))
        self._draw_steps(self._index, len(self._frames))
        frame = self._frames[self._index]
        self._draw_tools(frame, entry)
        imgui.end_child()
        if self._picture:
            imgui.same_line()
            self._draw_picture(frame, self._picture)

    def _draw_steps(self, index: int, count: int) -> None:
        for label, key, step in (
            (tr("‹ Previous"), imgui.Key.left_arrow, -1),
            (tr("Next ›"), imgui.Key.right_arrow, 1),
        ):
            if button(label) or (imgui.is_key_pressed(key, False) and not imgui.get_io().want_text_input):
                self._show(index + step)
            imgui.same_line()
        say(tr("{number} of {count}", number=index + 1, count=count))

    def _draw_tools(self, frame: Frame, entry: Entry) -> None:
        placed_by = (
            landmark_text(tr(frame.snapshot.placed_by))
            if frame.snapshot
            else tr("{count} stars", count=len(frame.stars_px))
        )
        say(
            tr("{name}, placed by {placed_by}", name=frame.path.name, placed_by=placed_by)
            if frame.snapshot or frame.plate
            else frame.path.name,
            palette.QUIET,
        )
        with font(SMALL_FONT), lines_of_room("verdict", _VERDICT_LINES):
            if doubt := frame.problem or frame.speed_doubt:
                say(in_window_words(doubt, _OWN_LABELS), palette.DOUBT)
            elif self._unused_px(frame):
                say(tr("The orbit does not use the end in red: it lies too far from the others' path."), palette.DOUBT)
            else:
                say(tr("Measured."), palette.PUBLISHED)
        if frame.file_problem == GONE and button(tr("Find the photographs…"), lit=True, width=REST):
            ask_for_the_folder(self._session, self._files, entry)
        if self._is_snapshot(frame):
            self._draw_snapshot_tools(frame, entry)
        elif not frame.file_problem:
            self._draw_time_tools(frame, entry)
            if frame.plate is None:
                self._draw_star_tools()
            else:
                self._draw_trail_tools(frame)
        self._loading.status()
        self._form.status(_OWN_LABELS)

    def _is_snapshot(self, frame: Frame) -> bool:
        return frame.snapshot is not None and not self._wants_a_trail

    def _unused_px(self, frame: Frame) -> list[Floats]:
        """The ends of its trail that the fit has set aside."""
        outcome = self._session.answers.outcome
        fit = outcome and outcome.own.subject and outcome.own.subject.fit
        if not (fit and frame.exposure and frame.ends_px is not None):
            return []
        unused = [each for each in fit.residuals if each.outlier and each.observation.source == frame.path.name]
        return [frame.ends_px[int(each.time.timestamp() > frame.exposure.middle_s)] for each in unused]

    def _draw_snapshot_tools(self, frame: Frame, entry: Entry) -> None:
        form = self._form
        if self._picture:
            section(tr("The dot"))
            say(tr("Click the satellite in the picture. The wheel zooms, and dragging moves."))
            if link(tr("It shows a trail among stars")):
                self._wants_a_trail, self._filled_from = True, None
                return
        if frame is not self._filled_from:
            told = (each.words for each in entry.corrections if each.number == self._index)
            self._filled_from, form.values["words"] = frame, next(told, "")
        if frame.sighting and (form.values["words"] or not frame.sighting.has_place):
            section(tr("Where was it?"))
            if form.paragraph("words", tr("like: high in the south-east, going left")) | button(
                tr("Use this"), width=REST
            ):
                self._correct(words=form.values["words"].strip())

    def _draw_star_tools(self) -> None:
        form = self._form
        section(tr("Name some stars"))
        say(tr("Click three or more bright stars that you know, far apart, and type their names."), palette.QUIET)
        fields = [f"star {number}" for number in range(1, len(self._clicked_stars_px) + 1)]
        for number, field in enumerate(fields, 1):
            form.text(field, tr("Star {number}", number=number), tr("like Vega"))
        if len(fields) >= _FEWEST_NAMED and button(tr("Solve from these"), lit=True):
            named = zip(self._clicked_stars_px, fields, strict=True)
            self._correct(stars=tuple((tuple(at_px.tolist()), form.values[field]) for at_px, field in named))
        if fields and button(tr("Forget the last star")):
            self._clicked_stars_px.pop()

    def _draw_trail_tools(self, frame: Frame) -> None:
        section(tr("The trail"))
        for place, trail in enumerate(frame.candidates):
            heading = f"{place + 1}.  {trail.name or _standing(trail)[0]}"
            if two_line_row(
                f"trail {place}",
                heading,
                tr("It {doubt}.", doubt=tr(trail.doubt)) if trail.doubt else "",
                place == frame.chosen,
            ):
                self._take_trail_of(by_hand.with_candidate(frame, place))
        if frame.trail is not None:
            if (
                frame.trail_problem
                and by_hand.would_be_measured(frame)
                and button(tr(_AS_MARKED), lit=True, width=REST)
            ):
                self._take_trail_of(frame)
            if button(tr("Swap the direction")):
                self._take_trail_of(by_hand.with_trail_reversed(frame))
            imgui.same_line()
            if button(tr("Draw another"), lit=self._is_drawing, width=REST):
                self._is_drawing = not self._is_drawing
        with font(SMALL_FONT):
            if frame.trail is None or self._is_drawing:
                say(tr("To mark a trail yourself, drag from its start to its end."), palette.VISIBLE)
            else:
                say(tr("Drag an end to correct it. The wheel zooms, and dragging elsewhere moves."), palette.QUIET)

    def _draw_time_tools(self, frame: Frame, entry: Entry) -> None:
        form, exposure = self._form, frame.exposure
        if frame is not self._filled_from and exposure:
            form.values.update(exposure=f"{exposure.length_s:.4g}", start=_start_text(frame, entry))
        self._filled_from = frame
        section(tr("The shutter"))
        entered = [
            form.text("start", tr("Opened at"), tr("date and time")),
            form.text("exposure", tr("For seconds"), tr("like 8")),
        ]
        if button(tr("Use these") + "###exposure", width=REST) or any(entered):
            form.submit(partial(self._retime, frame, entry))

    def _retime(self, frame: Frame, entry: Entry) -> None:
        start, length_s = self._form.read_all(
            {
                "start": partial(parse_time, zone=parse_zone(entry.zone), needs_clock=True),
                "exposure": partial(parse_quantity, units={"s": 1}),
            }
        )
        if length_s is None:
            raise InputError(tr("Fill this in."), "exposure")
        if start is None or self._form.values["start"] == _start_text(
            frame, entry
        ):  # it keeps its fraction of a second
            self._correct(exposure_s=length_s)
        else:
            self._correct(exposure_s=length_s, start=start - entry.shift)

    def _draw_picture(self, frame: Frame, picture: imgui.ImTextureRef) -> None:
        view = self._view
        view.begin(picture, frame.size)
        if imgui.is_item_activated():
            self._dragged = self._take_hold(frame, view.pointed_px, _GRIP / view.scale)
        if self._dragged:
            self._dragged[0][self._dragged[1]] = view.pointed_px
        elif imgui.is_item_active():
            view.follow_the_hand()
        ends_px = self._dragged[0] if self._dragged else frame.ends_px
        if imgui.is_item_deactivated():
            self._let_go(frame, was_click=np.hypot(*imgui.get_mouse_drag_delta(0, 0)) < _CLICK)
        self._draw_marks(frame, ends_px)
        view.end()

    def _take_hold(self, frame: Frame, pointed_px: Floats, reach_px: float) -> tuple[Floats, int] | None:
        if frame.plate is None or self._is_snapshot(frame):
            return None
        if frame.ends_px is None or self._is_drawing:
            return np.array([pointed_px, pointed_px]), 1
        distances_px = np.hypot(*(frame.ends_px - pointed_px).T)
        if distances_px.min() > reach_px:
            return None
        return np.array(frame.ends_px, dtype=float), int(distances_px.argmin())

    def _let_go(self, frame: Frame, was_click: bool) -> None:
        if was_click and self._is_snapshot(frame):
            self._correct(point_px=tuple(self._view.pointed_px.tolist()))
        elif was_click and frame.plate is None:
            self._clicked_stars_px.append(self._view.pointed_px)
        elif self._dragged and not was_click:
            self._correct(ends_px=tuple(map(tuple, self._dragged[0].tolist())))
            self._is_drawing = False
        self._dragged = None

    def _draw_marks(self, frame: Frame, ends_px: Floats | None) -> None:
        view, drawing = self._view, imgui.get_window_draw_list()

        def mark(at_px: Floats, text: str, colour: palette.Colour) -> None:
            x, y = view.on_screen(at_px)
            drawing.add_circle((x, y), 9, packed(colour), 0, 2)
            drawing.add_text((x + 12, y - 20), packed(colour), text)

        for place in view.on_screen(frame.stars_px[:_MOST_STARS_RINGED]):
            drawing.add_circle(place, 6, packed(palette.PUBLISHED, 0.55), 12)
        for place, trail in enumerate(frame.candidates):
            if place != frame.chosen:
                for end_px in trail.ends_px:
                    mark(end_px, f"{place + 1}?" if trail.is_doubtful else str(place + 1), _standing(trail)[1])
        for number, at_px in enumerate(self._clicked_stars_px if frame.plate is None else (), 1):
            mark(at_px, tr("star {number}", number=number), palette.VISIBLE)
        if ends_px is not None:
            mark(ends_px[0], trc("trail", "start"), palette.VISIBLE)
            mark(ends_px[1], trc("trail", "end"), palette.VISIBLE)
        for at_px in self._unused_px(frame):
            drawing.add_circle(view.on_screen(at_px), _UNUSED_RADIUS, packed(palette.ERROR), 0, 3)
        for dot in frame.snapshot.dots if frame.snapshot else ():
            mark(
                dot.point_px,
                trc("dot", "It {doubt}", doubt=tr(dot.doubt)) if dot.doubt else "",
                palette.SHADOW if dot.doubt else palette.SATELLITE,
            )
        if frame.snapshot and frame.snapshot.chosen:
            mark(frame.snapshot.chosen.point_px, tr("the satellite"), palette.VISIBLE)


def _start_text(frame: Frame, entry: Entry) -> str:
    return shown_time(frame.exposure.start, parse_zone(entry.zone)) if frame.exposure else ""
