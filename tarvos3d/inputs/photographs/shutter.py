"""What a camera's time stands for, and how long its shutter is truly open, as the series or the catalogue shows."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tarvos3d.base.errors import notify
from tarvos3d.base.language import to_translate, tr
from tarvos3d.determine.identify.alignment import MovableTrack
from tarvos3d.determine.identify.match import Match
from tarvos3d.determine.identify.prior import CAMERA, timing_sigma_s
from tarvos3d.determine.track.shutter import Ends, ShutterFit, fit_shutter
from tarvos3d.formats.observations.options import TIME_MARKS
from tarvos3d.measurements.track import Track
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.photos.frame import Frame, observations_of, retimed
from tarvos3d.photos.read.dial import unrounded_s
from tarvos3d.photos.read.timing import WHOLE_SECOND_SIGMA_S, Exposure
from tarvos3d.photos.series import passes_in
from tarvos3d.sky.time import to_seconds

_MARK_SHARES = {"start": 0.7, "end": 0.25, "middle": 0.05}  # of cameras; a judgement
_CLEAR_SCORE = 9.0  # odds of about a hundred to one
_LIKELIER = 2.0  # enough for the catalogue's mark, as a clock that is fast by as much gives the same times
_OVERLAP_S = 1.0  # stamps in whole seconds make exposures seem to overlap by so much
_CLEAR_SIGMAS, _SAME_SIGMAS = 3.5, 2.5
_LEAST_CHANGE, _MOST_CHANGE = 0.01, 0.25  # of an exposure, as shares
_PACE_SHARE = 0.005  # by which a published orbit and a rough site may miss the pace
_WORST_MISFIT = 4.0
_CLOCK_SLACK_S = 1.0
_WORTH_A_WORD_S = 2.0  # of exposure
_FEWEST_ENDS = 4
_MOST_FRAMES = 60  # of one pass; more add only work

_BY_THE_SERIES = {
    "start": to_translate("The series shows that the camera notes the start of each exposure."),
    "middle": to_translate("The series shows that the camera notes the middle of each exposure."),
    "end": to_translate("The series shows that the camera notes the end of each exposure."),
}
_BY_THE_CATALOGUE = {
    "middle": to_translate(
        "Either the camera notes the middle of each exposure, or its clock is {seconds:.0f} s fast."
    ),
    "end": to_translate("Either the camera notes the end of each exposure, or its clock is {seconds:.0f} s fast."),
}


def with_possible_mark(frames: Sequence[Frame]) -> list[Frame]:
    """Exposures of one camera cannot overlap. If they would, its time is not their start."""
    if _overlap(frames) and len({_exposure(frame).length_s for frame in frames if _has_open_mark(frame)}) > 1:
        for mark in ("end", "middle"):
            if not _overlap(marked := _marked(frames, mark)):
                return marked
    return list(frames)


def timed_by_the_series(frames: Sequence[Frame]) -> list[Frame]:
    """The frames of one camera, with their trails chosen. Only exposures of different lengths show the mark."""
    passes = [[number for number in numbers if _is_plain(frames[number])] for numbers in passes_in(frames)]
    passes = [numbers[:_MOST_FRAMES] for numbers in passes if len(numbers) > 1]
    mark = _mark_of(frames)
    fits = {mark: _fit(frames, passes)}
    if any(len({_exposure(frames[number]).length_s for number in numbers}) > 1 for numbers in passes):
        fits = {each: _fit([retimed(frame, time_mark=each) for frame in frames], passes) for each in TIME_MARKS}
    scores = {each: fit.score - 2 * math.log(_MARK_SHARES[each]) for each, fit in fits.items() if fit}
    best = min(scores, key=scores.__getitem__, default=mark)
    is_clear = len(scores) > 1 and all(scores[each] > scores[best] + _CLEAR_SCORE for each in scores if each != best)
    is_refuted = mark in scores and scores[mark] > scores[best] + _CLEAR_SCORE
    if not any(map(_has_open_mark, frames)):
        if is_refuted:
            notify(
                tr(
                    "{by_the_series} The times are kept as stated, but `time_mark={best}` fits better.",
                    by_the_series=tr(_BY_THE_SERIES[best]),
                    best=best,
                )
            )
            return list(frames)
    elif is_clear or is_refuted or mark != "start":
        mark = best if is_clear or is_refuted else mark
        frames = _marked(frames, mark)
        if mark != "start":
            notify(
                tr(
                    "{by_the_series} The times allow for that, as with `time_mark={mark}`.",
                    by_the_series=tr(_BY_THE_SERIES[mark]),
                    mark=mark,
                )
            )
    fit = fits.get(mark)
    if fit is None:
        return list(frames)
    if fit.misfit > _WORST_MISFIT:
        notify(
            tr(
                "The trails' times do not fit one steady flight. Check the exposures, `time_mark` and `site`, and "
                "that all are of one satellite."
            )
        )
        return list(frames)
    rivals = [other for each, other in fits.items() if other and scores[each] <= scores[best] + _CLEAR_SCORE]
    return _with_lengths(frames, _agreed_on(fit, rivals))


def _agreed_on(fit: ShutterFit, rivals: Sequence[ShutterFit]) -> dict[float, tuple[float, float]]:
    """While the mark is open, a length must not make up for a wrong one."""
    agreed = {}
    for stated_s, (lacks_s, sigma_s) in fit.longer_s.items():
        apart_s = [abs(rival.longer_s[stated_s][0] - lacks_s) for rival in rivals if stated_s in rival.longer_s]
        agreed[stated_s] = lacks_s, max([sigma_s, *apart_s])
    return agreed


def timed_by_the_catalogue(frames: Sequence[Frame], numbers: Sequence[int], match: Match) -> list[Frame]:
    """The frames of one camera, of which these `numbers` surely show that satellite."""
    own = [frames[number] for number in numbers if _is_plain(frames[number])]
    if not own:
        return list(frames)
    frames = _with_lengths(frames, _lacking_s(own, match))
    match = _aligned([frames[number] for number in numbers], match)
    exposures = [_exposure(frames[number]) for number in numbers]
    if not all(map(_has_open_mark, own)) or _mark_of(frames) != "start":
        return frames
    length_s = float(np.mean([exposure.length_s for exposure in exposures]))
    sigma_s = math.hypot(exposures[0].sigma_s, timing_sigma_s(match.orbit, exposures[0].middle_s))
    left_s = {mark: match.clock_offset_s + share * length_s for mark, share in TIME_MARKS.items()}
    odds = {mark: _MARK_SHARES[mark] * float(CAMERA.clock_density(left_s[mark], sigma_s)) for mark in TIME_MARKS}
    best = max(odds, key=odds.__getitem__)
    is_told = odds[best] > _LIKELIER * odds["start"] and abs(left_s[best]) < max(_CLOCK_SLACK_S, 2 * sigma_s)
    if not is_told:
        return frames
    either = tr(_BY_THE_CATALOGUE[best], seconds=TIME_MARKS[best] * length_s)
    notify(
        tr(
            "{either} The times allow for that, as with `time_mark={best}`. `time_mark=start` leaves them as stated.",
            either=either,
            best=best,
        )
    )
    return _marked(frames, best)


def notify_of_an_assumed_mark(frames: Sequence[Frame]) -> None:
    """For frames whose times no catalogue has checked."""
    assumed = [
        _exposure(frame).length_s
        for frame in frames
        if _is_plain(frame) and _has_open_mark(frame) and frame.stated and frame.stated.tags.is_from_exif
    ]
    if assumed and max(assumed) >= _WORTH_A_WORD_S:
        notify(
            tr(
                "The camera's time is taken as the start of each exposure. Some note the end, {assumed:.0f} s later: "
                "then give `time_mark=end`. Several long and short exposures of one pass would show it.",
                assumed=max(assumed),
            )
        )


def _exposure(frame: Frame) -> Exposure:
    assert frame.exposure
    return frame.exposure


def _is_plain(frame: Frame) -> bool:
    """Whether it is one exposure with a measured trail."""
    return bool(frame.stated and not frame.stated.tags.composite and observations_of([frame]) and not frame.speed_doubt)


def _has_open_mark(frame: Frame) -> bool:
    """Whether neither the file nor the user says what its time stands for."""
    stated = frame.stated
    if not (stated and frame.exposure and stated.tags.time) or stated.tags.composite or stated.options.time_mark:
        return False
    return stated.tags.time_mark is None or stated.tags.mark_is_found


def _mark_of(frames: Sequence[Frame]) -> str:
    return next((frame.exposure.mark for frame in frames if frame.exposure and frame.plate), "start")


def _marked(frames: Sequence[Frame], mark: str) -> list[Frame]:
    return [retimed(frame, time_mark=mark, mark_is_found=True) if _has_open_mark(frame) else frame for frame in frames]


def _overlap(frames: Sequence[Frame]) -> bool:
    exposures = [_exposure(frame) for frame in frames if _has_open_mark(frame) and frame.plate]
    spans_s = sorted({(to_seconds(exposure.start), exposure.length_s) for exposure in exposures})
    return any(start_s + length_s > next_s + _OVERLAP_S for (start_s, length_s), (next_s, _) in pairwise(spans_s))


def _fit(frames: Sequence[Frame], passes: Sequence[Sequence[int]]) -> ShutterFit | None:
    """A stamp's fraction of a second may mean nothing, so it is tried both ways."""
    ends = [_ends([frames[number] for number in numbers]) for numbers in passes if frames[numbers[0]].site]
    ends = [each for each in ends if len(each.track) >= _FEWEST_ENDS]
    fits = (fit_shutter(ends, least_s) for least_s in (0.0, WHOLE_SECOND_SIGMA_S))
    return min(filter(None, fits), key=lambda fit: fit.score, default=None)


