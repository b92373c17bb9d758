"""How bright a satellite looks."""

import math

# Observers' standard magnitudes, at 1000 km and half phase, by catalogue number.
STANDARD_MAGNITUDES: dict[int | None, float] = {
    25544: -1.8,  # ISS
    48274: 0.0,  # Tiangong
    20580: 2.2,  # Hubble
}


def magnitude(std_mag: float | None, brightness: float) -> float | None:
    """The magnitude at a multiple of the standard brightness. None if either is unknown."""
    return std_mag - 2.5 * math.log10(brightness) if std_mag is not None and brightness > 0 else None
