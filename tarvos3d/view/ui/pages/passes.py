"""The passes of the satellite shown: a table, over the next one in words and as a chart."""

from collections.abc import Callable
from functools import lru_cache, partial

from imgui_bundle import imgui

from tarvos3d.base.language import cached_per_language, date_text, to_translate, tr
from tarvos3d.inputs.sources import Source
from tarvos3d.measurements.track import PASS_GAP_S
from tarvos3d.passes.names import everyday_name
from tarvos3d.passes.records import Pass
from tarvos3d.passes.visible import split_by_span
from tarvos3d.session.session import Session
from tarvos3d.session.shown import TABLE_DAYS
from tarvos3d.sky.site import compass_text
from tarvos3d.sky.time import duration_text, local, to_seconds
from tarvos3d.view.palette import DOUBT, QUIET, TEXT, VISIBLE
from tarvos3d.view.ui.catalogue_offers import offer_download
from tarvos3d.view.ui.overlays.readout import origin_words
from tarvos3d.view.ui.pages.sky_chart import draw_sky_chart
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.widgets import (
    REST,
    SMALL_FONT,
    at_the_right,
    button,
    font,
    link,
    row,
    rows_in_view,
    say,
    title,
)
from tarvos3d.wording.advice import most_useful, watch_window
from tarvos3d.wording.passes import describe, describe_unseen, magnitude_words, unseen_cause
from tarvos3d.wording.reasons import why_no_passes

_UNKNOWN_MAG, _UNSEEN_MAG = 99, 100  # for sorting
_COLUMNS: dict[str, tuple[float, Callable[[Pass], float]]] = {  # their weights, and how they sort
    to_translate("Highest at"): (112, lambda pass_: to_seconds(pass_.peak.time)),
    to_translate("Where"): (62, lambda pass_: pass_.peak.alt_deg),
    to_translate("Light"): (62, lambda pass_: _brightness_order(pass_)),
    "±": (50, lambda pass_: pass_.time_sigma_s or 0),
}
_CHART_SHARE, _WIDEST_CHART, _CAPTION_HEIGHT, _SHORTEST_TABLE = 0.42, 300, 66, 60
_CAUSES = {
    "daylight": to_translate("daylight"),
    "twilight": to_translate("twilight"),
    "shadow": to_translate("shadow"),
    "horizon": to_translate("horizon"),
}
_unseen_cause = lru_cache(maxsize=256)(unseen_cause)
_why_no_passes = cached_per_language(maxsize=1)(why_no_passes)
_describe_unseen = cached_per_language(maxsize=1)(describe_unseen)


def _brightness_order(pass_: Pass) -> float:
    if not pass_.visible:
        return _UNSEEN_MAG
    return _UNKNOWN_MAG if pass_.magnitude is None else pass_.magnitude


