"""The sources of error that apply to one case, and whom to cite."""

from collections.abc import Iterator
from pathlib import PureWindowsPath

from tarvos3d.base.earth import SGP4_RADIUS_KM
from tarvos3d.base.language import tr
from tarvos3d.base.text import one_line
from tarvos3d.determine.identify.alignment import hours_and_rest_s
from tarvos3d.handouts.page import program_name
from tarvos3d.handouts.report.parts import Item, Part
from tarvos3d.handouts.report.study import Study, site_of
from tarvos3d.inputs import examples
from tarvos3d.inputs.sources import Published
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.time import DAY_S, duration_text
from tarvos3d.wording.fields import with_fields_named
from tarvos3d.wording.phrases import percent

_LOW_DEG = 15.0  # below this, the air lifts a light by more than 0.06°
_DRAGGED_BELOW_KM = 600.0
_KEPLER_POWER = 1.5  # the period grows with this power of the radius


def errors(study: Study) -> Iterator[Part]:
    orbit, sightings = study.orbit, [seen.sighting for seen in study.observations if seen.sighting]
    yield Item(tr("The clock."), " ".join(_clock(study)))
    if any(sighting.from_memory for sighting in sightings):
        yield Item(
            tr("Memory."),
            tr("Times and directions that are told afterwards can be off by minutes and by tens of degrees."),
        )
    if any(sighting.by_eye for sighting in sightings):
        yield Item(
            tr("The eye."), tr("Altitudes and directions that are estimated by eye are off by several degrees at best.")
        )
    if any(sighting.compass_doubt_deg for sighting in sightings):
        yield Item(
            tr("The phone's compass."),
            tr("It can be off by many degrees, and by the same amount in all snapshots of a pass."),
        )
    if any(entry.site_is_assumed for entry in study.entries):
        yield Item(tr("The place."), tr("The files do not say where they were made, so the place is assumed."))
    if any(
        point and point.alt_deg < _LOW_DEG and seen.from_alt_az and not seen.sighting
        for seen, point in zip(study.observations, study.points, strict=True)
    ):
        yield Item(
            tr("Refraction."),
            tr("The air lifts a low satellite, by 0.09° at an altitude of 10°. That is not corrected."),
        )
    if orbit:
        yield from _of_the_orbit(study, orbit)
    for doubt in dict.fromkeys([*study.outcome.own.objections, *study.outcome.doubts]):
        yield Item(tr("A warning of the program."), _for_a_reader(doubt, study))


def _clock(study: Study) -> Iterator[str]:
    yield tr("A clock that is wrong throughout does not show in the residuals, and is in none of the uncertainties.")
    yield tr("It shifts every predicted time by as much, and turns the plane of the orbit a little.")
    yield from clock_findings(study)
    if study.fit and (study.frames or study.is_example):
        yield tr("It also matters whether a camera's time stands for the start or the end of its exposure.")


def clock_findings(study: Study) -> Iterator[str]:
    hours, rest_s = hours_and_rest_s(study.outcome.clock_offset_s)
    if hours:
        yield tr("The published orbit fits only in a time zone that differs by {hours} h.", hours=abs(hours))
    if rest_s <= -1:
        yield tr(
            "By the published orbit, these times are {duration} late, as from a clock that is fast.",
            duration=duration_text(-rest_s),
        )
    elif rest_s >= 1:
        yield tr(
            "By the published orbit, these times are {duration} early, as from a clock that is slow.",
            duration=duration_text(rest_s),
        )
    elif study.is_example and not study.outcome.match and study.observations[0].time == examples.measurements()[0].time:
        yield tr("The published orbit shows that this camera's clock was about two minutes fast.")


