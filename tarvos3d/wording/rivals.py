"""When it is back, where the measurements leave several orbits."""

from collections.abc import Sequence
from datetime import tzinfo

from tarvos3d.passes.coming import Arrival
from tarvos3d.sky.time import duration_text, local
from tarvos3d.wording.phrases import percent


def arrival_words(arrivals: Sequence[Arrival], zone: tzinfo) -> str:
    """Such as "at 20:58 (62%) or else at 21:14 (30%)". One error bar would point at the gap between them."""
    each = [f"at {local(arrival.time, zone):%H:%M} ({percent(arrival.chance)})" for arrival in arrivals]
    return " or else ".join([", ".join(each[:-1]), each[-1]]) if len(each) > 1 else each[0]


def arrival_sentence(arrivals: Sequence[Arrival], zone: tzinfo) -> str:
    day, sigma = local(arrivals[0].time, zone), duration_text(max(arrival.sigma_s for arrival in arrivals))
    return f"It is back on {day:%a %d %b}, and highest {arrival_words(arrivals, zone)}, each to ± {sigma}."
