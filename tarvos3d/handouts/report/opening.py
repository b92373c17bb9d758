"""The first page: what was found, in a few numbers, sentences and two pictures."""

from collections.abc import Iterator
from typing import NamedTuple

from tarvos3d.charts.globe_charts import globe
from tarvos3d.charts.page_sky import measured_sky
from tarvos3d.determine.estimates import QUANTITIES
from tarvos3d.handouts.page import place_words
from tarvos3d.handouts.report.errors import clock_findings
from tarvos3d.handouts.report.parts import Picture, chart
from tarvos3d.handouts.report.study import Study, site_of
from tarvos3d.inputs import examples
from tarvos3d.inputs.logbook.entry import ONE_PLACE_KM
from tarvos3d.measurements.observation import marked_as
from tarvos3d.passes.follow_up import pass_near
from tarvos3d.passes.path import sky_path
from tarvos3d.sky.time import duration_text, to_seconds
from tarvos3d.wording.phrases import spoken_name

_FAN_ORBITS = 25


class KeyNumber(NamedTuple):
    label: str
    value: str
    doubt: str
    remark: str


def title(study: Study) -> str:
    match = study.outcome.match
    if match and study.is_named:
        name = match.description if match.train_size else spoken_name(match.orbit)
    elif number := marked_as(study.observations)[0]:
        name = f"satellite {number}"
    else:
        name = f"the {examples.NAME}" if study.is_example else "a satellite"
    return f"The orbit of {name}" if study.orbit else f"Observations of {name}"


def subtitle(study: Study) -> str:
    first, last = study.day(study.observations[0].time), study.day(study.observations[-1].time)
    days = first if first == last else f"{first} to {last}"
    if len(study.places) > 1:
        return f"{days} · {len(study.places):,} places"
    return f"{days} · {place_words(study.places[0], study.coordinates)}"


def key_numbers(study: Study) -> Iterator[KeyNumber]:
    given = {"height_km": study.looked_up.height_km, "inclination_deg": study.looked_up.inclination_deg}
    given["period_min"] = given["height_km"]
    for key in given if study.estimates else ():
        quantity, estimate = QUANTITIES[key], study.estimates[key]
        unit, remarks = quantity.unit if quantity.is_angle else f" {quantity.unit}", []
        if given[key] is not None:
            remarks.append("Rests on a looked-up value.")
        if key in study.published_values:
            remarks.append(f"Published: {round(study.published_values[key], max(estimate.decimals, 1)):,}{unit}")
        value, sigma = (f"{number:,.{estimate.decimals}f}" for number in (estimate.value, estimate.sigma))
        yield KeyNumber(quantity.label, value, f"± {sigma}{unit}", " ".join(remarks))


def summary(study: Study) -> Iterator[str]:
    outcome, count, pass_count = study.outcome, len(study.observations), len(study.passes)
    if count == 1:
        yield "This report rests on a single observation."
    elif pass_count == 1:
        span = duration_text(study.last_s - to_seconds(study.observations[0].time))
        yield f"This report rests on {count:,} observations of one pass, made within {span}."
    else:
        yield f"This report rests on {count:,} observations of {pass_count} passes."
    if study.orbit is None:
        yield "That is too little to fix an orbit."
    elif study.looked_up.height_km is None and study.looked_up.inclination_deg is None:
        yield "The orbit was worked out from them alone, with no number of this satellite looked up."
    else:
        yield "The orbit was worked out with the help of looked-up values."
    if study.fit:
        yield f"It misses the observed positions by {study.fit.rms_deg:.2g}° (root mean square)."
    if outcome.match or outcome.naming.is_no_satellite:
        yield outcome.naming.sentences[0]
    elif marked_as(study.observations)[0]:
        yield "Its number is the one that the observations state."
    elif not study.is_example:
        yield "Which satellite it was has not been established."
    yield from clock_findings(study)
    if study.orbit and study.orbit.rivals:
        yield "Other orbits fit too. Every ± is one standard deviation, widened to take them in."
    elif study.estimates:
        yield "Every ± is one standard deviation: about two results in three lie that close to the true value."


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
    caption = f"The sky on {study.day(study.observations[row].time)}, with the observed positions in blue."
    if path:
        caption += " The orange line is the orbit that was found."
    yield chart("sky", measured_sky(site, numbered, path), caption)
    if study.orbit:
        caption = f"That orbit at the moment of observation {row + 1}. The triangle is the observer."
        yield chart("globe", globe([study.orbit], site, time_s), caption)
    elif study.sighting_fit:
        caption = f"{_FAN_ORBITS} of the many orbits that fit equally well. The triangle is the observer."
        yield chart("globe", globe(study.sighting_fit.samples(_FAN_ORBITS), site, time_s), caption)