def _of_the_orbit(study: Study, orbit: Orbit) -> Iterator[Item]:
    late_s = _KEPLER_POWER * DAY_S / (SGP4_RADIUS_KM + orbit.height_km)
    growth = tr(
        "Each kilometre of error in the height makes the satellite {late_s:.0f} s early or late a day later.",
        late_s=late_s,
    )
    if study.looked_up.height_km is not None:
        yield Item(tr("The looked-up height."), " ".join([tr("The result is only as good as that value."), growth]))
    elif len(study.passes) == 1:
        arc = tr(
            "One pass shows only a short arc of the orbit, and cannot tell a slightly oval orbit from a circle at "
            "another height."
        )
        yield Item(tr("A single pass."), f"{arc} {growth}")
    if orbit.rivals:
        chance = percent(sum(rival.chance for rival in orbit.rivals))
        yield Item(
            tr("Other orbits."),
            tr("Others fit too, with a chance of {chance} together. The uncertainties take them in.", chance=chance),
        )
    if not isinstance(orbit, Sgp4Orbit):
        yield Item(
            tr("The model."),
            tr(
                "The Earth is flattened, which turns the plane of a low orbit by degrees a day. The classic model "
                "leaves that out."
            ),
        )
    elif orbit.height_km < _DRAGGED_BELOW_KM:
        yield Item(
            tr("The air."),
            tr(
                "At this height, thin air slowly lowers the orbit. How fast depends on the Sun's activity, and is "
                "known only roughly."
            ),
        )
    yield Item(
        tr("Manoeuvres."),
        tr("A satellite that fires its engine afterwards leaves the predicted orbit. That cannot be foreseen."),
    )


def _for_a_reader(doubt: str, study: Study) -> str:
    """With no flag and no folder in it, and no coordinates unless they are wanted."""
    text = with_fields_named(one_line(doubt), lambda field, _: tr("“{field}”", field=field))
    for source in filter(None, {seen.source for seen in study.observations}):
        text = text.replace(source, PureWindowsPath(source).name)
    for site in () if study.coordinates else {study.outcome.site, *map(site_of, study.observations)}:
        text = text.replace(str(site), tr("the site"))
    return text


def sources(study: Study) -> Iterator[Part]:
    yield Item(
        tr("The program."),
        tr(
            "{program}, free software under the MIT licence. It did the calculations, and wrote this report.",
            program=program_name(),
        ),
    )
    thesis = (
        "Joshua Dreier, “Umlaufbahnen von Satelliten: messen, simulieren und programmieren”, Matura thesis, "
        "Kantonsschule Heerbrugg, 2021."
    )
    yield Item(tr("The measurements and the idea.") if study.is_example else tr("The idea."), thesis)
    if isinstance(study.orbit, Sgp4Orbit):
        yield Item(
            "SGP4.",
            tr(
                "Hoots and Roehrich, Spacetrack Report No. 3, 1980; Vallado and others, “Revisiting Spacetrack Report "
                "#3”, AIAA 2006-6753."
            ),
        )
    match, best = study.outcome.match, study.outcome.best
    if match and best and best.source.published:
        publisher = best.source.published.publisher
        files = tr(" and ").join(PureWindowsPath(name).name for name in publisher.split(" and "))
        if publisher == Published.publisher:  # of elements that the logbook has kept
            files = tr(Published.publisher)
        number = (
            tr("{satellite}, number {norad_id}", satellite=match.satellite, norad_id=match.norad_id)
            if match.norad_id
            else match.satellite
        )
        yield Item(
            tr("The published orbit."),
            one_line(
                tr(
                    "{number}, elements of {day}. Source: {files}.",
                    number=number,
                    day=study.day(match.orbit.epoch),
                    files=files,
                )
            ),
        )
    if any(frame.plate for frame in study.frames):
        yield Item(tr("The stars in the photographs."), tr("Gaia DR3 (ESA/Gaia/DPAC) and Hipparcos (ESA)."))
    yield Item(
        tr("The figures."),
        tr(
            "The stars are from d3-celestial by Olaf Frohn, after ESA's Hipparcos. The Earth is NASA's Blue Marble. "
            "Places are named after GeoNames."
        ),
    )
