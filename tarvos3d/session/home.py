"""Where the user is: the site's name, its time zone, and the home that is remembered."""

from functools import lru_cache
from typing import TYPE_CHECKING

from tarvos3d.inputs.places import Place, place_at
from tarvos3d.inputs.zones import zone_name_at
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import parse_zone

if TYPE_CHECKING:
    from tarvos3d.session.session import Session

_place_at = lru_cache(maxsize=16)(place_at)


class Home:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self.is_known = session.settings.home is not None  # or else the site is only the example's

    @property
    def shown(self) -> Place:
        """The place that is predicted for."""
        return _place_at(self._session.world.observer.site)

    @property
    def remembered(self) -> list[Place]:
        """The home, and then the earlier ones."""
        settings = self._session.settings
        return [_place_at(site) for site in (settings.home, *settings.earlier_homes) if site]

    @property
    def is_there(self) -> bool:
        return self._session.settings.home == self._session.world.observer.site

    @property
    def local_zone_name(self) -> str:
        """Of the place shown, even where UTC is saved."""
        name = zone_name_at(self.shown.site, self._session.settings)
        return self.shown.zone if str(parse_zone(name)) == "UTC" else name

    def settle(self, place: Place) -> None:
        """Go there, and start there from now on."""
        session = self._session
        if place.site != session.settings.home:
            moved = session.settings.with_home(place.site)
            session.remember(
                home=place.site,
                zone=place.zone,
                horizon=session.horizon.at(place.site) or moved.horizon,
                earlier_homes=moved.earlier_homes,
                earlier_horizons=moved.earlier_horizons,
            )
        self.visit(place.site)

    def set_elevation(self, site: Site) -> None:
        """`site` is the place shown at another elevation. It keeps its horizon, and stays the home if it is."""
        session = self._session
        session.horizon.lend(site, session.horizon.shown)
        if self.is_there:
            session.remember(home=site)
        self.visit(site)

    def visit(self, site: Site) -> None:
        """Go there for a look. The orbit stays."""
        session = self._session
        session.use(session.subject, site)
        session.zone, self.is_known = parse_zone(zone_name_at(site, session.settings)), True

    def go_back(self) -> None:
        if home := self._session.settings.home:
            self.visit(home)

    def set_zone(self, name: str) -> None:
        """At home, it is remembered."""
        self._session.zone = parse_zone(name)
        if self.is_there:
            self._session.remember(zone=name)
