"""The user's own skyline: drawing it, opening it, and which site it belongs to."""

from pathlib import Path

from tarvos3d.base.errors import notify
from tarvos3d.base.language import tr
from tarvos3d.formats.stored.horizon_file import read_horizon, write_horizon
from tarvos3d.session.jobs import Jobs
from tarvos3d.session.modes import Mode, Modes
from tarvos3d.session.preferences import Preferences
from tarvos3d.session.shown import Shown
from tarvos3d.session.warming import warm_horizon
from tarvos3d.sky.horizon import LEVEL, Corner, Horizon
from tarvos3d.sky.site import Site

FORM = "horizon"


class OwnHorizon:
    """The home's is remembered. That of another site lasts until the window closes, or in a scenario."""

    def __init__(self, jobs: Jobs, preferences: Preferences, shown: Shown, modes: Modes) -> None:
        self._jobs, self._preferences, self._shown, self._modes = jobs, preferences, shown, modes
        self._earlier: list[tuple[Site, Horizon | None]] = []  # before each change
        self._draft: Horizon | None = None  # while the pen is down
        self._waiting: dict[Site, Horizon | None] = {}  # drawn, and not yet in the predictions

    @property
    def drawn(self) -> Horizon | None:
        return self._draft or self._waiting.get(self._shown.site, self._shown.world.almanac.horizon)

    def change(self, horizon: Horizon | None) -> None:
        self._earlier.append((self._shown.site, self.drawn))
        self._use(self._shown.site, horizon)

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier) and self._earlier[-1][0] == self._shown.site

    def undo(self) -> None:
        if self.can_undo:
            self._use(*self._earlier.pop())

    def _use(self, site: Site, horizon: Horizon | None) -> None:
        """It is saved at once. The passes follow when its kernels are there, which the first time takes seconds."""
        preferences = self._preferences
        preferences.lend_horizon(site, preferences.horizon_at(site))
        if site == preferences.settings.home:
            preferences.remember(horizon=horizon)
        self._waiting[site] = horizon
        self._jobs.start(FORM, tr("Preparing the horizon"), lambda _: warm_horizon(), self._take_waiting)

    def _take_waiting(self, _: None) -> None:
        while self._waiting:
            self._preferences.lend_horizon(*self._waiting.popitem())
        self._shown.use(self._shown.subject)

    def start_drawing(self) -> None:
        self._modes.enter(Mode.DRAWING)
        self._shown.cameras.choose("surface")
        self._shown.cameras.follow(False)

    def stroke(self, start: Corner, end: Corner) -> None:
        self._draft = (self.drawn or LEVEL).with_stroke(start, end)

    def lift_pen(self) -> None:
        draft, self._draft = self._draft, None
        if draft:
            self.change(draft)

    def open(self, path: Path) -> None:
        self.change(read_horizon(path))
        self._shown.cameras.choose("surface")
        notify(tr("{name} is now the horizon at {other_name}.", name=path.name, other_name=self._shown.place.name))

    def save(self, path: Path) -> None:
        write_horizon(path, self.drawn or LEVEL)
        notify(tr("Saved {path}", path=path))
