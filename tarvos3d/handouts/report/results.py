"""The orbit beside the published one, and how it meets the observations."""

from collections.abc import Iterator

from tarvos3d.base.language import tr
from tarvos3d.charts.small_plots import differences
from tarvos3d.determine.estimates import QUANTITIES
from tarvos3d.determine.track.result import Fit
from tarvos3d.formats.csv_text import number_cell
from tarvos3d.handouts.report.parts import Part, Table, chart, table
from tarvos3d.handouts.report.study import Study
from tarvos3d.wording.logbook import match_name
from tarvos3d.wording.phrases import percent

_KEYS = "height_km", "inclination_deg", "period_min", "eccentricity"  # the others depend on the moment


def results(study: Study) -> Iterator[Part]:
    orbit, match = study.orbit, study.outcome.match
    if study.estimates:
        yield _elements(study)
    elif orbit:
        yield (
            tr(
                "The circle is {height_km:,.1f} km high and tilted by {inclination_deg:.2f}°. This model states no "
                "uncertainty.",
                height_km=orbit.height_km,
                inclination_deg=orbit.inclination_deg,
            )
        )
    else:
        yield tr("The observations do not fix an orbit.")
        if match:
            yield (
                tr(
                    "The published orbit of {name} is {height_km:,.0f} km high and tilted by {inclination_deg:.1f}°.",
                    name=match_name(match),
                    height_km=match.orbit.height_km,
                    inclination_deg=match.orbit.inclination_deg,
                )
            )
    if match and not study.is_named:
        yield (
            tr(
                "The published values hold only if it was {name}. The chance of that is {chance}.",
                name=match_name(match),
                chance=percent(match.probability),
            )
        )
    if study.fit:
        yield from _residuals(study, study.fit)
    elif study.orbit and study.sighting_fit and (sigmas := study.sighting_fit.worst_sigmas):
        figure = differences(
            range(1, len(sigmas) + 1), sigmas, None, tr("Observation"), tr("Miss, standard deviations")
        )
        caption = tr("The residuals: the largest miss of each sighting, in its time, place or direction of flight.")
        yield [chart("residuals", figure, caption)]


def _elements(study: Study) -> Table:
    rows = []
    for key in _KEYS:
        quantity, estimate, published = QUANTITIES[key], study.estimates[key], study.published_values.get(key)
        decimals = max(estimate.decimals, 1)
        difference = None if published is None else estimate.value - published
        sigmas = difference / estimate.sigma if difference is not None and estimate.sigma else None
        numbers = [number_cell(number, decimals) for number in (estimate.value, estimate.sigma, published, difference)]
        rows.append([tr(quantity.label), quantity.unit, *numbers, number_cell(sigmas, 1)])
    headings = (
        tr("Quantity"),
        tr("Unit"),
        tr(">Found"),
        ">±",
        tr(">Published"),
        tr(">Difference"),
        tr(">Difference ÷ ±"),
    )
    caption = tr("The orbit. Its height is the mean of its lowest and highest, above a radius of 6378 km.")
    if study.published_values:
        caption += " " + tr("By chance alone, the last column stays between −2 and 2 in 19 cases of 20.")
    return table("orbit", headings, rows, caption)


def _residuals(study: Study, fit: Fit) -> Iterator[Part]:
    number_of = {seen: number for number, seen in enumerate(study.observations, 1)}
    # A sighting that gives only a time has lent the fit a place that nobody observed.
    observed = [residual for residual in fit.residuals if residual.observation in number_of]
    used = [residual for residual in observed if not residual.outlier]
    numbers = [number_of[residual.observation] for residual in used]
    yield (
        tr(
            "A residual is an observed position less the one that the orbit gives for that time. An error in the time "
            "shows only along the path, and an error in the direction shows both along it and across it."
        )
    )
    along = differences(numbers, [each.along_deg for each in used], None, tr("Observation"), tr("Along the path, °"))
    across = differences(numbers, [each.across_deg for each in used], None, tr("Observation"), tr("Across the path, °"))
    rows = [
        [
            str(number_of[each.observation]),
            study.stamp(each.time),
            number_cell(each.along_deg, 4),
            number_cell(each.across_deg, 4),
            tr("not used") if each.outlier else "",
        ]
        for each in observed
    ]
    data = table(
        "residuals",
        (tr(">No."), tr("Time ({zone})", zone=study.outcome.zone), tr(">Along °"), tr(">Across °"), tr("Remark")),
        rows,
        "",
    )
    yield [
        chart("residuals-along", along, tr("The residuals along the path."), data=data),
        chart("residuals-across", across, tr("The residuals across the path."), data=data),
    ]
    if unused := [str(number_of[residual.observation]) for residual in observed if residual.outlier]:
        yield tr("These observations were set aside, and are not in the plots: {numbers}.", numbers=", ".join(unused))
