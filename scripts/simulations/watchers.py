"""Two simulated watchers: one who went out with a watch, and one who tells afterwards what went by."""

import math
from dataclasses import dataclass
from datetime import timedelta, timezone

import numpy as np
from numpy.random import Generator

from scripts.simulations.catalogue import MINUTE_S, TURN_DEG
from scripts.simulations.sky import Light, Night
from tarvos3d import Orbit, Site
from tests.support import truth

_ZENITH_DEG, _DEG_PER_HOUR = 90, 15
_POINTS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
POINTS_IN_WORDS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")
# Clockwise from up.
_WAYS = ("rising", "up and right", "right", "down and right", "sinking", "down and left", "left", "up and left")


@dataclass(frozen=True)
class Glance:
    """Where a light stood at one moment, and how it moved."""

    alt_deg: float
    az_deg: float
    going_deg: float  # as the watcher faces it, clockwise from up
    heading_deg: float  # over the ground, from north through east
    speed_deg_s: float


def glance(orbit: Orbit, site: Site, time_s: float) -> Glance:
    alt, az, distance = truth.seen(orbit, site, time_s + np.array([0.0, 1.0])).altaz()
    ground_km = distance.km * np.cos(alt.radians) * np.exp(1j * az.radians)  # north is real, east imaginary
    up_deg = alt.degrees[1] - alt.degrees[0]
    right_deg = turn_deg(az.degrees[1] - az.degrees[0]) * math.cos(alt.radians[0])
    going_deg, heading_deg = math.degrees(math.atan2(right_deg, up_deg)), np.angle(np.diff(ground_km)[0], deg=True)
    return Glance(alt.degrees[0], az.degrees[0], going_deg, heading_deg, math.hypot(up_deg, right_deg))


def turn_deg(angle_deg: float) -> float:
    """The same angle between -180 and 180."""
    return math.remainder(angle_deg, TURN_DEG)


def zone_of(site: Site) -> timezone:
    return timezone(timedelta(hours=round(site.lon_deg / _DEG_PER_HOUR)))


def clock_text(time_s: float, site: Site, with_seconds: bool = False) -> str:
    """What a clock shows there. It drops what is finer than it shows."""
    return (
        truth.at(time_s).astimezone(zone_of(site)).strftime("%Y-%m-%d %H:%M:%S" if with_seconds else "%Y-%m-%d %H:%M")
    )


def _nearest(names: tuple[str, ...], angle_deg: float) -> str:
    return names[round(angle_deg / TURN_DEG * len(names)) % len(names)]


def _rounded(value: float, step: float) -> float:
    return round(value / step) * step


# The watcher with a watch

_HALF_NOTICED_MAG, _NOTICED_SOFTNESS_MAG = 3.5, 0.5
_TOP_SIGMA_DEG, _WATCH_SIGMA_S, _AZ_SIGMA_DEG, _ALT_SIGMA_DEG, _ALT_BIAS_DEG = 8, 3, 7, 5, 2
_GOING_SIGMA_DEG = 15
_ALT_STEP_DEG = 5
_FIST_DEG, _FIST_SCATTER = 10, 0.15
_AT_THE_TOP_S = 10


def noticed_with_a_watch(magnitudes: np.ndarray) -> np.ndarray:
    return 1 / (1 + np.exp((magnitudes - _HALF_NOTICED_MAG) / _NOTICED_SOFTNESS_MAG))


def note_with_a_watch(random: Generator, light: Light, to_the_second: bool, times_a_fist: bool = False) -> str:
    """The top of the pass, or the highest that could be seen of it, in fives and compass points."""
    orbit, site = light.orbit, light.night.site
    off_s = random.normal(0, _TOP_SIGMA_DEG) / glance(orbit, site, light.peak_s).speed_deg_s
    looked_s = float(np.clip(light.peak_s + off_s, light.first_s, light.last_s))
    seen = glance(orbit, site, looked_s)
    read_s = looked_s + light.late_s + random.normal(0, _WATCH_SIGMA_S)
    alt_deg = _rounded(seen.alt_deg + random.normal(_ALT_BIAS_DEG, _ALT_SIGMA_DEG), _ALT_STEP_DEG)
    parts = [
        clock_text(read_s, site, True) if to_the_second else f"{clock_text(_rounded(read_s, MINUTE_S), site)} ±30 s",
        f"{np.clip(alt_deg, _ALT_STEP_DEG, _ZENITH_DEG):.0f}",
        _nearest(_POINTS, random.normal(seen.az_deg, _AZ_SIGMA_DEG)),
    ]
    if abs(light.peak_s - light.top_s) < _AT_THE_TOP_S:
        parts.append("right" if seen.going_deg > 0 else "left")
    else:
        parts += _nearest(_WAYS, random.normal(seen.going_deg, _GOING_SIGMA_DEG)), "not the top"
    if times_a_fist:
        parts.append(f"a fist in {_FIST_DEG / seen.speed_deg_s * random.lognormal(0, _FIST_SCATTER):.0f} s")
    if light.row_size:
        parts.append("row of lights")
    return ", ".join(parts)


