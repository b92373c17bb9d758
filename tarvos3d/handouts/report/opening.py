"""The first page: what was found, in a few numbers, sentences and two pictures."""

from collections.abc import Iterator
from typing import NamedTuple

from tarvos3d.base.language import number_text, tr, trc
from tarvos3d.charts.globe_charts import globe
from tarvos3d.charts.page_sky import measured_sky
from tarvos3d.determine.estimates import QUANTITIES
from tarvos3d.handouts.page import place_words
from tarvos3d.handouts.report.errors import clock_findings
from tarvos3d.handouts.report.parts import Picture, chart
from tarvos3d.handouts.report.study import Study, site_of
from tarvos3d.inputs.logbook.entry import ONE_PLACE_KM
from tarvos3d.measurements.observation import marked_as
from tarvos3d.passes.follow_up import pass_near
from tarvos3d.passes.names import ISS, everyday_name
from tarvos3d.passes.path import sky_path
from tarvos3d.sky.time import duration_text, to_seconds

_FAN_ORBITS = 25


class KeyNumber(NamedTuple):
    label: str
    value: str
    doubt: str
    remark: str


def title(study: Study) -> str:
    match, number = study.outcome.match if study.is_named else None, marked_as(study.observations)[0]
    is_iss = match.orbit.norad_id == ISS and not match.train_size if match else study.is_example and not number
    if is_iss:
        return tr("The orbit of the ISS") if study.orbit else tr("Observations of the ISS")
    if match:
        name = match.description if match.train_size else everyday_name(match.orbit)
        return tr("The orbit of {name}", name=name) if study.orbit else tr("Observations of {name}", name=name)
    if number:
        return (
            tr("The orbit of satellite {number}", number=number)
            if study.orbit
            else tr("Observations of satellite {number}", number=number)
        )
    return tr("The orbit of a satellite") if study.orbit else tr("Observations of a satellite")


def subtitle(study: Study) -> str:
    first, last = study.day(study.observations[0].time), study.day(study.observations[-1].time)
    days = first if first == last else trc("days", "{first} to {last}", first=first, last=last)
    if len(study.places) > 1:
        return tr("{days} · {count:,} places", days=days, count=len(study.places))
    return f"{days} · {place_words(study.places[0], study.coordinates)}"


def key_numbers(study: Study) -> Iterator[KeyNumber]:
    given = {"height_km": study.looked_up.height_km, "inclination_deg": study.looked_up.inclination_deg}
    given["period_min"] = given["height_km"]
    for key in given if study.estimates else ():
        quantity, estimate = QUANTITIES[key], study.estimates[key]
        unit, remarks = quantity.unit if quantity.is_angle else f" {quantity.unit}", []
        if given[key] is not None:
            remarks.append(tr("Rests on a looked-up value."))
        if key in study.published_values:
            published = round(study.published_values[key], max(estimate.decimals, 1))
            remarks.append(tr("Published: {published:,}{unit}", published=published, unit=unit))
        value, sigma = (number_text(number, f",.{estimate.decimals}f") for number in (estimate.value, estimate.sigma))
        yield KeyNumber(tr(quantity.label), value, f"± {sigma}{unit}", " ".join(remarks))


def summary(study: Study) -> Iterator[str]:
    outcome, count, pass_count = study.outcome, len(study.observations), len(study.passes)
    if count == 1:
        yield tr("This report rests on a single observation.")
    elif pass_count == 1:
        span = duration_text(study.last_s - to_seconds(study.observations[0].time))
        yield tr("This report rests on {count:,} observations of one pass, made within {span}.", count=count, span=span)
    else:
        yield tr(
            "This report rests on {count:,} observations of {pass_count} passes.", count=count, pass_count=pass_count
        )
    if study.orbit is None:
        yield tr("That is too little to fix an orbit.")
    elif study.looked_up.height_km is None and study.looked_up.inclination_deg is None:
        yield tr("The orbit was worked out from them alone, with no number of this satellite looked up.")
    else:
        yield tr("The orbit was worked out with the help of looked-up values.")
    if study.fit:
        yield tr("It misses the observed positions by {rms_deg:.2g}° (root mean square).", rms_deg=study.fit.rms_deg)
    if outcome.match or outcome.naming.is_no_satellite:
        yield outcome.naming.sentences[0]
    elif marked_as(study.observations)[0]:
        yield tr("Its number is the one that the observations state.")
    elif not study.is_example:
        yield tr("Which satellite it was has not been established.")
    yield from clock_findings(study)
    if study.orbit and study.orbit.rivals:
        yield tr("Other orbits fit too. Every ± is one standard deviation, widened to take them in.")
    elif study.estimates:
        yield tr("Every ± is one standard deviation: about two results in three lie that close to the true value.")


def pictures(study: Study) -> Iterator[Picture]:
    row = study.highest_row
    if row is None:
        return
    site, time_s = site_of(study.observations[row]), to_seconds(study.observations[row].time)
    rows = next(rows for rows in study.passes if row in rows).tolist()
    here = [each for each in rows if site_of(study.observations[each]).distance_km(site) < ONE_PLACE_KM]
    numbered = [(each + 1, point) for each in here if (point := study.points[each])]
    pass_ = study.orbit and pass_near(study.orbit, site, time_s)
    path = sky_path(study.orbit, site, pass_) if study.orbit and pass_ else None
    caption = tr("The sky on {day}, with the observed positions in blue.", day=study.day(study.observations[row].time))
    if path:
        caption += " " + tr("The orange line is the orbit that was found.")
    yield chart("sky", measured_sky(site, numbered, path), caption)
    if study.orbit:
        caption = tr("That orbit at the moment of observation {number}. The triangle is the observer.", number=row + 1)
        yield chart("globe", globe([study.orbit], site, time_s), caption)
    elif study.sighting_fit:
        caption = tr(
            "{count} of the many orbits that fit equally well. The triangle is the observer.", count=_FAN_ORBITS
        )
        yield chart("globe", globe(study.sighting_fit.samples(_FAN_ORBITS), site, time_s), caption)
