"""A transit in words, for the terminal, calendars and the window."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta, tzinfo

from tarvos3d.passes.names import everyday_name
from tarvos3d.passes.transits.records import SUN, CentreLine, Gap, Transit, TransitSearch
from tarvos3d.sky.bodies import moon_km, sun_alt_deg, sun_km
from tarvos3d.sky.frames import angle_deg
from tarvos3d.sky.time import DAY_S, HOUR_S, duration_text, local, to_datetime, to_seconds
from tarvos3d.wording.clock_changes import clock_text, repeat_mark
from tarvos3d.wording.passes import age_words, direction_words

SUN_WARNING = (
    "Looking at the Sun needs a proper solar filter in front of the telescope, binoculars or camera. "
    "Without one it can blind you at once."
)
_LOW_DEG = 10.0
_NEAR_SUN_DEG = 20.0
_ON_THE_LINE_KM = 0.05
_LEAST_MISS_DEG = 0.01  # so that a miss is never by 0.00°
_HILL_KM, _NOTICEABLE_SHARE = 0.1, 0.05  # of the strip's width
_FRESH_S = 1.5 * DAY_S
_SURE_SIGMAS = 2.0
_SECONDS = "%H:%M:%S"
_NAMED_GAPS = 3


def why_not_searched(search: TransitSearch, zone: tzinfo) -> str:
    """Sentences on the times for which an orbit did not serve. Empty if all was searched."""
    if not search.gaps:
        return ""
    sentences = [_gap_words(gap, search, zone) for gap in search.gaps[:_NAMED_GAPS]]
    if len(search.gaps) > _NAMED_GAPS:
        sentences.append(f"There are {len(search.gaps) - _NAMED_GAPS:,} more such gaps.")
    return " ".join([*sentences, "That takes an orbit from nearer the time."])


def _gap_words(gap: Gap, search: TransitSearch, zone: tzinfo) -> str:
    first, last = (
        clock_text(local(to_datetime(time_s), zone), "%a %d %b %H:%M") for time_s in (gap.first_s, gap.last_s)
    )
    if gap.first_s > search.start_s:
        when = f"from {first} to {last}" if gap.last_s < search.end_s else f"after {first}"
    else:
        when = f"before {last}" if gap.last_s < search.end_s else "at all"
    cause = f"its orbit of {local(gap.orbit.epoch, zone):%d %b %Y} cannot say where it is then"
    return f"{everyday_name(gap.orbit)} could not be searched {when}: {cause}."


def transit_title(transit: Transit) -> str:
    """ISS crosses the Sun."""
    return f"{everyday_name(transit.orbit)} {'crosses' if transit.crosses else 'passes near'} the {transit.body}"


def transit_heading(transit: Transit, zone: tzinfo) -> str:
    """ISS crosses the Sun, Fri 08 May 15:37:09.4."""
    return f"{transit_title(transit)}, {_to_a_tenth(transit.time, zone):%a %d %b} {tenths_clock(transit.time, zone)}"


def tenths_clock(time: datetime, zone: tzinfo) -> str:
    shown = _to_a_tenth(time, zone)
    return f"{shown:%H:%M:%S}.{shown.microsecond // 100_000}{repeat_mark(shown)}"


def describe_transit(transit: Transit, zone: tzinfo) -> list[str]:
    """A few short paragraphs: what is seen, where to stand, and how sure that is. `transit_warning` goes with them."""
    paragraphs = [_sight(transit), _horizon(transit, zone), _where_to_stand(transit, zone), _doubt(transit, zone)]
    return [text for sentences in paragraphs if (text := " ".join(sentences))]


def transit_brief(transit: Transit) -> str:
    """A transit in brief, with enough to choose by in a list."""
    line, words = transit.centre_line, f"{transit.alt_deg:.0f}° up"
    if transit.behind_horizon:
        words += ", behind your horizon"
    if transit.moon_phase is not None:
        words += f", {transit.moon_phase:.0%} lit"
    if line is None:
        return f"{words}."
    doubt = "" if line.sigma_km is None else f", give or take {distance_text(line.sigma_km)}"
    way = f"{distance_text(line.distance_km)} to the {direction_words(line.az_deg)}{doubt}"
    return f"{words}, for {crossing_text(line.duration_s)}. The centre line is {way}."


def transit_warning(transit: Transit) -> str:
    """A warning for the Sun, and for a Moon close to it. Otherwise it is empty."""
    if transit.body == SUN:
        return SUN_WARNING
    time_s = to_seconds(transit.time)
    apart_deg = angle_deg(sun_km(time_s), moon_km(time_s))
    if apart_deg < _NEAR_SUN_DEG:
        return f"The Sun is only {apart_deg:.0f}° from this Moon. {SUN_WARNING}"
    return ""


def distance_text(distance_km: float) -> str:
    if round(distance_km, 2) < 1:
        return f"{round(distance_km * 1000, -1):.0f} m"
    return f"{distance_km:.1f} km" if distance_km < 100 else f"{distance_km:,.0f} km"


def crossing_text(duration_s: float) -> str:
    return f"{duration_s:.2f} s" if duration_s < 10 else duration_text(duration_s)


def _to_a_tenth(time: datetime, zone: tzinfo) -> datetime:
    return (time + timedelta(milliseconds=50)).astimezone(zone)


def _sight(transit: Transit) -> Iterator[str]:
    place = f"{transit.alt_deg:.0f}° up in the {direction_words(transit.az_deg)}"
    if transit.moon_phase is None:
        yield f"The Sun is {place}."
    else:
        time_s = to_seconds(transit.time)
        sky = ", in daylight" if sun_alt_deg(transit.site, time_s) > 0 else ""
        yield f"The Moon is {transit.moon_phase:.0%} lit and {_waxing_or_waning(time_s)}, {place}{sky}."
    if transit.crosses:
        yield f"From here it lasts {crossing_text(transit.duration_s)}, {transit.separation_deg:.2f}° from the centre."
    else:
        miss_deg = max(transit.separation_deg - transit.body_radius_deg, _LEAST_MISS_DEG)
        yield f"From here it misses the edge by {miss_deg:.2f}°."
    size = "" if transit.size_arcsec is None else f" and {transit.size_arcsec:.0f} arcseconds long"
    yield f"The satellite is {transit.range_km:,.0f} km away{size}, {_light(transit)}."
    if transit.alt_deg < _LOW_DEG:
        yield "So low, the air will blur it."


def _waxing_or_waning(time_s: float) -> str:
    times_s = [time_s, time_s + HOUR_S]
    now_deg, later_deg = angle_deg(sun_km(times_s), moon_km(times_s))
    return "waxing" if later_deg > now_deg else "waning"


def _light(transit: Transit) -> str:
    if transit.body == SUN:
        return "and shows only on the disc, in black"
    if transit.sunlit:
        return "and sunlit"
    return "and in the Earth's shadow: it shows only against the Moon's lit part"


def _horizon(transit: Transit, zone: tzinfo) -> Iterator[str]:
    if transit.behind_horizon:
        yield f"It cannot be seen from here: the {transit.body} is behind your horizon."
    if transit.clears_horizon:
        yield f"The satellite clears your horizon at {clock_text(local(transit.clears_horizon.time, zone), _SECONDS)}."
    if transit.goes_behind_horizon:
        yield f"It goes behind your horizon at {clock_text(local(transit.goes_behind_horizon.time, zone), _SECONDS)}."


def _where_to_stand(transit: Transit, zone: tzinfo) -> Iterator[str]:
    line = transit.centre_line
    if line is None:
        yield "No place nearby sees it cross the centre."
        return
    if line.distance_km < _ON_THE_LINE_KM:
        yield "You are on the centre line."
    else:
        way = f"{distance_text(line.distance_km)} to the {direction_words(line.az_deg)} (bearing {line.az_deg:.0f}°)"
        yield f"The centre line is {way}, at {line.lat_deg:z.4f}, {line.lon_deg:z.4f}."
        yield f"There it crosses at {tenths_clock(line.time, zone)}, in {crossing_text(line.duration_s)}."
    yield f"The strip is {distance_text(line.width_km)} wide."
    shift_km = _HILL_KM / math.tan(math.radians(max(transit.alt_deg, 1)))
    if shift_km > _NOTICEABLE_SHARE * line.width_km:
        yield f"Each {distance_text(_HILL_KM)} of your elevation moves it by up to {distance_text(shift_km)}."


def _doubt(transit: Transit, zone: tzinfo) -> Iterator[str]:
    time_s, line = to_seconds(transit.time), transit.centre_line
    age = f"The orbit is {age_words(transit.orbit.epoch_s, time_s)} by then"
    if time_s < transit.orbit.epoch_s:
        age = f"The orbit is from {duration_text(transit.orbit.epoch_s - time_s)} after it"
    if transit.time_sigma_s is None:
        yield f"{age}, and how far off it may be is not known."
    elif line is None or line.sigma_km is None:
        yield f"{age}: the time is typically off by {duration_text(transit.time_sigma_s)}."
    else:
        off = f"{distance_text(line.sigma_km)} and the time by {duration_text(transit.time_sigma_s)}"
        yield f"{age}: the line is typically off by {off}, and by far more after a manoeuvre."
        yield from _what_may_change(transit, line, _SURE_SIGMAS * line.sigma_km)
    if time_s - transit.orbit.epoch_s > _FRESH_S:
        day_before = local(transit.time - timedelta(days=1), zone)
        yield f"Look again with a fresh orbit on {day_before:%a %d %b}, and on the day."
    else:
        yield "Look again with a fresh orbit a few hours before."


def _what_may_change(transit: Transit, line: CentreLine, doubt_km: float) -> Iterator[str]:
    if doubt_km > line.width_km / 2:
        yield "That is too rough to choose a place by."
    elif abs(line.distance_km - line.width_km / 2) < doubt_km:
        yield "So it may yet miss from here." if transit.crosses else "So it may yet cross from here."
