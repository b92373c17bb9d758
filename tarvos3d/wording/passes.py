"""A pass in words that a child can follow."""

from collections.abc import Sequence
from datetime import tzinfo

from tarvos3d.base.language import to_translate, tr
from tarvos3d.passes.records import Edge, Pass, Point, VisibleSpan
from tarvos3d.passes.search.finding import DARK_SKY_DEG
from tarvos3d.passes.tonight import Card, Tonight
from tarvos3d.passes.visible import hidden_stretches, split_by_span
from tarvos3d.sky.frames import wrapped_deg
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import HOUR_S, duration_text, local
from tarvos3d.wording.advice import is_hopeless, timing_words, watch_clock_times
from tarvos3d.wording.clock_changes import clock_text
from tarvos3d.wording.phrases import capitalised
from tarvos3d.wording.reasons import unseen_causes

_DIRECTIONS = (
    to_translate("north"),
    to_translate("north-east"),
    to_translate("east"),
    to_translate("south-east"),
    to_translate("south"),
    to_translate("south-west"),
    to_translate("west"),
    to_translate("north-west"),
)
_NAMED_STRETCHES = 3  # behind the horizon; a row of trees can make dozens
_OVERHEAD_DEG = 80.0
_NOTICEABLE_DEG = 3.0  # a climb or a sinking of less is not worth a word
_STILL_S = 3 * HOUR_S  # one that has not moved noticeably in this time stands still
# Down to each magnitude. Sirius is -1.5, the Plough's stars are about 2, and a town's sky ends near 4.
_BRIGHTNESS_WORDS = (
    (-1.5, to_translate("brighter than any star")),
    (1.0, to_translate("as bright as the brightest stars")),
    (2.5, to_translate("as bright as a bright star")),
    (4.0, to_translate("like a faint star")),
    (6.0, to_translate("very faint: it needs a dark sky or binoculars")),
    (9.0, to_translate("too faint to see without binoculars")),
)
_FAINTEST_WORDS = to_translate("too faint to see without a telescope")
_UNSEEN_WORDS = {
    "daylight": to_translate("It cannot be seen in daylight."),
    "twilight": to_translate("It cannot be seen: the twilight is too bright."),
    "shadow": to_translate("It cannot be seen: it is in the Earth's shadow."),
    "horizon": to_translate("It cannot be seen: it stays behind your horizon."),
}


def card_heading(card: Card, zone: tzinfo) -> str:
    """The name and the time at which it appears: ISS, 21:24."""
    return f"{card.name}, {_clock(card.lead.first, zone)}"


def describe_card(card: Card, zone: tzinfo) -> str:
    """Says what `describe` does and, for a train, what that looks like."""
    text = describe(card.event, zone)
    return text if len(card.passes) == 1 else f"{row_words(card.passes, zone)}. {text}"


def row_words(members: Sequence[Pass], zone: tzinfo) -> str:
    """Of a train, with its lead first. Fainter ones may come before that."""
    first = min((pass_.first for pass_ in members), key=lambda point: point.time)
    last = max((pass_.last for pass_ in members), key=lambda point: point.time)
    if _clock(first, zone) == _clock(members[0].first, zone):
        return tr(
            "A row of {members_count} lights, one behind another, until {clock}",
            members_count=len(members),
            clock=_clock(last, zone),
        )
    return tr(
        "A row of {members_count} lights, one behind another, from {clock} until {other_clock}",
        members_count=len(members),
        clock=_clock(first, zone),
        other_clock=_clock(last, zone),
    )


def describe(pass_: Pass, zone: tzinfo) -> str:
    """Where to look, and how bright it is. Of a pass that cannot be seen, only where it goes."""
    if not pass_.visible:
        return _unseen_path(pass_, zone)
    first, *later = split_by_span([pass_])
    sentences = [_seen_path(_end_to_end(first), zone)]
    if stretches := hidden_stretches(first):
        sentences.append(_hidden_words(stretches, zone))
    if later:
        sentences.append(tr("Comes back at {clock}.", clock=_clock(later[0].first, zone)))
    sentences.append(brightness_words(pass_))
    if watch := watch_clock_times(pass_, zone):
        doubt = (
            tr("The time is uncertain, {timing}", timing=timing_words(pass_))
            if pass_.time_sigma_is_typical
            else tr("The time is uncertain")
        )
        sentences.append(tr("{doubt}: watch from {first} to {last}.", doubt=doubt, first=watch[0], last=watch[1]))
    elif is_hopeless(pass_):
        sentences.append(tr("The time is not known: {timing}.", timing=timing_words(pass_)))
    return " ".join(sentences)


