"""One sighting as a person notes it, and how far it is to be believed."""

import math
from dataclasses import KW_ONLY, dataclass, replace
from datetime import datetime

from tarvos3d.base.errors import InputError, require_between
from tarvos3d.base.language import to_translate, tr
from tarvos3d.sky.frames import lon_lat_deg, unit_vector, wrapped_deg
from tarvos3d.sky.landmarks import landmark_alt_az_deg, landmark_named, landmark_spread_deg, landmark_text
from tarvos3d.sky.site import Site, compass_text
from tarvos3d.sky.time import require_in_calendar, to_seconds

UP_DEG, RIGHT_DEG, DOWN_DEG, LEFT_DEG = 0.0, 90.0, 180.0, 270.0  # values of `going_deg`
ANY_AZIMUTH_DEG = 180.0  # the doubt of an azimuth that was not given, as overhead
LONGEST_DOUBT_S = 3600.0
LONGEST_WATCH_S = 12 * 3600.0
MOST_LIGHTS = 1000
_COMPASS_TURNS_DEG = 0, 90, 180
_TURNED_SIGMA_DEG = 90.0  # of an azimuth that may be the opposite one, for whatever cannot weigh its rivals

# One standard deviation of what a watcher gets wrong, before any rounding.
_EYE_SIGMA_S, _EYE_ALT_SIGMA_DEG, _EYE_AZ_SIGMA_DEG = 4.0, 6.0, 7.0
_BESIDE_SIGMA_DEG = 1.2
_OFFSET_SIGMA_SHARE = 0.4  # of a guessed distance from a star
_GOING_SIGMA_DEG = 10.0
_INSTRUMENT_SIGMA_S, _INSTRUMENT_SIGMA_DEG = 0.5, 0.1
# What comes on top for someone who tells it afterwards. In real reports, two of three compass directions of travel were
# within 40°, and passes called "overhead" had their tops as low as 41°.
_MEMORY_HEADING_SIGMA_DEG, _MEMORY_ALT_SIGMA_DEG, _MEMORY_AZ_SIGMA_DEG = 34.0, 12.0, 28.0
_MEMORY_BESIDE_SIGMA_DEG = 4.0
# Where satellites are noticed, for a sighting that leaves it open: the usual altitude, and the spread round it.
_USUAL_ALT_DEG, _ANY_ALT_SIGMA_DEG = 40.0, 20.0

_OTHER_SIDE_DEG = 75.0  # on the sky; a star this far round from the stated azimuth was not the one meant
_LEVEL_WITHIN_DEG = 30.0  # a flight this near to level is taken for the top of the pass
_OVERHEAD_FROM_DEG = 75.0


