"""Which pass or transit a command's sheet is of. It is imported only for a sheet, to keep the start short."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from tarvos3d.base.language import tr
from tarvos3d.cli.sighting_report import now_if_recent
from tarvos3d.determine.sighting.watch_plan import watch_plan
from tarvos3d.handouts.sheet import MOST_OTHERS, Setting, empty_sheet, pass_sheet, transit_sheet
from tarvos3d.inputs.sources import Subject
from tarvos3d.passes.history import orbit_of
from tarvos3d.passes.records import Pass
from tarvos3d.passes.tonight import Card
from tarvos3d.passes.transits.records import TransitSearch
from tarvos3d.passes.visible import visible_parts
from tarvos3d.wording.logbook import window_sentence
from tarvos3d.wording.transits import why_not_searched

_WORTH_A_SHEET_DEG = 20.0
_LONG_AGO = datetime(1970, 1, 2, tzinfo=UTC)  # counted from then, no day is "tomorrow", which paper would outlive


def sheet_of_night(cards: Sequence[Card], setting: Setting) -> str:
    """The cards come brightest first."""
    if not cards:
        return empty_sheet(
            [tr("No pass of this night is known to be visible and within the limits that were set.")], setting
        )
    return pass_sheet(cards[0], cards[1:], setting)


def sheet_of_passes(passes: Sequence[Pass], subject: Subject, start: datetime | None, setting: Setting) -> str:
    """Of the first visible pass that gets high enough. One that is under way at the start is the one just observed."""
    if subject.sighting_fit and not subject.sighting_fit.knows_period:
        windows = watch_plan(subject.sighting_fit, subject.site, start or now_if_recent(subject.sighting_fit)).windows
        hours = window_sentence(windows, subject.sightings, _LONG_AGO, setting.zone)
        return empty_sheet(
            [tr("These sightings leave the height open, so no single pass can be drawn."), hours], setting
        )
    under_way = (start or subject.start) + timedelta(seconds=1)
    visible = sorted(visible_parts(passes), key=lambda pass_: pass_.first.time <= under_way)
    if not visible:
        return empty_sheet([tr("No pass of these days is visible and within the limits that were set.")], setting)
    lead = next((pass_ for pass_ in visible if pass_.peak.alt_deg >= _WORTH_A_SHEET_DEG and pass_.rise), visible[0])
    visible.sort(key=lambda pass_: pass_ is not lead)
    cards = [
        Card(orbit_of(pass_, subject.orbits, subject.site), pass_, (pass_,)) for pass_ in visible[: MOST_OTHERS + 1]
    ]
    return pass_sheet(cards[0], cards[1:], setting, other_count=len(visible) - 1)


def sheet_of_transits(search: TransitSearch, setting: Setting) -> str:
    """Of the first that is not behind the horizon."""
    if not search.transits:
        return empty_sheet([tr("No transit was found."), why_not_searched(search, setting.zone)], setting)
    first, *others = sorted(search.transits, key=lambda transit: transit.behind_horizon)
    return transit_sheet(first, others, setting)