def top_in_words(random: Generator, light: Light) -> str:
    """The true top in the words of docs/reference/sightings.md, at a time from memory."""
    site = light.night.site
    seen = glance(light.orbit, site, light.peak_s)
    time_s = remembered_time_s(random, random.uniform(light.first_s, light.last_s) + light.late_s)
    alt_word = _TOP_WORDS[min(_TOP_WORDS, key=lambda alt_deg: abs(alt_deg - seen.alt_deg))]
    way = "right" if seen.going_deg > 0 else "left"
    return f"{clock_text(time_s, site)}, {alt_word} in the {_nearest(POINTS_IN_WORDS, seen.az_deg)}, going {way}"


_TOP_WORDS = {20: "low", 30: "a third of the way up", 45: "half way up", 60: "high", 80: "nearly overhead"}

# The watcher who speaks from memory. The errors, and the shares that are not marked as guesses, follow 88 reports
# from the public: docs/reference/accuracy.md has the figures.

AIRCRAFT_SHARE = 0.1
_HALF_ASKED_MAG, _ASKED_SOFTNESS_MAG, _ASKED_PER_MAG = 1.5, 0.3, 1.5

_ROUNDS_SHARE, _ROUND_MINUTES = 0.825, 5  # with the fives that come by chance, 86% are in fives
_CLOCK_SIGMA_S, _CLOCK_TAIL = 45, 2
# Of those who round, some saw no clock until later.
_GUESSES_SHARE, _GUESS_SIGMA_S, _GUESS_TAIL, _GUESS_MINUTES = 0.42, 520, 6, (5, 5, 15)

_HEADING_SHARE, _HEADING_WITHIN_DEG = 0.56, 56  # the real errors are wide, but have hardly any tail
_ALTITUDE_SHARE, _ALT_OVERRATED, _REMEMBERED_ALT_SIGMA_DEG = 0.17, 1.25, 10
_LOW_BELOW_DEG, _OVERHEAD_FROM_DEG = 30, 60
_PART_SHARE_WITH_ALTITUDE, _PART_SHARE_WITHOUT, _PART_SIGMA_DEG = 0.65, 0.16, 40
_DURATION_SHARE, _WATCHED_PART, _WATCHED_SCATTER, _WATCHED_LIMITS = 0.93, 0.5, 0.55, (0.14, 1.15)
_SECONDS_STEP = 10
_BRIGHT_SHARE = 0.38
# These are guesses.
_FELT_SIGMA_MAG, _BRIGHT_MAG, _VERY_BRIGHT_MAG, _VERY_SHARE = 1.0, 1.0, -2.0, 0.4
_FADED_SHARE, _AFTER_THE_END_S = 0.5, 15
_AIRCRAFT_ALTS_DEG, _AIRCRAFT_MAGS, _AIRCRAFT_IN_VIEW_S, _AIRCRAFT_FADES_SHARE = (10, 50), (-4, 1), (60, 360), 0.3


@dataclass(frozen=True)
class Memory:
    """What is told afterwards. None stands for what is not mentioned."""

    time_s: float
    heading: str | None
    altitude: str | None
    part_of_sky: str | None
    watched_s: float | None
    brightness: str | None
    faded: bool
    is_row: bool

    def sentence(self, site: Site) -> str:
        thing = [
            self.brightness,
            "row of lights" if self.is_row else "light",
            self.heading and f"heading {self.heading}",
        ]
        parts = [clock_text(self.time_s, site), " ".join(filter(None, thing)), self._place(), self._duration()]
        return ", ".join(filter(None, [*parts, "faded away" if self.faded else None]))

    def _place(self) -> str | None:
        if self.part_of_sky:
            return f"{self.altitude or ''} in the {self.part_of_sky}".strip()
        return f"{self.altitude} in the sky" if self.altitude in ("low", "high") else self.altitude

    def _duration(self) -> str | None:
        if self.watched_s is None:
            return None
        seconds = max(_rounded(self.watched_s, _SECONDS_STEP), _SECONDS_STEP)
        if seconds < MINUTE_S:
            return f"for {seconds:.0f} seconds"
        minutes = round(seconds / MINUTE_S)
        return "for 1 minute" if minutes == 1 else f"for {minutes} minutes"