@dataclass(frozen=True)
class Sighting:
    """When something was seen, and whatever else is known. `parse_sighting` makes one from words, with all its doubts.

    Only the time is needed. Directions on the sky are as the watcher faces the place: 0 is up, 90 right, 180 down
    and 270 left.

    Attributes:
        time: An aware datetime.
        alt_deg: The altitude, above 0 and up to 90.
        az_deg: The azimuth, from north through east.
        beside: The name of a bright star, a planet, the Moon or a constellation that it passed. This goes before the
            altitude and the azimuth.
        offset_deg: How far from that it was.
        offset_towards_deg: And in which direction on the sky.
        going_deg: The direction on the sky in which it flew.
        heading_deg: In place of that, the azimuth that it flew towards.
        by_eye: Whether the numbers are estimates, good to several degrees.
        at_top: Whether this was the top of the pass. None takes an altitude with an azimuth to be, unless it was
            climbing or sinking, or is a guess from memory.
        crossing_s: The time that it took for `crossing_deg` or, without that, for the whole sky.
        crossing_deg: An arc round this place.
        magnitude: A guess at its brightness.
        train: Whether it was a row of lights.
        lights: How many lights were counted.
        watched_s: How long it was watched.
        faded: Whether it faded out or vanished in the open sky.
        blinking, still: Whether it blinked, and whether it stood still.
        from_memory: Whether it is told afterwards, with no clock read. Guessed directions are then far less sure.
        site: For a sighting made elsewhere than the others.
        time_doubt_s: A standard deviation that comes on top of the watcher's own errors, as from rounding. So are
            `alt_doubt_deg`, `az_doubt_deg` and `going_doubt_deg`.
        from_snapshot: Whether it was read from a phone's picture or video. An altitude alone is then a measurement too.
        phone: Which phone that was. Its snapshots of one pass share the error of its compass.
        compass_doubt_deg: One standard deviation of that shared error, which the fit works out.
        compass_turn_deg: 90 or 180 if the azimuth may as well be off by any multiple of that.

    Raises:
        InputError: If the time has no zone, a number is out of its range, the star is unknown, or the direction of
            flight is given twice.

    >>> from datetime import UTC, datetime
    >>> Sighting(datetime(2026, 5, 6, 19, 4, 10, tzinfo=UTC), 45, 135, going_deg=270, by_eye=True).is_top
    True
    """

    time: datetime
    alt_deg: float | None = None
    az_deg: float | None = None
    _: KW_ONLY
    beside: str | None = None
    offset_deg: float = 0.0
    offset_towards_deg: float = 0.0
    going_deg: float | None = None
    heading_deg: float | None = None
    by_eye: bool = False
    at_top: bool | None = None
    crossing_s: float | None = None
    crossing_deg: float | None = None
    magnitude: float | None = None
    train: bool = False
    site: Site | None = None
    time_doubt_s: float = 0.0
    alt_doubt_deg: float = 0.0  # beside a star, this one counts in every direction
    az_doubt_deg: float = 0.0
    going_doubt_deg: float = 0.0
    lights: int | None = None
    watched_s: float | None = None
    faded: bool = False
    blinking: bool = False
    still: bool = False
    from_memory: bool = False
    from_snapshot: bool = False
    phone: str = ""
    compass_doubt_deg: float = 0.0
    compass_turn_deg: float = 0.0

    def __post_init__(self) -> None:
        require_in_calendar(to_seconds(self.time), "sighting")
        self._check_place()
        for value, low, high, what in (
            (self.offset_deg, 0, 30, tr("The distance from the star in degrees")),
            (self.offset_towards_deg, 0, 360, tr("The direction from the star")),
            (self.going_deg, 0, 360, tr("The direction of flight")),
            (self.heading_deg, 0, 360, tr("The direction of flight")),
            (self.crossing_s, 1, 3600, tr("The time of the crossing in seconds")),
            (self.crossing_deg, 1, 160, tr("The arc of the crossing in degrees")),
            (self.watched_s, 0, LONGEST_WATCH_S, tr("The time for which it was watched, in seconds,")),
            (self.lights, 1, MOST_LIGHTS, tr("The number of lights")),
            (self.magnitude, -10, 15, tr("The magnitude")),
            (self.time_doubt_s, 0, LONGEST_DOUBT_S, tr("The uncertainty of the time in seconds")),
            (self.alt_doubt_deg, 0, 90, tr("The uncertainty of the altitude")),
            (self.az_doubt_deg, 0, ANY_AZIMUTH_DEG, tr("The uncertainty of the azimuth")),
            (self.going_doubt_deg, 0, 180, tr("The uncertainty of the direction of flight")),
            (self.compass_doubt_deg, 0, ANY_AZIMUTH_DEG, tr("The uncertainty of the compass")),
        ):
            if value is not None:
                require_between(value, low, high, what, "sighting")
        if self.compass_turn_deg not in _COMPASS_TURNS_DEG:
            raise InputError(tr("The turn of the compass must be 0, 90 or 180 degrees."), "sighting")
        if self.going_deg is not None and self.heading_deg is not None:
            raise InputError(tr("The direction of flight is given twice. Keep one."), "sighting")
        if self.going_deg is not None and self.az_doubt_deg == ANY_AZIMUTH_DEG:
            raise InputError(
                tr("Overhead there is no left or right. Name the compass point it flew towards."), "sighting"
            )
        if self.crossing_deg is not None and self.crossing_s is None:
            raise InputError(tr("The arc of a crossing needs the time it took."), "sighting")

    def _check_place(self) -> None:
        if self.beside is not None:
            object.__setattr__(self, "beside", landmark_named(self.beside, "sighting"))
        has_a_phones_tilt = self.from_snapshot and self.alt_deg is not None
        if self.beside is not None or not (self.has_place or has_a_phones_tilt):
            object.__setattr__(self, "by_eye", True)
        if self.alt_deg is not None:
            require_altitude(self.alt_deg, "sighting")
        if self.az_deg is not None:
            require_azimuth(self.az_deg, "sighting")

    @property
    def time_s(self) -> float:
        return to_seconds(self.time)

    @property
    def has_place(self) -> bool:
        """Whether it names a point in the sky, however roughly."""
        return self.beside is not None or (self.alt_deg is not None and self.az_deg is not None)

    @property
    def is_precise(self) -> bool:
        """Whether this is a measured time and place, and no more."""
        if self.beside is not None or not self.has_place:
            return False
        return self == Sighting(self.time, self.alt_deg, self.az_deg, site=self.site)

    @property
    def is_measured_snapshot(self) -> bool:
        """Whether a phone has measured its altitude, and perhaps its azimuth."""
        return self.from_snapshot and not self.by_eye

    @property
    def rival_azs_deg(self) -> tuple[float, ...]:
        """The other azimuths that the phone's compass may have meant."""
        if self.az_deg is None or not self.compass_turn_deg:
            return ()
        step_deg = int(self.compass_turn_deg)
        return tuple((self.az_deg + turn_deg) % 360 for turn_deg in range(step_deg, 360, step_deg))

    @property
    def sigma_s(self) -> float:
        """One standard deviation of the time."""
        return math.hypot(_EYE_SIGMA_S if self.by_eye else _INSTRUMENT_SIGMA_S, self.time_doubt_s)

    @property
    def is_recalled_guess(self) -> bool:
        return self.from_memory and self.by_eye

    @property
    def alt_sigma_deg(self) -> float:
        own_deg = _EYE_ALT_SIGMA_DEG if self.by_eye else _INSTRUMENT_SIGMA_DEG
        return math.hypot(own_deg, self.alt_doubt_deg, _MEMORY_ALT_SIGMA_DEG if self.is_recalled_guess else 0.0)

    @property
    def az_sigma_deg(self) -> float:
        own_deg = _EYE_AZ_SIGMA_DEG if self.by_eye else _INSTRUMENT_SIGMA_DEG
        memory_deg = _MEMORY_AZ_SIGMA_DEG if self.is_recalled_guess else 0.0
        turned_deg = _TURNED_SIGMA_DEG if self.compass_turn_deg else 0.0
        return math.hypot(own_deg, self.az_doubt_deg, memory_deg, self.compass_doubt_deg, turned_deg)

    @property
    def place_sigmas_deg(self) -> tuple[float, float]:
        """One standard deviation round `alt_az_deg`: up and down, and sideways."""
        if self.beside is not None:
            sigma_deg = math.hypot(
                _MEMORY_BESIDE_SIGMA_DEG if self.from_memory else _BESIDE_SIGMA_DEG,
                _OFFSET_SIGMA_SHARE * self.offset_deg,
                landmark_spread_deg(self.beside),
                self.alt_doubt_deg,
            )
            return sigma_deg, sigma_deg
        alt_deg, upward_deg = _USUAL_ALT_DEG, _ANY_ALT_SIGMA_DEG
        if self.alt_deg is not None:
            alt_deg, upward_deg = self.alt_deg, self.alt_sigma_deg
        if self.az_deg is None:  # anywhere on a ring round the zenith
            sigma_deg = math.hypot((90 - alt_deg) / math.sqrt(2), upward_deg)
            return sigma_deg, sigma_deg
        alt_rad = math.radians(alt_deg)
        # Overhead an error of the azimuth moves nothing, but the place is no surer for that.
        return upward_deg, math.hypot(self.az_sigma_deg * math.cos(alt_rad), upward_deg * math.sin(alt_rad))

    @property
    def own_sideways_sigma_deg(self) -> float:
        """The sideways one of `place_sigmas_deg`, were the compass right."""
        return replace(self, compass_doubt_deg=0.0, compass_turn_deg=0.0).place_sigmas_deg[1]

    @property
    def going_sigma_deg(self) -> float:
        is_recalled_heading = self.from_memory and self.heading_deg is not None
        memory_deg = _MEMORY_HEADING_SIGMA_DEG if is_recalled_heading else 0.0
        return math.hypot(_GOING_SIGMA_DEG, self.going_doubt_deg, memory_deg)

    @property
    def is_top(self) -> bool:
        """Whether it is taken for the top of the pass."""
        if self.at_top is not None:
            return self.at_top
        if self.alt_deg is None or self.az_deg is None or self.beside is not None:
            return False
        if self.is_recalled_guess or self.faded or self.from_snapshot:
            return False
        if self.going_deg is not None:
            return abs(self.going_deg % 180 - RIGHT_DEG) <= _LEVEL_WITHIN_DEG
        if self.heading_deg is not None and self.alt_deg < _OVERHEAD_FROM_DEG:
            return abs((self.heading_deg - self.az_deg) % 180 - RIGHT_DEG) <= _LEVEL_WITHIN_DEG
        return True

    def alt_az_deg(self, site: Site) -> tuple[float, float]:
        """The place in the sky of a site, also where it was given by a star.

        Without `has_place`, this is only the middle of the part of the sky that is left open.
        """
        if self.beside is not None:
            return self._place_beside(self.beside, site)
        if self.az_deg is None:
            return 90.0, 0.0
        return _USUAL_ALT_DEG if self.alt_deg is None else self.alt_deg, self.az_deg

    def _place_beside(self, landmark: str, site: Site) -> tuple[float, float]:
        alt_deg, az_deg = landmark_alt_az_deg(landmark, site, self.time_s)
        if alt_deg > -(spread_deg := landmark_spread_deg(landmark)):  # a part of a constellation may be up
            alt_deg = max(alt_deg, spread_deg / 2)
        # Rows: towards the star, to the right of it, and above it.
        axes = unit_vector([az_deg, az_deg + 90, az_deg], [alt_deg, 0, alt_deg + 90])
        away_rad, towards_rad = math.radians(self.offset_deg), math.radians(self.offset_towards_deg)
        aside = axes[1] * math.sin(towards_rad) + axes[2] * math.cos(towards_rad)
        seen_az_deg, seen_alt_deg = lon_lat_deg(axes[0] * math.cos(away_rad) + aside * math.sin(away_rad))
        when = tr("at {time:%Y-%m-%d %H:%M %Z}", time=self.time)
        remedy = tr("Check the name, the date, the time zone and the site.")
        if alt_deg <= 0 or seen_alt_deg <= 0:
            raise InputError(
                tr(
                    "That place beside {landmark} was below the horizon {when}. {remedy}",
                    landmark=landmark_text(landmark),
                    when=when,
                    remedy=remedy,
                ),
                "sighting",
            )
        if self.az_deg is not None and self.az_doubt_deg < ANY_AZIMUTH_DEG:
            apart_deg = abs(wrapped_deg(az_deg - self.az_deg)) * math.cos(math.radians(alt_deg))
            if apart_deg > _OTHER_SIDE_DEG:
                where = tr(
                    "in the {compass} {when}, not in the {other_compass}",
                    compass=compass_text(az_deg),
                    when=when,
                    other_compass=compass_text(self.az_deg),
                )
                raise InputError(
                    tr(
                        "{landmark} stood {where}. {remedy}",
                        landmark=landmark_text(landmark),
                        where=where,
                        remedy=remedy,
                    ),
                    "sighting",
                )
        return float(seen_alt_deg), float(seen_az_deg)


def site_of(sighting: Sighting, otherwise: Site | None) -> Site:
    site = sighting.site or otherwise
    if site is None:
        raise InputError(tr("A sighting needs the site it was made from. Give it."), "site")
    return site


def require_altitude(alt_deg: float, field: str) -> float:
    if alt_deg <= 0:
        raise InputError(
            tr("An altitude of {alt_deg:g}° is not above the horizon. Give one above 0°, up to 90°.", alt_deg=alt_deg),
            field,
        )
    return require_between(alt_deg, 0, 90, to_translate("The altitude, which comes before the azimuth,"), field)


def require_azimuth(az_deg: float, field: str) -> float:
    return require_between(az_deg, 0, 360, to_translate("The azimuth, from north through east,"), field)


def going_between(start: tuple[float, float], end: tuple[float, float]) -> float:
    """The `going_deg` of a flight from one (altitude, azimuth) towards another, as when it is drawn on the sky."""
    alt_deg, az_deg = start
    right, up = unit_vector([az_deg + 90, az_deg], [0, alt_deg + 90]) @ unit_vector(end[1], end[0])
    return float(round(math.degrees(math.atan2(right, up))) % 360)
