"""tarvos3d fit"""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import tzinfo
from pathlib import Path
from typing import Any

import click

from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import one_line
from tarvos3d.cli import options
from tarvos3d.cli.output import emit, show
from tarvos3d.cli.records import TIME, Field, as_objects, as_table
from tarvos3d.cli.request import Request
from tarvos3d.cli.sighting_report import SightingReport
from tarvos3d.cli.tables import full_time, heading, observed_from, table
from tarvos3d.determine.estimates import QUANTITIES, Estimate, estimates_of
from tarvos3d.determine.improve import Improvement
from tarvos3d.determine.track.result import Fit
from tarvos3d.formats.elements.omm import omm_fields
from tarvos3d.formats.elements.omm_encodings import omm_text
from tarvos3d.formats.elements.tle import tle_text
from tarvos3d.formats.json_text import document
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.time import DAY_S, duration_text, iso
from tarvos3d.wording.sightings import understood

_RESIDUALS = (
    TIME,
    Field("along_deg", to_translate(">Along °"), 3),
    Field("along_s", to_translate(">Along s"), 2, 3),
    Field("across_deg", to_translate(">Across °"), 3),
    Field("outlier", to_translate("Outlier")),
)


@click.command("fit")
@options.files
@options.sightings
@options.height
@options.inclination
@options.elements("Published elements to improve: TLE or OMM.")
@options.satellite
@options.offline
@options.place_and_clock
@options.reading
@options.output("json", "tle", "omm")
def command(style: str, output: Path | None, **flags: Any) -> None:
    """Fit an orbit to observations or sightings, with its uncertainties.

    With --elements, the published orbit is improved instead, and one point is enough.
    OMM is written as JSON, or as XML, KVN or CSV if the name after -o ends so.
    """
    request = Request(**flags)
    subject = request.fitted
    request.notify_if_site_is_idle()
    (orbit,) = subject.orbits
    assert isinstance(orbit, Sgp4Orbit)
    if style == "tle":
        emit([tle_text(orbit)], output)
    elif style == "omm":
        emit([omm_text(omm_fields(orbit), output.suffix if output else "")], output)
    elif style == "json":
        fields = _fit_fields(subject.fit) if subject.fit else _sighted_fields(orbit, request)
        emit(document(**fields, improvement=_improvement_fields(subject.improvement)), output)
    elif subject.improvement:
        show(_improved_lines(subject.improvement, subject.origin, request.shown_zone), output)
    elif subject.fit:
        show(_lines(subject.fit, request.shown_zone), output)
    else:
        show(_sighted_lines(orbit, request), output)


def _improvement_fields(improvement: Improvement | None) -> dict[str, Any] | None:
    if improvement is None:
        return None
    return {
        "satellite": improvement.orbit.name,
        "norad_id": improvement.orbit.norad_id,
        "published_epoch": iso(improvement.published.epoch),
        "early_s": asdict(improvement.early_s),
        "changes": improvement.changes,
        "doubt": improvement.doubt,
    }


def _improved_lines(improvement: Improvement, origin: str, zone: tzinfo) -> Iterator[str]:
    orbit, changes = improvement.orbit, improvement.changes
    yield heading(one_line(f"{orbit.name}, {origin}"))
    yield tr("Times in {zone}", zone=zone)
    yield improvement.summary
    yield ""
    rows = [
        [*_element_cells(key, estimate), f"{changes[key]:+z.{estimate.decimals}f}"]
        for key, estimate in improvement.estimates.items()
    ]
    yield from table([*_element_headings(orbit, zone), tr(">Change")], rows)
    if improvement.fit:
        yield from _residual_lines(improvement.fit, zone)
    if sigma := _sigma_a_day_later(orbit):
        yield tr("With these measurements, the timing a day later is good to ±{sigma}.", sigma=sigma)


def _sighted_fields(orbit: Sgp4Orbit, request: Request) -> dict[str, Any]:
    """With every field of a fit to observations, though sightings have no residuals of that kind."""
    report = SightingReport.of(request)
    rivals = report.fit.contenders[1:] if report else ()
    return {
        "epoch": iso(orbit.epoch),
        "elements": {key: asdict(estimate) for key, estimate in estimates_of(orbit).items()},
        "pass_count": report.fit.pass_count if report else 1,
        "rms_deg": None,
        "noise_deg": None,
        "noise_s": None,
        "rival_heights_km": [rival.orbit.height_km for rival in rivals],
        "residuals": [],
        "sightings": report.fields() if report else None,
    }


