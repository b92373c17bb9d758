"""The user's photographs as they hang in the sky, and who was caught in them."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tarvos3d.base.progress import Progress
from tarvos3d.sky.frames import angle_deg, normalized, teme_from_j2000
from tarvos3d.sky.horizon import Horizon
from tarvos3d.world.easing import clamped

if TYPE_CHECKING:
    from tarvos3d.determine.identify.match import Catch
    from tarvos3d.photos.frame import Frame
    from tarvos3d.photos.hanging import Hanging
    from tarvos3d.session.session import Session

FIT_FORM = "track"  # the job that reads the files and fits the orbit
_MOST_HUNG = 24
_SIDE_PX = 1024
_HANGS_FOR_S = 1200.0  # before and after it was taken
_RUN_UP_S = 4.0
_ROOM = 1.05  # round the photographs, in the camera's field
_HIGHEST_LOOK_DEG, _WIDEST_FIELD_DEG = 85.0, 102.5


@dataclass(frozen=True, eq=False)
class Print:
    path: Path
    hanging: "Hanging"
    pixels: NDArray[np.uint8]  # grey and square, whatever the picture's shape


class Gallery:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self.prints: list[Print] = []
        self.catch: Catch | None = None
        self._frames: list[Frame] = []
        self._clock_offset_s = 0.0
        self._caught_among: object = None  # the catalogue that has been asked
        self._caught_above: Horizon | None = None

    def hang(self, frames: list["Frame"], clock_offset_s: float | None = None) -> None:
        self._frames, self.catch, self._caught_among = list(frames), None, None
        self._session.jobs.cancel("catch")
        if clock_offset_s is not None:
            self._clock_offset_s, self.prints = clock_offset_s, []
        if frames:
            work = partial(_prints, self._hung, {photograph.path: photograph.pixels for photograph in self.prints})
            self._session.jobs.start("gallery", "Hanging them in the sky", work, partial(setattr, self, "prints"))

    @property
    def _hung(self) -> list["Frame"]:
        """Those with a trail, or where there is none, all whose place and time are known."""
        placed = [frame for frame in self._frames if frame.plate and frame.exposure]
        return ([frame for frame in placed if frame.trail] or placed)[:_MOST_HUNG]

    @property
    def in_the_sky(self) -> list[Print]:
        """The photographs from about the time shown."""
        world = self._session.world
        here = [photograph for photograph in self.prints if photograph.hanging.site in (None, world.observer.site)]
        return [
            photograph
            for photograph in here
            if abs((photograph.hanging.time_s or 0) - world.clock.time_s) < _HANGS_FOR_S
        ]

    def keep_catch_current(self) -> None:
        """For every frame in which it is wanted: a catalogue or a horizon may come after the photographs."""
        session = self._session
        published, horizon = session.catalogue.published, session.world.almanac.horizon
        is_current = published is self._caught_among and horizon == self._caught_above
        if not self._frames or is_current or FIT_FORM in session.jobs.running:
            return
        from tarvos3d.inputs.photographs.naming import catch_of

        self._caught_among, self._caught_above = published, horizon
        work = partial(
            catch_of, self._frames, published.orbits, clock_offset_s=self._clock_offset_s, horizon_at=session.horizon.at
        )
        session.jobs.start("catch", "Finding out who it was", lambda _: work(), self._caught)

    def _caught(self, catch: "Catch | None") -> None:
        session, before, self.catch = self._session, self.catch, catch
        already_chosen = before.orbit if before and before.is_sure else None
        if catch and catch.is_sure and catch.orbit is not already_chosen and session.own is None:
            session.catalogue.choose(catch.orbit)  # too few trails for an orbit of the user's own

    def go_there(self) -> None:
        """Stand where they were taken, face them, and let the pass run once more."""
        session, hung = self._session, self._hung
        if not hung:
            return
        first_s = min(frame.exposure.start.timestamp() for frame in hung if frame.exposure)
        first = [frame for frame in hung if frame.exposure and frame.exposure.middle_s - first_s < _HANGS_FOR_S]
        site = first[0].site or session.world.observer.site
        session.world.clock.jump(first_s - _RUN_UP_S)
        session.world.clock.run_at(1)
        session.use(session.subject, site)
        corners = np.vstack([frame.plate.directions(_corners_px(frame)) for frame in first if frame.plate])
        middle = normalized(corners.mean(axis=0))
        alt_deg, az_deg = site.alt_az_deg(teme_from_j2000(first_s) @ middle, first_s)
        goal = session.cameras.goal
        goal.camera, goal.follow, goal.az_deg = "surface", False, float(az_deg)
        goal.alt_deg = clamped(float(alt_deg), 0, _HIGHEST_LOOK_DEG)
        spread_deg = 2 * float(angle_deg(corners, middle).max())
        goal.field_deg = min(_ROOM * spread_deg, _WIDEST_FIELD_DEG)


def _corners_px(frame: "Frame") -> NDArray[np.float64]:
    return np.array([(0.0, 0.0), (0, 1), (1, 0), (1, 1)]) * frame.size


def _prints(frames: list["Frame"], known: dict[Path, NDArray[np.uint8]], progress: Progress) -> list[Print]:
    from tarvos3d.photos.hanging import hanging_of, print_of

    prints = []
    for done, frame in enumerate(frames):
        progress(done, len(frames))
        if hanging := hanging_of(frame):
            pixels = known[frame.path] if frame.path in known else print_of(frame, _SIDE_PX)
            prints.append(Print(frame.path, hanging, pixels))
    return prints
