"""Recognises the Moon, planets and bright stars among a snapshot's few lights, and aligns the picture by them.

Each pairing of a light with a landmark is a hypothesis, with odds against the light's being there by chance.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from tarvos3d.base.arrays import Floats
from tarvos3d.base.language import to_translate
from tarvos3d.photos.snapshots.attitude import (
    USUAL_ROLL_DOUBT_DEG,
    USUAL_TILT_DEG,
    USUAL_TILT_DOUBT_DEG,
    Attitude,
    axes_of,
    level_zenith,
)
from tarvos3d.photos.snapshots.dot import Dot
from tarvos3d.sky.frames import angle_deg, lon_lat_deg, normalized, unit_vector, wrapped_deg
from tarvos3d.sky.landmarks import MOON, landmark_alt_az_deg, landmark_magnitude, landmark_names
from tarvos3d.sky.site import Site

SURE_ODDS = 20.0
_LANDMARKS = 100  # the Moon, the planets, and the stars down to about magnitude 2.5
_MOST_ANCHORS = 6  # of the brightest lights
_LOWEST_DEG, _HIGHEST_ANCHOR_DEG = 2.0, 78.0  # overhead, a light says nothing of the azimuth
_HOPELESS_SIGMAS = 4.0
# The chance that a landmark shows in a snapshot is a half at this magnitude, and falls off as a logistic curve.
# Even the Moon may be behind a cloud or a roof.
_HALF_SHOWN_MAG, _SOFTNESS_MAG, _MOST_SHOWN = -0.5, 0.85, 0.88
_ALL_HIDDEN = 0.25  # the others go missing together, in haze or in the glare of the brightest
_BLOOMS_FROM_MAG = -3.5
_MOON_DIAMETERS_DEG = 0.4, 6.0  # with its glare
_MOONLIKE_LAMPS = 0.03  # in a picture of the sky that has one large light
_CENTRED_DEG, _MOON_CENTRED_DEG = 0.15, 0.3  # the light of a crescent is off its middle


class Landmark(NamedTuple):
    name: str  # as in a sentence
    direction: Floats  # north, east and up
    magnitude: float

    @property
    def is_moon(self) -> bool:
        return self.name.endswith(MOON)

    @property
    def showing(self) -> float:
        return _MOST_SHOWN / (1 + math.exp((self.magnitude - _HALF_SHOWN_MAG) / _SOFTNESS_MAG))


@dataclass(frozen=True)
class Alignment:
    attitude: Attitude
    anchor: str
    odds: float
    named: dict[Dot, tuple[str, float]]  # with the odds of each, if this alignment is right

    def agrees_with(self, other: "Alignment") -> bool:
        """Whether the two give some light the same name, and so are one, reached from different anchors."""
        return any(dot in other.named and other.named[dot][0] == name for dot, (name, _) in self.named.items())


def landmarks_up(site: Site, time_s: float) -> list[Landmark]:
    landmarks = []
    for name in landmark_names()[:_LANDMARKS]:
        alt_deg, az_deg = landmark_alt_az_deg(name, site, time_s)
        if alt_deg > _LOWEST_DEG:
            spoken = to_translate("the Moon") if name == MOON else name
            landmarks.append(Landmark(spoken, unit_vector(az_deg, alt_deg), landmark_magnitude(name, time_s) or 0.0))
    return landmarks


def alignments(attitude: Attitude, dots: Sequence[Dot], landmarks: Sequence[Landmark]) -> list[Alignment]:
    """The likeliest first. The dots are brightest first."""
    return sorted(_Matcher(attitude, dots, landmarks).alignments(), key=lambda alignment: -alignment.odds)


class _Matcher:
    def __init__(self, attitude: Attitude, dots: Sequence[Dot], landmarks: Sequence[Landmark]) -> None:
        self._prior, self._dots, self._landmarks = attitude, dots, landmarks
        self._directions = np.array([landmark.direction for landmark in landmarks]).reshape(-1, 3)
        self._area_deg2 = math.prod(math.degrees(2 * math.atan(side / 2 / attitude.focal_px)) for side in attitude.size)

    def alignments(self) -> Iterator[Alignment]:
        prior = self._prior
        # Against every alignment stands that all lights are there by chance, and no expected landmark shows.
        are_expected = prior.shows(self._directions) & (prior.has_alt and prior.has_az)
        absences = {landmark.name: 1 - landmark.showing for landmark in compress(self._landmarks, are_expected)}
        for dot in self._dots[:_MOST_ANCHORS]:
            for landmark in self._landmarks:
                if self._could_be(dot, landmark) and (pinned := self._pinned(dot, landmark)):
                    attitude, density = pinned
                    others = (chance for name, chance in absences.items() if name != landmark.name)
                    of_none = absences.get(landmark.name, 1.0) * max(math.prod(others), _ALL_HIDDEN)
                    odds = landmark.showing * density / self._chance_density(dot, landmark) / of_none
                    yield self._with_the_others(Alignment(attitude, landmark.name, odds, {}), dot, landmark)

    def _could_be(self, dot: Dot, landmark: Landmark) -> bool:
        if landmark.is_moon:
            least_deg, most_deg = _MOON_DIAMETERS_DEG
            return least_deg < math.degrees(dot.diameter_px / self._prior.focal_px) < most_deg
        return not dot.is_large or landmark.magnitude < _BLOOMS_FROM_MAG

    def _chance_density(self, dot: Dot, landmark: Landmark) -> float:
        """How many such lights there are to a square degree. Where there is one lamp, there are more."""
        if dot.is_large and landmark.is_moon:
            return _MOONLIKE_LAMPS * sum(other.is_large for other in self._dots) ** 3 / self._area_deg2
        return (1 + self._dots.index(dot)) / self._area_deg2

    def _pinned(self, dot: Dot, landmark: Landmark) -> tuple[Attitude, float] | None:
        """The nearest attitude that puts the dot on the landmark, and its density there for each square degree."""
        prior, ray = self._prior, self._prior.rays(dot.point_px)
        az_deg, alt_deg = map(float, lon_lat_deg(landmark.direction))
        if alt_deg > _HIGHEST_ANCHOR_DEG:
            return None
        cos_alt, sin_alt = math.cos(math.radians(alt_deg)), landmark.direction[2]
        if prior.has_alt:
            upward = normalized(prior.axes[2] - ray * (ray @ prior.axes[2]))
            zenith, alt_doubt_deg = ray * sin_alt + upward * cos_alt, prior.doubt_deg(dot.point_px)
            alt_sigmas = float(angle_deg(zenith, prior.axes[2])) / alt_doubt_deg
            roll_doubt_deg = prior.pivot_doubt_deg / cos_alt
        elif sin_alt < math.hypot(ray[1], ray[2]):
            tilt_deg = math.degrees(math.asin(sin_alt / math.hypot(ray[1], ray[2])) - math.atan2(ray[1], ray[2]))
            zenith, alt_doubt_deg = level_zenith(tilt_deg), USUAL_TILT_DOUBT_DEG
            alt_sigmas, roll_doubt_deg = (tilt_deg - USUAL_TILT_DEG) / alt_doubt_deg, USUAL_ROLL_DOUBT_DEG / cos_alt
        else:
            return None
        density, az_sigmas = _bell(alt_sigmas) / alt_doubt_deg / cos_alt / 360, 0.0
        if prior.has_az:
            step_deg = prior.compass_turn_deg or 360
            miss_deg = float(lon_lat_deg(prior.directions(dot.point_px))[0]) - az_deg
            tilt_share_deg = prior.doubt_deg(dot.point_px) / cos_alt
            az_doubt_deg = math.hypot(prior.compass_doubt_deg, prior.compass_scatter_deg, tilt_share_deg)
            az_sigmas = float(wrapped_deg(miss_deg * 360 / step_deg)) * step_deg / 360 / az_doubt_deg
            density *= _bell(az_sigmas) / az_doubt_deg * step_deg
        if not max(abs(alt_sigmas), abs(az_sigmas)) < _HOPELESS_SIGMAS:
            return None
        centred_deg = _MOON_CENTRED_DEG if landmark.is_moon else _CENTRED_DEG
        axes = axes_of(zenith, ray, az_deg)
        fixed = prior.size, prior.focal_px, prior.focal_doubt, axes
        return Attitude(*fixed, True, True, dot.point_px, centred_deg, roll_doubt_deg), density

    def _with_the_others(self, alignment: Alignment, anchor: Dot, pin: Landmark) -> Alignment:
        """Every other landmark that the picture then shows speaks for it, or by its absence against it."""
        attitude, named, factors = alignment.attitude, {anchor: (pin.name, math.inf)}, []
        for index in np.flatnonzero(attitude.shows(self._directions)).tolist():
            landmark = self._landmarks[index]
            if landmark is pin:
                continue
            free = [dot for dot in self._dots if dot not in named and self._could_be(dot, landmark)]
            ratios = {dot: self._ratio(attitude, dot, pin, landmark) for dot in free}
            factors.append(1 - landmark.showing + landmark.showing * sum(ratios.values()))
            best = max(ratios, key=ratios.__getitem__, default=None)
            if best and (own_odds := ratios[best] * landmark.showing / (1 - landmark.showing)) > 1:
                named[best] = landmark.name, own_odds
                if own_odds >= SURE_ODDS:
                    attitude = _rolled(attitude, best, pin, landmark)
        against = max(math.prod(factor for factor in factors if factor < 1), _ALL_HIDDEN)
        odds = alignment.odds * against * math.prod(factor for factor in factors if factor > 1)
        return Alignment(attitude, alignment.anchor, odds, named)

    def _ratio(self, attitude: Attitude, dot: Dot, pin: Landmark, landmark: Landmark) -> float:
        """How much likelier a dot's place is for this landmark than by chance, seen from the pin."""
        direction, away_deg = attitude.directions(dot.point_px), float(angle_deg(pin.direction, landmark.direction))
        along_deg = float(angle_deg(pin.direction, direction)) - away_deg
        across_deg = math.sqrt(max(float(angle_deg(direction, landmark.direction)) ** 2 - along_deg**2, 0))
        along_doubt_deg = math.hypot(_MOON_CENTRED_DEG, away_deg * attitude.focal_doubt)
        across_doubt_deg = math.hypot(_MOON_CENTRED_DEG, away_deg * math.radians(attitude.roll_doubt_deg))
        density = _bell(along_deg / along_doubt_deg) * _bell(across_deg / across_doubt_deg)
        return density / along_doubt_deg / across_doubt_deg / self._chance_density(dot, landmark)


def _rolled(attitude: Attitude, dot: Dot, pin: Landmark, landmark: Landmark) -> Attitude:
    """Turned round the pin to point at a second landmark, if that tells the roll better. This is the TRIAD method."""
    roll_doubt_deg = math.degrees(_MOON_CENTRED_DEG / float(angle_deg(pin.direction, landmark.direction)))
    if roll_doubt_deg >= attitude.roll_doubt_deg:
        return attitude
    at_the_site = axes_of(pin.direction, landmark.direction, 0)
    in_the_picture = axes_of(attitude.rays(attitude.pivot_px), attitude.rays(dot.point_px), 0)
    return replace(attitude, axes=at_the_site.T @ in_the_picture, roll_doubt_deg=roll_doubt_deg)


def _bell(sigmas: float) -> float:
    """The standard normal density."""
    return math.exp(-(sigmas**2) / 2) / math.sqrt(math.tau)
