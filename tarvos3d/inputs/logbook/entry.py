"""One thing that a user has noted, with its own place and zone."""

import time
import uuid
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property
from pathlib import PureWindowsPath
from typing import Any

from tarvos3d.base.errors import InputError, quoted, require_between
from tarvos3d.base.language import to_translate, tr, trn
from tarvos3d.base.limits import MAX_CLOCK_OFFSET_S
from tarvos3d.determine.identify.match import Match
from tarvos3d.measurements.observation import Observation, as_sighting, from_alt_az, from_sighting, later
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import to_datetime
from tarvos3d.sky.zones import parse_zone
from tarvos3d.wording.sightings import detail_words

SIGHTING, PHOTOGRAPHS, TABLE = "sighting", "photographs", "table"
ONE_PLACE_KM = 2.0  # a phone's positions in one garden scatter by far less
Pixel = tuple[float, float]


def new_key() -> str:
    return uuid.uuid4().hex


@dataclass(frozen=True)
class LookedUp:
    """What the user knows of a satellite's orbit, as `fit_sightings` takes it."""

    height_km: float | None = None
    inclination_deg: float | None = None
    branch: str = "auto"
    model: str = "precise"


@dataclass(frozen=True)
class Correction:
    """What the user has set by hand in one photograph. It says how things stand, not which steps led there."""

    number: int  # of the file, from 0
    stars: tuple[tuple[Pixel, str], ...] = ()
    exposure_s: float | None = None
    start: datetime | None = None  # by the camera's clock
    ends_px: tuple[Pixel, Pixel] | None = None
    point_px: Pixel | None = None
    words: str = ""  # where it was, for a snapshot that does not tell


@dataclass(frozen=True)
class Entry:
    """The stored times are those that were read. `sightings_now` and `observations_now` have the clock put right."""

    kind: str
    site: Site
    zone: str
    sightings: tuple[Sighting, ...] = ()  # those without a site are from the entry's
    observations: tuple[Observation, ...] = ()  # each with its site
    clock_offset_s: float = 0.0
    read_zone: str | None = None  # in which the times were taken to be; None if they name their own
    site_is_assumed: bool = False  # the files name no place, and the user has not confirmed one
    files: tuple[str, ...] = ()
    reading: tuple[tuple[str, str], ...] = ()  # what the user typed for what the files do not say, by field
    corrections: tuple[Correction, ...] = ()
    doubts: tuple[str, ...] = ()  # the notices from reading it
    camera: str = ""  # make, model and serial number, by which its clock is remembered
    # These hold for its whole satellite. The latest entry that has one counts.
    looked_up: LookedUp = field(default_factory=LookedUp)
    match: Match | None = None  # kept, since the catalogue of those days is soon replaced
    asked_until_s: float = 0.0  # passes before this are not asked about
    satellite: str = field(default_factory=new_key)  # shared by the entries of one satellite
    key: str = field(default_factory=new_key)
    changed_s: float = field(default_factory=lambda: time.time())

    def __post_init__(self) -> None:
        if self.kind not in (SIGHTING, PHOTOGRAPHS, TABLE):
            raise InputError(
                tr("An entry is a sighting, photographs or a table, not {kind}.", kind=quoted(str(self.kind)))
            )
        if not (self.sightings or (self.kind != SIGHTING and (self.observations or self.files))):
            raise InputError(tr("The entry holds no measurement."))
        if not all(0 <= correction.number < len(self.files) for correction in self.corrections):
            raise InputError(tr("A correction is of a photograph that the entry does not have."))
        limit_s = MAX_CLOCK_OFFSET_S
        require_between(
            self.clock_offset_s, -limit_s, limit_s, to_translate("The clock offset in seconds"), "clock-offset"
        )

    @cached_property
    def shift(self) -> timedelta:
        """What is added to the stored times: the clock's offset, and that of another zone than they were read in."""
        offset, first = timedelta(seconds=self.clock_offset_s), self._first_time_read
        if first is None or self.read_zone in (None, self.zone):
            return offset
        assert self.read_zone
        on_the_clock = first.astimezone(parse_zone(self.read_zone)).replace(tzinfo=parse_zone(self.zone))
        return offset + timedelta(seconds=on_the_clock.timestamp() - first.timestamp())

    @property
    def _first_time_read(self) -> datetime | None:
        times = [sighting.time for sighting in self.sightings] + [observation.time for observation in self.observations]
        return min(times, default=None)

    @cached_property
    def time(self) -> datetime:
        """Of its first measurement. Photographs that are not measured yet have the time of their noting."""
        first = self._first_time_read
        return to_datetime(self.changed_s) if first is None else first + self.shift

    @property
    def is_measured(self) -> bool:
        return bool(self.sightings or self.observations)

    @property
    def sightings_now(self) -> list[Sighting]:
        return [
            replace(sighting, time=sighting.time + self.shift, site=sighting.site or self.site)
            for sighting in self.sightings
        ]

    @property
    def observations_now(self) -> list[Observation]:
        return [later(observation, self.shift) if self.shift else observation for observation in self.observations]

    @property
    def measurements(self) -> list[Observation | Sighting]:
        return [*self.observations_now, *self.sightings_now]

    @cached_property
    def has_one_place(self) -> bool:
        """A report may hold the work of several stations, and then has no place that could be changed."""
        sites = {observation.site for observation in self.observations} | {each.site for each in self.sightings}
        return all(site is None or site.distance_km(self.site) < ONE_PLACE_KM for site in sites)

    def with_correction(self, number: int, **changes: Any) -> "Entry":
        old = next((correction for correction in self.corrections if correction.number == number), Correction(number))
        others = [correction for correction in self.corrections if correction.number != number]
        return replace(self, corrections=(*others, replace(old, **changes)))

    def without_folders(self) -> "Entry":
        """For another computer. A folder names its owner, and a friend's may even name a server to connect to."""
        return replace(self, files=tuple(PureWindowsPath(file).name for file in self.files))

    def in_zone(self, zone: str) -> "Entry":
        """Times that named no zone keep their reading on the clock."""
        parse_zone(zone)
        return replace(self, zone=zone, read_zone=self.read_zone if self.is_measured else self.read_zone and zone)

    def moved_to(self, site: Site, zone: str) -> "Entry":
        """The same notes, made elsewhere."""
        if not self.has_one_place:
            raise InputError(tr("These observations are from several places, which their file names."), "site")
        return replace(
            self.in_zone(zone),
            site=site,
            site_is_assumed=False,
            doubts=tuple(doubt for doubt in self.doubts if "`site`" not in doubt),
            sightings=tuple(replace(sighting, site=None) for sighting in self.sightings),
            observations=tuple(_seen_from(observation, site) for observation in self.observations),
        )


