"""What a user should know before trusting a prediction."""

from collections.abc import Sequence

from tarvos3d.base.errors import notify
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.sky.time import DAY_S, duration_text, to_datetime

OLD_S = 14 * DAY_S
_NAMED = 3  # satellites named in one notice


def notify_of_age(orbits: Sequence[Orbit], time_s: float) -> None:
    ages_s = [age for orbit in orbits if (age := abs(time_s - orbit.epoch_s)) > OLD_S]
    if not ages_s:
        return
    if len(orbits) == 1:
        subject = f"The orbit of {orbits[0].name} dates from {orbits[0].epoch.date()}, {duration_text(ages_s[0])} away"
    else:
        subject = f"{len(ages_s):,} of {len(orbits):,} orbits are two weeks to {duration_text(max(ages_s))} away"
    notify(f"{subject} from the time asked for. Passes can be minutes off, or more.")


def decay_text(failures: Sequence[tuple[Orbit, float]]) -> str:
    names = ", ".join(f"{orbit.name} (at {to_datetime(time_s).date()})" for orbit, time_s in failures[:_NAMED])
    more = f" and {len(failures) - _NAMED:,} more" if len(failures) > _NAMED else ""
    return f"Decayed, or too far from the date of its elements to be predicted: {names}{more}."
