"""Passes as a watcher counts them: one for each time that the satellite comes into view."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from tarvos3d.passes.records import Edge, Pass, Point, VisibleSpan

_WORTH_WAITING_S = 600.0  # for a satellite to come out from behind a tree


def visible_parts(passes: Iterable[Pass]) -> list[Pass]:
    """The visible passes, with a pass of several visible spans split into one for each, in order of appearing.

    Such a part culminates at its own highest point, and has a rise or a setting only if that can be seen in it.
    Spans with only a short while behind the horizon between them stay together.
    """
    return [pass_ for pass_ in split_by_span(passes) if pass_.visible]


def split_by_span(passes: Iterable[Pass]) -> list[Pass]:
    """One pass for each visible span, with the passes that cannot be seen among them."""
    parts = [part for pass_ in passes for part in parts_of(pass_)]
    return sorted(parts, key=lambda pass_: pass_.first.time)


def hidden_stretches(pass_: Pass) -> list[tuple[Point, Point]]:
    """Where it goes behind the horizon in mid-pass, each with where it comes out again."""
    return [(before.last, after.first) for before, after in pairwise(pass_.visible_spans) if _is_brief(before, after)]


def _is_brief(before: VisibleSpan, after: VisibleSpan) -> bool:
    gap_s = (after.first.time - before.last.time).total_seconds()
    return before.ends is Edge.HORIZON and after.begins is Edge.HORIZON and gap_s < _WORTH_WAITING_S


def parts_of(pass_: Pass) -> list[Pass]:
    """A pass for each time that it can be seen, or else the pass itself."""
    if len(pass_.visible_spans) <= 1:
        return [pass_]
    groups = [[pass_.visible_spans[0]]]
    for before, after in pairwise(pass_.visible_spans):
        if _is_brief(before, after):
            groups[-1].append(after)
        else:
            groups.append([after])
    if len(groups) == 1:
        return [pass_]
    return [_part(pass_, spans) for spans in groups]


def _part(pass_: Pass, spans: Sequence[VisibleSpan]) -> Pass:
    first, last, peak = spans[0].first, spans[-1].last, highest_of(spans)
    return replace(
        pass_,
        rise=pass_.rise if pass_.rise == first else None,
        culmination=peak,
        set=pass_.set if pass_.set == last else None,
        visible_from=first,
        visible_until=last,
        magnitude=brightest_of(spans),
        visible_spans=tuple(spans),
        visible_peak=peak,
    )


def highest_of(spans: Sequence[VisibleSpan]) -> Point:
    return max((span.peak for span in spans), key=lambda peak: peak.alt_deg)


def brightest_of(spans: Sequence[VisibleSpan]) -> float | None:
    return min((span.magnitude for span in spans if span.magnitude is not None), default=None)
