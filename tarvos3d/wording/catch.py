"""What a series of photographs has caught, in words."""

from datetime import datetime, tzinfo

from tarvos3d.determine.identify.alignment import hours_and_rest_s
from tarvos3d.determine.identify.match import Catch, Match
from tarvos3d.sky.time import duration_text
from tarvos3d.wording.answers import return_words
from tarvos3d.wording.phrases import spoken_name

_AGREES_SIGMAS = 3
_ROUND_ORBIT = 0.02  # the eccentricity up to which an orbit has one height
NO_CATALOGUE = "Nothing is named, as there is no catalogue. Naming takes one from within days of the photographs."
NO_SITE = "Nothing is named, as the photographs do not say where they were taken. Give `site`."
NOTHING_LISTED = (
    "Nothing is named: no satellite in the catalogue clearly flew there then. Check the clock, `zone` and `site`. "
    "Spent rockets, which are often bright, are in few catalogues."
)


def only_possible(match: Match) -> str:
    return (
        f"Nothing is named. The best fit is {spoken_name(match.orbit)}, with a chance of only {match.probability:.0%}. "
        "More frames of the pass, or a checked clock, would tell."
    )


def earlier_clock_words(offset_s: float, time: datetime, zone: tzinfo) -> str:
    """`offset_s` is what had to be added to the camera's times."""
    day, amount = time.astimezone(zone).date().isoformat(), _amount(offset_s)
    if offset_s > 0:
        return f"On {day}, this camera's clock was {amount} slow."
    return f"On {day}, this camera's clock was {amount} fast."


def _amount(error_s: float) -> str:
    return duration_text(round(abs(error_s))).replace(".0 s", " s")


def catch_sentences(catch: Catch, zone: tzinfo) -> list[str]:
    """The first is the headline. Of a match that is only likely, nothing is concluded."""
    name = spoken_name(catch.orbit)
    if not catch.is_sure:
        return [f"You may have caught {name}.", "More frames of the pass, or a checked clock, would tell."]
    back = return_words(catch.coming, catch.now, zone) if catch.coming else ""
    return [sentence for sentence in (f"You caught {name}.", _height(catch), _clock(catch), back) if sentence]


def catch_words(catch: Catch, zone: tzinfo) -> str:
    return " ".join(catch_sentences(catch, zone))


def _height(catch: Catch) -> str:
    true_km, measured = catch.orbit.height_km, catch.measured_height_km
    on_average = " on average" if catch.orbit.eccentricity > _ROUND_ORBIT else ""
    if measured is None:
        return f"It is {true_km:,.0f} km up{on_average}."
    sigma_km = max(measured.sigma, 1)
    yours = f"You measured {measured.value:,.0f} ± {sigma_km:,.0f} km"
    if abs(measured.value - true_km) > _AGREES_SIGMAS * sigma_km:
        return f"{yours}, but it is at {true_km:,.0f}{on_average}."
    return f"{yours}; it is at {true_km:,.0f}{on_average}."


def _clock(catch: Catch) -> str:
    hours, error_s = hours_and_rest_s(catch.clock_offset_s)
    limit_s = max(round(2 * catch.clock_sigma_s), 1)
    if abs(error_s) <= limit_s:
        state = f"right to within {limit_s} s"
    else:
        amount = _amount(error_s)
        state = f"{amount} slow" if error_s > 0 else f"{amount} fast"
    if hours:
        return f"Your time zone is {abs(hours)} h off; apart from that, your clock is {state}."
    return f"Your clock is {state}."
