"""One page to take outside: when to go out, where to face, a chart, and blanks for what was seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo

from tarvos3d.base.language import date_text, tr, trc
from tarvos3d.base.text import one_line
from tarvos3d.formats.results.ics import Event, pass_events, zone_sentence
from tarvos3d.formats.results.transit_files import transit_events
from tarvos3d.handouts.page import inline, place_words, privacy_sentence, program_name, rendered
from tarvos3d.handouts.qr import Code, code_of
from tarvos3d.passes.tonight import Card
from tarvos3d.passes.transits.records import Transit
from tarvos3d.passes.trust import why_meaningless
from tarvos3d.sky.horizon import Horizon
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import local, to_seconds
from tarvos3d.wording.advice import VAGUE_S, is_hopeless, timing_words, watch_window
from tarvos3d.wording.cards import day_and_clock, transit_clock, transit_when, way_words
from tarvos3d.wording.clock_changes import clock_text
from tarvos3d.wording.passes import age_words, describe_card, direction_words, magnitude_words
from tarvos3d.wording.transits import describe_transit, transit_brief, transit_title, transit_warning

MOST_OTHERS = 4  # more rows would take the chart's room
_EARLY = timedelta(minutes=5)  # for the eyes to get used to the dark
_EARLY_WITH_A_TELESCOPE = timedelta(minutes=20)


@dataclass(frozen=True)
class Blank:
    """A line to write on, or words to tick. The reader of sightings takes each of those as it stands."""

    label: str
    words: Sequence[str] = ()
    hint: str = ""


def pass_blanks() -> tuple[Blank, ...]:
    heights = (
        trc("to tick", "low"),
        trc("to tick", "a third of the way up"),
        trc("to tick", "half way up"),
        trc("to tick", "high"),
        trc("to tick", "nearly overhead"),
    )
    # Not `compass_text`: to the reader, an O is east in German but west in French.
    points = (
        *(trc("to tick", "N"), trc("to tick", "NE"), trc("to tick", "E"), trc("to tick", "SE")),
        *(trc("to tick", "S"), trc("to tick", "SW"), trc("to tick", "W"), trc("to tick", "NW")),
    )
    brightnesses = (
        trc("to tick", "very bright"),
        trc("to tick", "bright"),
        trc("to tick", "not bright"),
        trc("to tick", "faint"),
    )
    return (
        Blank(trc("to tick", "Highest at"), hint="h : min : s"),
        Blank(trc("to tick", "Beside"), hint=trc("to tick", "a star")),
        Blank(trc("to tick", "How high"), heights),
        Blank(trc("to tick", "In the"), points),
        Blank(trc("to tick", "Going"), (trc("to tick", "left"), trc("to tick", "right"))),
        Blank(trc("to tick", "Brightness"), brightnesses),
    )


@dataclass(frozen=True)
class Setting:
    """For where a sheet is, and how it is wanted."""

    site: Site
    zone: tzinfo
    horizon: Horizon | None = None
    coordinates: bool = True
    red: bool = False  # on a screen, from the start


@dataclass(frozen=True)
class _Sheet:
    title: str
    day: str = ""
    steps: Sequence[tuple[str, str]] = ()  # a few words, and what to read in the dark
    paragraphs: Sequence[str] = ()
    warning: str = ""
    chart: str = ""
    key: str = ""  # to the chart
    code: Code | None = None
    others_heading: str = ""
    others: Sequence[Sequence[str]] = ()
    blanks: Sequence[Blank] = ()
    how_to_note: str = ""
    origin: str = ""  # of the orbit


def pass_sheet(card: Card, others: Sequence[Card], setting: Setting, other_count: int = 0) -> str:
    """A visible pass, and a row for each of the first few others. `other_count` tells if they are only some of more."""
    from tarvos3d.charts.figure import as_svg
    from tarvos3d.charts.page_sky import sky_in_black

    site, zone, pass_ = setting.site, setting.zone, card.lead
    key = tr(
        "Hold the chart over your head, or turn it until the way you face is at the bottom. The rings are 30° and 60° "
        "up; a fist at arm's length is 10°. Where the path is dashed, the satellite is in the Earth's shadow."
    )
    if setting.horizon:
        key += " " + tr("Grey is your horizon.")
    listed = sorted(others[:MOST_OTHERS], key=lambda other: other.lead.first.time)
    sheet = _Sheet(
        one_line(card.name),
        _day(pass_.first.time, zone),
        _pass_steps(card, zone),
        [describe_card(card, zone)],
        why_meaningless(card.orbit, to_seconds(pass_.peak.time)) or "",
        inline(as_svg(sky_in_black(card.orbit, site, pass_, zone, setting.horizon)), "chart"),
        key,
        code_of(card_event(card, site, zone)),
        _others_heading(other_count or len(others)),
        [_pass_row(other, zone) for other in listed],
        pass_blanks(),
        tr("Indoors, type the day, the time and the words you ticked under “I saw something”."),
        _origin(card),
    )
    return _html(sheet, setting)


def transit_sheet(transit: Transit, others: Sequence[Transit], setting: Setting) -> str:
    from tarvos3d.charts.figure import as_svg
    from tarvos3d.charts.transit_charts import disc_in_black

    zone, paragraphs = setting.zone, describe_transit(transit, setting.zone)
    if not setting.coordinates and transit.centre_line:  # its own lead straight back to the site
        where = f"{transit.centre_line.lat_deg:z.4f}"
        paragraphs = [transit_brief(transit) if where in paragraph else paragraph for paragraph in paragraphs]
    sheet = _Sheet(
        one_line(transit_title(transit)),
        _day(transit.time, zone),
        [
            (tr("Be ready at"), clock_text(local(transit.time - _EARLY_WITH_A_TELESCOPE, zone))),
            (trc("turn towards", "Face"), direction_words(transit.az_deg)),
            (tr("The moment"), transit_clock(transit, zone)),
        ],
        paragraphs,
        transit_warning(transit),
        inline(as_svg(disc_in_black(transit)), "chart"),
        tr(
            "The dashed line is its path as seen from the centre line. The solid one is that from your place, if it "
            "comes so near. The zenith is up."
        ),
        code_of(transit_event(transit, zone)),
        _others_heading(len(others)),
        [(transit_when(each, zone), transit_title(each), transit_brief(each)) for each in others[:MOST_OTHERS]],
        (Blank(tr("Time"), hint="h : min : s"), Blank(tr("Place")), Blank(tr("Remarks"))),
    )
    return _html(sheet, setting)


def empty_sheet(sentences: Sequence[str], setting: Setting) -> str:
    """It says why there is nothing to draw."""
    return _html(_Sheet(tr("Nothing to chart"), paragraphs=sentences), setting)


def card_event(card: Card, site: Site, zone: tzinfo) -> Event:
    return next(pass_events([card.event], site, zone))


def transit_event(transit: Transit, zone: tzinfo) -> Event:
    return transit_events([transit], transit.site, zone)[0]


def _origin(card: Card) -> str:
    if not card.orbit.is_published:
        return tr("The orbit is not a published one.")
    return tr(
        "The published orbit is {age} by then.", age=age_words(card.orbit.epoch_s, to_seconds(card.lead.peak.time))
    )


def _pass_steps(card: Card, zone: tzinfo) -> list[tuple[str, str]]:
    pass_ = card.lead
    start = min((watch_window(own) or [own.first.time])[0] for own in card.passes)
    highest = clock_text(local(pass_.peak.time, zone))
    if is_hopeless(pass_):
        return [(tr("Go out at"), tr("not known"))]
    return [
        (tr("Go out at"), clock_text(local(start - _EARLY, zone))),
        (trc("turn towards", "Face"), direction_words(pass_.first.az_deg)),
        (
            tr("Highest at about") if (pass_.time_sigma_s or 0) >= VAGUE_S else tr("Highest at"),
            tr("{highest}, {alt_deg:z.0f}° up", highest=highest, alt_deg=pass_.peak.alt_deg),
        ),
    ]


def _pass_row(card: Card, zone: tzinfo) -> tuple[str, ...]:
    pass_, when = card.lead, day_and_clock(card.lead.first.time, zone)
    if (pass_.time_sigma_s or 0) >= VAGUE_S:
        when = f"{when} {timing_words(pass_)}"
    brightness = (
        ""
        if card.brightest.magnitude is None
        else tr("magnitude {magnitude}", magnitude=magnitude_words(card.brightest))
    )
    return when, one_line(card.name), tr("From the {way}", way=way_words(pass_)), brightness


def _others_heading(count: int) -> str:
    return tr("Others") if count <= MOST_OTHERS else tr("Others: {shown} of {count:,}", shown=MOST_OTHERS, count=count)


def _day(time: datetime, zone: tzinfo) -> str:
    shown = local(time, zone)
    return date_text(shown, "%A %-d %B %Y")


def _html(sheet: _Sheet, setting: Setting) -> str:
    small_print = (
        tr("Place: {place}.", place=place_words(setting.site, setting.coordinates)),
        zone_sentence(setting.zone),
        sheet.origin,
        tr("Made with {program}.", program=program_name()),
        privacy_sentence(setting.coordinates),
    )
    words = {
        "red": tr("Dim red, for the dark"),
        "code": tr("Scan it for your calendar"),
        "notes": tr("What you saw"),
        "chart": tr("The chart"),
    }
    return rendered(
        "sheet.html", sheet=sheet, red=setting.red, small_print=" ".join(filter(None, small_print)), words=words
    )
