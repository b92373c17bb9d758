"""What the frames know together and none knows alone: the trails, their names, and the camera's times."""

from collections.abc import Sequence

from tarvos3d.base.errors import collected_notices
from tarvos3d.inputs.photographs.naming import sure_match, with_names
from tarvos3d.inputs.photographs.revisit import revisited
from tarvos3d.inputs.photographs.shutter import (
    notify_of_an_assumed_mark,
    timed_by_the_catalogue,
    timed_by_the_series,
    with_possible_mark,
)
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.photos.frame import Frame, observations_of
from tarvos3d.photos.series import passes_in, with_chosen_trails

_RIGHT_CLOCK_S = 2.0  # naming allows for so much anyway


def judged_together(found: Sequence[Frame], orbits: Sequence[Orbit], direction: str | None) -> list[Frame]:
    """The frames have their candidates. Each gets its trail, or the reason why not."""
    frames = list(found)
    by_camera: dict[str, list[int]] = {}
    for number, frame in enumerate(frames):
        by_camera.setdefault(frame.camera, []).append(number)

    def put(numbers: list[int], changed: Sequence[Frame]) -> None:
        for number, frame in zip(numbers, changed, strict=True):
            frames[number] = frame

    for numbers in by_camera.values():
        put(numbers, _named_and_timed([frames[number] for number in numbers], orbits, direction))
    frames = with_chosen_trails(frames, direction)
    unchecked = []
    for numbers in by_camera.values():
        own, is_checked = [frames[number] for number in numbers], False
        for one_pass in passes_in(own):
            match = sure_match([own[number] for number in one_pass], orbits)
            own, is_checked = revisited(own, one_pass, match), is_checked or match is not None
        put(numbers, own)
        unchecked += [] if is_checked else own
    notify_of_an_assumed_mark([frame for frame in unchecked if frame.stated and not frame.stated.tags.mark_is_found])
    return frames


def _named_and_timed(frames: list[Frame], orbits: Sequence[Orbit], direction: str | None) -> list[Frame]:
    """One camera's frames, with no trail chosen yet: a first choice serves only to learn about the camera."""
    frames = with_names(with_possible_mark(frames), orbits)
    with collected_notices():
        chosen = with_chosen_trails(frames, direction)
    chosen = timed_by_the_series(chosen)
    passes = sorted(passes_in(chosen), key=len, reverse=True)
    matches = ((numbers, sure_match([chosen[number] for number in numbers], orbits)) for numbers in passes)
    numbers, match = next(((numbers, match) for numbers, match in matches if match), ([], None))
    if match:
        chosen = timed_by_the_catalogue(chosen, numbers, match)
        match = sure_match([chosen[number] for number in numbers], orbits)
    is_retimed = any(new.exposure != old.exposure for new, old in zip(chosen, frames, strict=True))
    frames = [frame.timed_as(timed) for frame, timed in zip(frames, chosen, strict=True)]
    if match and (is_retimed or abs(match.clock_offset_s) > _RIGHT_CLOCK_S):
        shown_at = observations_of(chosen[number] for number in numbers)[0].time
        return with_names(frames, orbits, (shown_at, match.clock_offset_s))
    return with_names(frames, orbits) if is_retimed else frames
