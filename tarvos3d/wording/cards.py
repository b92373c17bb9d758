"""The few words on a card: enough to choose by, and no digit that the orbit cannot vouch for."""

from datetime import datetime, tzinfo

from tarvos3d.base.language import date_text, tr
from tarvos3d.passes.next_night import NextNight
from tarvos3d.passes.records import Pass
from tarvos3d.passes.transits.records import Transit
from tarvos3d.sky.time import duration_text, local, to_datetime
from tarvos3d.wording.clock_changes import clock_text
from tarvos3d.wording.passes import brightness_of, direction_words
from tarvos3d.wording.phrases import capitalised

BRIGHTNESS_STEPS = 5
_STEP_ENDS_MAG = (4.0, 2.5, 1.0, -1.5)  # where the words for a brightness change, too
_EXACT_S, _TO_THE_SECOND_S = 0.5, 20.0  # sigmas up to which tenths, and seconds, mean something


def brightness_step(magnitude: float | None) -> int:
    """From 1 for binoculars to 5 for brighter than any star. 0 is unknown."""
    return 0 if magnitude is None else 1 + sum(magnitude < limit for limit in _STEP_ENDS_MAG)


def brightness_tip(pass_: Pass) -> str:
    if pass_.magnitude is None:
        return tr("Its brightness is not known")
    bright = capitalised(brightness_of(pass_.magnitude))
    if pass_.magnitude_is_estimate:
        return tr("{bright} (magnitude about {magnitude:z.1f})", bright=bright, magnitude=pass_.magnitude)
    return tr("{bright} (magnitude {magnitude:z.1f})", bright=bright, magnitude=pass_.magnitude)


def day_text(time: datetime, zone: tzinfo) -> str:
    return date_text(local(time, zone), "%a %-d %b")


def day_and_clock(time: datetime, zone: tzinfo) -> str:
    return f"{day_text(time, zone)}, {clock_text(local(time, zone))}"


def logged_when(time: datetime, zone: tzinfo, now: datetime) -> str:
    """With the year, if that is another."""
    shown = local(time, zone)
    if shown.year == now.year:
        return day_and_clock(time, zone)
    return f"{date_text(shown, '%a %-d %b %Y')}, {clock_text(shown)}"


def next_night_sentence(coming: NextNight, zone: tzinfo) -> str:
    if coming.card:
        return tr(
            "The next chance is {name} on {when}.",
            name=coming.card.name,
            when=day_and_clock(coming.card.lead.first.time, zone),
        )
    if coming.dark_again_s is not None:
        day = local(to_datetime(coming.dark_again_s), zone)
        return tr("The sky gets dark enough again from about {day:%-d %B}.", day=day)
    if coming.searched_nights > 1:
        return tr("Nor is there one in the {searched_nights} nights after it.", searched_nights=coming.searched_nights)
    return tr("These orbits do not reach to the nights after it.")


def transit_when(transit: Transit, zone: tzinfo) -> str:
    return f"{day_text(transit.time, zone)}, {transit_clock(transit, zone)}"


def transit_clock(transit: Transit, zone: tzinfo) -> str:
    shown, sigma_s = local(transit.time, zone), transit.time_sigma_s
    if sigma_s is None or sigma_s > _TO_THE_SECOND_S:
        clock = tr("about {clock}", clock=clock_text(shown))
    else:
        clock = clock_text(shown, "%H:%M:%S")
    doubt = f" ± {duration_text(sigma_s)}" if sigma_s and sigma_s > _EXACT_S else ""
    return clock + doubt


def way_words(pass_: Pass) -> str:
    return tr(
        "{direction}, up to {alt_deg:z.0f}°", direction=direction_words(pass_.first.az_deg), alt_deg=pass_.peak.alt_deg
    )
