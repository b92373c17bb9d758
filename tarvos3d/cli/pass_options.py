"""The flags that choose among passes, and the alarm of a calendar."""

from collections.abc import Iterable
from datetime import time

import click

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr, trn
from tarvos3d.cli.options import Decorator, number, together
from tarvos3d.formats.results.ics import ALARM_MIN
from tarvos3d.formats.values.clock_span import parse_clock_span
from tarvos3d.passes.filters import PassFilter
from tarvos3d.passes.records import Pass


def _parse_between(context: click.Context, parameter: click.Parameter, text: str | None) -> tuple[time, time] | None:
    return None if text is None else parse_clock_span(text)


def filters(max_mag: float | None = None) -> Decorator:
    """The arguments `max_mag`, `min_peak_deg` and `between` of a `PassFilter`, with a default for the first."""
    return together(
        number("--max-mag", "max_mag", "MAG", "Only visible passes that get this bright.", max_mag),
        number("--min-peak", "min_peak_deg", "DEG", "Only passes that get this high while they can be seen.", unit="°"),
        click.option(
            "--between", metavar="18:00-23:00", callback=_parse_between, help="Only passes at these times of day."
        ),
    )


alarm = number("--alarm", "alarm_min", "MINUTES", f"In calendars; 0 for none.  [default: {ALARM_MIN}]", unit="min")


def alarm_for(style: str, alarm_min: float | None) -> float:
    """The minutes for `passes_ics`. Any other format would ignore them, so it refuses them."""
    if alarm_min is None:
        return ALARM_MIN
    if style != "ics":
        raise InputError(tr("Only a calendar has alarms. Add --format ics, or leave it out."), "alarm")
    return alarm_min


def notify_of_unknown_brightness(limits: PassFilter, passes: Iterable[Pass]) -> None:
    if count := limits.count_unknown(passes):
        notify(
            trn(
                "--max-mag leaves out {count:,} visible pass whose brightness is not known.",
                "--max-mag leaves out {count:,} visible passes whose brightness is not known.",
                count,
            )
        )
