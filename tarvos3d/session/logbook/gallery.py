"""The user's photographs as they hang in the sky."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress
from tarvos3d.session.jobs import Jobs
from tarvos3d.session.logbook.answers import Answers
from tarvos3d.session.logbook.photographs import Photographs
from tarvos3d.session.shown import Shown
from tarvos3d.sky.frames import angle_deg, normalized, teme_from_j2000
from tarvos3d.sky.zones import parse_zone
from tarvos3d.world.easing import clamped

if TYPE_CHECKING:
    from tarvos3d.photos.frame import Frame
    from tarvos3d.photos.hanging import Hanging

_FORM = "gallery"
_MOST_HUNG = 24
_SIDE_PX = 1024
_HANGS_FOR_S = 1200.0  # before and after it was taken
_HANGS_WITHIN_KM = 2.0
_RUN_UP_S = 4.0
_ROOM = 1.05  # round the photographs, in the camera's field
_HIGHEST_LOOK_DEG, _WIDEST_FIELD_DEG = 85.0, 102.5


@dataclass(frozen=True, eq=False)
class Print:
    path: Path
    hanging: "Hanging"
    pixels: NDArray[np.uint8]  # grey and square, whatever the picture's shape


class Gallery:
    """It hangs the latest photographs of the satellite that is open, as soon as their frames are at hand."""

    def __init__(self, jobs: Jobs, answers: Answers, photographs: Photographs, shown: Shown) -> None:
        self._jobs, self._answers, self._photographs, self._shown = jobs, answers, photographs, shown
        self.prints: list[Print] = []
        self._hung: tuple[object, ...] = ()
        self._goes_there = False

    def keep_current(self) -> None:
        entry, outcome = self._photographs.entry, self._answers.outcome
        frames = self._photographs.frames_of(entry) if entry else None
        self._goes_there |= self._photographs.take_wish_to_go_there()
        if not frames:
            self.prints, self._hung = [], ()
            return
        if outcome is None:  # it may put their compass right
            return
        fit = outcome.own.subject and outcome.own.subject.sighting_fit
        errors_deg = (
            dict(zip((each.time for each in fit.sightings), fit.compass_errors_deg, strict=False)) if fit else {}
        )
        if (id(frames), errors_deg) != self._hung[1:]:
            self._hung = frames, id(frames), errors_deg
            known = {each.path: each.pixels for each in self.prints}
            work = partial(_prints, frames, errors_deg, known)
            self._jobs.start(_FORM, tr("Hanging them in the sky"), work, partial(setattr, self, "prints"))
        elif self._goes_there and _FORM not in self._jobs.running:
            self._goes_there = False
            self._go_there()

    @property
    def in_the_sky(self) -> list[Print]:
        """The photographs from about the place and the time shown."""
        site, time_s = self._shown.site, self._shown.world.clock.time_s
        near = [each for each in self.prints if abs((each.hanging.time_s or 0) - time_s) < _HANGS_FOR_S]
        return [each for each in near if (each.hanging.site or site).distance_km(site) < _HANGS_WITHIN_KM]

    def play_again(self) -> None:
        if entry := self._photographs.entry:
            self._photographs.load(entry)
            self._goes_there = True

    def _go_there(self) -> None:
        """Stand where they were taken, face them, and let the pass run once more."""
        entry, shown = self._photographs.entry, self._shown
        if not (entry and self.prints):
            return
        first_s = min(each.hanging.time_s or 0 for each in self.prints)
        first = [each.hanging for each in self.prints if (each.hanging.time_s or 0) - first_s < _HANGS_FOR_S]
        site = first[0].site or entry.site
        shown.look_from(site, parse_zone(entry.zone))
        shown.go_to(min(first_s, entry.time.timestamp()) - _RUN_UP_S)
        self._answers.bring_to_scene()
        corners = np.vstack([hanging.directions[[0, 0, -1, -1], [0, -1, 0, -1]] for hanging in first])
        middle = normalized(corners.mean(axis=0))
        alt_deg, az_deg = site.alt_az_deg(teme_from_j2000(first_s) @ middle, first_s)
        field_deg = min(_ROOM * 2 * float(angle_deg(corners, middle).max()), _WIDEST_FIELD_DEG)
        shown.cameras.look(clamped(float(alt_deg), 0, _HIGHEST_LOOK_DEG), float(az_deg), field_deg)


def _prints(
    frames: list["Frame"], errors_deg: dict, known: dict[Path, NDArray[np.uint8]], progress: Progress
) -> list[Print]:
    """Of the frames that show the satellite, or where none does, of all whose place and time are known."""
    from tarvos3d.photos.hanging import hanging_of, print_of

    timed = [frame for frame in frames if frame.exposure]
    hung = ([frame for frame in timed if frame.trail or frame.sighting] or timed)[:_MOST_HUNG]
    prints = []
    for done, frame in enumerate(hung):
        progress(done, len(hung))
        error_deg = errors_deg.get(frame.sighting.time) if frame.sighting else None
        if hanging := hanging_of(frame, compass_error_deg=error_deg or 0.0):
            pixels = known[frame.path] if frame.path in known else print_of(frame, _SIDE_PX)
            prints.append(Print(frame.path, hanging, pixels))
    return prints
