"""Entering one sighting. It is one text, which the keys, the buttons and a press in the sky all write into."""

import re
import time
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial

import numpy as np
from imgui_bundle import imgui

from tarvos3d.base.errors import InputError
from tarvos3d.base.text import single_spaced
from tarvos3d.formats.sentences.reading import FIELD, Reading, read_sentence
from tarvos3d.formats.sentences.when import When, find_when
from tarvos3d.session.session import Session
from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.site import compass
from tarvos3d.sky.time import DAY_S, local, to_datetime, to_seconds
from tarvos3d.view.palette import OBSERVED, QUIET, VISIBLE
from tarvos3d.view.ui.toolkit.widgets import HEADING_FONT, REST, SMALL_FONT, Form, button, buttons_in_a_row, font, say
from tarvos3d.wording.sightings import understood
from tarvos3d.world.viewpoint import Viewpoint

_STEPS_MIN = {"‹ day": -1440, "−1 h": -60, "−10": -10, "−1": -1, "+1": 1, "+10": 10, "+1 h": 60, "day ›": 1440}
_EXAMPLE = "Say it as you would to a friend: 9:40 last night, really bright, came from the northwest"
_BY_WATCH = " by my watch"
_GOOD_DUSK_DEG = -12.0  # satellites are mostly seen with the Sun about this far down
_SEARCH_STEP_S = 600.0
_LOOK_UP_DEG = 36.0  # the horizon stays in the picture
_BIG_BUTTON = 34


class SentenceField:
    """A field that shows what it understands as you type."""

    def __init__(self, session: Session, form: Form) -> None:
        self._session, self._form = session, form
        self._shown: tuple[str, Reading | InputError] | None = None

    @property
    def text(self) -> str:
        return self._form.values.get(FIELD, "")

    @text.setter
    def text(self, text: str) -> None:
        self._form.values[FIELD] = text

    def read(self, today: datetime | None = None) -> Reading:
        return read_sentence(self.text, self._session.zone, today=today or to_datetime(time.time()))

    def draw(self, today: datetime | None = None) -> bool:
        """True when Enter is pressed in it. `today` is as in `parse_sighting`."""
        entered = self._form.paragraph(FIELD, _EXAMPLE)
        if self._shown is None or self._shown[0] != self.text:
            self._form.forget_error()
            try:
                self._shown = self.text, self.read(today)
            except InputError as error:
                self._shown = self.text, error
        reading = self._shown[1]
        with font(SMALL_FONT):
            if isinstance(reading, Reading):
                say(understood(reading.sighting, self._session.zone), OBSERVED)
                for notice in reading.notices:
                    say(notice, QUIET)
            elif self.text.strip() and not self._form.error:  # half a sentence is no error yet
                say(str(reading), QUIET)
        return entered


