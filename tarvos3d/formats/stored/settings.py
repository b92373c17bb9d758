"""What is remembered from one start to the next: the home, its time zone, how dark a dark sky is, the catalogue."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from tarvos3d.base.errors import InputError, collected_notices, notify, require_between
from tarvos3d.base.files import is_there, read_bytes, set_aside, write_atomically
from tarvos3d.base.folders import settings_dir
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import decode, read_text
from tarvos3d.formats.json_text import parse_json
from tarvos3d.passes.search.finding import DARK_SKY_DEG
from tarvos3d.sky.horizon import Horizon, horizon_from
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import parse_zone

FORMAT_VERSION = 2
LARGEST_TEXT_SCALE = 2.0
WINDOW_SIDES_PX = range(320, 8193)
_EARLIER_HOMES = 4


@dataclass(frozen=True)
class CatalogueName:
    """A catalogue is known either by a download's name or by a file."""

    download: str | None = None
    file: str | None = None
    ignore_checksums: bool = False  # of the file


def catalogue_name_from(fields: dict[str, Any] | None) -> CatalogueName | None:
    if fields is None:
        return None
    name = CatalogueName(**fields)
    if not isinstance(name.download or name.file, str):
        raise TypeError("the catalogue has no name")
    return name


@dataclass(frozen=True)
class HorizonOfSite:
    site: Site
    horizon: Horizon


@dataclass(frozen=True)
class Settings:
    home: Site | None = None
    zone: str | None = None
    max_sun_alt_deg: float = DARK_SKY_DEG
    earlier_homes: tuple[Site, ...] = ()  # the latest first, so that a move loses no coordinates
    catalogue: CatalogueName | None = None
    satellite: int | None = None  # the number of the one chosen from it
    may_download: bool = False  # the user has agreed that the window keeps the catalogue fresh
    town_sky: bool = False  # the window draws the sky of a town, not of the country
    horizon: Horizon | None = None  # of the home
    earlier_horizons: tuple[HorizonOfSite, ...] = ()  # of every earlier home that had one
    window_px: tuple[int, int] | None = None  # as the user left it
    text_scale: float = 1.0
    language: str | None = None  # without one, the window takes the system's, and the terminal English

    def __post_init__(self) -> None:
        require_between(self.max_sun_alt_deg, -90, 90, to_translate("The Sun's altitude"), "max-sun-alt")
        require_between(self.text_scale, 1, LARGEST_TEXT_SCALE, to_translate("The size of the text"))
        for side_px in self.window_px or ():
            require_between(side_px, WINDOW_SIDES_PX.start, WINDOW_SIDES_PX.stop - 1, to_translate("The window's side"))
        if self.zone is not None:
            parse_zone(self.zone)

    def horizon_at(self, site: Site) -> Horizon | None:
        """A horizon holds only at the home that it was saved with, whatever elevation that is given."""
        saved = [(self.home, self.horizon), *((stored.site, stored.horizon) for stored in self.earlier_horizons)]
        for home, horizon in saved:
            if home and (home.lat_deg, home.lon_deg) == (site.lat_deg, site.lon_deg):
                return horizon
        return None

    def with_home(self, site: Site) -> "Settings":
        """The old home is remembered, and its horizon waits there."""
        if site == self.home:
            return self
        homes = [home for home in (self.home, *self.earlier_homes) if home and home != site]
        horizons = [stored for stored in self.earlier_horizons if stored.site != site]
        if self.home and self.horizon:
            horizons.append(HorizonOfSite(self.home, self.horizon))
        return replace(
            self,
            home=site,
            horizon=self.horizon_at(site),
            earlier_homes=tuple(homes[:_EARLIER_HOMES]),
            earlier_horizons=tuple(horizons),
        )


def settings_path() -> Path:
    return settings_dir() / "settings.json"


