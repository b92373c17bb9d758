"""A transit in words, for the terminal, calendars and the window."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta, tzinfo

from tarvos3d.base.language import date_text, number_text, to_translate, tr
from tarvos3d.passes.names import everyday_name
from tarvos3d.passes.transits.records import SUN, CentreLine, Gap, Transit, TransitSearch
from tarvos3d.sky.bodies import moon_km, sun_alt_deg, sun_km
from tarvos3d.sky.frames import angle_deg
from tarvos3d.sky.time import DAY_S, HOUR_S, duration_text, local, to_datetime, to_seconds
from tarvos3d.wording.clock_changes import clock_text, repeat_mark
from tarvos3d.wording.passes import age_words, direction_words

SUN_WARNING = to_translate(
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
        sentences.append(tr("There are {gaps_count:,} more such gaps.", gaps_count=len(search.gaps) - _NAMED_GAPS))
    return " ".join([*sentences, tr("That takes an orbit from nearer the time.")])


def _gap_words(gap: Gap, search: TransitSearch, zone: tzinfo) -> str:
    first, last = (
        clock_text(local(to_datetime(time_s), zone), "%a %d %b %H:%M") for time_s in (gap.first_s, gap.last_s)
    )
    if gap.first_s > search.start_s:
        when = (
            tr("from {first} to {last}", first=first, last=last)
            if gap.last_s < search.end_s
            else tr("after {first}", first=first)
        )
    else:
        when = tr("before {last}", last=last) if gap.last_s < search.end_s else tr("at all")
    cause = tr("its orbit of {time:%d %b %Y} cannot say where it is then", time=local(gap.orbit.epoch, zone))
    return tr("{name} could not be searched {when}: {cause}.", name=everyday_name(gap.orbit), when=when, cause=cause)


def transit_title(transit: Transit) -> str:
    """ISS crosses the Sun."""
    name = everyday_name(transit.orbit)
    if transit.body == SUN:
        return (
            tr("{name} crosses the Sun", name=name) if transit.crosses else tr("{name} passes near the Sun", name=name)
        )
    return tr("{name} crosses the Moon", name=name) if transit.crosses else tr("{name} passes near the Moon", name=name)


def transit_heading(transit: Transit, zone: tzinfo) -> str:
    """ISS crosses the Sun, Fri 08 May 15:37:09.4."""
    day = date_text(_to_a_tenth(transit.time, zone), "%a %d %b")
    return f"{transit_title(transit)}, {day} {tenths_clock(transit.time, zone)}"


def tenths_clock(time: datetime, zone: tzinfo) -> str:
    shown = _to_a_tenth(time, zone)
    return f"{shown:%H:%M:%S}.{shown.microsecond // 100_000}{repeat_mark(shown)}"


def describe_transit(transit: Transit, zone: tzinfo) -> list[str]:
    """A few short paragraphs: what is seen, where to stand, and how sure that is. `transit_warning` goes with them."""
    paragraphs = [_sight(transit), _horizon(transit, zone), _where_to_stand(transit, zone), _doubt(transit, zone)]
    return [text for sentences in paragraphs if (text := " ".join(sentences))]


def transit_brief(transit: Transit) -> str:
    """A transit in brief, with enough to choose by in a list."""
    line, words = transit.centre_line, tr("{alt_deg:.0f}° up", alt_deg=transit.alt_deg)
    if transit.behind_horizon:
        words += tr(", behind your horizon")
    if transit.moon_phase is not None:
        words += tr(", {moon_phase:.0%} lit", moon_phase=transit.moon_phase)
    if line is None:
        return f"{words}."
    doubt = "" if line.sigma_km is None else tr(", give or take {sigma}", sigma=distance_text(line.sigma_km))
    way = tr(
        "{distance} to the {direction}{doubt}",
        distance=distance_text(line.distance_km),
        direction=direction_words(line.az_deg),
        doubt=doubt,
    )
    return tr(
        "{words}, for {crossing}. The centre line is {way}.",
        words=words,
        crossing=crossing_text(line.duration_s),
        way=way,
    )


def transit_warning(transit: Transit) -> str:
    """A warning for the Sun, and for a Moon close to it. Otherwise it is empty."""
    if transit.body == SUN:
        return tr(SUN_WARNING)
    time_s = to_seconds(transit.time)
    apart_deg = angle_deg(sun_km(time_s), moon_km(time_s))
    if apart_deg < _NEAR_SUN_DEG:
        return tr(
            "The Sun is only {apart_deg:.0f}° from this Moon. {sun_warning}",
            apart_deg=apart_deg,
            sun_warning=tr(SUN_WARNING),
        )
    return ""


def distance_text(distance_km: float) -> str:
    if round(distance_km, 2) < 1:
        return f"{round(distance_km * 1000, -1):.0f} m"
    return f"{distance_km:.1f} km" if distance_km < 100 else f"{number_text(distance_km, ',.0f')} km"


def crossing_text(duration_s: float) -> str:
    return f"{duration_s:.2f} s" if duration_s < 10 else duration_text(duration_s)


def _to_a_tenth(time: datetime, zone: tzinfo) -> datetime:
    return (time + timedelta(milliseconds=50)).astimezone(zone)


def _sight(transit: Transit) -> Iterator[str]:
    place = tr(
        "{alt_deg:.0f}° up in the {direction}", alt_deg=transit.alt_deg, direction=direction_words(transit.az_deg)
    )
    if transit.moon_phase is None:
        yield tr("The Sun is {place}.", place=place)
    else:
        time_s = to_seconds(transit.time)
        sky = tr(", in daylight") if sun_alt_deg(transit.site, time_s) > 0 else ""
        yield tr(
            "The Moon is {moon_phase:.0%} lit and {phase}, {place}{sky}.",
            moon_phase=transit.moon_phase,
            phase=_waxing_or_waning(time_s),
            place=place,
            sky=sky,
        )
    if transit.crosses:
        yield tr(
            "From here it lasts {crossing}, {separation_deg:.2f}° from the centre.",
            crossing=crossing_text(transit.duration_s),
            separation_deg=transit.separation_deg,
        )
    else:
        miss_deg = max(transit.separation_deg - transit.body_radius_deg, _LEAST_MISS_DEG)
        yield tr("From here it misses the edge by {miss_deg:.2f}°.", miss_deg=miss_deg)
    size = (
        ""
        if transit.size_arcsec is None
        else tr(" and {size_arcsec:.0f} arcseconds long", size_arcsec=transit.size_arcsec)
    )
    yield tr(
        "The satellite is {range_km:,.0f} km away{size}, {light}.",
        range_km=transit.range_km,
        size=size,
        light=_light(transit),
    )
    if transit.alt_deg < _LOW_DEG:
        yield tr("So low, the air will blur it.")


def _waxing_or_waning(time_s: float) -> str:
    times_s = [time_s, time_s + HOUR_S]
    now_deg, later_deg = angle_deg(sun_km(times_s), moon_km(times_s))
    return tr("waxing") if later_deg > now_deg else tr("waning")


def _light(transit: Transit) -> str:
    if transit.body == SUN:
        return tr("and shows only on the disc, in black")
    if transit.sunlit:
        return tr("and sunlit")
    return tr("and in the Earth's shadow: it shows only against the Moon's lit part")


def _horizon(transit: Transit, zone: tzinfo) -> Iterator[str]:
    if transit.behind_horizon and transit.body == SUN:
        yield tr("It cannot be seen from here: the Sun is behind your horizon.")
    elif transit.behind_horizon:
        yield tr("It cannot be seen from here: the Moon is behind your horizon.")
    if transit.clears_horizon:
        yield tr(
            "The satellite clears your horizon at {clock}.",
            clock=clock_text(local(transit.clears_horizon.time, zone), _SECONDS),
        )
    if transit.goes_behind_horizon:
        yield tr(
            "It goes behind your horizon at {clock}.",
            clock=clock_text(local(transit.goes_behind_horizon.time, zone), _SECONDS),
        )


def _where_to_stand(transit: Transit, zone: tzinfo) -> Iterator[str]:
    line = transit.centre_line
    if line is None:
        yield tr("No place nearby sees it cross the centre.")
        return
    if line.distance_km < _ON_THE_LINE_KM:
        yield tr("You are on the centre line.")
    else:
        way = tr(
            "{distance} to the {direction} (bearing {az_deg:.0f}°)",
            distance=distance_text(line.distance_km),
            direction=direction_words(line.az_deg),
            az_deg=line.az_deg,
        )
        yield tr(
            "The centre line is {way}, at {lat_deg:z.4f}, {lon_deg:z.4f}.",
            way=way,
            lat_deg=line.lat_deg,
            lon_deg=line.lon_deg,
        )
        yield tr(
            "There it crosses at {clock}, in {crossing}.",
            clock=tenths_clock(line.time, zone),
            crossing=crossing_text(line.duration_s),
        )
    yield tr("The strip is {width} wide.", width=distance_text(line.width_km))
    shift_km = _HILL_KM / math.tan(math.radians(max(transit.alt_deg, 1)))
    if shift_km > _NOTICEABLE_SHARE * line.width_km:
        yield tr(
            "Each {hill} of your elevation moves it by up to {shift}.",
            hill=distance_text(_HILL_KM),
            shift=distance_text(shift_km),
        )


def _doubt(transit: Transit, zone: tzinfo) -> Iterator[str]:
    time_s, line = to_seconds(transit.time), transit.centre_line
    age = tr("The orbit is {age} by then", age=age_words(transit.orbit.epoch_s, time_s))
    if time_s < transit.orbit.epoch_s:
        age = tr("The orbit is from {span} after it", span=duration_text(transit.orbit.epoch_s - time_s))
    if transit.time_sigma_s is None:
        yield tr("{age}, and how far off it may be is not known.", age=age)
    elif line is None or line.sigma_km is None:
        yield tr(
            "{age}: the time is typically off by {time_sigma}.", age=age, time_sigma=duration_text(transit.time_sigma_s)
        )
    else:
        off = tr(
            "{sigma} and the time by {time_sigma}",
            sigma=distance_text(line.sigma_km),
            time_sigma=duration_text(transit.time_sigma_s),
        )
        yield tr("{age}: the line is typically off by {off}, and by far more after a manoeuvre.", age=age, off=off)
        yield from _what_may_change(transit, line, _SURE_SIGMAS * line.sigma_km)
    if time_s - transit.orbit.epoch_s > _FRESH_S:
        day_before = local(transit.time - timedelta(days=1), zone)
        yield tr("Look again with a fresh orbit on {day_before:%a %d %b}, and on the day.", day_before=day_before)
    else:
        yield tr("Look again with a fresh orbit a few hours before.")


def _what_may_change(transit: Transit, line: CentreLine, doubt_km: float) -> Iterator[str]:
    if doubt_km > line.width_km / 2:
        yield tr("That is too rough to choose a place by.")
    elif abs(line.distance_km - line.width_km / 2) < doubt_km:
        yield tr("So it may yet miss from here.") if transit.crosses else tr("So it may yet cross from here.")