class SightingForm:
    def __init__(self, session: Session) -> None:
        self._session, self._form = session, Form("sighting", session.jobs)
        self._field = SentenceField(session, self._form)
        self._pointed = ""  # what the last press in the sky added to the text

    def draw(self) -> None:
        session, form = self._session, self._form
        entered = self._field.draw()
        if (self._field.text.strip() and button("Add this sighting", lit=True, width=REST)) or entered:
            form.submit(self._add)
        form.status()
        imgui.separator_text("Or show it")
        self._draw_when()
        self._draw_where()
        if session.notebook.is_pointing and button("Cancel###stop pointing", width=REST):
            session.notebook.marks_s.clear()
            self._clear()

    def _draw_when(self) -> None:
        form, notebook = self._form, self._session.notebook
        with font(HEADING_FONT):
            if imgui.button("It is there now!  (Enter)###mark", (-1, _BIG_BUTTON)):
                self.mark_now()
        with font(SMALL_FONT):
            if pressed := buttons_in_a_row(list(_STEPS_MIN)):
                form.submit(partial(self._step, _STEPS_MIN[pressed]))
            if notebook.is_pointing and not notebook.marks_s and (when := self._when()):
                changed, was_read = imgui.checkbox("I read this time from a clock", not when.from_memory)
                if changed:
                    form.submit(partial(self._step, 0, was_read))
        if len(notebook.marks_s) > 1:
            say(f"More moments are marked, and come next: {len(notebook.marks_s) - 1}.", VISIBLE)

    def mark_now(self) -> None:
        notebook = self._session.notebook
        notebook.mark_now()
        self._set_time(to_datetime(notebook.marks_s[0]), "%H:%M:%S")

    def _when(self) -> When | None:
        with suppress(InputError):
            return find_when(single_spaced(self._field.text), self._session.zone)
        return None

    def _typed_time(self) -> datetime | None:
        when = self._when()
        return when.time(self._session.zone, to_datetime(time.time())) if when else None

    def _set_time(self, moment: datetime, clock: str, suffix: str = "") -> None:
        """Puts a time in place of the time in the text."""
        shown, when = local(moment, self._session.zone), self._when()
        # In the hour that the clocks repeat, only the offset tells which is meant.
        offset = "%z" if shown.replace(fold=1 - shown.fold).utcoffset() != shown.utcoffset() else ""
        rest = re.sub(r"(?:\s*[,;]\s+)+", ", ", when.rest if when else self._field.text).strip(" ,;")
        self._field.text = ", ".join(filter(None, [f"{shown:%Y-%m-%d {clock}{offset}}{suffix}", rest]))
        self._show_the_sky_of(moment)

    def _step(self, minutes: int, was_read: bool | None = None) -> None:
        """Steps on from the time in the text, or else from the last sighting or the last dusk."""
        sightings, when = self._session.notebook.sightings, self._when()
        start = self._typed_time() or (sightings[-1].time if sightings else to_datetime(self._last_dusk_s()))
        if was_read is None:
            was_read = when is not None and not when.from_memory
        self._session.notebook.marks_s.clear()
        moment = start.replace(second=0, microsecond=0) + timedelta(minutes=minutes)
        self._set_time(moment, "%H:%M", _BY_WATCH if was_read else "")

    def _last_dusk_s(self) -> float:
        times_s = (time.time() // _SEARCH_STEP_S - np.arange(DAY_S / _SEARCH_STEP_S)[::-1]) * _SEARCH_STEP_S
        is_dark = sun_alt_deg(self._session.world.observer.site, times_s) < _GOOD_DUSK_DEG
        return float(max(times_s[1:][is_dark[1:] & ~is_dark[:-1]], default=times_s[-1]))

    def _show_the_sky_of(self, moment: datetime) -> None:
        session = self._session
        session.world.clock.jump(to_seconds(moment))
        session.world.clock.paused, session.notebook.is_pointing = True, True
        goal = session.cameras.goal
        if goal.camera != "surface":
            goal.camera, goal.alt_deg, goal.field_deg = "surface", _LOOK_UP_DEG, Viewpoint.field_deg
        goal.follow = False

    def _draw_where(self) -> None:
        hint = "Then press in the sky where it was highest, or on a star that it passed. Drag the way it flew."
        with font(SMALL_FONT):
            say(hint, VISIBLE if self._session.notebook.is_pointing else QUIET)
            points = {compass(az_deg): az_deg for az_deg in range(0, 360, 45)}
            if pressed := buttons_in_a_row([*points, "up"]):
                self._form.submit(partial(self._look, points.get(pressed)))

    def _look(self, az_deg: float | None) -> None:
        """At the time in the text, if there is one."""
        if moment := self._typed_time():
            self._show_the_sky_of(moment)
        goal = self._session.cameras.goal
        goal.camera = "surface"
        if az_deg is None:
            goal.alt_deg = 2 * _LOOK_UP_DEG
        else:
            goal.alt_deg, goal.az_deg = _LOOK_UP_DEG, az_deg

    def pointed(self, place: str, going: str) -> None:
        """A press without a drag only writes the place."""
        before = self._field.text.replace(self._pointed, "") if self._pointed else self._field.text
        self._pointed = ", ".join(["", *filter(None, [place, going])])
        self._field.text = before + self._pointed
        if going:
            self._form.submit(self._add)

    def _add(self) -> None:
        session, notebook = self._session, self._session.notebook
        notebook.add(self._field.read().sighting)
        self._clear()
        del notebook.marks_s[:1]
        if notebook.marks_s:
            self._set_time(to_datetime(notebook.marks_s[0]), "%H:%M:%S")
        else:
            session.cameras.goal.camera = "free"  # where the fan of orbits is

    def _clear(self) -> None:
        self._field.text, self._pointed, self._session.notebook.is_pointing = "", "", False
