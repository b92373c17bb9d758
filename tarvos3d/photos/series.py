"""Picks each frame's trail, and its direction, by what the frames of a series agree on.

Trails are compared on the sky, so the camera may be aimed anew for every frame.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.errors import notify
from tarvos3d.base.language import to_translate, tr
from tarvos3d.photos.choice import LEAST_AGREEMENT, agreement_with, by_itself
from tarvos3d.photos.frame import Frame, observations_of, with_candidates, with_trail
from tarvos3d.photos.stars.plate import pixel_deg
from tarvos3d.photos.trails.trail import Trail
from tarvos3d.sky.frames import angle_deg, normalized

_LONGEST_GAP_S = 420  # between two frames of one pass
_MOST_TRAILS = 8  # of one frame
_MOST_RECENT = 100  # of the flights before one, which it may continue
_AROUND_A_SERIES_S = 60  # a frame this near belongs to it

_STANDING = to_translate("stays in place from frame to frame, as a wire does")
_NEIGHBOURS = 2  # frames to either side
_SAME_PLACE_PX, _SAME_VIEW_DEG = 6, 0.5
_SKY_TURN_DEG_S = 1 / 240

# How far two flights of one satellite may differ. The further apart they are on the sky, the more.
_TURN_DEG, _TURN_PER_DEG = 3, 0.3
_BLUR_PX = 3  # of an end, across the trail
_SPEED_FACTOR, _SPEED_FACTOR_PER_DEG = 1.25, 1 / 50
_UNLIKE_ROOM = 1.3  # for the two speeds themselves
_STAMP_SLACK_S = 1

# The score of a link.
_PERFECT_SCORE = 2  # less a misfit below 1, so that every link adds to its chain
_CUT_PENALTY, _DOUBT_PENALTY = 0.1, 0.5
_CLARITY_WEIGHT = 0.1  # of two satellites in the same frames, the brighter was meant
_SAME_PLACE_DEG, _SHORTEST_GAP_S = 1e-3, 0.01  # nearer than these, two trails give no direction and no speed


@dataclass(frozen=True, eq=False)
class _Flight:
    """A trail, flown one way."""

    number: int  # of its frame
    trail: Trail
    time_s: float
    middle: Floats
    pole: Floats  # of its great circle
    speed_deg_s: float
    is_cut: bool  # then it was faster than that
    blur_deg: float  # how far its heading may be off
    half_s: float


class _Link(NamedTuple):
    """To an earlier flight that the same satellite could have flown."""

    place: int  # among the flights
    score: float


def with_chosen_trails(frames: Sequence[Frame], direction: str | None) -> list[Frame]:
    """The frames, each with one of its candidates as its trail or with the reason why not."""
    frames = [_without_wires(number, frames) for number in range(len(frames))]
    flights = [flight for number, frame in enumerate(frames) for flight in _flights(number, frame)]
    chains = _chains(sorted(flights, key=lambda flight: flight.time_s))
    chosen = {flight.number: flight.trail for chain in chains for flight in chain}
    spans_s = [(chain[0].time_s - _AROUND_A_SERIES_S, chain[-1].time_s + _AROUND_A_SERIES_S) for chain in chains]
    if direction and any(agreement_with(direction, trail) < LEAST_AGREEMENT for trail in chosen.values()):
        notify(
            tr(
                "`direction={direction}` is only for a frame by itself. The series shows another, which is used.",
                direction=direction,
            )
        )

    def settled(number: int, frame: Frame) -> Frame:
        if number in chosen:
            own = next(trail for trail in frame.candidates if trail.is_same_line(chosen[number]))
            others = [trail for trail in frame.candidates if trail is not own]
            return with_trail(replace(frame, candidates=(own.cleared, *others)), chosen[number].cleared)
        time_s = frame.exposure.middle_s if frame.exposure else math.inf
        is_stranger = any(first_s < time_s < last_s for first_s, last_s in spans_s)
        return by_itself(frame, direction, is_stranger)

    return [settled(number, frame) for number, frame in enumerate(frames)]


def passes_in(frames: Sequence[Frame]) -> list[list[int]]:
    """The numbers of the frames that are measured, in time order, in runs that one satellite could have flown."""
    flights = [
        _flight(number, frame, frame.trail)
        for number, frame in enumerate(frames)
        if frame.trail and observations_of([frame])
    ]
    passes: list[list[_Flight]] = []
    for flight in sorted(flights, key=lambda flight: flight.time_s):
        if not (passes and _agreement(passes[-1][-1], flight) > 0):
            passes.append([])
        passes[-1].append(flight)
    return [[flight.number for flight in run] for run in passes]


def _chains(flights: Sequence[_Flight]) -> list[list[_Flight]]:
    """Chains the flights, which are in time order, into those of one satellite for each pass.

    The best chain is taken first.
    """
    links = [_links_to(flight, flights[:place]) for place, flight in enumerate(flights)]
    chains = []
    while len(chain := _best_chain(flights, links)) > 1:
        chains.append(chain)
        # Whatever else crossed the sky meanwhile is another object.
        is_free = [not chain[0].time_s <= flight.time_s <= chain[-1].time_s for flight in flights]
        for place, own in enumerate(links):
            links[place] = [link for link in own if is_free[place] and is_free[link.place]]
    return chains


def _without_wires(number: int, frames: Sequence[Frame]) -> Frame:
    candidates = list(frames[number].candidates)
    for place, trail in enumerate(candidates):
        if (trail.is_near_limits or not trail.look_doubt) and _stands_still(trail, number, frames):
            candidates[place] = replace(trail, look_doubt=_STANDING, is_near_limits=False)
    return with_candidates(frames[number], candidates)


def _stands_still(trail: Trail, number: int, frames: Sequence[Frame]) -> bool:
    """Whether a frame just before or after, with the camera unmoved, has a line in the same pixels."""
    for other in frames[max(number - _NEIGHBOURS, 0) : number + _NEIGHBOURS + 1]:
        has_twin = any(_is_in_the_same_pixels(trail, twin) for twin in other.candidates)
        if has_twin and _is_same_view(frames[number], other):
            return True
    return False


def _is_in_the_same_pixels(trail: Trail, other: Trail) -> bool:
    either_way = other.ends_px, other.ends_px[::-1]
    return any(np.abs(trail.ends_px - ends_px).max() < _SAME_PLACE_PX for ends_px in either_way)


def _is_same_view(first: Frame, second: Frame) -> bool:
    if not (first.plate and second.plate and first.exposure and second.exposure):
        return False
    gap_s, middle = abs(first.exposure.middle_s - second.exposure.middle_s), np.array([first.size]) / 2
    moved_deg = angle_deg(first.plate.directions(middle), second.plate.directions(middle))[0]
    return bool(gap_s > 0 and moved_deg < _SAME_VIEW_DEG + _SKY_TURN_DEG_S * gap_s)


def _flights(number: int, frame: Frame) -> list[_Flight]:
    if frame.plate is None or frame.exposure is None:
        return []
    trails = [trail for trail in frame.candidates if trail.doubt is None or trail.is_doubtful][:_MOST_TRAILS]
    return [_flight(number, frame, trail) for trail in (*trails, *(trail.reversed for trail in trails))]


def _flight(number: int, frame: Frame, trail: Trail) -> _Flight:
    assert frame.plate and frame.exposure
    start, end = frame.plate.directions(trail.ends_px)
    arc_deg = float(angle_deg(start, end))
    return _Flight(
        number=number,
        trail=trail,
        time_s=frame.exposure.middle_s,
        middle=normalized(start + end),
        pole=normalized(np.cross(start, end)),
        speed_deg_s=arc_deg / frame.exposure.length_s,
        is_cut=any(end.flaw for end in trail.ends),
        blur_deg=math.degrees(_BLUR_PX * pixel_deg(frame.plate, trail.ends_px[0]) / arc_deg),
        half_s=frame.exposure.length_s / 2,
    )


def _links_to(flight: _Flight, earlier: Sequence[_Flight]) -> list[_Link]:
    recent = range(max(len(earlier) - _MOST_RECENT, 0), len(earlier))
    links = (_Link(place, _agreement(earlier[place], flight)) for place in recent)
    return [link for link in links if link.score > 0]


def _agreement(first: _Flight, second: _Flight) -> float:
    """Positive if one satellite could have flown both: along nearly one great circle, at a fitting speed."""
    gap_s = second.time_s - first.time_s
    if first.number == second.number or not 0 < gap_s < _LONGEST_GAP_S:
        return 0
    if first.trail.doubt and second.trail.doubt:  # a doubtful line needs a sure one to vouch for it
        return 0
    apart_deg = float(angle_deg(first.middle, second.middle))
    if apart_deg < _SAME_PLACE_DEG:
        return 0
    both = first, second
    pole = np.cross(first.middle, second.middle)
    allowed_deg = _TURN_DEG + _TURN_PER_DEG * apart_deg
    turn_misfit = max(float(angle_deg(flight.pole, pole)) / (allowed_deg + flight.blur_deg) for flight in both)
    misfit = max(turn_misfit, _speed_misfit(both, apart_deg, gap_s))
    if misfit >= 1:
        return 0
    cut_count = sum(flight.is_cut for flight in both)
    clarity = math.log1p(min(first.trail.strength, second.trail.strength))
    doubt_count = sum(flight.trail.is_doubtful for flight in both)
    return _PERFECT_SCORE - misfit - _CUT_PENALTY * cut_count - _DOUBT_PENALTY * doubt_count + _CLARITY_WEIGHT * clarity


def _speed_misfit(both: tuple[_Flight, _Flight], apart_deg: float, gap_s: float) -> float:
    """Below 1 if the way from one to the other fits their own speeds, and those fit each other."""
    cut = [flight for flight in both if flight.is_cut]
    whole_speeds = [flight.speed_deg_s for flight in both if not flight.is_cut]
    slowest, fastest = sorted(flight.speed_deg_s for flight in both)
    slack_s = _STAMP_SLACK_S + sum(flight.half_s for flight in cut)  # the middle of a cut trail is not at mid-exposure
    slack_s += 2 * abs(both[0].half_s - both[1].half_s)  # the camera may note the end of each exposure
    most_between = apart_deg / max(gap_s - slack_s, _SHORTEST_GAP_S)
    least_between = apart_deg / (gap_s + slack_s)
    too_slow = math.log(slowest / most_between) / math.log(_SPEED_FACTOR)
    if not whole_speeds:  # cut trails may have been of any greater speed
        return too_slow
    # A satellite is fastest at the top of its pass, which may lie between the two.
    room = math.log(_SPEED_FACTOR + _SPEED_FACTOR_PER_DEG * apart_deg)
    too_fast = math.log(least_between / fastest) / (2 * room if cut else room)
    unlike = math.log(fastest / min(whole_speeds)) / (_UNLIKE_ROOM * room)
    return max(too_slow, too_fast, unlike)


def _best_chain(flights: Sequence[_Flight], links: Sequence[Sequence[_Link]]) -> list[_Flight]:
    """The one with the largest sum of scores. For each flight in turn, the best that ends on it is found."""
    totals: list[float] = []
    chains: list[list[_Flight]] = []
    for flight, own in zip(flights, links, strict=True):
        total, before = 0.0, []
        if own:
            total, place = max((totals[link.place] + link.score, link.place) for link in own)
            before = chains[place]
        totals.append(total)
        chains.append([*before, flight])
    return chains[int(np.argmax(totals))] if chains else []