class PassesPage:
    def __init__(self, session: Session, files: FileDialog) -> None:
        self._session, self._files, self._only_visible = session, files, False

    def draw(self) -> None:
        session = self._session
        if session.shown.is_empty:
            title(tr("Passes"))
            say(tr("No satellite is chosen yet. Note one that you saw, or get those that are known."))
            offer_download(session)
            return
        orbit, improvement, passes = session.world.satellite.orbit, session.shown.subject.improvement, self._listed()
        title(
            tr("Passes of your satellite")
            if orbit.name == Source.name
            else tr("Passes of {name}", name=everyday_name(orbit))
        )
        with font(SMALL_FONT):
            say(origin_words(session), QUIET)
            if improvement:
                say(f"{improvement.summary} {improvement.doubt or ''}", DOUBT if improvement.doubt else QUIET)
        if session.shown.doubt and not session.shown.passes:
            self._draw_doubt(session.shown.doubt)
            return
        _, self._only_visible = imgui.checkbox(tr("Visible only"), self._only_visible)
        at_the_right(tr("Export…"))
        if link(tr("Export…"), tr("As a calendar (.ics), a table (.csv) or .json")):
            title_text = tr("Export the passes as .csv, .ics or .json")
            self._files.save(title_text, "passes.csv", partial(session.files.export_passes, passes))
        if later_doubt := session.shown.doubt_at(session.shown.table_end_s):
            with font(SMALL_FONT):
                say(tr("The last days are left out. {later_doubt}", later_doubt=later_doubt), DOUBT)
        if not passes:
            self._draw_why_none()
            return
        room = imgui.get_content_region_avail().y
        chart_side = min(_WIDEST_CHART, _CHART_SHARE * room)
        self._draw_table(passes, max(room - chart_side - _CAPTION_HEIGHT, _SHORTEST_TABLE))
        self._draw_caption()
        draw_sky_chart(session, min(chart_side, imgui.get_content_region_avail().y))

    def _listed(self) -> list[Pass]:
        """One that dips into the shadow has a row for each time that it appears."""
        return [pass_ for pass_ in split_by_span(self._session.shown.passes) if pass_.visible or not self._only_visible]

    def _draw_why_none(self) -> None:
        session, world = self._session, self._session.world
        if session.shown.passes:
            say(tr("None of these five days' passes can be seen."), QUIET)
            return
        span = world.observer.site, session.shown.table_start_s, TABLE_DAYS, world.almanac.min_alt_deg
        say(_why_no_passes(session.shown.subject.orbits, *span) or tr("There is none in these five days."), QUIET)

    def _draw_doubt(self, doubt: str) -> None:
        session = self._session
        say(tr("None are listed. {doubt}", doubt=doubt), DOUBT)
        if session.shown.subject.source.is_measured:
            say(tr("Measure another pass, or find out which satellite it was and take its published orbit."), QUIET)
        elif session.shown.is_at_now:
            offer_download(session)
        if button(tr("Go to the orbit's date"), width=REST):
            session.shown.go_to_observation()

    def _draw_table(self, passes: list[Pass], height: float) -> None:
        flags = imgui.TableFlags_.sortable | imgui.TableFlags_.scroll_y | imgui.TableFlags_.sizing_stretch_prop
        if not imgui.begin_table("passes", len(_COLUMNS), flags, (0, height)):
            return
        imgui.table_setup_scroll_freeze(0, 1)
        for heading, (weight, _) in _COLUMNS.items():
            imgui.table_setup_column(tr(heading), 0, weight)
        imgui.table_headers_row()
        if (sorting := imgui.table_get_sort_specs()) and sorting.specs_count:
            by = sorting.get_specs(0)
            _, order = list(_COLUMNS.values())[by.column_index]
            passes = sorted(passes, key=order, reverse=by.get_sort_direction() == imgui.SortDirection.descending)
        for index in rows_in_view(len(passes)):
            self._draw_row(index, passes[index])
        imgui.end_table()

    def _draw_row(self, index: int, pass_: Pass) -> None:
        session, peak, colour = self._session, pass_.peak, VISIBLE if pass_.visible else QUIET
        world = session.world
        imgui.table_next_column()
        if row(
            f"pass {index}",
            date_text(local(peak.time, session.zone), "%a %d  %H:%M:%S"),
            pass_ == world.next_pass,
            colour,
        ):
            session.attempt(partial(session.shown.go_to_pass, pass_))
        if pass_.visible:
            brightness = magnitude_words(pass_)
        else:
            brightness = tr(_CAUSES[_unseen_cause(pass_, world.observer.site, world.max_sun_alt_deg)])
        sigma = duration_text(pass_.time_sigma_s) if pass_.time_sigma_s else ""
        if pass_.time_sigma_is_typical:
            sigma = f"~{sigma}"
        for text in (f"{peak.alt_deg:z.0f}° {compass_text(peak.az_deg)}", brightness, sigma):
            imgui.table_next_column()
            say(text, colour, wrap=False)

    def _worth_measuring(self) -> Pass | None:
        """Not the pass that the orbit comes from."""
        over_s = self._session.world.satellite.orbit.epoch_s + PASS_GAP_S
        return most_useful([pass_ for pass_ in self._session.shown.passes if to_seconds(pass_.first.time) > over_s])

    def _draw_caption(self) -> None:
        session, world, pass_ = self._session, self._session.world, self._session.world.next_pass
        if pass_ is None:
            return
        if pass_.visible:
            text = describe(pass_, session.zone)
            if watch_window(pass_) and not pass_.time_sigma_is_typical and pass_ == self._worth_measuring():
                text += tr(" The best one to measure.")
        else:
            text = _describe_unseen(pass_, world.observer.site, session.zone, world.max_sun_alt_deg)
        if pass_.time_sigma_is_typical and pass_.time_sigma_s:
            text += tr(" Such an orbit is typically {time_sigma} off.", time_sigma=duration_text(pass_.time_sigma_s))
        with font(SMALL_FONT):
            say(
                f"{date_text(local(pass_.first.time, session.zone), '%a %d %b, %H:%M')}. {text}",
                VISIBLE if pass_.visible else TEXT,
            )
