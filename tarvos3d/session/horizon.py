"""The user's own skyline: drawing it, opening it, and which site it belongs to."""

from pathlib import Path
from typing import TYPE_CHECKING

from tarvos3d.base.errors import notify
from tarvos3d.formats.stored.horizon_file import read_horizon, write_horizon
from tarvos3d.sky.horizon import LEVEL, Corner, Horizon
from tarvos3d.sky.site import Site

if TYPE_CHECKING:
    from tarvos3d.session.session import Session


class OwnHorizon:
    """The home's is remembered. That of another site lasts until the window closes, or in a scenario."""

    def __init__(self, session: "Session") -> None:
        self._session = session
        self._of_sites: dict[Site, Horizon | None] = {}
        self._earlier: list[tuple[Site, Horizon | None]] = []  # before each change
        self._draft: Horizon | None = None  # while the pen is down
        self.is_drawing = False

    def at(self, site: Site) -> Horizon | None:
        return self._of_sites.get(site, self._session.settings.horizon_at(site))

    @property
    def shown(self) -> Horizon | None:
        return self._draft or self._session.world.almanac.horizon

    def lend(self, site: Site, horizon: Horizon | None) -> None:
        """For this run only, whatever is remembered."""
        self._of_sites[site] = horizon

    def change(self, horizon: Horizon | None) -> None:
        site = self._session.world.observer.site
        self._earlier.append((site, self.at(site)))
        self._use(site, horizon)

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier) and self._earlier[-1][0] == self._session.world.observer.site

    def undo(self) -> None:
        self._use(*self._earlier.pop())

    def _use(self, site: Site, horizon: Horizon | None) -> None:
        session = self._session
        self.lend(site, horizon)
        if session.home.is_there:
            session.remember(horizon=horizon)
        session.use(session.subject)

    def start_drawing(self) -> None:
        self.is_drawing = True
        self._session.cameras.choose("surface")
        self._session.cameras.goal.follow = False

    def stroke(self, start: Corner, end: Corner) -> None:
        self._draft = (self.shown or LEVEL).with_stroke(start, end)

    def lift_pen(self) -> None:
        draft, self._draft = self._draft, None
        if draft:
            self.change(draft)

    def open(self, path: Path) -> None:
        self.change(read_horizon(path))
        self._session.cameras.choose("surface")
        notify(f"{path.name} is now the horizon at {self._session.home.shown.name}.")

    def save(self, path: Path) -> None:
        write_horizon(path, self.shown or LEVEL)
        notify(f"Saved {path}")
