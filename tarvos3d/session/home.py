"""Where the user is. The home changes only when they say so; being elsewhere is a visit."""

from dataclasses import replace
from datetime import tzinfo

from tarvos3d.formats.stored.settings import Settings
from tarvos3d.inputs import examples
from tarvos3d.inputs.places import Place, place_at
from tarvos3d.inputs.zones import zone_name_at
from tarvos3d.session.preferences import Preferences
from tarvos3d.session.shown import Shown
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import parse_zone


class Home:
    """`site` is the home, or a place that the user has chosen to visit. New entries and the doors are for it.

    The example, a photograph's place and a centre line only move the scene, and `come_back` undoes that.
    """

    def __init__(self, preferences: Preferences, shown: Shown) -> None:
        self._preferences, self._shown = preferences, shown
        self.site: Site | None = preferences.settings.home
        self._zone: tzinfo | None = None  # where it is not the site's own
        if self.site is None and shown.site != examples.SITE:
            self.site = shown.site

    @property
    def is_known(self) -> bool:
        return self.site is not None

    @property
    def place(self) -> Place:
        return place_at(self.site or self._shown.site)

    @property
    def zone(self) -> tzinfo:
        return self._zone or parse_zone(zone_name_at(self.place.site, self._preferences.settings))

    @property
    def is_visiting(self) -> bool:
        return self.site != self._preferences.settings.home

    @property
    def remembered(self) -> list[Place]:
        """The home, and then the earlier ones."""
        settings = self._preferences.settings
        return [place_at(site) for site in (settings.home, *settings.earlier_homes) if site]

    def choose(self, place: Place) -> None:
        """The first place is the home, and any later one a visit."""
        if self._preferences.settings.home is None:
            self.settle(place)
        else:
            self.visit(place.site)

    def visit(self, site: Site, zone: tzinfo | None = None) -> None:
        self._shown.look_from(site, zone)
        self.site, self._zone = site, zone

    def come_back(self) -> None:
        if self.site and self.site != self._shown.site:
            self._shown.look_from(self.site, self._zone)

    def settle(self, place: Place) -> None:
        """Go there, and start there from now on."""
        drawn, zone = self._preferences.horizon_at(place.site), place.site == self.site and self._zone

        def moved(settings: Settings) -> Settings:
            if settings.home == place.site:
                return settings
            there = settings.with_home(place.site)
            return replace(there, zone=str(zone or place.zone), horizon=drawn or there.horizon)

        self._preferences.change(moved)
        self.visit(place.site)

    def adjust(self, elevation_m: float, zone_name: str) -> None:
        """The place keeps its horizon, and stays the home if it is."""
        old, zone = self.place.site, parse_zone(zone_name)
        site = replace(old, elevation_m=elevation_m)
        self._preferences.lend_horizon(site, self._preferences.horizon_at(old))
        if not self.is_visiting:
            self._preferences.remember(home=site, zone=zone_name)
        self.visit(site, zone)