def _ends(frames: Sequence[Frame]) -> Ends:
    observations, rows = [], []
    for number, frame in enumerate(frames):
        exposure = _exposure(frame)
        for observation in observations_of([frame]):
            share = round((observation.time - exposure.start).total_seconds() / exposure.length_s)
            observations.append(replace(observation, site=frames[0].site))
            rows.append((number, exposure.sigma_s, exposure.length_s, share - TIME_MARKS[exposure.mark]))
    numbers, sigmas_s, lengths_s, from_stamp = np.array(rows).T
    return Ends(Track.of(observations), numbers.astype(int), sigmas_s, lengths_s, from_stamp)


def _aligned(frames: Sequence[Frame], match: Match) -> Match:
    found = MovableTrack.of(observations_of(frames)).alignments(Catalogue([match.orbit]), match.clock_offset_s)
    return replace(match, clock_offset_s=found[0].offset_s) if found else match


def _lacking_s(frames: Sequence[Frame], match: Match) -> dict[float, tuple[float, float]]:
    """By how much longer than a dial's exposure the satellite took from end to end, and the sigma of that."""
    found: dict[float, list[tuple[float, float]]] = {}
    for frame in frames:
        both, exposure = observations_of([frame]), _exposure(frame)
        if len(both) < 2 or not exposure.length_sigma_s:
            continue
        track = MovableTrack.of(both)
        for alignment in track.alignments(Catalogue([match.orbit]), match.clock_offset_s):
            rates2 = (alignment.drifts_deg_s**2).sum(axis=0)
            early_s = (alignment.residuals_deg * alignment.drifts_deg_s).sum(axis=0) / rates2
            sigma_s = math.sqrt((track.observed.sigmas_deg**2 / rates2).sum() + (_PACE_SHARE * exposure.length_s) ** 2)
            found.setdefault(exposure.length_s, []).append((float(early_s[0] - early_s[1]), sigma_s))
    typical = {length_s: np.median(rows, axis=0).tolist() for length_s, rows in found.items()}
    # One trail's end may be cut short, so the catalogue only chooses between the dial's figure and its unrounded one.
    return {
        length_s: (lacks_s, sigma_s)
        for length_s, (lacks_s, sigma_s) in typical.items()
        if min(abs(lacks_s), abs(length_s + lacks_s - unrounded_s(length_s))) < _SAME_SIGMAS * sigma_s
    }


