"""Entering one sighting. It is one text, which the keys, the buttons and a press in the sky all write into."""

import re
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial

import numpy as np
from imgui_bundle import imgui

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import single_spaced
from tarvos3d.formats.sentences.when import When, find_when
from tarvos3d.session.session import Session
from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.site import compass_text
from tarvos3d.sky.time import DAY_S, local, to_datetime
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.sentence_field import SentenceField
from tarvos3d.view.ui.toolkit.widgets import (
    REST,
    SMALL_FONT,
    button,
    buttons_in_a_row,
    font,
    main_button,
    note,
    section,
)

_STEPS_MIN = {
    to_translate("‹ day"): -1440,
    "−1 h": -60,
    "−10": -10,
    "−1": -1,
    "+1": 1,
    "+10": 10,
    "+1 h": 60,
    to_translate("day ›"): 1440,
}
_BY_WATCH = " by my watch"
_GOOD_DUSK_DEG = -12.0  # satellites are mostly seen with the Sun about this far down
_SEARCH_STEP_S = 600.0


class SightingForm:
    def __init__(self, session: Session, noted: Callable[[], None]) -> None:
        self._session, self._form, self._noted = session, Form("sighting", session.jobs), noted
        self._field = SentenceField(self._form)
        self._pointed = ""  # what the last press in the sky added to the text
        self._wants_typing = False

    @property
    def is_begun(self) -> bool:
        return bool(self._field.text.strip() or self._session.noting.marks_s)

    def focus(self) -> None:
        self._wants_typing = True

    def draw(self) -> None:
        session = self._session
        if self._wants_typing:
            imgui.set_keyboard_focus_here()
            self._wants_typing = False
        entered = self._field.draw(session.home.zone)
        label = tr("Add this sighting") if session.noting.is_again else tr("What was it?")
        if main_button(f"{label}###add", enabled=bool(self._field.text.strip())) or entered:
            self._form.submit(self._add)
        note(tr("Seen from {name}, with times in {zone}.", name=session.home.place.name, zone=session.home.zone), 1)
        section(tr("Or show it in the sky"))
        if button(tr("It is there now!  (Enter)") + "###mark", width=REST):
            session.noting.mark_now()
            self.take_mark()
        with font(SMALL_FONT):
            self._draw_when()
            points = {compass_text(az_deg): az_deg for az_deg in range(0, 360, 45)}
            if pressed := buttons_in_a_row([*points, to_translate("up")]):
                self._form.submit(partial(self._look, points.get(pressed)))
        waiting = len(session.noting.marks_s) - 1
        note(tr("More moments are marked, and come next: {waiting}.", waiting=waiting) if waiting > 0 else "", 1)

    def _draw_when(self) -> None:
        form, when = self._form, self._when()
        if pressed := buttons_in_a_row(list(_STEPS_MIN)):
            form.submit(partial(self._step, _STEPS_MIN[pressed]))
        imgui.begin_disabled(when is None or bool(self._session.noting.marks_s))
        changed, was_read = imgui.checkbox(
            tr("I read this time from a clock"), when is not None and not when.from_memory
        )
        imgui.end_disabled()
        if changed:
            form.submit(partial(self._step, 0, was_read))

    def take_mark(self) -> None:
        self._set_time(to_datetime(self._session.noting.marks_s[0]), "%H:%M:%S")

    def _when(self) -> When | None:
        with suppress(InputError):
            return find_when(single_spaced(self._field.text), self._session.home.zone)
        return None

    def _typed_time(self) -> datetime | None:
        when = self._when()
        return when.time(self._session.home.zone, to_datetime(time.time())) if when else None

    def _set_time(self, moment: datetime, clock: str, suffix: str = "") -> None:
        """Puts a time in place of the time in the text."""
        shown, when = local(moment, self._session.home.zone), self._when()
        # In the hour that the clocks repeat, only the offset tells which is meant.
        offset = "%z" if shown.replace(fold=1 - shown.fold).utcoffset() != shown.utcoffset() else ""
        rest = re.sub(r"(?:\s*[,;]\s+)+", ", ", when.rest if when else self._field.text).strip(" ,;")
        self._field.write(", ".join(filter(None, [f"{shown:%Y-%m-%d {clock}{offset}}{suffix}", rest])))
        self._session.noting.point_at_the_sky_of(moment)

    def _step(self, minutes: int, was_read: bool | None = None) -> None:
        """Steps on from the time in the text, or else from the satellite's last sighting or the last dusk."""
        session, when = self._session, self._when()
        earlier = session.answers.entries if session.noting.is_again else ()
        start = self._typed_time() or (earlier[-1].time if earlier else to_datetime(self._last_dusk_s()))
        if was_read is None:
            was_read = when is not None and not when.from_memory
        session.noting.forget_marks()
        moment = start.replace(second=0, microsecond=0) + timedelta(minutes=minutes)
        self._set_time(moment, "%H:%M", _BY_WATCH if was_read else "")

    def _last_dusk_s(self) -> float:
        times_s = (time.time() // _SEARCH_STEP_S - np.arange(DAY_S / _SEARCH_STEP_S)[::-1]) * _SEARCH_STEP_S
        is_dark = sun_alt_deg(self._session.home.place.site, times_s) < _GOOD_DUSK_DEG
        return float(max(times_s[1:][is_dark[1:] & ~is_dark[:-1]], default=times_s[-1]))

    def _look(self, az_deg: float | None) -> None:
        """At the time in the text, if there is one."""
        if moment := self._typed_time():
            self._session.noting.point_at_the_sky_of(moment)
        self._session.noting.face(az_deg)

    def pointed(self, place: str, going: str) -> None:
        """A press without a drag only writes the place."""
        before = self._field.text.replace(self._pointed, "") if self._pointed else self._field.text
        self._pointed = ", ".join(["", *filter(None, [place, going])])
        self._field.write(before + self._pointed)
        if going:
            self._form.submit(self._add)

    def _add(self) -> None:
        noting = self._session.noting
        noting.add(self._field.read(self._session.home.zone).sighting)
        self._field.write("")
        self._pointed = ""
        if noting.marks_s:
            self.take_mark()
        self._noted()

    def clear(self) -> None:
        self._field.write("")
        self._pointed = ""
        self._session.noting.give_up()
