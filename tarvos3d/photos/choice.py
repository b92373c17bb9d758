"""Picks the trail of a frame that stands by itself. In doubt it picks none, and says what would decide."""

from dataclasses import replace

import numpy as np

from tarvos3d.base.errors import InputError, notify
from tarvos3d.photos.frame import Frame, with_trail
from tarvos3d.photos.trails.lookalikes import NOT_IN_THE_SKY
from tarvos3d.photos.trails.trail import Trail

_HEADINGS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
LEAST_AGREEMENT = 0.15  # with a heading; below it, a trail runs across
_GOOD_AGREEMENT = 0.5
_CLEARER = 2.0  # a trail must be so much clearer than the next to be the one that was meant
_TRUSTED_GUESS = 0.9
_NO_TRAIL = "No satellite's trail was found in it."
_NO_DIRECTION = "No other frame shows which way the satellite flew. Give `direction` left, right, up or down."
_STRANGER = "Its trail does not continue those of the frames around it, so it is left out."


def by_itself(frame: Frame, direction: str | None, is_stranger: bool = False) -> Frame:
    """`is_stranger` says that the frames around it show a satellite which none of its trails continues."""
    trails = _running(frame.trails, direction)
    # The user has seen something fly. Among other lines, one that is too fast is more likely a wire.
    if not trails and direction is not None and len(frame.candidates) == 1:
        trails = tuple(trail for trail in frame.candidates if trail.look_doubt is None and frame.is_measurable(trail))
    if not trails:
        return replace(frame, trail=None, trail_problem=_why_none(frame))
    best, *others = sorted(trails, key=lambda trail: -trail.strength)
    if is_stranger:
        return replace(with_trail(frame, best), trail_problem=_STRANGER)
    if others and best.strength < _CLEARER * others[0].strength:
        remedy = "Look at them with `annotate`, and choose one with `trail=N`."
        return replace(frame, trail=None, trail_problem=f"It shows {len(frame.trails)} trails alike. {remedy}")
    frame = flown(frame, best, direction)
    if len(frame.trails) > 1 and frame.chosen is not None and not frame.problem:
        notify(
            f"{frame.path.name} shows {len(frame.trails)} trails. Number {frame.chosen + 1} is taken; "
            "`annotate` shows them, and `trail=N` takes another."
        )
    return frame


def by_number(frame: Frame, number: int, direction: str | None) -> Frame:
    """`number` counts the candidates from 1."""
    if frame.file_problem:
        return frame
    if not 1 <= number <= len(frame.candidates):
        found = f"The lines found are numbered up to {len(frame.candidates)}." if frame.candidates else "It has none."
        raise InputError(f"{frame.path.name} has no trail {number}. {found}", "trail")
    trail = frame.candidates[number - 1]
    if trail.look_doubt:
        notify(f"{frame.path.name}: Line {number} is taken as asked, although it {trail.look_doubt}.")
    return flown(frame, trail, direction)


def flown(frame: Frame, trail: Trail, direction: str | None) -> Frame:
    """With this trail, flown as the user says, or else as the satellite that it is named for flies."""
    frame = with_trail(frame, trail)
    if frame.trail_problem:
        return frame
    if direction is None:
        return frame if trail.name else _as_guessed(frame, trail)
    agreement = agreement_with(direction, trail)
    if abs(agreement) < LEAST_AGREEMENT:
        others = "up or down" if direction in ("left", "right") else "left or right"
        return replace(frame, trail_problem=f"Its trail does not run {direction}. Give `direction` {others}.")
    if agreement > 0:
        return frame
    if trail.name:
        notify(f"{frame.path.name}: The trail fits {trail.name}, but that flew against `direction={direction}`.")
    return with_trail(frame, trail.reversed)


def _as_guessed(frame: Frame, trail: Trail) -> Frame:
    """A satellite that fits well gives the direction. One that only may be it is mentioned."""
    guess = trail.guess
    if guess is None:
        return replace(frame, trail_problem=_NO_DIRECTION)
    way = max(_HEADINGS, key=lambda direction: agreement_with(direction, trail))
    if guess.probability >= _TRUSTED_GUESS:
        notify(f"{frame.path.name}: It is probably {guess.name}, so it is taken to fly as with `direction={way}`.")
        return frame
    hint = (
        f"It may be {guess.name}, which would need `direction={way}` and `clock_offset_s={guess.clock_offset_s:.0f}`."
    )
    return replace(frame, trail_problem=f"{_NO_DIRECTION} {hint}")


def agreement_with(direction: str, trail: Trail) -> float:
    """The cosine of the angle between them."""
    return float(trail.course_px @ _HEADINGS[direction] / np.hypot(*trail.course_px))


def _running(trails: tuple[Trail, ...], direction: str | None) -> tuple[Trail, ...]:
    """Those that could have flown that way. If none could, all of them, so that the problem can be named."""
    if direction is not None:
        for least in (_GOOD_AGREEMENT, LEAST_AGREEMENT):
            running = tuple(trail for trail in trails if abs(agreement_with(direction, trail)) >= least)
            if running:
                return running
    return trails


def _why_none(frame: Frame) -> str:
    if not frame.candidates or frame.candidates[0].doubt == NOT_IN_THE_SKY:
        return _NO_TRAIL
    first = frame.candidates[0]
    if first.is_doubtful:
        return f"Its likeliest line is doubtful: it {first.doubt}. `annotate` shows it, and `trail=1` takes it."
    if first.look_doubt is None:
        remedy = "If the picture took longer, give the true `exposure_s` with `override`."
    else:
        remedy = "`annotate` shows it, and `trail=1` takes it all the same."
    return f"{_NO_TRAIL} Its likeliest line {first.doubt}. {remedy}"
