"""What the user's own orbit says: when it comes back, or else what to watch to find that out."""

from functools import lru_cache, partial

from imgui_bundle import imgui

from tarvos3d.determine.sighting.watch_plan import WatchPlan
from tarvos3d.inputs.sources import Subject
from tarvos3d.passes.coming import DAYS_AHEAD, Arrival, next_to_watch, rival_arrivals
from tarvos3d.passes.records import Pass
from tarvos3d.session.session import Session
from tarvos3d.sky.time import duration_text, local
from tarvos3d.view.palette import QUIET, TEXT, VISIBLE
from tarvos3d.view.ui.toolkit.widgets import HEADING_FONT, SMALL_FONT, button, card_frame, font, say
from tarvos3d.wording.advice import NO_HOURS_TO_WATCH, ONLY_TWO_PASSES, arrival_words, deciding_sentence
from tarvos3d.wording.passes import describe
from tarvos3d.wording.phrases import percent

_next_to_watch = lru_cache(maxsize=2)(next_to_watch)
_rival_arrivals = lru_cache(maxsize=2)(rival_arrivals)


def draw_outlook(session: Session, subject: Subject, plan: WatchPlan | None = None) -> None:
    fit = subject.sighting_fit
    if fit and not fit.knows_period:
        _draw_windows(session, plan or WatchPlan())
        return
    imgui.separator_text("It comes back")
    world = session.world
    limits = world.observer.site, world.almanac.min_alt_deg, world.max_sun_alt_deg, world.almanac.horizon
    if coming := _next_to_watch(subject.orbits[0], session.from_when_s(subject), *limits):
        _draw_pass(session, coming, _rival_arrivals(subject.orbits[0], coming, world.observer.site))
    else:
        say(f"No visible pass can be foreseen in the next {DAYS_AHEAD} days.", QUIET)
    if plan and plan.contenders:
        _draw_contenders(session, plan)
    if fit and fit.pass_count == 2:
        say(ONLY_TWO_PASSES, QUIET)


def _draw_pass(session: Session, pass_: Pass, arrivals: list[Arrival]) -> None:
    with card_frame("coming"):
        first = local(pass_.first.time, session.zone)
        with font(HEADING_FONT):
            if arrivals:
                say(f"{first:%a %d %b}, highest {arrival_words(arrivals, session.zone)}", VISIBLE)
            else:
                sigma = f"  ± {duration_text(pass_.time_sigma_s)}" if pass_.time_sigma_s else ""
                say(f"{first:%a %d %b, %H:%M}{sigma}", VISIBLE)
        say(describe(pass_, session.zone))
        if button("Watch###watch own", lit=True):
            session.attempt(partial(_watch_own, session, pass_))


def _watch_own(session: Session, pass_: Pass) -> None:
    session.identification.return_to_own()
    session.watch(pass_)


def _draw_windows(session: Session, plan: WatchPlan) -> None:
    imgui.separator_text("When to look again")
    if not plan.windows:
        say(NO_HOURS_TO_WATCH)
        return
    say("Its height is still open, so the minute cannot be told. Look for one that flies much the same way:")
    for window in plan.windows:
        start, end = local(window.start, session.zone), local(window.end, session.zone)
        say(f"{start:%a %d %b, %H:%M} to {end:%H:%M}", VISIBLE, wrap=False)
        imgui.same_line()
        say(f"chance {percent(window.chance)}", QUIET, wrap=False)


def _draw_contenders(session: Session, plan: WatchPlan) -> None:
    imgui.separator_text("Several orbits fit")
    say(deciding_sentence(plan.deciding_passes, session.zone))
    with font(SMALL_FONT):
        for index, rival in enumerate(plan.contenders):
            text = f"{percent(rival.chance)}: {rival.orbit.height_km:,.0f} km high"
            if any(pass_ and pass_.visible for pass_ in plan.deciding_passes):
                text += f", {_whereabouts(session, plan.deciding_passes[index])}"
            say(text, QUIET if index else TEXT)


def _whereabouts(session: Session, pass_: Pass | None) -> str:
    if pass_ is None or not pass_.visible:
        return "not seen then"
    return f"{local(pass_.peak.time, session.zone):%H:%M}, {pass_.peak.alt_deg:.0f}° {pass_.peak.compass}"
