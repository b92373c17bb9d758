"""A field for a sighting in words, which shows what it understands as you type."""

import time
from datetime import datetime, tzinfo

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import to_translate, tr
from tarvos3d.formats.sentences.reading import FIELD, Reading, read_sentence
from tarvos3d.sky.time import to_datetime
from tarvos3d.view.palette import OBSERVED, QUIET
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.widgets import SMALL_FONT, font, lines_of_room, say
from tarvos3d.wording.sightings import understood

_EXAMPLE = to_translate("Say it as you would to a friend: 9:40 last night, really bright, came from the northwest")
_LINES_SAID_BACK = 3


class SentenceField:
    def __init__(self, form: Form) -> None:
        self._form = form
        self._shown: tuple[tuple[str, tzinfo], Reading | InputError] | None = None

    @property
    def text(self) -> str:
        return self._form.values.get(FIELD, "")

    def write(self, text: str) -> None:
        self._form.values[FIELD] = text

    def read(self, zone: tzinfo, today: datetime | None = None) -> Reading:
        return read_sentence(self.text, zone, today=today or to_datetime(time.time()))

    def draw(self, zone: tzinfo, today: datetime | None = None) -> bool:
        """True when Enter is pressed in it. `today` is as in `parse_sighting`."""
        entered = self._form.paragraph(FIELD, tr(_EXAMPLE))
        if self._shown is None or self._shown[0] != (self.text, zone):
            self._form.forget_error()
            try:
                self._shown = (self.text, zone), self.read(zone, today)
            except InputError as error:
                self._shown = (self.text, zone), error
        reading = self._shown[1]
        with font(SMALL_FONT), lines_of_room("said back", _LINES_SAID_BACK):
            if isinstance(reading, Reading):
                say(understood(reading.sighting, zone), OBSERVED)
                for notice in reading.notices:
                    say(notice, QUIET)
            elif self.text.strip():  # half a sentence is no error yet
                say(str(reading), QUIET)
        return entered
