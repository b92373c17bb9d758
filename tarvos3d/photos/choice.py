"""Picks the trail of a frame that stands by itself. In doubt it picks none, and says what would decide."""

from dataclasses import replace

import numpy as np

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import to_translate, tr
from tarvos3d.photos.frame import Frame, with_trail
from tarvos3d.photos.trails.lookalikes import NOT_IN_THE_SKY
from tarvos3d.photos.trails.trail import Trail

_HEADINGS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
LEAST_AGREEMENT = 0.15  # with a heading; below it, a trail runs across
_GOOD_AGREEMENT = 0.5
_CLEARER = 2.0  # a trail must be so much clearer than the next to be the one that was meant
_TRUSTED_GUESS = 0.9
_NO_TRAIL = to_translate("No satellite's trail was found in it.")
_NO_DIRECTION = to_translate(
    "No other frame shows which way the satellite flew. Give `direction` left, right, up or down."
)
_STRANGER = to_translate("Its trail does not continue those of the frames around it, so it is left out.")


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
        return replace(with_trail(frame, best), trail_problem=tr(_STRANGER))
    if others and best.strength < _CLEARER * others[0].strength:
        remedy = tr("Look at them with `annotate`, and choose one with `trail=N`.")
        return replace(
            frame,
            trail=None,
            trail_problem=tr(
                "It shows {trails_count} trails alike. {remedy}", trails_count=len(frame.trails), remedy=remedy
            ),
        )
    frame = flown(frame, best, direction)
    if len(frame.trails) > 1 and frame.chosen is not None and not frame.problem:
        notify(
            tr(
                "{name} shows {trails_count} trails. Number {chosen} is taken; `annotate` shows them, and `trail=N` "
                "takes another.",
                name=frame.path.name,
                trails_count=len(frame.trails),
                chosen=frame.chosen + 1,
            )
        )
    return frame


def by_number(frame: Frame, number: int, direction: str | None) -> Frame:
    """`number` counts the candidates from 1."""
    if frame.file_problem:
        return frame
    if not 1 <= number <= len(frame.candidates):
        found = (
            tr("The lines found are numbered up to {candidates_count}.", candidates_count=len(frame.candidates))
            if frame.candidates
            else tr("It has none.")
        )
        raise InputError(
            tr("{name} has no trail {number}. {found}", name=frame.path.name, number=number, found=found), "trail"
        )
    trail = frame.candidates[number - 1]
    if trail.look_doubt:
        notify(
            tr(
                "{name}: Line {number} is taken as asked, although it {look_doubt}.",
                name=frame.path.name,
                number=number,
                look_doubt=tr(trail.look_doubt),
            )
        )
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
        others = (
            tr(" or ").join(("up", "down")) if direction in ("left", "right") else tr(" or ").join(("left", "right"))
        )
        return replace(
            frame,
            trail_problem=tr(
                "Its trail does not run {direction}. Give `direction` {others}.", direction=direction, others=others
            ),
        )
    if agreement > 0:
        return frame
    if trail.name:
        notify(
            tr(
                "{name}: The trail fits {other_name}, but that flew against `direction={direction}`.",
                name=frame.path.name,
                other_name=trail.name,
                direction=direction,
            )
        )
    return with_trail(frame, trail.reversed)


def _as_guessed(frame: Frame, trail: Trail) -> Frame:
    """A satellite that fits well gives the direction. One that only may be it is mentioned."""
    guess = trail.guess
    if guess is None:
        return replace(frame, trail_problem=tr(_NO_DIRECTION))
    way = max(_HEADINGS, key=lambda direction: agreement_with(direction, trail))
    if guess.probability >= _TRUSTED_GUESS:
        notify(
            tr(
                "{name}: It is probably {other_name}, so it is taken to fly as with `direction={way}`.",
                name=frame.path.name,
                other_name=guess.name,
                way=way,
            )
        )
        return frame
    hint = tr(
        "It may be {name}, which would need `direction={way}` and `clock_offset_s={clock_offset_s:.0f}`.",
        name=guess.name,
        way=way,
        clock_offset_s=guess.clock_offset_s,
    )
    return replace(frame, trail_problem=f"{tr(_NO_DIRECTION)} {hint}")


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
        return tr(_NO_TRAIL)
    first = frame.candidates[0]
    if first.is_doubtful:
        return tr(
            "Its likeliest line is doubtful: it {doubt}. `annotate` shows it, and `trail=1` takes it.",
            doubt=tr(first.doubt or ""),
        )
    if first.look_doubt is None:
        remedy = tr("If the picture took longer, give the true `exposure_s` with `override`.")
    else:
        remedy = tr("`annotate` shows it, and `trail=1` takes it all the same.")
    return tr(
        "{no_trail} Its likeliest line {doubt}. {remedy}",
        no_trail=tr(_NO_TRAIL),
        doubt=tr(first.doubt or ""),
        remedy=remedy,
    )
