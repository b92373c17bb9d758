"""What was measured, and how well."""

from collections.abc import Iterator
from datetime import timedelta

from tarvos3d.base.errors import InputError, notify
from tarvos3d.base.language import tr
from tarvos3d.base.text import one_line
from tarvos3d.formats.csv_text import number_cell
from tarvos3d.handouts.page import place_words
from tarvos3d.handouts.report.parts import Part, Picture, Table, photograph, table
from tarvos3d.handouts.report.study import Study, site_of
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.wording.clock_changes import repeat_mark
from tarvos3d.wording.sightings import detail_words

_MOST_PHOTOGRAPHS = 12
_FINE_DEG = 0.03  # a position that is known better needs more decimals
_HALF_A_HUNDREDTH = timedelta(milliseconds=5)


def measurements(study: Study) -> Iterator[Part]:
    yield _positions(study) if study.fit else _sightings(study)
    if len(study.places) > 1:
        rows = [[str(number), place_words(site, study.coordinates)] for number, site in enumerate(study.places, 1)]
        yield table("places", (tr(">Place"), tr("Where")), rows, tr("The places of the observations."))
    for offset_s in dict.fromkeys(entry.clock_offset_s for entry in study.entries if entry.clock_offset_s):
        yield tr("To correct a clock, {offset_s:+g} s were added to the times that it gave.", offset_s=offset_s)
    if left_out := sum(len(entry.measurements) for entry in study.outcome.entries if entry not in study.entries):
        yield tr(
            "Observations from over two weeks before the last are not used. Their number is {left_out:,}.",
            left_out=left_out,
        )
    yield from _photographs(study)


def _positions(study: Study) -> Table:
    assert study.fit is not None
    rows, zone, noise_s, noise_deg = [], study.outcome.zone, study.fit.noise_s, study.fit.noise_deg
    decimals = 2 if min(seen.sigma_deg or noise_deg for seen in study.observations) >= _FINE_DEG else 4
    has_fractions = any(seen.time.microsecond for seen in study.observations)
    for row, (seen, point) in enumerate(zip(study.observations, study.points, strict=True)):
        time = study.stamp(seen.time)
        if has_fractions:
            shown = (seen.time + _HALF_A_HUNDREDTH).astimezone(zone)
            time = f"{shown:%Y-%m-%d %H:%M:%S}.{shown.microsecond // 10_000:02}{repeat_mark(shown)}"
        sigma_deg = seen.sigma_deg or noise_deg
        angles_deg = (seen.ra_deg, seen.dec_deg, point.alt_deg, point.az_deg) if point else (None,) * 4
        angles = [number_cell(angle_deg, decimals) for angle_deg in (*angles_deg, sigma_deg)]
        rows.append([str(row + 1), _place(study, row), time, number_cell(seen.sigma_s or noise_s, 2), *angles])
    headings = (
        tr(">No."),
        tr(">Place"),
        tr("Time ({zone})", zone=zone),
        ">± s",
        tr(">RA °"),
        tr(">Dec °"),
        tr(">Altitude °"),
        tr(">Azimuth °"),
        ">± °",
    )
    caption = tr(
        "The observed positions: among the stars (right ascension and declination, J2000) and over the horizon."
    )
    if not all(seen.sigma_deg and seen.sigma_s for seen in study.observations):
        caption += " " + tr("Where no uncertainty was stated, it is estimated from the scatter round the orbit.")
    return table("measurements", headings, rows, caption)


def _sightings(study: Study) -> Table:
    rows = []
    for row, (seen, point) in enumerate(zip(study.observations, study.points, strict=True)):
        sighting = seen.sighting or Sighting(seen.time)
        up_deg, sideways_deg = sighting.place_sigmas_deg if seen.sighting else (seen.sigma_deg, seen.sigma_deg)
        angles_deg = (point.alt_deg, up_deg, point.az_deg, sideways_deg) if point else (None,) * 4
        angles = [number_cell(angle_deg, 0 if sighting.by_eye else 2) for angle_deg in angles_deg]
        sigma_s = number_cell(sighting.sigma_s if seen.sighting else seen.sigma_s, 1)
        rows.append(
            [
                str(row + 1),
                _place(study, row),
                study.stamp(seen.time),
                sigma_s,
                *angles,
                ", ".join(detail_words(sighting)),
            ]
        )
    headings = (
        tr(">No."),
        tr(">Place"),
        tr("Time ({zone})", zone=study.outcome.zone),
        ">± s",
        tr(">Altitude °"),
        tr(">± ° up"),
        tr(">Azimuth °"),
        tr(">± ° sideways"),
        tr("As noted"),
    )
    caption = tr("The sightings. Their uncertainties are those usual for such notes, and were not measured here.")
    return table("measurements", headings, rows, caption)


def _place(study: Study, row: int) -> str:
    if len(study.places) == 1:
        return ""
    distances_km = [site_of(study.observations[row]).distance_km(place) for place in study.places]
    return str(distances_km.index(min(distances_km)) + 1)


def _photographs(study: Study) -> Iterator[Part]:
    frames = [frame for frame in study.frames if all(frame.size) and (frame.trail or frame.sighting)]
    pictures: list[Picture] = []
    for number, frame in enumerate(frames[:_MOST_PHOTOGRAPHS], 1):
        from tarvos3d.photos.drawing import annotated

        try:
            pictures.append(photograph(f"photograph-{number}", annotated(frame), one_line(frame.path.name)))
        except InputError as error:
            notify(tr("A photograph is left out of the report. {error}", error=error))
    if pictures:
        yield (
            tr(
                "In the photographs, blue rings mark the stars that were recognised. The larger rings mark what was "
                "measured."
            )
        )
        yield pictures
    if len(pictures) < len(study.frames):
        yield tr("Photographs shown: {shown} of {count:,}.", shown=len(pictures), count=len(study.frames))
