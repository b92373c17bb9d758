"""The lines of a picture, each with its ends and with what speaks against its being a satellite's trail."""

from dataclasses import dataclass, replace

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.photos.trails.ends import FADES, HIDDEN, End, measure_end
from tarvos3d.photos.trails.lines import Line, find_lines
from tarvos3d.photos.trails.lookalikes import NOT_IN_THE_SKY, Scene, doubt_about
from tarvos3d.photos.trails.section import centred
from tarvos3d.photos.trails.taper import Profile, profile_of

_SHORTEST_IN_STAR_LENGTHS = 2.5
_MOST_SET_ASIDE = 6
_WIDEST_WITH_TIPS = 8  # in binned pixels; a streak of cloud has no ends worth fitting


@dataclass(frozen=True, eq=False)
class Trail:
    """The doubts say why it is set aside, as in "the line ..."."""

    ends: tuple[End, End]
    strength: float = 0.0  # in sigmas
    look_doubt: str | None = None
    motion_doubt: str | None = None  # which another exposure may lift
    name: str | None = None  # of the satellite, from a catalogue
    norad_id: int | None = None

    @property
    def doubt(self) -> str | None:
        return self.look_doubt or self.motion_doubt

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
        return replace(self, name=None, norad_id=None)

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
    lines = [_centred(line, scene) for line in lines]
    lines.sort(key=lambda line: -line.clarity)
    judged = [(line, doubt_about(line, scene)) for line in lines]
    taken = [_measured(line, scene, None) for line, doubt in judged if doubt is None]
    set_aside = [(line, doubt) for line, doubt in judged if doubt]
    set_aside.sort(key=lambda pair: pair[1] == NOT_IN_THE_SKY)
    return taken + [_measured(line, scene, doubt) for line, doubt in set_aside[:_MOST_SET_ASIDE]]


def _centred(line: Line, scene: Scene) -> Line:
    binning = scene.flat.binning
    curve = centred(scene.pixels, line.curve.scaled(binning), line.width * binning)
    return replace(line, curve=curve.scaled(1 / binning))


def _measured(line: Line, scene: Scene, doubt: str | None) -> Trail:
    binning = scene.flat.binning
    curve, width_px = line.curve.scaled(binning), line.width * binning
    if doubt and line.width > _WIDEST_WITH_TIPS:
        first, last = curve.at([0, curve.length])
        return Trail((End(first, width_px, FADES), End(last, width_px, FADES)), line.clarity, doubt)
    start = measure_end(scene.pixels, curve, width_px, is_last=False)
    end = measure_end(scene.pixels, curve, width_px, is_last=True)
    profile = profile_of(line, scene.flat, np.array([start.point_px, end.point_px]) / binning)
    ends = _seen_from_afar(start, profile, is_last=False), _seen_from_afar(end, profile, is_last=True)
    return Trail(ends, line.clarity, doubt)


def _seen_from_afar(end: End, profile: Profile, is_last: bool) -> End:
    """The end with the flaws that only the whole line shows."""
    if end.flaw:
        return end
    if profile.tapers(is_last):
        return replace(end, flaw=FADES)
    if profile.meets_cloud(is_last):
        return replace(end, flaw=HIDDEN)
    return end
