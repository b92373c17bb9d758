"""The lines of a picture, each with its ends and with what speaks against its being a satellite's trail."""

from dataclasses import dataclass, replace

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.photos.read.picture import Pixels
from tarvos3d.photos.stars.flatten import Flat
from tarvos3d.photos.trails.curve import Curve
from tarvos3d.photos.trails.ends import FADES, HIDDEN, End, measure_end
from tarvos3d.photos.trails.lines import Line, find_lines, line_near
from tarvos3d.photos.trails.lookalikes import NOT_IN_THE_SKY, Scene, Verdict, verdict_on
from tarvos3d.photos.trails.section import centred
from tarvos3d.photos.trails.taper import Profile, profile_of

_SHORTEST_IN_STAR_LENGTHS = 2.5
_MOST_SET_ASIDE = 6
_WIDEST_WITH_TIPS = 8  # in binned pixels; a streak of cloud has no ends worth fitting


@dataclass(frozen=True)
class Guess:
    """The satellite that a trail fits best, as it runs, though not well enough for a name."""

    name: str
    probability: float
    clock_offset_s: float


@dataclass(frozen=True, eq=False)
class Trail:
    """The doubts say why it is set aside, as in "the line ..."."""

    ends: tuple[End, End]
    strength: float = 0.0  # in sigmas
    look_doubt: str | None = None
    motion_doubt: str | None = None  # which another exposure may lift
    name: str | None = None  # of the satellite, from a catalogue
    norad_id: int | None = None
    is_near_limits: bool = False  # its look does not rule it out
    guess: Guess | None = None

    @property
    def doubt(self) -> str | None:
        return self.look_doubt or self.motion_doubt

    @property
    def is_doubtful(self) -> bool:
        """Set aside, but so narrowly that the user should look, and that a series or a name takes it back."""
        return self.is_near_limits and self.motion_doubt is None

    @property
    def cleared(self) -> "Trail":
        return replace(self, look_doubt=None, is_near_limits=False)

    @property
    def ends_px(self) -> Floats:
        return np.array([end.point_px for end in self.ends])

    @property
    def course_px(self) -> Floats:
        """The vector from its start to its end."""
        start, end = self.ends_px
        return end - start

    @property
    def nameless(self) -> "Trail":
        return replace(self, name=None, norad_id=None, guess=None)

    @property
    def reversed(self) -> "Trail":
        """A name holds only for the way that its satellite flew."""
        start, end = self.ends
        return replace(self.nameless, ends=(end, start))

    def is_same_line(self, other: "Trail") -> bool:
        """Whichever way it is flown."""
        return np.array_equal(self.ends_px, other.ends_px) or np.array_equal(self.ends_px, other.ends_px[::-1])


def find_trails(scene: Scene) -> list[Trail]:
    """The lines that look like a satellite's, strongest first, and then the strongest of the others."""
    shortest = _SHORTEST_IN_STAR_LENGTHS * scene.star_length_px / scene.flat.binning
    lines = [line for line in find_lines(scene.flat, scene.sky) if line.curve.length > shortest]
    lines = [_centred(line, scene.pixels, scene.flat) for line in lines]
    lines.sort(key=lambda line: -line.clarity)
    judged = [(line, verdict_on(line, scene)) for line in lines]
    taken = [(line, verdict) for line, verdict in judged if verdict.doubt is None]
    set_aside = [(line, verdict) for line, verdict in judged if verdict.doubt]
    set_aside.sort(key=lambda pair: (not pair[1].is_doubtful, pair[1].doubt == NOT_IN_THE_SKY))
    return [_measured(line, scene.pixels, scene.flat, verdict) for line, verdict in taken + set_aside[:_MOST_SET_ASIDE]]


def trail_near(pixels: Pixels, flat: Flat, curve: Curve, along_px: float, across_px: float) -> Trail | None:
    """The trail that lies about where an orbit says, also one too faint to be found without that."""
    scale = 1 / flat.binning
    line = line_near(curve.scaled(scale), flat, along_px * scale, across_px * scale)
    return _measured(_centred(line, pixels, flat), pixels, flat, Verdict()) if line else None


def _centred(line: Line, pixels: Pixels, flat: Flat) -> Line:
    curve = centred(pixels, line.curve.scaled(flat.binning), line.width * flat.binning)
    return replace(line, curve=curve.scaled(1 / flat.binning))


def _measured(line: Line, pixels: Pixels, flat: Flat, verdict: Verdict) -> Trail:
    curve, width_px = line.curve.scaled(flat.binning), line.width * flat.binning
    if verdict.doubt and line.width > _WIDEST_WITH_TIPS:
        first, last = curve.at([0, curve.length])
        ends = End(first, width_px, FADES), End(last, width_px, FADES)
    else:
        start = measure_end(pixels, curve, width_px, is_last=False)
        end = measure_end(pixels, curve, width_px, is_last=True)
        profile = profile_of(line, flat, np.array([start.point_px, end.point_px]) / flat.binning)
        ends = _seen_from_afar(start, profile, is_last=False), _seen_from_afar(end, profile, is_last=True)
    return Trail(ends, line.clarity, verdict.doubt, is_near_limits=verdict.is_doubtful)


def _seen_from_afar(end: End, profile: Profile, is_last: bool) -> End:
    """The end with the flaws that only the whole line shows."""
    if end.flaw:
        return end
    if profile.tapers(is_last, end.is_sharp):
        return replace(end, flaw=FADES)
    if profile.meets_cloud(is_last):
        return replace(end, flaw=HIDDEN)
    return end
