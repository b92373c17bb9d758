"""The shared flags, and what each of them names: a site, a zone, a horizon, measurements, a catalogue."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta, tzinfo
from functools import cached_property

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr
from tarvos3d.cli.flag_checks import notify_if_unnumbered, notify_of_idle, notify_of_other_zone
from tarvos3d.cli.output import progress_bar
from tarvos3d.formats.observations.options import ReadOptions
from tarvos3d.formats.observations.stations import read_stations
from tarvos3d.formats.stored.horizon_file import read_horizon
from tarvos3d.formats.stored.settings import Settings, load_settings
from tarvos3d.formats.values.times import parse_time
from tarvos3d.inputs import examples
from tarvos3d.inputs.places import notify_if_far_below_town, parse_site
from tarvos3d.inputs.satellites import observations_numbered, orbits_named
from tarvos3d.inputs.sources import Published
from tarvos3d.inputs.stored import BRIGHT, is_stored, stored_catalogue
from tarvos3d.inputs.zones import zone_named
from tarvos3d.measurements.observation import Observation, from_sighting
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import parse_zone

NO_HORIZON = "none"


@dataclass(frozen=True)
class Flags:
    """The flags as they were given. Each result is worked out when it is first asked for."""

    site: str | None = None
    tz: str | None = None
    clock_offset_s: float = 0.0
    sighting_texts: tuple[str, ...] = ()
    by_eye: bool = False
    height_km: float | None = None
    inclination_deg: float | None = None
    branch: str | None = None
    model: str | None = None
    files: tuple[str, ...] = ()
    element_files: tuple[str, ...] = ()
    satellites: tuple[str, ...] = ()
    ignore_checksums: bool = False
    offline: bool = False
    reference: str | None = None
    sites: str | None = None
    ra_unit: str | None = None
    date_order: str | None = None
    time_mark: str | None = None
    exposure_s: float | None = None
    direction: str | None = None
    focal_length_mm: float | None = None
    first_time: str | None = None
    interval_s: float | None = None
    horizon_file: str | None = None
    settings: Settings = field(default_factory=load_settings)

    @property
    def is_example(self) -> bool:
        return not (self._gives_an_orbit or self.names_a_stored_satellite)

    @property
    def names_a_stored_satellite(self) -> bool:
        return bool(self.satellites) and not (self._gives_an_orbit or self.reference)

    @property
    def _gives_an_orbit(self) -> bool:
        return bool(self.sighting_texts or self.element_files or self.files)

    @cached_property
    def zone(self) -> tzinfo | None:
        """The zone given or saved."""
        if self.tz is not None:
            is_at_example = self.is_example and self.site is None
            return zone_named(self.tz, examples.SITE if is_at_example else self.own_site)
        saved = None if self.settings.zone is None else parse_zone(self.settings.zone)
        if saved and self.site is not None and self.own_site != self.settings.home:
            notify_of_other_zone(saved, self.required_site())
        return saved

    @property
    def shown_zone(self) -> tzinfo:
        return self.zone or UTC

    @cached_property
    def own_site(self) -> Site | None:
        """The site given or saved."""
        if self.site is not None:
            return parse_site(self.site)
        if self.settings.home:
            notify_if_far_below_town(self.settings.home)
        return self.settings.home

    def required_site(self) -> Site:
        if self.own_site is None:
            raise InputError(
                tr(
                    "The site is missing. Give --site LAT,LON or a town's name, or save it once with: tarvos3d "
                    "settings --site ..."
                ),
                "site",
            )
        return self.own_site

    def horizon_at(self, site: Site) -> Horizon | None:
        """The horizon given, or else at the home the saved one."""
        if self.horizon_file is None:
            return self.settings.horizon_at(site)
        if self.horizon_file.lower() == NO_HORIZON:
            return None
        return read_horizon(self.horizon_file)

    def time(self, text: str | None, default: datetime, flag: str = "start") -> datetime:
        return default if text is None else parse_time(text, self.zone, flag)

    @cached_property
    def read_options(self) -> ReadOptions:
        typed = {"site": self.site, "tz": self.tz}
        return ReadOptions(
            site=self.own_site,
            zone=self.zone,
            clock_offset_s=self.clock_offset_s,
            time_mark=self.time_mark,
            exposure_s=self.exposure_s,
            ra_unit=self.ra_unit,
            date_order=self.date_order,
            stations=None if self.sites is None else read_stations(self.sites),
            by_eye=self.by_eye,
            satellite=next(iter(self.satellites), None),
            direction=self.direction,
            focal_length_mm=self.focal_length_mm,
            first_time=None if self.first_time is None else parse_time(self.first_time, self.zone, "first-time"),
            interval_s=self.interval_s,
            saved=frozenset(flag for flag, value in typed.items() if value is None),
        )

    @cached_property
    def all_observations(self) -> list[Observation]:
        if self.sighting_texts:
            if self.files:
                raise InputError(tr("Give either files or --sighting, not both."))
            return [from_sighting(sighting, self.required_site()) for sighting in self.sightings]
        if not self.files:
            notify(tr("No file is given, so the built-in example is used: nine measurements of the ISS."))
            self.notify_of_reading_flags()
            return examples.measurements(self.read_options.clock_offset_s)
        from tarvos3d.inputs.observations import gather_observations  # with a reader for every format

        with progress_bar(tr("Measuring")) as progress:
            return gather_observations(self.files, self.read_options, progress)

    @cached_property
    def observations(self) -> list[Observation]:
        """Of the satellite that is named, if one is."""
        if not self.satellites:
            return self.all_observations
        if len(self.satellites) > 1:
            raise InputError(tr("Observations are taken for one satellite at a time. Name one."), "satellite")
        notify_if_unnumbered(self.all_observations)
        return observations_numbered(self.all_observations, self.satellites[0])

    def notify_if_site_is_idle(self) -> None:
        """Says so if a site is given to a command that predicts for none."""
        if self.site is None or self.sighting_texts:
            return
        if all(observation.site not in (None, self.own_site) for observation in self.all_observations):
            notify(tr("--site does nothing here, as each observation has a site of its own."))

    def notify_of_reading_flags(self) -> None:
        flags = {
            "sites": self.sites,
            "ra-unit": self.ra_unit,
            "date-order": self.date_order,
            "time-mark": self.time_mark,
            "exposure": self.exposure_s,
            "direction": self.direction,
            "focal-length": self.focal_length_mm,
            "first-time": self.first_time,
            "interval": self.interval_s,
            "by-eye": self.by_eye and not self.sighting_texts,
        }
        notify_of_idle(flags, tr("no table or photograph is read"))

    @cached_property
    def sightings(self) -> tuple[Sighting, ...]:
        """The sightings given, with the clock offset added. Without any, the example's."""
        given = list(map(self._sighting_in, self.sighting_texts))
        self.notify_of_reading_flags()
        if self.zone is None and any(sun_alt_deg(self.required_site(), sighting.time_s) > 0 for sighting in given):
            notify_of_other_zone(None, self.required_site())
        offset = timedelta(seconds=self.read_options.clock_offset_s)
        return tuple(replace(sighting, time=sighting.time + offset) for sighting in given or [examples.SIGHTING])

    def _sighting_in(self, text: str) -> Sighting:
        from tarvos3d.formats.sentences.reading import parse_sighting  # whose patterns take a while to compile

        return parse_sighting(text, self.zone, by_eye=self.by_eye)

    @cached_property
    def catalogue(self) -> Published:
        """The files given, or else the stored catalogue. It is only renewed here, never fetched for the first time."""
        if not self.element_files:
            return self.stored(may_renew=is_stored(self.stored_name))
        files = list(dict.fromkeys(self.element_files))
        orbits = [orbit for file in files for orbit in self.read_elements(file)]
        return Published(tuple(orbits), publisher=" and ".join(files))

    def read_elements(self, file: str) -> list[Orbit]:
        from tarvos3d.formats.elements.file import read_elements  # with a reader for every format

        return read_elements(file, ignore_checksums=self.ignore_checksums)

    def named_in(self, orbits: Sequence[Orbit]) -> tuple[Orbit, ...]:
        """The orbits of every --satellite, or all of them if none is named."""
        if not self.satellites:
            return tuple(orbits)
        named = [orbit for wanted in self.satellites for orbit in orbits_named(orbits, wanted)]
        return tuple(dict.fromkeys(named))

    @property
    def catalogue_is_at_hand(self) -> bool:
        return bool(self.element_files) or is_stored(self.stored_name)

    def catalogue_at_hand(self) -> tuple[Orbit, ...]:
        """The files given, or else whatever is stored, which may be nothing. This never fetches."""
        if self.element_files:
            return self.catalogue.orbits
        return stored_catalogue(self.stored_name, may_renew=False).orbits

    @property
    def stored_name(self) -> str:
        """The name of the download that the window was left with."""
        saved = self.settings.catalogue
        return saved.download if saved and saved.download else BRIGHT

    def stored(self, may_renew: bool) -> Published:
        catalogue = stored_catalogue(self.stored_name, may_renew and not self.offline)
        if not catalogue.orbits:
            raise InputError(
                tr(
                    "No satellites are stored yet. Fetch the bright ones with 'tarvos3d download visual' or all with "
                    "'tarvos3d download active', or give a file with --elements."
                )
            )
        return catalogue
