"""Changing an entry: what was seen, its place, its zone and its clock."""

from contextlib import suppress
from dataclasses import replace
from datetime import tzinfo
from functools import partial

from imgui_bundle import imgui

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import to_translate, tr
from tarvos3d.formats.sentences.writing import sighting_text
from tarvos3d.formats.values.numbers import parse_quantity
from tarvos3d.inputs.logbook.entry import PHOTOGRAPHS, SIGHTING, TABLE, Entry
from tarvos3d.inputs.places import Place, find_places, place_at
from tarvos3d.session.logbook.photographs import FORM as READING_FORM
from tarvos3d.session.logbook.reading import FOR_PHOTOGRAPHS, FOR_TABLES
from tarvos3d.session.session import Session
from tarvos3d.sky.time import HOUR_S, MINUTE_S
from tarvos3d.sky.zones import parse_zone
from tarvos3d.view.palette import DOUBT, QUIET
from tarvos3d.view.ui.reading_fields import CHOICES, TEXTS
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.sentence_field import SentenceField
from tarvos3d.view.ui.toolkit.widgets import REST, button, details, link, main_button, note, shown_time, title

_TITLES = {
    SIGHTING: to_translate("Change the sighting"),
    PHOTOGRAPHS: to_translate("Change the photographs"),
    TABLE: to_translate("Change the table"),
}
_CLOCK_UNITS = {"s": 1.0, "min": MINUTE_S, "h": HOUR_S}


def draw_reading_fields(form: Form, fields: tuple[str, ...]) -> None:
    for field in fields:
        if field in CHOICES:
            label, choices = CHOICES[field]
            form.choice(field, tr(label), choices)
        else:
            form.text(field, *map(tr, TEXTS[field]))


class EntryEditor:
    def __init__(self, session: Session, files: FileDialog) -> None:
        self._session, self._files, self._key = session, files, ""
        self._form, self._reading = Form("edit", session.jobs), Form(READING_FORM, session.jobs)
        self._sentence = SentenceField(self._form)
        self._typed_place = ""
        self._place: Place | None = None

    @property
    def entry(self) -> Entry | None:
        return self._session.journal.logbook.by_key.get(self._key)

    def open(self, entry: Entry) -> None:
        self._key, self._place = entry.key, place_at(entry.site)
        self._typed_place = self._place.name
        clock = f"{entry.clock_offset_s:+g} s" if entry.clock_offset_s else ""
        self._form.fill({"site": self._typed_place, "tz": entry.zone, "clock-offset": clock})
        self._reading.fill(dict(entry.reading))
        if entry.kind == SIGHTING:
            self._sentence.write(sighting_text(entry.sightings_now[0], parse_zone(entry.zone)))

    def close(self) -> None:
        self._key = ""
        self._form.forget_error()

    def draw(self, entry: Entry) -> None:
        form = self._form
        title(tr(_TITLES[entry.kind]))
        entered = [entry.kind == SIGHTING and self._sentence.draw(self._zone(entry), today=entry.time)]
        if entry.has_one_place:
            entered.append(form.text("site", tr("Place"), tr("A town, coordinates or a link")))
            self._follow_the_place()
            note(
                self._place.label if self._place else tr("No such place is known."), 2, QUIET if self._place else DOUBT
            )
        entered.append(form.text("tz", tr("Time zone"), tr("like {example}", example="Europe/Zurich")))
        if entry.kind != SIGHTING:
            entered.append(form.text("clock-offset", tr("Clock offset"), tr("to add, like -73 s or 1 h")))
            note(self._begins(entry), 2)
        if main_button(tr("Change it")) or any(entered):
            form.submit(partial(self._save, entry))
        if link(tr("Leave it as it is")):
            self.close()
        imgui.separator()
        self._draw_rare_needs(entry)

    def _follow_the_place(self) -> None:
        """A new place brings its zone, which can then be typed over."""
        typed = self._form.values["site"].strip()
        if typed != self._typed_place:
            self._typed_place, self._place = typed, None
            with suppress(InputError):
                self._place = next(iter(find_places(typed, 1)), None) if typed else None
            if self._place:
                self._form.values["tz"] = self._place.zone

    def _zone(self, entry: Entry) -> tzinfo:
        with suppress(InputError):
            return parse_zone(self._form.values.get("tz", ""))
        return parse_zone(entry.zone)

    def _begins(self, entry: Entry) -> str:
        with suppress(InputError):
            if (changed := self._changed(entry)).is_measured:
                own = "" if entry.read_zone else tr(" The files name their own zone.")
                return tr("It then begins at {time}.{own}", time=shown_time(changed.time, self._zone(entry)), own=own)
        return ""

    def _changed(self, entry: Entry) -> Entry:
        form = self._form
        zone = str(form.read("tz", parse_zone))
        if self._place is None:
            raise InputError(tr("No such place is known. Try a larger town nearby, or paste coordinates."), "site")
        if entry.has_one_place and (self._place.site != entry.site or entry.site_is_assumed):
            entry = entry.moved_to(self._place.site, zone)
        if entry.kind != SIGHTING:
            offset_s = form.read_optional("clock-offset", partial(parse_quantity, units=_CLOCK_UNITS))
            return replace(entry.in_zone(zone), clock_offset_s=offset_s or 0.0)
        sighting = self._sentence.read(parse_zone(zone), today=entry.time).sighting
        sighting.alt_az_deg(entry.site)  # refuses a star that was below the horizon
        return replace(entry, zone=zone, sightings=(sighting,), clock_offset_s=0.0)

    def _save(self, entry: Entry) -> None:
        self._session.answers.edit(self._changed(entry))
        self.close()

    def _draw_rare_needs(self, entry: Entry) -> None:
        session = self._session
        if entry.files and details(tr("What the files do not say")):
            draw_reading_fields(self._reading, FOR_PHOTOGRAPHS if entry.kind == PHOTOGRAPHS else FOR_TABLES)
            read_again = partial(session.photographs.read_again, entry, self._reading.values)
            if button(tr("Read them again"), width=REST) and self._reading.submit(read_again):
                self.close()
        if entry.kind == PHOTOGRAPHS and link(tr("The photographs have moved…")):
            ask_for_the_folder(session, self._files, entry)
        if len(session.answers.entries) > 1 and link(tr("This was another satellite")):
            session.attempt(partial(session.answers.separate, entry))
            self.close()


def ask_for_the_folder(session: Session, files: FileDialog, entry: Entry) -> None:
    files.open_folder(tr("Where are the photographs now?"), lambda paths: session.photographs.relocate(entry, paths[0]))