def describe_unseen(pass_: Pass, site: Site, zone: tzinfo, max_sun_alt_deg: float = DARK_SKY_DEG) -> str:
    """Where a pass that cannot be seen goes, and why it cannot."""
    return f"{_unseen_path(pass_, zone)} {why_unseen(pass_, site, max_sun_alt_deg)}"


def magnitude_words(pass_: Pass) -> str:
    """The number, with a ~ before an estimate."""
    if pass_.magnitude is None:
        return "?"
    return f"~{pass_.magnitude:z.1f}" if pass_.magnitude_is_estimate else f"{pass_.magnitude:z.1f}"


def age_words(epoch_s: float, time_s: float) -> str:
    """How old an orbit is at some time."""
    age_s = time_s - epoch_s
    if age_s >= 0:
        return tr("under an hour old") if age_s < HOUR_S else tr("{age} old", age=duration_text(age_s))
    return tr("dated within the hour") if -age_s < HOUR_S else tr("dated {span} later", span=duration_text(-age_s))


def why_no_cards(night: Tonight) -> str:
    if night.is_never_dark:
        return tr("The sky does not get dark here in these 24 hours, so no satellite can be seen.")
    if night.has_horizon:
        return tr("None of these satellites is sunlit in your dark sky, and above your horizon, before sunrise.")
    return tr("None of these satellites is sunlit in your dark sky before sunrise.")


def brightness_words(pass_: Pass) -> str:
    if pass_.magnitude is None:
        return tr("Its brightness is not known.")
    words = brightness_of(pass_.magnitude)
    if pass_.magnitude_is_estimate:
        return tr("Probably {words}.", words=words)
    return f"{capitalised(words)}."


def brightness_of(magnitude: float) -> str:
    return tr(next((words for faintest, words in _BRIGHTNESS_WORDS if magnitude < faintest), _FAINTEST_WORDS))


def unseen_cause(pass_: Pass, site: Site, max_sun_alt_deg: float = DARK_SKY_DEG) -> str:
    """What hides a pass that is not visible, in one word: daylight, twilight, shadow or horizon."""
    return unseen_causes([pass_], site, max_sun_alt_deg)[0]


def why_unseen(pass_: Pass, site: Site, max_sun_alt_deg: float = DARK_SKY_DEG) -> str:
    """Why a pass cannot be seen, as a sentence. It is empty for a visible pass."""
    if pass_.visible:
        return ""
    return tr(_UNSEEN_WORDS[unseen_cause(pass_, site, max_sun_alt_deg)])


def _end_to_end(pass_: Pass) -> VisibleSpan:
    if not pass_.visible_spans:
        return VisibleSpan(pass_.first, pass_.last, pass_.peak)
    return VisibleSpan(
        pass_.first, pass_.last, pass_.peak, None, pass_.visible_spans[0].begins, pass_.visible_spans[-1].ends
    )


def _hidden_words(stretches: list[tuple[Point, Point]], zone: tzinfo) -> str:
    if len(stretches) > _NAMED_STRETCHES:
        between = tr(
            "between {clock} and {other_clock}",
            clock=_exact_clock(stretches[0][0], zone),
            other_clock=_exact_clock(stretches[-1][1], zone),
        )
        return tr(
            "On the way, your horizon hides it {stretches_count} times {between}.",
            stretches_count=len(stretches),
            between=between,
        )
    each = [
        tr(
            "for {span} from {clock}",
            span=duration_text((back.time - gone.time).total_seconds()),
            clock=_exact_clock(gone, zone),
        )
        for gone, back in stretches
    ]
    return tr("On the way, your horizon hides it {times}.", times=tr(" and ").join(each))