def _with_lengths(frames: Sequence[Frame], longer_s: dict[float, tuple[float, float]]) -> list[Frame]:
    frames = list(frames)
    for stated_s, (lacks_s, sigma_s) in longer_s.items():
        own = [
            (number, frame.stated)
            for number, frame in enumerate(frames)
            if frame.stated and frame.exposure and frame.exposure.length_s == stated_s
        ]
        if not own:
            continue
        stated, doubt_s = own[0][1], own[0][1].tags.exposure_sigma_s
        length_s, left_s = _true_length_s(stated_s, doubt_s, lacks_s, sigma_s)
        is_typed = stated.options.exposure_s and (stated.options.override or not stated.tags.exposure_s)
        if length_s != stated_s and (is_typed or abs(length_s / stated_s - 1) > _MOST_CHANGE):
            notify(
                tr(
                    "The trails show exposures of {length_s:.2f} s. The {stated_s:g} s that are stated are kept.",
                    length_s=length_s,
                    stated_s=stated_s,
                )
            )
            continue
        if length_s != stated_s:
            notify(
                tr(
                    "The trails show that the camera's {stated_s:g} s last {length_s:.2f} s, which is used.",
                    stated_s=stated_s,
                    length_s=length_s,
                )
            )
        for number, _ in own:
            frames[number] = retimed(frames[number], exposure_s=length_s, exposure_sigma_s=left_s)
    return frames


def _true_length_s(stated_s: float, doubt_s: float, lacks_s: float, sigma_s: float) -> tuple[float, float]:
    """The exposure and its sigma. `doubt_s` is what the dial leaves open."""
    rounding_s = unrounded_s(stated_s) - stated_s
    as_stated, as_unrounded = (lacks_s / sigma_s) ** 2, ((lacks_s - rounding_s) / sigma_s) ** 2
    if doubt_s and as_unrounded < _SAME_SIGMAS**2 and as_stated - as_unrounded > _CLEAR_SCORE:
        return round(stated_s + rounding_s, 2), 0.0
    if as_stated > _CLEAR_SIGMAS**2 and abs(lacks_s) > _LEAST_CHANGE * stated_s:
        return round(stated_s + lacks_s, 2), round(sigma_s, 2)
    return stated_s, 0.0 if as_unrounded - as_stated > _CLEAR_SCORE else doubt_s
