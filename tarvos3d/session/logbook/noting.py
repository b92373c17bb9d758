"""Noting a sighting: the moments marked outdoors, the sky to point into, and the satellite that it is added to."""

import time
from dataclasses import replace
from datetime import datetime

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr
from tarvos3d.inputs.logbook.entry import SIGHTING, Entry, looked_up_in
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.measurements.track import PASS_GAP_S
from tarvos3d.passes.records import Pass
from tarvos3d.session.home import Home
from tarvos3d.session.logbook.answers import Answers
from tarvos3d.session.logbook.journal import Journal
from tarvos3d.session.modes import Mode, Modes
from tarvos3d.session.shown import Shown
from tarvos3d.sky.time import DAY_S, duration_text, to_datetime, to_seconds

_FARTHEST_S = 600.0  # from its prediction, for a pass to be the one that was asked about
_LOOK_UP_DEG = 36.0  # the horizon stays in the picture
_SAME_CROSSING_S = PASS_GAP_S / 4  # marks as close as this are of one satellite


class Noting:
    def __init__(self, journal: Journal, answers: Answers, shown: Shown, home: Home, modes: Modes) -> None:
        self._journal, self._answers, self._shown, self._home, self._modes = journal, answers, shown, home, modes
        self.marks_s: list[float] = []  # moments noted outdoors that still lack their place
        self.is_again = False  # the next sighting is of the satellite that is open

    def start(self, is_again: bool) -> None:
        self.is_again = is_again and bool(self._answers.entries)

    def mark_now(self) -> None:
        """While a predicted pass is up, that is taken to be what the user sees."""
        asked = self._answers.outcome.pass_to_ask_about if self._answers.outcome else None
        self.is_again |= asked is not None and self.is_under_way(asked)
        self.marks_s.append(time.time())

    def forget_marks(self) -> None:
        self.marks_s.clear()

    def point_at_the_sky_of(self, moment: datetime) -> None:
        """The user is showing where it was, and no prediction may lead the hand."""
        cameras = self._shown.cameras
        self._modes.enter(Mode.POINTING)
        self._home.come_back()
        self._shown.go_to(to_seconds(moment), paused=True)
        if cameras.on_surface:
            cameras.follow(False)
        else:
            cameras.look(_LOOK_UP_DEG)

    def face(self, az_deg: float | None) -> None:
        """None is the zenith."""
        self._shown.cameras.look(2 * _LOOK_UP_DEG if az_deg is None else _LOOK_UP_DEG, az_deg)

    def add(self, sighting: Sighting) -> None:
        site = self._home.place.site
        sighting.alt_az_deg(site)  # refuses a star that was below the horizon
        self._add(Entry(SIGHTING, site, str(self._home.zone), (sighting,)), self.is_again)
        del self.marks_s[:1]
        self.is_again = bool(self.marks_s) and self.marks_s[0] - sighting.time_s < _SAME_CROSSING_S
        if not self.marks_s:
            self._modes.leave()

    def give_up(self) -> None:
        self.forget_marks()
        self.is_again = False
        self._modes.leave()

    # The answers to "Did you see it?"

    def is_under_way(self, pass_: Pass) -> bool:
        return time.time() < to_seconds(pass_.last.time) + 2 * (pass_.time_sigma_s or 0)

    def note_the_top_now(self) -> None:
        self._add_follow_up(Sighting(to_datetime(time.time()), at_top=True))

    def note_the_top(self, typed: str) -> None:
        """`typed` is what the user's watch showed."""
        outcome = self._answers.outcome
        if not (outcome and (asked := outcome.pass_to_ask_about)):
            return
        from tarvos3d.formats.sentences.reading import read_sentence  # whose patterns take a while to compile

        seen = read_sentence(f"{typed} by my watch, top", outcome.zone, today=asked.culmination.time).sighting
        # A watch shows 9:27 twice a day, and a pass near midnight may be on either date.
        late_s = (seen.time_s - to_seconds(asked.culmination.time) + DAY_S / 4) % (DAY_S / 2) - DAY_S / 4
        if abs(late_s) > _FARTHEST_S + 3 * (asked.time_sigma_s or 0):
            raise InputError(
                tr(
                    "That is {span} from this pass. If it is right, it was another satellite.",
                    span=duration_text(abs(late_s)),
                )
            )
        self._add_follow_up(replace(seen, time=to_datetime(round(to_seconds(asked.culmination.time) + late_s, 3))))

    def _add_follow_up(self, sighting: Sighting) -> None:
        if outcome := self._answers.outcome:
            self._add(Entry(SIGHTING, outcome.site, str(outcome.zone), (sighting,)), is_again=True)

    def _add(self, entry: Entry, is_again: bool) -> None:
        if is_again and (earlier := self._answers.entries):
            entry = replace(entry, satellite=earlier[-1].satellite, looked_up=looked_up_in(earlier))
        self._answers.open(self._journal.add(tr("a new sighting"), [entry]))