def _seen_path(span: VisibleSpan, zone: tzinfo) -> str:
    if _stands_still(span):
        return tr("Stands still {place} until {clock}.", place=_place(span.peak), clock=_clock(span.last, zone))
    clauses = [_appearing(span, zone)]
    climbs = span.peak.alt_deg - span.first.alt_deg >= _NOTICEABLE_DEG
    sinks = span.peak.alt_deg - span.last.alt_deg >= _NOTICEABLE_DEG
    if climbs and (sinks or span.ends is Edge.FLOOR):
        clauses.append(_climbing(span.peak))
    elif climbs:
        clauses.append(tr("climbs"))
    elif sinks:
        clauses.append(tr("sinks"))
    elif span.begins is Edge.FLOOR and span.ends is Edge.FLOOR:
        clauses.append(tr("gets no higher than {alt_deg:z.0f}°", alt_deg=span.peak.alt_deg))
    clauses.append(_vanishing(span, zone))
    return ", ".join(clauses) + "."


def _stands_still(span: VisibleSpan) -> bool:
    if (span.last.time - span.first.time).total_seconds() < _STILL_S:
        return False
    turned_deg = abs(wrapped_deg(span.last.az_deg - span.first.az_deg))
    climbed_deg = span.peak.alt_deg - min(span.first.alt_deg, span.last.alt_deg)
    return bool(turned_deg < _NOTICEABLE_DEG and climbed_deg < _NOTICEABLE_DEG)


def _appearing(span: VisibleSpan, zone: tzinfo) -> str:
    if span.begins is Edge.HORIZON:
        return tr(
            "Clears your horizon {place} at {clock}", place=_place(span.first), clock=_exact_clock(span.first, zone)
        )
    if span.begins is Edge.SHADOW:
        return tr("Comes out of the Earth's shadow {place}", place=_place(span.first))
    if span.begins is Edge.TWILIGHT:
        return tr("Appears {place} as the sky gets dark", place=_place(span.first))
    if span.begins is Edge.SEARCH:
        return tr("Already {place}", place=_place(span.first))
    return tr("Appears in the {direction}", direction=_direction(span.first))


def _climbing(peak: Point) -> str:
    if peak.alt_deg >= _OVERHEAD_DEG:
        return tr("passes nearly overhead")
    return tr("climbs to {alt_deg:z.0f}°", alt_deg=peak.alt_deg)


def _vanishing(span: VisibleSpan, zone: tzinfo) -> str:
    clock = _clock(span.last, zone)
    if span.ends is Edge.HORIZON:
        return tr(
            "goes behind your horizon {place} at {clock}", place=_place(span.last), clock=_exact_clock(span.last, zone)
        )
    if span.ends is Edge.SHADOW:
        return tr("fades into the Earth's shadow {place} at {clock}", place=_place(span.last), clock=clock)
    if span.ends is Edge.TWILIGHT:
        return tr("fades into the dawn {place} at {clock}", place=_place(span.last), clock=clock)
    if span.ends is Edge.SEARCH:
        return tr("is still {place} at {clock}", place=_place(span.last), clock=clock)
    return tr("vanishes in the {direction} at {clock}", direction=_direction(span.last), clock=clock)


def _unseen_path(pass_: Pass, zone: tzinfo) -> str:
    clauses = [tr("Rises in the {direction}", direction=_direction(pass_.rise)) if pass_.rise else tr("Already up")]
    clauses.append(tr("is highest {place}", place=_place(pass_.culmination)))
    if pass_.set:
        clauses.append(
            tr("sets in the {direction} at {clock}", direction=_direction(pass_.set), clock=_clock(pass_.set, zone))
        )
    return ", ".join(clauses) + "."


def _place(point: Point) -> str:
    if point.alt_deg >= _OVERHEAD_DEG:
        return tr("nearly overhead")
    return tr("{alt_deg:z.0f}° up in the {direction}", alt_deg=point.alt_deg, direction=_direction(point))


def _direction(point: Point) -> str:
    return direction_words(point.az_deg)


def direction_words(az_deg: float) -> str:
    return tr(_DIRECTIONS[round(az_deg / 360 * len(_DIRECTIONS)) % len(_DIRECTIONS)])


def _exact_clock(point: Point, zone: tzinfo) -> str:
    return clock_text(local(point.time, zone), "%H:%M:%S")


def _clock(point: Point, zone: tzinfo) -> str:
    """The time as a clock shows it: the minute that has begun, so that nobody comes out late."""
    return clock_text(local(point.time, zone))
