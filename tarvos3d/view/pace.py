"""How often the window draws, and how finely."""

import math
import statistics

from tarvos3d.session.modes import Mode
from tarvos3d.session.session import Session
from tarvos3d.session.warming import WARMING

SHARES = (1.0, 0.7, 0.5)  # of the window's width and height; each step halves the pixels
LIVELY_FRAME_S = 1 / 60
_CALM_FRAME_S, _PAUSED_FRAME_S = 0.2, 1.0
LIVELY_FOR_S = 3.0  # after the last input or job: the camera's longest glide is over by then
# In real time, beyond these a satellite crosses at most a few pixels in a calm frame.
_CALM_FROM_KM, _CALM_FIELD_DEG = 7000.0, 30.0
_SLOW_FRAME_S = 1 / 30
_QUICK_FRAME_S = 1 / 55  # a screen of 60 Hz holds every frame back to nearly this
_FRAMES_JUDGED = 7
_FIRST_RETRY_S = 2.0


class Resolution:
    """Steps down while frames are slow, and tries the step above when they are quick."""

    def __init__(self) -> None:
        self._step, self._frames_s = 0, list[float]()
        self._retry_at_s, self._retry_after_s = -math.inf, _FIRST_RETRY_S
        self._is_on_trial = False

    @property
    def share(self) -> float:
        return SHARES[self._step]

    def note(self, frame_s: float, now_s: float) -> None:
        """Takes the time that a frame took at the present share."""
        self._frames_s.append(frame_s)
        if len(self._frames_s) < _FRAMES_JUDGED:
            return
        usual_s, was_on_trial = statistics.median(self._frames_s), self._is_on_trial
        self._frames_s, self._is_on_trial = [], False
        if usual_s > _SLOW_FRAME_S and self._step < len(SHARES) - 1:
            # Each trial that fails doubles the wait for the next, so that the picture does not pulse.
            self._retry_after_s = 2 * self._retry_after_s if was_on_trial else _FIRST_RETRY_S
            self._step, self._retry_at_s = self._step + 1, now_s + self._retry_after_s
        elif usual_s < _QUICK_FRAME_S and self._step > 0 and now_s >= self._retry_at_s:
            self._step, self._is_on_trial = self._step - 1, True


class Pace:
    def __init__(self, session: Session, now_s: float) -> None:
        self._session, self._stirred_s = session, now_s

    def stir(self, now_s: float) -> None:
        """The user has done something."""
        self._stirred_s = now_s

    def frame_s(self, now_s: float, is_hidden: bool) -> float:
        """The time from one frame to the next, unless the user does something."""
        session, clock, pose = self._session, self._session.world.clock, self._session.cameras.pose
        if is_hidden:
            return _PAUSED_FRAME_S if clock.paused else _CALM_FRAME_S  # the pass log goes on
        if session.jobs.running.keys() - {WARMING} or session.modes.current is Mode.LESSON:
            self.stir(now_s)
        if now_s - self._stirred_s < LIVELY_FOR_S:
            return LIVELY_FRAME_S
        if clock.paused:
            return _PAUSED_FRAME_S
        if pose.grounded == 1:  # a pass that the user may be watching stays smooth
            is_slow = pose.field_deg >= _CALM_FIELD_DEG and not session.world.satellite.appearance.alt_deg > 0
        else:
            is_slow = pose.height_km >= _CALM_FROM_KM
        is_calm = is_slow and pose.chasing == 0 and not clock.is_faster_than(1)
        return _CALM_FRAME_S if is_calm else LIVELY_FRAME_S
