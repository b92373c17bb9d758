"""I saw something: the list of sightings, what it was, and when it comes back."""

from collections.abc import Callable
from functools import partial

from imgui_bundle import imgui

from tarvos3d.formats.sentences.writing import sighting_text
from tarvos3d.formats.values.angles import parse_degrees
from tarvos3d.formats.values.numbers import parse_quantity
from tarvos3d.inputs.sources import Source
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.session.notebook import FORM
from tarvos3d.session.session import Session
from tarvos3d.sky.time import local
from tarvos3d.view.palette import OBSERVED, QUIET, TEXT, VISIBLE
from tarvos3d.view.ui.pages.matches import draw_matches
from tarvos3d.view.ui.pages.outlook import draw_outlook
from tarvos3d.view.ui.pages.sighting_form import SentenceField, SightingForm
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.widgets import (
    HEADING_FONT,
    REST,
    SMALL_FONT,
    Form,
    button,
    card_frame,
    details,
    font,
    quiet_button,
    say,
    title,
)
from tarvos3d.wording.answers import Answer
from tarvos3d.wording.sightings import detail_words

_BRANCHES = {"auto": "As it was seen", "north": "Northwards", "south": "Southwards"}
_MODELS = {"precise": "Precise", "classic": "Classic (2021)"}


def parse_height_km(text: str) -> float:
    return parse_quantity(text, {"km": 1})


class SightingPage:
    def __init__(self, session: Session, files: FileDialog, start_lesson: Callable[[], None]) -> None:
        self._session, self._files, self._start_lesson = session, files, start_lesson
        self.form = SightingForm(session)
        self._list, self._edit = Form(FORM, session.jobs), Form("edit", session.jobs)
        self._edit_field = SentenceField(session, self._edit)
        self._edited: Sighting | None = None
        self._filled_from: Source | None = None

    def open(self) -> None:
        """Opens the page with the sightings of earlier evenings."""
        notebook = self._session.notebook
        notebook.restore()
        if notebook.sightings and (notebook.subject is None or notebook.plan is None):
            notebook.work_out()

    def draw(self) -> None:
        session, notebook = self._session, self._session.notebook
        title("I saw something")
        answer = session.identification.answer if notebook.sightings and not notebook.is_pointing else None
        if answer:
            self._draw_answer(answer)
        if self._edited in notebook.sightings:
            self._draw_editor()
        else:
            self.form.draw()
        if notebook.sightings:
            imgui.separator_text("Your sightings")
            for index, sighting in enumerate(notebook.sightings):
                self._draw_entry(index, sighting)
        self._list.status()
        if (subject := notebook.subject) and not notebook.is_pointing:
            is_guess = subject.sighting_fit is not None and not subject.sighting_fit.knows_period
            if not (answer and is_guess and (answer.is_named or answer.is_no_satellite)):
                draw_outlook(session, subject, notebook.plan)
            if subject.other and button("Two orbits fit: take the other  (B)", width=REST):
                self._list.submit(session.swap_orbits)
        if notebook.sightings and not notebook.is_pointing:
            draw_matches(session, self._files, is_answered=answer is not None)
        imgui.separator()
        self._draw_known()
        if button("Show how it works", "From a line of sight to an orbit, in five steps"):
            session.attempt(self._start_lesson)
        if notebook.sightings:
            imgui.same_line()
            if button("Another satellite", "Start a new list. This one is kept as a file", width=REST):
                self._list.submit(notebook.start_afresh)

    def _draw_answer(self, answer: Answer) -> None:
        session = self._session
        with card_frame("answer", lit=answer.is_named):
            with font(HEADING_FONT):
                say(answer.sentences[0], VISIBLE if answer.is_named else TEXT)
            if answer.sentences[1:]:
                say(" ".join(answer.sentences[1:]))
            if answer.next_pass and button("Watch it come back###watch named", lit=True):
                session.attempt(session.identification.watch_return)
            if any(sentence.endswith("?") for sentence in answer.sentences) and button("Tell more"):
                self._start_editing(session.notebook.sightings[-1], more=", ")

    def _start_editing(self, sighting: Sighting | None, more: str = "") -> None:
        self._edited = sighting
        self._edit_field.text = sighting_text(sighting, self._session.zone) + more if sighting else ""

    def _draw_entry(self, index: int, sighting: Sighting) -> None:
        session = self._session
        with card_frame(f"sighting {index}", sighting == self._edited):
            clock = "%H:%M:%S" if sighting.time.second else "%H:%M"
            say(f"{local(sighting.time, session.zone):%a %d %b, {clock}}", OBSERVED, wrap=False)
            imgui.same_line(imgui.get_window_width() - 124)
            with font(SMALL_FONT):
                if quiet_button(f"Change###change {index}", small=True):
                    self._start_editing(None if sighting == self._edited else sighting)
                imgui.same_line()
                if quiet_button(f"Remove###remove {index}", small=True):
                    self._list.submit(partial(session.notebook.remove, sighting))
                say(", ".join(detail_words(sighting)) or "nothing but the time", QUIET)

    def _draw_editor(self) -> None:
        assert self._edited
        entered = self._edit_field.draw(today=self._edited.time)
        if button("Change this sighting", lit=True) or entered:
            self._edit.submit(partial(self._change, self._edited))
        imgui.same_line()
        if button("Leave it", width=REST):
            self._edited = None
        self._edit.status()

    def _change(self, old: Sighting) -> None:
        self._session.notebook.change(old, self._edit_field.read(today=old.time).sighting)
        self._edited = None

    def _draw_known(self) -> None:
        form, entries = self._list, self._session.notebook.entries
        if _known_of(entries) != (self._filled_from and _known_of(self._filled_from)):
            self._filled_from, form.values = entries, _known_of(entries)
        if any(error.field in form.values for error in form.errors):
            imgui.set_next_item_open(True)
        if details("What you know of its orbit"):
            changed = [
                form.text("height", "Height", "km, like 421.4"),
                form.text("inclination", "Inclination", "degrees, like 51.64"),
                form.choice("branch", "Heading", _BRANCHES),
                form.choice("model", "Model", _MODELS),
            ]
            if button("Use these", width=REST) or any(changed):
                form.submit(self._know)

    def _know(self) -> None:
        form = self._list
        height_km, inclination_deg = form.read_all({"height": parse_height_km, "inclination": parse_degrees})
        self._session.notebook.know(height_km, inclination_deg, form.values["branch"], form.values["model"])


def _known_of(entries: Source) -> dict[str, str]:
    numbers = {"height": entries.height_km, "inclination": entries.inclination_deg}
    texts = {field: "" if number is None else f"{number:.9g}" for field, number in numbers.items()}
    return texts | {"branch": entries.branch, "model": entries.model}
