"""Which satellite of a catalogue was seen or measured."""

from collections.abc import Iterable, Sequence

from tarvos3d.base.errors import notify
from tarvos3d.base.language import tr
from tarvos3d.base.progress import Progress, no_progress
from tarvos3d.determine.identify.alignment import CLOCK_ERROR_S, ZONE_HOURS, hours_and_rest_s
from tarvos3d.determine.identify.match import LIKELY, Match
from tarvos3d.determine.identify.prior import catalogue_for
from tarvos3d.determine.identify.sightings import name_sightings
from tarvos3d.determine.identify.tracks import TrackNames, Way, name_track
from tarvos3d.determine.sighting.light import notify_if_unseeable
from tarvos3d.determine.sighting.model import models_of
from tarvos3d.measurements.observation import Observation, are_sightings
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.measurements.track import Track, with_sites
from tarvos3d.orbits.catalogue import nearest_in_time, typical_epoch_s
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.trust import notify_of_age
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import DAY_S, to_datetime

_ALIKE_ODDS = 4.5  # chances that differ by less do not settle it
_OTHER_WEEK_S = 7 * DAY_S


def identify(
    observations: Iterable[Observation | Sighting],
    orbits: Iterable[Orbit],
    site: Site | None = None,
    *,
    progress: Progress = no_progress,
) -> list[Match]:
    """Which satellite of a catalogue was measured or seen. For an answer in words, see `what_was_it`.

    For measured positions the clock may be 15 minutes off and, for a track, whole hours more. Of several passes, the
    best-observed is used. Sightings by eye are judged by their time, by whatever else they say, and by how likely each
    satellite was to be noticed.

    Args:
        observations: Observations or sightings, all of one satellite.
        orbits: The catalogue, from within days of them. Of a satellite's element sets, the nearest in time is taken.
        site: The place of the observations that name none.
        progress: Called with the steps done and the steps in all.

    Returns:
        Up to ten of `Match`, best first; none if nothing fits. Each has a `probability`, and what they leave of 1 is
        the chance that it was something else. Doubts go to the logger "tarvos3d".

    Raises:
        InputError: If there are no observations, or one has no site.

    >>> from tarvos3d import Site, read_elements, read_observations
    >>> site = Site(47.41116, 9.5424, 1100)
    >>> best = identify(read_observations("track.csv"), read_elements("stations.tle"), site)[0]
    >>> best.satellite, round(best.clock_offset_s, -1)
    ('ISS', -130.0)
    """
    placed, orbits = with_sites(observations, site), list(orbits)
    if are_sightings(placed):
        models = models_of(placed, site)
        time_s = models[-1].time_s
        notify_if_unseeable(models)
        matches = [suspect.match for suspect in name_sightings(models, catalogue_for(orbits, time_s))]
        nothing_fits = tr(
            "No satellite in the catalogue fits. Check the date, the time zone and the site. Spent rockets, "
            "which are often bright, are in few catalogues."
        )
    else:
        track, names = _track_and_names(placed, orbits, progress)
        time_s, matches, nothing_fits = track.middle_s, names.matches, _why_no_track_fits(names)
        if matches:
            _notify_of_doubts(matches, track)
    if matches and matches[0].probability >= LIKELY:
        notify_of_age([matches[0].orbit], time_s)
    elif (epoch_s := epoch_in_other_weeks_s(orbits, time_s)) is not None:
        notify(
            tr("The catalogue dates from {time}. Naming needs one from within days.", time=to_datetime(epoch_s).date())
        )
    elif not matches:
        notify(nothing_fits)
    return matches


def epoch_in_other_weeks_s(orbits: Sequence[Orbit], time_s: float) -> float | None:
    """The typical date of a catalogue, if that is too far from a time to rule anything out."""
    epoch_s = typical_epoch_s(nearest_in_time(orbits, time_s)) if orbits else time_s
    return epoch_s if abs(epoch_s - time_s) > _OTHER_WEEK_S else None


def _track_and_names(placed: list[Observation], orbits: list[Orbit], progress: Progress) -> tuple[Track, TrackNames]:
    whole = Track.of(placed)
    rows = whole.best_pass()
    if len(rows) < len(whole):
        notify(
            tr(
                "The observations cover {whole_count} passes. That of {time} is used.",
                whole_count=len(whole.passes()),
                time=placed[rows[0]].time.date(),
            )
        )
    track = whole[rows]
    hours = ZONE_HOURS if track.shows_motion else [0]  # within a day, some satellite passes through any single point
    way = Way([placed[row] for row in rows])
    return track, name_track([way], catalogue_for(orbits, track.middle_s), hours, progress)


def _why_no_track_fits(names: TrackNames) -> str:
    nearest = names.nearest
    miss = (
        tr(" The nearest, {name}, misses by {rms_deg:.1f}°.", name=nearest.orbit.name, rms_deg=nearest.rms_deg)
        if nearest
        else ""
    )
    return tr(
        "No satellite in the catalogue fits, even with a clock {minutes:.0f} minutes off.{miss} Check "
        "the site and the date, and that the catalogue is complete.",
        minutes=CLOCK_ERROR_S / 60,
        miss=miss,
    )


def _notify_of_doubts(matches: list[Match], track: Track) -> None:
    best = matches[0]
    alike = [match.satellite for match in matches if match.probability > best.probability / _ALIKE_ODDS]
    if not track.shows_motion:
        notify(tr("A single sighting gives only candidates. A second point of the same pass would narrow them down."))
    elif len(alike) > 1:
        notify(
            tr(
                "Several satellites fit alike: {alike}. A longer track or a checked clock would decide.",
                alike=", ".join(alike),
            )
        )
    hours, _ = hours_and_rest_s(best.clock_offset_s)
    if hours:
        notify(
            tr("The best match needs the times moved by {hours:+d} h: the time zone is probably wrong.", hours=hours)
        )
