"""What a series of photographs has caught, in words."""

from datetime import datetime, tzinfo

from tarvos3d.base.language import number_text, to_translate, tr
from tarvos3d.determine.identify.alignment import hours_and_rest_s
from tarvos3d.determine.identify.match import Catch, Match
from tarvos3d.sky.time import duration_text
from tarvos3d.wording.answers import return_words
from tarvos3d.wording.phrases import spoken_name

_AGREES_SIGMAS = 3
_ROUND_ORBIT = 0.02  # the eccentricity up to which an orbit has one height
NO_CATALOGUE = to_translate(
    "Nothing is named, as there is no catalogue. Naming takes one from within days of the photographs."
)
NO_SITE = to_translate("Nothing is named, as the photographs do not say where they were taken. Give `site`.")
NOTHING_LISTED = to_translate(
    "Nothing is named: no satellite in the catalogue clearly flew there then. Check the clock, `zone` and `site`. "
    "Spent rockets, which are often bright, are in few catalogues."
)


def only_possible(match: Match) -> str:
    return tr(
        "Nothing is named. The best fit is {orbit}, with a chance of only {probability:.0%}. More frames of "
        "the pass, or a checked clock, would tell.",
        orbit=spoken_name(match.orbit),
        probability=match.probability,
    )


def earlier_clock_words(offset_s: float, time: datetime, zone: tzinfo) -> str:
    """`offset_s` is what had to be added to the camera's times."""
    day, amount = time.astimezone(zone).date().isoformat(), _amount(offset_s)
    if offset_s > 0:
        return tr("On {day}, this camera's clock was {amount} slow.", day=day, amount=amount)
    return tr("On {day}, this camera's clock was {amount} fast.", day=day, amount=amount)


def _amount(error_s: float) -> str:
    return duration_text(round(abs(error_s))).replace(".0 s", " s")


def catch_sentences(catch: Catch, zone: tzinfo) -> list[str]:
    """The first is the headline. Of a match that is only likely, nothing is concluded."""
    name = spoken_name(catch.orbit)
    if not catch.is_sure:
        return [
            tr("You may have caught {name}.", name=name),
            tr("More frames of the pass, or a checked clock, would tell."),
        ]
    back = return_words(catch.coming, catch.now, zone) if catch.coming else ""
    return [
        sentence for sentence in (tr("You caught {name}.", name=name), _height(catch), _clock(catch), back) if sentence
    ]


def catch_words(catch: Catch, zone: tzinfo) -> str:
    return " ".join(catch_sentences(catch, zone))


def _height(catch: Catch) -> str:
    true_km, measured = catch.orbit.height_km, catch.measured_height_km
    is_round = catch.orbit.eccentricity <= _ROUND_ORBIT
    if measured is None:
        if is_round:
            return tr("It is {true_km:,.0f} km up.", true_km=true_km)
        return tr("It is {true_km:,.0f} km up on average.", true_km=true_km)
    sigma_km = max(measured.sigma, 1)
    true = number_text(true_km, ",.0f") if is_round else tr("{true_km:,.0f} on average", true_km=true_km)
    values = {"height_km": measured.value, "sigma_km": sigma_km, "true": true}
    if abs(measured.value - true_km) > _AGREES_SIGMAS * sigma_km:
        return tr("You measured {height_km:,.0f} ± {sigma_km:,.0f} km, but it is at {true}.", **values)
    return tr("You measured {height_km:,.0f} ± {sigma_km:,.0f} km; it is at {true}.", **values)


def _clock(catch: Catch) -> str:
    hours, error_s = hours_and_rest_s(catch.clock_offset_s)
    limit_s = max(round(2 * catch.clock_sigma_s), 1)
    if abs(error_s) <= limit_s:
        state = tr("right to within {limit_s} s", limit_s=limit_s)
    else:
        amount = _amount(error_s)
        state = tr("{amount} slow", amount=amount) if error_s > 0 else tr("{amount} fast", amount=amount)
    if hours:
        return tr(
            "Your time zone is {hours} h off; apart from that, your clock is {state}.", hours=abs(hours), state=state
        )
    return tr("Your clock is {state}.", state=state)
