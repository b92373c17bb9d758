"""The passes that the user's own orbit foretells, beside the published ones and beside what was then seen."""

from collections.abc import Iterator, Sequence

from tarvos3d.base.language import tr, trc
from tarvos3d.charts.small_plots import daily_counts, differences
from tarvos3d.formats.csv_text import number_cell
from tarvos3d.handouts.page import place_words
from tarvos3d.handouts.report.parts import Part, Table, chart, table
from tarvos3d.handouts.report.study import Study, site_of
from tarvos3d.inputs.logbook.entry import ONE_PLACE_KM, SIGHTING, TABLE, Entry
from tarvos3d.inputs.logbook.fitting import own_orbit
from tarvos3d.inputs.logbook.follow_up import follow_up
from tarvos3d.measurements.track import PASS_GAP_S
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.comparison import Pair, compare, passes_per_day
from tarvos3d.passes.search.finding import USUAL_FLOOR_DEG, PassSearch
from tarvos3d.passes.trust import why_meaningless
from tarvos3d.passes.visible import visible_parts
from tarvos3d.sky.site import compass_text
from tarvos3d.sky.time import DAY_S, duration_text, local, to_datetime, to_seconds
from tarvos3d.wording.clock_changes import clock_text
from tarvos3d.wording.phrases import percent

_DAYS = 5
_MOST_CHECKED = 4  # passes that were seen; each takes a fit of its own


def predictions(study: Study) -> Iterator[Part]:
    orbit, site, start_s = study.orbit, study.outcome.site, study.last_s + PASS_GAP_S
    if any(site.distance_km(place) >= ONE_PLACE_KM for place in study.places):
        yield tr("The predictions are for this place: {place}.", place=place_words(site, study.coordinates))
    if orbit is None:
        yield from _hours_to_watch(study)
        return
    days = next((day for day in range(_DAYS) if why_meaningless(orbit, start_s + (day + 1) * DAY_S)), _DAYS)
    if days < _DAYS:
        reason = why_meaningless(orbit, start_s + (days + 1) * DAY_S)
        yield tr("Nothing is predicted from day {day} on. {reason}", day=days + 1, reason=reason)
    if days:
        yield from _visible_passes(study, orbit, start_s, days)
        yield from _beside_published(study, orbit, start_s, days)
    yield from _beside_what_was_seen(study)


def _hours_to_watch(study: Study) -> Iterator[Part]:
    yield tr("Without the time for one lap, these observations predict no single pass.")
    rows = [
        [study.stamp(each.start), study.stamp(each.end), percent(each.chance)] for each in study.outcome.plan.windows
    ]
    if rows:
        caption = tr("The hours in which to look again, in {zone}.", zone=study.outcome.zone)
        yield table("hours-to-watch", (tr("From"), tr("Until"), tr("Chance")), rows, caption)


def _visible_passes(study: Study, orbit: Orbit, start_s: float, days: int) -> Iterator[Part]:
    zone = study.outcome.zone
    search = PassSearch(
        study.outcome.site, start_s, days, USUAL_FLOOR_DEG, study.max_sun_alt_deg, horizon=study.horizon
    )
    passes = search.passes_of(orbit)
    visible = visible_parts(passes)
    yield (
        tr(
            "Passes higher than {alt_deg:.0f}° until {day}: {count}. One can be seen only while the satellite is "
            "sunlit and the sky is dark.",
            alt_deg=USUAL_FLOOR_DEG,
            day=study.day(to_datetime(search.end_s)),
            count=len(passes),
        )
    )
    if not visible:
        yield tr("None of them can be seen.")
        return
    rows = [
        [
            study.stamp(pass_.peak.time),
            number_cell(pass_.time_sigma_s, 0 if (pass_.time_sigma_s or 0) >= 10 else 1),
            number_cell(pass_.peak.alt_deg, 0),
            compass_text(pass_.peak.az_deg),
            *(
                f"{clock_text(local(point.time, zone))} {compass_text(point.az_deg)}"
                for point in (pass_.first, pass_.last)
            ),
        ]
        for pass_ in visible
    ]
    headings = (
        tr("Highest at ({zone})", zone=zone),
        ">± s",
        tr(">Altitude °"),
        trc("a point of the compass", "In the"),
        tr("Appears"),
        tr("Vanishes"),
    )
    yield table("passes", headings, rows, tr("The predicted passes that can be seen."))


