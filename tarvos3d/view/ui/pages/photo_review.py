"""Looking through the photographs, and finishing by hand what could not be measured.

It is imported when it is first opened, as the measuring of photographs takes a while to load.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from imgui_bundle import imgui
from numpy.typing import NDArray
from PIL import Image

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import InputError
from tarvos3d.formats.values.numbers import parse_quantity
from tarvos3d.formats.values.times import parse_time
from tarvos3d.inputs.photographs.measure import Frame, preview
from tarvos3d.photos import by_hand
from tarvos3d.session.session import Session
from tarvos3d.view import palette
from tarvos3d.view.ui.reading_fields import in_window_words
from tarvos3d.view.ui.toolkit.canvas import PHOTOGRAPH, Canvas
from tarvos3d.view.ui.toolkit.photo_canvas import PhotoCanvas
from tarvos3d.view.ui.toolkit.theme import packed
from tarvos3d.view.ui.toolkit.widgets import REST, SMALL_FONT, Form, button, dialog, font, say, shown_time, two_line_row

_AS_MARKED = "It flew from “start” to “end”"
_TEXTURE_PX = 2048
_WIDTH, _HEIGHT, _TOOLS_WIDTH = 1500, 950, 290
_GRIP = 14  # how near to an end a press takes hold of it
_CLICK = 4  # a press that moves further is a drag
_MOST_STARS_RINGED, _FEWEST_NAMED = 200, 3


def _texture_pixels(frame: Frame) -> NDArray[np.uint8]:
    return np.asarray(Image.fromarray(preview(frame, _TEXTURE_PX)).resize((_TEXTURE_PX, _TEXTURE_PX)))


class PhotoReview:
    def __init__(self, session: Session, canvas: Canvas) -> None:
        self._session, self._measurements, self._canvas = session, session.measurements, canvas
        self._loading, self._form = Form("photo", session.jobs), Form("correction", session.jobs)
        self._index: int | None = None  # None while closed
        self._picture: imgui.ImTextureRef | None = None
        self._filled_from: Frame | None = None

    @property
    def is_open(self) -> bool:
        return self._index is not None and self._index < len(self._measurements.frames)

    def show(self, index: int = 0) -> None:
        self._index, self._picture, self._view = index % len(self._measurements.frames), None, PhotoCanvas()
        self._dragged: tuple[Floats, int] | None = None  # the ends as they stand, and which is held
        self._is_drawing, self._clicked_stars_px = False, list[Floats]()
        self._form.values.clear()
        self._session.jobs.errors.pop(self._form.name, None)
        self._filled_from, frame = None, self._measurements.frames[self._index]
        self._session.jobs.start("photo", "Loading", lambda _: _texture_pixels(frame), self._loaded)

    def _loaded(self, pixels: NDArray[np.uint8]) -> None:
        self._picture = self._canvas.load_picture(PHOTOGRAPH, pixels)

    def _correct(self, correction: Callable[..., Frame], *arguments: object) -> None:
        assert self._index is not None
        self._measurements.correct(self._index, lambda frame: correction(frame, *arguments))

    def draw(self) -> None:
        if self._index is None or not self.is_open:
            return
        index, frames = self._index, self._measurements.frames
        with dialog("Photographs", _WIDTH, _HEIGHT) as is_open:
            imgui.begin_child("tools", (_TOOLS_WIDTH, 0))
            self._draw_steps(index, len(frames))
            frame = frames[self._index]
            self._draw_tools(frame)
            imgui.end_child()
            if self._picture:
                imgui.same_line()
                self._draw_picture(frame, self._picture)
            if not is_open:
                self._index = None

    def _draw_steps(self, index: int, count: int) -> None:
        for label, key, step in (("‹ Previous", imgui.Key.left_arrow, -1), ("Next ›", imgui.Key.right_arrow, 1)):
            if button(label) or (imgui.is_key_pressed(key, False) and not imgui.get_io().want_text_input):
                self.show(index + step)
            imgui.same_line()
        say(f"{index + 1} of {count}")

    def _draw_tools(self, frame: Frame) -> None:
        say(f"{frame.path.name}: {len(frame.stars_px)} stars matched", palette.QUIET)
        if frame.problem:
            say(in_window_words(frame.problem), palette.ERROR)
        elif frame.speed_doubt:
            say(in_window_words(frame.speed_doubt), palette.VISIBLE)
        self._loading.status()
        if frame.file_problem:
            return
        if frame.plate is None:
            self._draw_star_tools()
        else:
            self._draw_trail_tools(frame)
        self._draw_time_tools(frame)
        self._form.status()

    def _draw_star_tools(self) -> None:
        form = self._form
        imgui.separator_text("Name some stars")
        say("Click three or more bright stars that you know, far apart, and type their names.", palette.QUIET)
        fields = [f"star {number}" for number in range(1, len(self._clicked_stars_px) + 1)]
        for field in fields:
            form.text(field, field.capitalize(), "like Vega")
        if len(fields) >= _FEWEST_NAMED and button("Solve from these", lit=True):
            named = [(at_px, form.values[field]) for at_px, field in zip(self._clicked_stars_px, fields, strict=True)]
            self._correct(by_hand.with_named_stars, named)
        if fields and button("Forget the last star"):
            self._clicked_stars_px.pop()

    def _draw_trail_tools(self, frame: Frame) -> None:
        imgui.separator_text("The trail")
        for place, trail in enumerate(frame.candidates):
            heading = f"{place + 1}.  {trail.name or ('Set aside' if trail.doubt else 'Like a satellite')}"
            if two_line_row(
                f"trail {place}", heading, f"It {trail.doubt}." if trail.doubt else "", place == frame.chosen
            ):
                self._correct(by_hand.with_candidate, place)
        if frame.trail is not None:
            if frame.trail_problem and by_hand.would_be_measured(frame) and button(_AS_MARKED, lit=True, width=REST):
                self._correct(by_hand.with_trail_as_marked)
            if button("Swap the direction"):
                self._correct(by_hand.with_trail_reversed)
            imgui.same_line()
            if button("Draw another", lit=self._is_drawing, width=REST):
                self._is_drawing = not self._is_drawing
        with font(SMALL_FONT):
            if frame.trail is None or self._is_drawing:
                say("To mark a trail yourself, drag from its start to its end.", palette.VISIBLE)
            else:
                say("Drag an end to correct it. The wheel zooms, and dragging elsewhere moves.", palette.QUIET)

    def _draw_time_tools(self, frame: Frame) -> None:
        form, exposure = self._form, frame.exposure
        if frame is not self._filled_from and exposure:
            form.values |= {"exposure": f"{exposure.length_s:.4g}", "start": self._start_text(frame)}
        self._filled_from = frame
        imgui.separator_text("The shutter")
        entered = [form.text("start", "Opened at", "date and time"), form.text("exposure", "For seconds", "like 8")]
        if button("Use these###exposure", width=REST) or any(entered):
            form.submit(partial(self._retime, frame))

    def _start_text(self, frame: Frame) -> str:
        return shown_time(frame.exposure.start, self._session.zone) if frame.exposure else ""

    def _retime(self, frame: Frame) -> None:
        start, length_s = self._form.read_all(
            {
                "start": partial(parse_time, zone=self._session.zone, needs_clock=True),
                "exposure": partial(parse_quantity, units={"s": 1}),
            }
        )
        if length_s is None:
            raise InputError("Fill this in.", "exposure")
        is_unchanged = self._form.values["start"] == self._start_text(frame)  # and so keeps its fraction of a second
        self._correct(by_hand.with_exposure, length_s, None if is_unchanged else start)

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
        if frame.plate is None:
            return None
        if frame.ends_px is None or self._is_drawing:
            return np.array([pointed_px, pointed_px]), 1
        distances_px = np.hypot(*(frame.ends_px - pointed_px).T)
        if distances_px.min() > reach_px:
            return None
        return np.array(frame.ends_px, dtype=float), int(distances_px.argmin())

    def _let_go(self, frame: Frame, was_click: bool) -> None:
        if was_click and frame.plate is None:
            self._clicked_stars_px.append(self._view.pointed_px)
        elif self._dragged and not was_click:
            self._correct(by_hand.with_ends, self._dragged[0])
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
                    mark(end_px, str(place + 1), palette.SHADOW if trail.doubt else palette.SATELLITE)
        for number, at_px in enumerate(self._clicked_stars_px if frame.plate is None else (), 1):
            mark(at_px, f"star {number}", palette.VISIBLE)
        if ends_px is not None:
            mark(ends_px[0], "start", palette.VISIBLE)
            mark(ends_px[1], "end", palette.VISIBLE)