def asked_about_from_memory(magnitudes: np.ndarray) -> np.ndarray:
    """In proportion to the chance that a passer-by notices a light and asks what it was."""
    noticed = 1 / (1 + np.exp((magnitudes - _HALF_ASKED_MAG) / _ASKED_SOFTNESS_MAG))
    return noticed * _ASKED_PER_MAG ** np.maximum(_HALF_ASKED_MAG - magnitudes, 0)


def remembered_time_s(random: Generator, true_s: float) -> float:
    minutes, error_s = 1, _CLOCK_SIGMA_S * random.standard_t(_CLOCK_TAIL)
    if random.random() < _ROUNDS_SHARE:
        minutes = _ROUND_MINUTES
        if random.random() < _GUESSES_SHARE:
            minutes, error_s = random.choice(_GUESS_MINUTES), _GUESS_SIGMA_S * random.standard_t(_GUESS_TAIL)
    return float(_rounded(true_s + error_s, minutes * MINUTE_S))


def memory_of_light(random: Generator, light: Light) -> Memory:
    looked_s = random.uniform(light.first_s, light.last_s)
    seen = glance(light.orbit, light.night.site, looked_s)
    afterwards = truth.satellite(light.orbit).at(truth.moment(light.last_s + _AFTER_THE_END_S))
    fades, in_view_s = not afterwards.is_sunlit(truth.planets()), light.last_s - light.first_s
    return _memory(random, looked_s + light.late_s, seen, in_view_s, light.magnitude, fades, bool(light.row_size))


def memory_of_aircraft(random: Generator, night: Night) -> Memory:
    az_deg, heading_deg = random.uniform(0, TURN_DEG, 2)
    seen = Glance(random.uniform(*_AIRCRAFT_ALTS_DEG), az_deg, math.nan, heading_deg, math.nan)
    looked_s, in_view_s = random.uniform(night.start_s, night.end_s), random.uniform(*_AIRCRAFT_IN_VIEW_S)
    fades = random.random() < _AIRCRAFT_FADES_SHARE
    return _memory(random, looked_s, seen, in_view_s, random.uniform(*_AIRCRAFT_MAGS), fades, is_row=False)


def _memory(
    random: Generator, looked_s: float, seen: Glance, in_view_s: float, magnitude: float, fades: bool, is_row: bool
) -> Memory:
    heading = altitude = part_of_sky = watched_s = brightness = None
    if random.random() < _HEADING_SHARE:
        heading = _nearest(POINTS_IN_WORDS, seen.heading_deg + random.uniform(-1, 1) * _HEADING_WITHIN_DEG)
    if random.random() < _ALTITUDE_SHARE:
        felt_deg = random.normal(seen.alt_deg * _ALT_OVERRATED, _REMEMBERED_ALT_SIGMA_DEG)
        altitude = "low" if felt_deg < _LOW_BELOW_DEG else "high" if felt_deg < _OVERHEAD_FROM_DEG else "overhead"
    if altitude != "overhead" and random.random() < (_PART_SHARE_WITH_ALTITUDE if altitude else _PART_SHARE_WITHOUT):
        part_of_sky = _nearest(POINTS_IN_WORDS, random.normal(seen.az_deg, _PART_SIGMA_DEG))
    if random.random() < _DURATION_SHARE:
        watched_s = in_view_s * float(np.clip(_WATCHED_PART * random.lognormal(0, _WATCHED_SCATTER), *_WATCHED_LIMITS))
    felt_mag = random.normal(magnitude, _FELT_SIGMA_MAG)
    if felt_mag < _BRIGHT_MAG and random.random() < _BRIGHT_SHARE:
        brightness = "very bright" if felt_mag < _VERY_BRIGHT_MAG and random.random() < _VERY_SHARE else "bright"
    faded = fades and random.random() < _FADED_SHARE
    time_s = remembered_time_s(random, looked_s)
    return Memory(time_s, heading, altitude, part_of_sky, watched_s, brightness, faded, is_row)
