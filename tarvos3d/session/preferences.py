"""The settings while the window is open, and the horizons that hold only for this run."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr
from tarvos3d.formats.stored.settings import Settings, change_settings
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site


class Preferences:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._lent: dict[Site, Horizon | None] = {}

    def remember(self, **changes: Any) -> None:
        self.change(lambda settings: replace(settings, **changes))

    def change(self, change: Callable[[Settings], Settings]) -> None:
        """Here and on the disk. There it is applied to what is saved, so that another window's changes stay."""
        changed = change(self.settings)
        if changed == self.settings:
            return
        self.settings = changed
        try:
            change_settings(change)
        except InputError as error:
            notify(tr("That holds only until you quit. {error}", error=error))

    def horizon_at(self, site: Site) -> Horizon | None:
        return self._lent.get(site, self.settings.horizon_at(site))

    def lend_horizon(self, site: Site, horizon: Horizon | None) -> None:
        """For this run only, whatever is remembered."""
        self._lent[site] = horizon
