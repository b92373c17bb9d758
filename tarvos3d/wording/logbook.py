"""What a satellite's entries come to, in words."""

from collections.abc import Sequence
from datetime import datetime, tzinfo

from tarvos3d.base.language import number_text, to_translate, tr
from tarvos3d.determine.estimates import Estimate
from tarvos3d.determine.identify.match import SURE, Match
from tarvos3d.determine.sighting.watch_plan import WatchWindow
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.coming import Return
from tarvos3d.passes.follow_up import FollowUp
from tarvos3d.passes.groups import train_name
from tarvos3d.passes.names import everyday_name
from tarvos3d.sky.time import duration_text, local, to_datetime
from tarvos3d.wording.answers import return_words
from tarvos3d.wording.phrases import clock_words, day_words, percent, spoken_name

NOT_MEASURED = to_translate("None of these photographs is measured yet.")
NEEDS_A_CATALOGUE = to_translate("Which satellite it was takes a catalogue from those days.")
NO_PASS_FORESEEN = to_translate("No visible pass can be foreseen in the next {days} days.")
CANNOT_EXIST = to_translate("These measurements fit no orbit that can exist.")
CHECK_THE_ENTRY = to_translate("Check the place, the time zone and the clock.")
_AGREES_SIGMAS = 3
_SHRANK_SHARE = 0.9


def match_name(match: Match) -> str:
    return train_name(match.orbit, match.train_size) if match.train_size else everyday_name(match.orbit)


def catalogue_is_of_other_weeks(epoch_s: float, seen_s: float, zone: tzinfo) -> str:
    apart = _later_or_earlier(duration_text(abs(epoch_s - seen_s)), is_later=epoch_s > seen_s)
    day = local(to_datetime(seen_s), zone)
    return tr(
        "Naming it takes a catalogue from within days of {day:%-d %B %Y}. This one is from {apart}.",
        day=day,
        apart=apart,
    )


def _later_or_earlier(span: str, is_later: bool) -> str:
    return tr("{span} later", span=span) if is_later else tr("{span} earlier", span=span)


def only_the_earlier_entries(kept: Match) -> str:
    return tr("The earlier entries were {name}, but the last one does not show that it was too.", name=match_name(kept))


def own_return(coming: Return, now: datetime, zone: tzinfo) -> str:
    sentence, sigma_s = return_words(coming, now, zone), coming.pass_ and coming.pass_.time_sigma_s
    return (
        tr("{sentence}, give or take {sigma}.", sentence=sentence.removesuffix("."), sigma=_span(sigma_s))
        if sigma_s
        else sentence
    )


def own_height(height: Estimate, place_count: int) -> str:
    if place_count > 1:
        return tr(
            "You measured a height of {height}, from {place_count} places.",
            height=_kilometres(height),
            place_count=place_count,
        )
    return tr("You measured a height of {height}.", height=_kilometres(height))


def height_beside(height: Estimate, published: Orbit) -> str:
    agrees = abs(height.value - published.height_km) <= _AGREES_SIGMAS * max(height.sigma, 1)
    if agrees:
        return tr(
            "You measured {height}; it is at {height_km:,.0f}.",
            height=_kilometres(height),
            height_km=published.height_km,
        )
    return tr(
        "You measured {height}, but it is at {height_km:,.0f}.",
        height=_kilometres(height),
        height_km=published.height_km,
    )


def _kilometres(height: Estimate) -> str:
    return f"{number_text(height.value, ',.0f')} ± {number_text(max(height.sigma, 1), ',.0f')} km"


def window_sentence(windows: Sequence[WatchWindow], seen: Sequence[Sighting], now: datetime, zone: tzinfo) -> str:
    """The best hours to look again, where the minute cannot be told. Empty if there are none."""
    if not windows:
        return ""
    best = max(windows, key=lambda window: round(window.chance, 1))
    hours = tr(
        "{day} from {clock} to {other_clock}",
        day=day_words(best.start, now, zone),
        clock=clock_words(best.start, zone),
        other_clock=clock_words(best.end, zone),
    )
    has_way = any(sighting.going_deg is not None or sighting.heading_deg is not None for sighting in seen)
    like = tr(", for one that flies much the same way") if has_way else ""
    if best.end > now:
        return tr(
            "If it was a satellite, look again {hours}{like} (chance {chance}).",
            hours=hours,
            like=like,
            chance=percent(best.chance),
        )
    return tr(
        "If it was a satellite, the time to look again was {hours}{like} (chance {chance}).",
        hours=hours,
        like=like,
        chance=percent(best.chance),
    )


def follow_up_sentences(seen: FollowUp | None, is_published: bool) -> list[str]:
    if seen is None:
        return []
    orbit = tr("the published orbit") if is_published else tr("your earlier entries")
    if abs(seen.late_s) <= seen.sigma_s:
        sentences = [
            tr(
                "It came when {orbit} said, to within the {sigma} that your timing can tell.",
                orbit=orbit,
                sigma=_span(seen.sigma_s),
            )
        ]
    else:
        off = _later_or_earlier(_span(abs(seen.late_s)), is_later=seen.late_s > 0)
        sentences = [tr("It came {off} than {orbit} said.", off=off, orbit=orbit)]
    before_s, after_s = seen.sigma_before_s, seen.sigma_after_s
    if before_s and after_s and after_s < _SHRANK_SHARE * before_s:
        sentences.append(
            tr(
                "The next pass was unsure by {before}, and now by {after}.",
                before=_span(before_s),
                after=_span(after_s),
            )
        )
    return sentences


def _span(seconds: float) -> str:
    return duration_text(seconds).replace(".0 ", " ")


def logged_name(match: Match | None) -> str:
    if match is None:
        return tr("Not named")
    return match_name(match) if match.probability >= SURE else tr("Probably {name}", name=match_name(match))


def did_you_see(match: Match | None) -> str:
    if match is None:
        return tr("Did you see your satellite?")
    if match.train_size:
        return tr("Did you see the {train}?", train=match_name(match))
    return tr("Did you see {name}?", name=spoken_name(match.orbit))
