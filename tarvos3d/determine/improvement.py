"""What improving published elements returns, and what its user should know before trusting it."""

from dataclasses import dataclass

from tarvos3d.determine.estimates import QUANTITIES, Estimate, estimates_of
from tarvos3d.determine.track.result import Fit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.frames import wrapped_deg
from tarvos3d.sky.time import duration_text

_ON_TIME_S = 0.05


@dataclass(frozen=True)
class Improvement:
    """Published elements, brought up to date by measurements. `improve_orbit` makes one.

    Attributes:
        orbit: The new one. It has the name and number of `published`, and knows its own uncertainty.
        published: The element set that it started from.
        early_s: How far the satellite was ahead of that at the last measurement; negative if it was late.
        doubt: A sentence if that looks like a wrong clock or a manoeuvre, else None.
        fit: With the residuals of the observations. None for sightings.

    >>> from tarvos3d import Site, improve_orbit, parse_sighting, read_elements
    >>> seen = parse_sighting("2021-09-19T18:08:30Z, 40, SE, left")
    >>> better = improve_orbit(read_elements("stations.tle"), [seen], Site(47.41116, 9.5424, 1100))
    >>> print(better.summary)
    It was on time (±2.9 s) by elements from 23 h before.
    """

    orbit: Sgp4Orbit
    published: Sgp4Orbit
    early_s: Estimate
    doubt: str | None = None
    fit: Fit | None = None

    @property
    def estimates(self) -> dict[str, Estimate]:
        """The new elements, as in `Fit.estimates`."""
        return estimates_of(self.orbit)

    @property
    def changes(self) -> dict[str, float]:
        """By how much each of the `estimates` differs from the published elements, moved to the same epoch."""
        before = self.published.elements.moved_to(self.orbit.epoch_s)
        changes = {}
        for key, quantity in QUANTITIES.items():
            change = quantity.of(self.orbit.elements) - quantity.of(before)
            changes[key] = float(wrapped_deg(change)) if quantity.is_angle else change
        return changes

    @property
    def summary(self) -> str:
        """One sentence on how early or late the satellite was."""
        age_s = self.orbit.epoch_s - self.published.epoch_s
        side = "before" if age_s >= 0 else "after"
        lead = f"{lead_text(self.early_s.value)} (±{duration_text(self.early_s.sigma)})"
        return f"It was {lead} by elements from {duration_text(abs(age_s))} {side}."


def lead_text(early_s: float) -> str:
    if abs(early_s) < _ON_TIME_S:
        return "on time"
    return f"{duration_text(abs(early_s))} {'early' if early_s > 0 else 'late'}"
