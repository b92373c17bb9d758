"""Announces the passes that the clock runs through and, while recording, logs them."""

from collections.abc import Callable
from datetime import UTC, tzinfo

from tarvos3d.base.language import tr
from tarvos3d.base.text import one_line
from tarvos3d.formats.stored.pass_log import PassLog
from tarvos3d.passes.records import Pass
from tarvos3d.sky.site import compass_text
from tarvos3d.sky.time import local
from tarvos3d.wording.advice import timing_words

_RETRY_S = 1.0
_KEPT_TO_SHOW = 6


class Recorder:
    def __init__(self, announce: Callable[[str], None]) -> None:
        self.log: PassLog | None = None
        self.zone: tzinfo = UTC
        self.logged: list[Pass] = []  # the latest since the start, to show
        self._announce = announce
        self._under_way: list[Pass] = []
        self._last_log: PassLog | None = None  # it may still have rows to write after recording has stopped
        self._since_retry_s = 0.0

    def start(self, log: PassLog) -> None:
        self.log = self._last_log = log
        self._under_way, self.logged = [], []

    def update(self, real_s: float) -> None:
        """Now and then, try again to write the passes that the log's file could not take."""
        self._since_retry_s += real_s
        if self._last_log and self._last_log.is_behind and self._since_retry_s >= _RETRY_S:
            self._since_retry_s = 0.0
            self._last_log.catch_up()

    def run_through(self, passes: list[Pass]) -> None:
        """Takes the passes that this step of the clock has touched."""
        entered = [pass_ for pass_ in passes if pass_ not in self._under_way]
        self._under_way = passes
        if self.log:
            # A satellite that never sets has no pass to log.
            whole = [pass_ for pass_ in entered if pass_.rise or pass_.set]
            self.log.add(whole)
            self.logged = [*self.logged, *whole][-_KEPT_TO_SHOW:]
        for pass_ in entered:
            self._announce(announcement(pass_, self.zone))


def announcement(pass_: Pass, zone: tzinfo) -> str:
    top = pass_.peak
    sigma = "" if pass_.time_sigma_s is None else f" {timing_words(pass_)}"
    seen = tr("visible") if pass_.visible else tr("not visible")
    where = f"{top.alt_deg:.0f}° {compass_text(top.az_deg)}, {seen}"
    when = f"{local(top.time, zone):%Y-%m-%d %H:%M:%S %Z}{sigma}"
    return tr(
        "Pass of {satellite}: highest at {when}, {where}", satellite=one_line(pass_.satellite), when=when, where=where
    )
