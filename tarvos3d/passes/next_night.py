"""Where a night has nothing to offer: the next one that has."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.filters import PassFilter
from tarvos3d.passes.search.finding import DARK_SKY_DEG, USUAL_FLOOR_DEG
from tarvos3d.passes.tonight import Card, find_tonight
from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S

_MOST_NIGHTS = 14
_LONGEST_SUMMER_DAYS, _STEP_S = 250, 900.0  # at the poles, the sky stays bright for over half the year


@dataclass(frozen=True)
class NextNight:
    card: Card | None  # the brightest of the first night that has any
    searched_nights: int  # for which the orbits could tell
    dark_again_s: float | None = None  # where the sky does not get dark in any of them


def next_good_night(
    orbits: Sequence[Orbit],
    site: Site,
    after_s: float,
    limits: PassFilter,
    *,
    min_alt_deg: float = USUAL_FLOOR_DEG,
    max_sun_alt_deg: float = DARK_SKY_DEG,
    horizon: Horizon | None = None,
    progress: Progress = no_progress,
) -> NextNight:
    """Searches night after night from the end of one, for two weeks or as long as any of the orbits holds."""
    dark_s = _first_dark_s(site, after_s, max_sun_alt_deg)
    if dark_s is None or dark_s > after_s + _MOST_NIGHTS * DAY_S:
        return NextNight(None, 0, dark_s)
    start_s = after_s
    for nights in range(_MOST_NIGHTS):
        progress(nights, _MOST_NIGHTS)
        night = find_tonight(
            orbits,
            site,
            start_s,
            min_alt_deg=min_alt_deg,
            max_sun_alt_deg=max_sun_alt_deg,
            horizon=horizon,
            max_mag=limits.max_mag,
        )
        card = next((card for card in night.cards if card.is_within(limits)), None)
        if card or night.stale_count == night.orbit_count:
            return NextNight(card, nights)
        start_s = night.end_s
    return NextNight(None, _MOST_NIGHTS)


def _first_dark_s(site: Site, start_s: float, max_sun_alt_deg: float) -> float | None:
    for days in (1, _LONGEST_SUMMER_DAYS):
        times_s = start_s + np.arange(0, days * DAY_S, _STEP_S)
        if len(dark_s := times_s[sun_alt_deg(site, times_s) < max_sun_alt_deg]):
            return float(dark_s[0])
    return None
