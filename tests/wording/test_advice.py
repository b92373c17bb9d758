from dataclasses import replace
from datetime import UTC, timedelta

from tarvos3d import find_passes
from tarvos3d.wording.advice import watch_window
from tarvos3d.wording.passes import describe
from tests.support.satellites import ALPS, STATION


def test_a_watch_is_two_sigmas_either_way_and_none_is_named_for_a_pass_that_is_days_unsure():
    one = next(one for one in find_passes(STATION, ALPS, STATION.epoch) if one.visible)
    start, end = watch_window(replace(one, time_sigma_s=300))
    assert one.visible_from.time - start == end - one.visible_until.time == timedelta(minutes=10)
    lost = replace(one, time_sigma_s=5 * 86_400)
    assert watch_window(lost) is None
    assert "not known" in describe(lost, UTC).rpartition("The time is")[2]