def _sighted_lines(orbit: Sgp4Orbit, request: Request) -> Iterator[str]:
    zone, report = request.shown_zone, SightingReport.of(request)
    yield from report.lead() if report else ()
    yield heading(tr("The orbit, {origin}", origin=request.subject.origin))
    yield tr("Times in {zone}", zone=zone)
    yield ""
    yield from _element_lines(estimates_of(orbit), orbit, zone)
    if report and report.fit.worst_sigmas:
        seen = zip(report.fit.sightings, report.fit.worst_sigmas, strict=True)
        headings = [tr("Sighting"), tr(">Worst miss")]
        rows = [[understood(sighting, zone), f"{miss:.1f} σ"] for sighting, miss in seen]
        if report.fit.pass_count > 1 and any(report.fit.compass_errors_deg):  # one pass fits any turn of the compass
            headings.append(tr(">Compass off by"))
            for row, error_deg in zip(rows, report.fit.compass_errors_deg, strict=True):
                row.append("" if error_deg is None else f"{error_deg:+z.0f}°")
        yield ""
        yield from table(headings, rows)
        yield from report.lines()


def _element_lines(estimates: dict[str, Estimate], orbit: Sgp4Orbit, zone: tzinfo) -> Iterator[str]:
    rows = [_element_cells(key, estimate) for key, estimate in estimates.items()]
    return table(_element_headings(orbit, zone), rows)


def _element_headings(orbit: Sgp4Orbit, zone: tzinfo) -> list[str]:
    return [tr("Element"), tr("At {time}, ± one standard deviation", time=full_time(orbit.epoch, zone))]


def _element_cells(key: str, estimate: Estimate) -> list[str]:
    quantity = QUANTITIES[key]
    return [tr(quantity.label), f"{estimate} {quantity.unit}"]


def _fit_fields(fit: Fit) -> dict[str, Any]:
    return {
        "epoch": iso(fit.orbit.epoch),
        "elements": {key: asdict(estimate) for key, estimate in fit.estimates.items()},
        "pass_count": fit.pass_count,
        "rms_deg": fit.rms_deg,
        "noise_deg": fit.noise_deg,
        "noise_s": fit.noise_s,
        "rival_heights_km": fit.rival_heights_km,
        "residuals": as_objects(fit.residuals, _RESIDUALS),
    }


def _lines(fit: Fit, zone: tzinfo) -> Iterator[str]:
    yield from observed_from([residual.observation for residual in fit.residuals], zone)
    yield ""
    yield from _element_lines(fit.estimates, fit.orbit, zone)
    yield from _residual_lines(fit, zone)
    sigma = _sigma_a_day_later(fit.orbit)
    if sigma and fit.pass_count > 1:
        yield tr(
            "From {pass_count} passes, the timing a day later is good to ±{sigma}.",
            pass_count=fit.pass_count,
            sigma=sigma,
        )
    elif sigma:
        yield tr(
            "From one pass, the timing a day later is good to ±{sigma}. An unusually oval orbit strays further. A "
            "pass on another night brings it to seconds.",
            sigma=sigma,
        )


def _residual_lines(fit: Fit, zone: tzinfo) -> Iterator[str]:
    yield ""
    yield from as_table(fit.residuals, _RESIDUALS, zone)
    yield ""
    yield tr(
        "Observed less computed: {rms_deg:.3f}° rms. The noise is {noise_deg:.3f}° and {noise_s:.2f} s.",
        rms_deg=fit.rms_deg,
        noise_deg=fit.noise_deg,
        noise_s=fit.noise_s,
    )


def _sigma_a_day_later(orbit: Sgp4Orbit) -> str:
    """Empty if it is not known."""
    sigmas_s = orbit.time_sigmas_s([orbit.epoch_s + DAY_S])
    return duration_text(sigmas_s[0]) if sigmas_s is not None and sigmas_s[0] > 0 else ""