def _seen_from(observation: Observation, site: Site) -> Observation:
    """What was measured against the horizon keeps its altitude and azimuth, and the rest its place among the stars."""
    if observation.sighting:
        return from_sighting(replace(observation.sighting, site=site), site, observation.source)
    if not observation.from_alt_az:
        return replace(observation, site=site)
    seen = as_sighting(observation)
    assert seen.alt_deg is not None and seen.az_deg is not None
    moved = from_alt_az(observation.time, seen.alt_deg, seen.az_deg, site)
    return replace(observation, site=site, ra_deg=moved.ra_deg, dec_deg=moved.dec_deg)


def in_time_order(entries: Iterable[Entry]) -> tuple[Entry, ...]:
    return tuple(sorted(entries, key=lambda entry: (entry.time, entry.key)))


def looked_up_in(entries: Iterable[Entry]) -> LookedUp:
    """What the user knows of one satellite, whose entries are in time order."""
    return next((entry.looked_up for entry in reversed([*entries]) if entry.looked_up != LookedUp()), LookedUp())


def match_in(entries: Iterable[Entry]) -> Match | None:
    """Who one satellite was found to be, whose entries are in time order."""
    return next((entry.match for entry in reversed([*entries]) if entry.match), None)


def summary(entry: Entry) -> str:
    """What it holds, in a few words."""
    if entry.kind == SIGHTING:
        return ", ".join(detail_words(entry.sightings[0])) or tr("nothing but the time")
    count = len(entry.observations) + len(entry.sightings)
    points = trn("{count:,} position", "{count:,} positions", count)
    names = [PureWindowsPath(file).name for file in entry.files]  # which knows both kinds of slash
    if entry.kind == PHOTOGRAPHS and len(names) != 1:
        return tr("{points} from {count:,} photographs", points=points, count=len(names))
    return tr("{points} from {names}", points=points, names=tr(" and ").join(names)) if names else points
