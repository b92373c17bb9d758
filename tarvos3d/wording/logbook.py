"""What a satellite's entries come to, in words."""

from collections.abc import Sequence
from datetime import datetime, tzinfo

from tarvos3d.determine.estimates import Estimate
from tarvos3d.determine.identify.match import SURE, Match
from tarvos3d.determine.sighting.watch_plan import WatchWindow
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.coming import DAYS_AHEAD, Return
from tarvos3d.passes.follow_up import FollowUp
from tarvos3d.passes.groups import train_name
from tarvos3d.passes.names import everyday_name
from tarvos3d.sky.time import duration_text, local, to_datetime
from tarvos3d.wording.answers import return_words
from tarvos3d.wording.phrases import clock_words, day_words, percent, spoken_name

NOT_MEASURED = "None of these photographs is measured yet."
NEEDS_A_CATALOGUE = "Which satellite it was takes a catalogue from those days."
NO_PASS_FORESEEN = f"No visible pass can be foreseen in the next {DAYS_AHEAD} days."
CANNOT_EXIST = "These measurements fit no orbit that can exist."
CHECK_THE_ENTRY = "Check the place, the time zone and the clock."
_AGREES_SIGMAS = 3
_SHRANK_SHARE = 0.9


def match_name(match: Match) -> str:
    return train_name(match.orbit, match.train_size) if match.train_size else everyday_name(match.orbit)


def catalogue_is_of_other_weeks(epoch_s: float, seen_s: float, zone: tzinfo) -> str:
    apart = f"{duration_text(abs(epoch_s - seen_s))} {'later' if epoch_s > seen_s else 'earlier'}"
    day = local(to_datetime(seen_s), zone)
    return f"Naming it takes a catalogue from within days of {day.day} {day:%B %Y}. This one is from {apart}."


def only_the_earlier_entries(kept: Match) -> str:
    return f"The earlier entries were {match_name(kept)}, but the last one does not show that it was too."


def own_return(coming: Return, now: datetime, zone: tzinfo) -> str:
    sentence, sigma_s = return_words(coming, now, zone), coming.pass_ and coming.pass_.time_sigma_s
    return f"{sentence.removesuffix('.')}, give or take {_span(sigma_s)}." if sigma_s else sentence


def own_height(height: Estimate, place_count: int) -> str:
    whence = f", from {place_count} places" if place_count > 1 else ""
    return f"You measured a height of {_kilometres(height)}{whence}."


def height_beside(height: Estimate, published: Orbit) -> str:
    agrees = abs(height.value - published.height_km) <= _AGREES_SIGMAS * max(height.sigma, 1)
    return f"You measured {_kilometres(height)}{';' if agrees else ', but'} it is at {published.height_km:,.0f}."


def _kilometres(height: Estimate) -> str:
    return f"{height.value:,.0f} ± {max(height.sigma, 1):,.0f} km"


def window_sentence(windows: Sequence[WatchWindow], seen: Sequence[Sighting], now: datetime, zone: tzinfo) -> str:
    """The best hours to look again, where the minute cannot be told. Empty if there are none."""
    if not windows:
        return ""
    best = max(windows, key=lambda window: round(window.chance, 1))
    hours = f"{day_words(best.start, now, zone)} from {clock_words(best.start, zone)} to {clock_words(best.end, zone)}"
    verb = "look again" if best.end > now else "the time to look again was"
    has_way = any(sighting.going_deg is not None or sighting.heading_deg is not None for sighting in seen)
    like = ", for one that flies much the same way" if has_way else ""
    return f"If it was a satellite, {verb} {hours}{like} (chance {percent(best.chance)})."


def follow_up_sentences(seen: FollowUp | None, is_published: bool) -> list[str]:
    if seen is None:
        return []
    orbit = "the published orbit" if is_published else "your earlier entries"
    if abs(seen.late_s) <= seen.sigma_s:
        sentences = [f"It came when {orbit} said, to within the {_span(seen.sigma_s)} that your timing can tell."]
    else:
        sentences = [
            f"It came {_span(abs(seen.late_s))} {'later' if seen.late_s > 0 else 'earlier'} than {orbit} said."
        ]
    before_s, after_s = seen.sigma_before_s, seen.sigma_after_s
    if before_s and after_s and after_s < _SHRANK_SHARE * before_s:
        sentences.append(f"The next pass was unsure by {_span(before_s)}, and now by {_span(after_s)}.")
    return sentences


def _span(seconds: float) -> str:
    return duration_text(seconds).replace(".0 ", " ")


def logged_name(match: Match | None) -> str:
    if match is None:
        return "Not named"
    return match_name(match) if match.probability >= SURE else f"Probably {match_name(match)}"


def did_you_see(match: Match | None) -> str:
    if match is None:
        return "Did you see your satellite?"
    return f"Did you see {f'the {match_name(match)}' if match.train_size else spoken_name(match.orbit)}?"