def _beside_published(study: Study, orbit: Orbit, start_s: float, days: int) -> Iterator[Part]:
    best = study.outcome.best
    if not (study.outcome.match and best and best.source.published):
        yield (
            tr(
                "The passes were not compared with published ones. That takes the published orbit of this satellite, "
                "from those days."
            )
        )
        return
    start = to_datetime(start_s)
    pairs = compare(orbit, best.source.published.orbits, study.outcome.site, start, days, USUAL_FLOOR_DEG)
    shared = [pair for pair in pairs if not pair.only_in]
    if not shared:
        yield tr("This orbit and the published one have no pass in common in those days.")
        return
    times_s, alts_deg = (
        [pair.time_difference_s or 0.0 for pair in shared],
        [pair.alt_difference_deg or 0.0 for pair in shared],
    )
    unshared, time, alt_deg = len(pairs) - len(shared), duration_text(max(map(abs, times_s))), max(map(abs, alts_deg))
    yield (
        tr(
            "Passes that the published orbit gives too: {count}. Passes that only one of the two gives: {unshared}. "
            "The highest points differ by up to {time} in time and {alt_deg:.1f}° in altitude. Each difference is the "
            "predicted value less the published one.",
            count=len(shared),
            unshared=unshared,
            time=time,
            alt_deg=alt_deg,
        )
    )
    elapsed = [(to_seconds(pair.time) - study.last_s) / DAY_S for pair in shared]
    sigmas_s = orbit.time_sigmas_s([to_seconds(pair.time) for pair in shared])
    data, x_label = _comparison_table(study, pairs), tr("Days after the last observation")
    counts = daily_counts(
        passes_per_day(pairs, start, days), (tr("Predicted"), tr("Published")), tr("Day"), tr("Passes")
    )
    azs_deg = [pair.az_difference_deg or 0.0 for pair in shared]
    caption = tr("The time of each highest point.")
    if sigmas_s is not None:
        caption += " " + tr("The bars are the uncertainty of the prediction.")
    yield [
        chart(
            "time-differences",
            differences(elapsed, times_s, sigmas_s, x_label, tr("Difference in time, s")),
            caption,
            data=data,
        ),
        chart("passes-per-day", counts, tr("The passes of each day, visible or not."), data=data),
        chart(
            "altitude-differences",
            differences(elapsed, alts_deg, None, x_label, tr("Difference in altitude, °")),
            tr("The altitude of each highest point."),
            data=data,
        ),
        chart(
            "azimuth-differences",
            differences(elapsed, azs_deg, None, x_label, tr("Difference in azimuth, °")),
            tr("Its azimuth, which says little for a pass nearly overhead."),
            data=data,
        ),
    ]


def _comparison_table(study: Study, pairs: Sequence[Pair]) -> Table:
    rows, only_in = [], {None: "", "prediction": tr("prediction"), "reference": tr("reference")}
    for pair in pairs:
        numbers = pair.alt_deg, pair.az_deg, pair.time_difference_s, pair.alt_difference_deg, pair.az_difference_deg
        rows.append([study.stamp(pair.time), *(number_cell(number, 2) for number in numbers), only_in[pair.only_in]])
    headings = (
        tr("Highest at ({zone})", zone=study.outcome.zone),
        tr(">Altitude °"),
        tr(">Azimuth °"),
        tr(">Δ time s"),
        tr(">Δ altitude °"),
        tr(">Δ azimuth °"),
        tr("Only in"),
    )
    return table("comparison", headings, rows, "")


def _beside_what_was_seen(study: Study) -> Iterator[Part]:
    """Each later pass, against the orbit from the passes before it."""
    entries, rows = [_entry_of(study, rows.tolist()) for rows in study.passes], []
    for index in range(1, len(entries))[-_MOST_CHECKED:]:
        entry, time_s = entries[index], to_seconds(entries[index].time)
        before = own_orbit(entries[:index], entry.site).orbit
        if before and not why_meaningless(before, time_s) and (seen := follow_up(entry, before, None, None)):
            sigmas_s = before.time_sigmas_s([time_s])
            numbers = seen.late_s, None if sigmas_s is None else float(sigmas_s[0]), seen.sigma_s
            rows.append([study.stamp(entry.time), str(index), *(number_cell(number, 1) for number in numbers)])
    if rows:
        headings = (
            tr("Seen ({zone})", zone=study.outcome.zone),
            tr(">Passes before it"),
            tr(">Late by, s"),
            tr(">± s of the prediction"),
            tr(">± s of the observation"),
        )
        yield table(
            "seen", headings, rows, tr("Passes that were seen, beside what the passes before each one predict for it.")
        )
    elif len(entries) > 1:
        yield tr("No pass that was seen could be held against a prediction: the passes before it say too little.")


def _entry_of(study: Study, rows: Sequence[int]) -> Entry:
    """One pass by itself. An entry of the logbook may hold several, or a part of one."""
    observations = [study.observations[row] for row in rows]
    site, zone = site_of(observations[-1]), study.entries[-1].zone
    if any(entry.observations for entry in study.entries):
        return Entry(TABLE, site, zone, observations=tuple(observations), looked_up=study.looked_up)
    first, last = observations[0].time, observations[-1].time
    sightings = [each for entry in study.entries for each in entry.sightings_now if first <= each.time <= last]
    return Entry(SIGHTING, site, zone, tuple(sightings), looked_up=study.looked_up)
