"""What the user takes away from the window: an event as a QR code, a sheet, a report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo
from functools import partial
from pathlib import Path

from tarvos3d.base.errors import notify
from tarvos3d.base.files import write_atomically
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress
from tarvos3d.formats.results.ics import ALARM_MIN, Event, calendar
from tarvos3d.handouts.qr import Code, code_of
from tarvos3d.handouts.sheet import Setting, card_event, pass_sheet, transit_event, transit_sheet
from tarvos3d.inputs.logbook.entry import PHOTOGRAPHS
from tarvos3d.inputs.logbook.fitting import recent
from tarvos3d.inputs.logbook.outcome import Outcome, Watcher
from tarvos3d.passes.tonight import Card
from tarvos3d.passes.transits.records import Transit
from tarvos3d.session.jobs import Jobs
from tarvos3d.session.logbook.photographs import Photographs
from tarvos3d.session.preferences import Preferences
from tarvos3d.session.shown import Shown
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import local, to_seconds


@dataclass(frozen=True)
class Outing:
    """A pass or a transit, ready to be taken along."""

    event: Event
    code: Code
    setting: Setting
    sheet: Callable[[Setting], str]

    @property
    def file_stem(self) -> str:
        return tr("Satellite {time:%Y-%m-%d %H%M}", time=local(self.event.start, self.setting.zone))


class Handouts:
    """`offered` is what the dialog shows: an outing, or the outcome that a report is to be of."""

    def __init__(self, jobs: Jobs, preferences: Preferences, shown: Shown, photographs: Photographs) -> None:
        self._jobs, self._preferences, self._shown, self._photographs = jobs, preferences, shown, photographs
        self.offered: Outing | Outcome | None = None
        self.has_coordinates = True

    def offer_card(self, card: Card, cards: Sequence[Card] = ()) -> None:
        """The sheet lists the brightest of the other `cards` too."""
        others = [other for other in cards if other is not card]
        others.sort(key=lambda other: (other.brightest.magnitude is None, other.brightest.magnitude or 0))
        self._offer_pass(card, others, self._shown.site, self._shown.zone)

    def offer_next_pass(self, outcome: Outcome) -> None:
        if (pass_ := outcome.next_pass) and outcome.best:
            orbit = outcome.best.orbit_at(to_seconds(pass_.peak.time))
            self._offer_pass(Card(orbit, pass_, (pass_,)), [], outcome.site, outcome.zone)

    def _offer_pass(self, card: Card, others: Sequence[Card], site: Site, zone: tzinfo) -> None:
        event, setting = card_event(card, site, zone), Setting(site, zone, self._shown.horizon_at(site))
        self.offered = Outing(event, code_of(event), setting, partial(pass_sheet, card, others))

    def offer_transit(self, transit: Transit) -> None:
        event, setting = transit_event(transit, self._shown.zone), Setting(transit.site, self._shown.zone)
        self.offered = Outing(event, code_of(event), setting, partial(transit_sheet, transit, []))

    def offer_report(self, outcome: Outcome) -> None:
        self.offered = outcome

    def close(self) -> None:
        self.offered = None

    def give_coordinates(self, has_coordinates: bool) -> None:
        self.has_coordinates = has_coordinates

    def save_event(self, outing: Outing, path: Path) -> None:
        write_atomically(path, calendar([outing.event], outing.setting.site, ALARM_MIN))
        notify(tr("Saved {path}. Open it, and your calendar takes it in.", path=path))

    def save_sheet(self, outing: Outing, red: bool, path: Path) -> None:
        setting = replace(outing.setting, coordinates=self.has_coordinates, red=red)
        self._save(tr("Drawing the sheet"), path, lambda _: outing.sheet(setting))

    def save_report(self, outcome: Outcome, path: Path) -> None:
        horizon, has_coordinates = self._shown.horizon_at(outcome.site), self.has_coordinates
        watcher = Watcher(horizon_at=lambda _: horizon, max_sun_alt_deg=self._preferences.settings.max_sun_alt_deg)

        def page(progress: Progress) -> str:
            from tarvos3d.handouts.report.document import report_html  # with matplotlib

            series = [entry for entry in recent(outcome.entries) if entry.kind == PHOTOGRAPHS]
            frames = [frame for entry in series for frame in self._photographs.replayed(entry, progress)]
            return report_html(outcome, watcher, frames, has_coordinates, progress)

        self._save(tr("Writing the report"), path, page)

    def _save(self, label: str, path: Path, page: Callable[[Progress], str]) -> None:
        def write(text: str) -> None:
            write_atomically(path, text)
            notify(tr("Saved {path}. Open it in a browser to read or print it.", path=path))

        # A form for each file, or a second page would cancel the first.
        self._jobs.start(f"page {path}", label, page, write)