def load_settings() -> Settings:
    """The saved settings, or with a notice the defaults. They are not for saving again: see `change_settings`."""
    try:
        return _stored_settings()
    except _NewerVersionError:
        notify(
            tr(
                "{settings_path} was saved by a newer tarvos3d, and is not used. Update the program.",
                settings_path=settings_path(),
            )
        )
    except InputError as error:
        notify(tr("The settings are not used: {error}", error=error))
    return Settings()


def change_settings(change: Callable[[Settings], Settings]) -> Settings:
    """Applies a change to what is saved just now, and returns the result. A file that cannot be read stays as it is."""
    try:
        saved, is_newer = _stored_settings(), False
    except _NewerVersionError:
        saved, is_newer = Settings(), True
    changed = change(saved)
    if changed != saved:
        if is_newer:
            notify(
                tr(
                    "The settings of a newer tarvos3d are kept as {settings_path}.",
                    settings_path=set_aside(settings_path()),
                )
            )
        save_settings(changed)
    return changed


class _NewerVersionError(InputError):
    def __init__(self) -> None:
        super().__init__(tr("The settings are those of a newer tarvos3d."))


def _stored_settings() -> Settings:
    """A damaged file is set aside. One that cannot be read just now raises InputError."""
    path = settings_path()
    if not is_there(path):
        return Settings()
    data = read_bytes(path)
    try:
        fields = parse_json(decode(data, path.name), path.name)
        is_newer = fields["format_version"] > FORMAT_VERSION
        if not is_newer:
            return _settings(fields)
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, IndexError) as error:
        aside = set_aside(path)
        notify(
            tr(
                "The settings file {path} is damaged, so the defaults are used. It is kept as {name}. {error}",
                path=path,
                name=aside.name,
                error=_cause(error),
            )
        )
        return Settings()
    raise _NewerVersionError


def _cause(error: Exception) -> str:
    """For whoever has edited the file."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, KeyError):
        return tr("The field {error} is missing.", error=error)
    return tr("A field is unknown or wrong: {error}.", error=error)


def _settings(fields: dict[str, Any]) -> Settings:
    home, satellite, window_px = fields.get("home"), fields.get("satellite"), fields.get("window_px")
    return Settings(
        home=Site(**home) if home else None,
        zone=fields.get("zone"),
        max_sun_alt_deg=fields.get("max_sun_alt_deg", DARK_SKY_DEG),
        earlier_homes=tuple(Site(**site) for site in fields.get("earlier_homes", ())),
        catalogue=catalogue_name_from(fields.get("catalogue")),
        satellite=None if satellite is None else int(satellite),
        may_download=fields.get("may_download") is True,
        town_sky=fields.get("town_sky") is True,
        horizon=horizon_from(fields.get("horizon")),
        earlier_horizons=tuple(
            HorizonOfSite(Site(**stored["site"]), horizon)
            for stored in fields.get("earlier_horizons", ())
            if (horizon := horizon_from(stored["horizon"]))
        ),
        window_px=(int(window_px[0]), int(window_px[1])) if window_px else None,
        text_scale=fields.get("text_scale", 1.0),
        language=str(fields["language"]) if fields.get("language") else None,
    )


def save_settings(settings: Settings) -> None:
    """Replaces whatever is saved."""
    path = settings_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        remedy = tr("Set TARVOS3D_HOME to a folder that you can write to.")
        raise InputError(
            tr(
                "The settings cannot be saved in {parent}: {strerror}. {remedy}",
                parent=path.parent,
                strerror=error.strerror,
                remedy=remedy,
            )
        ) from None
    fields = {"format_version": FORMAT_VERSION, **asdict(settings)}
    for name in ("window_px", "text_scale", "language"):  # a release that does not know these passes over them
        if fields[name] == getattr(Settings, name):
            del fields[name]
    write_atomically(path, json.dumps(fields, indent=2) + "\n")


def saved_language() -> str | None:
    """A look that changes nothing and says nothing, since the settings are read again."""
    with suppress(InputError, AttributeError), collected_notices():
        saved = parse_json(read_text(settings_path()), "").get("language")
        return saved if isinstance(saved, str) else None
    return None
