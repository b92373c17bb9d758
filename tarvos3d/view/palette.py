"""The colours that the scene and the panels share."""

Colour = tuple[float, float, float, float]

SATELLITE: Colour = (0.45, 0.8, 1.0, 1.0)
OTHER_ORBIT: Colour = (0.75, 0.66, 0.95, 1.0)
PUBLISHED: Colour = (0.5, 0.95, 0.65, 1.0)
SITE: Colour = (1.0, 0.45, 0.28, 1.0)
VISIBLE: Colour = (1.0, 0.8, 0.42, 1.0)  # a satellite that can be seen, and its line of sight
SHADOW: Colour = (0.5, 0.56, 0.72, 1.0)
OBSERVED: Colour = (1.0, 0.55, 0.75, 1.0)
EQUATOR: Colour = (0.45, 0.75, 0.9, 1.0)
ECLIPTIC: Colour = (0.95, 0.75, 0.4, 1.0)
AXES: Colour = (0.85, 0.88, 0.95, 0.8)
PLANET_COLOURS: dict[str, Colour] = {
    "Mercury": (1.0, 0.9, 0.8, 1.0),
    "Venus": (1.0, 0.98, 0.9, 1.0),
    "Mars": (1.0, 0.6, 0.38, 1.0),
    "Jupiter": (1.0, 0.94, 0.82, 1.0),
    "Saturn": (1.0, 0.88, 0.62, 1.0),
}
PANEL: Colour = (0.055, 0.07, 0.105, 1.0)
TEXT: Colour = (0.9, 0.92, 0.96, 1.0)
QUIET: Colour = (0.6, 0.65, 0.74, 1.0)
DOUBT: Colour = (0.95, 0.68, 0.5, 1.0)
ERROR: Colour = (1.0, 0.52, 0.48, 1.0)


def faded(colour: Colour, opacity: float) -> Colour:
    return colour[0], colour[1], colour[2], colour[3] * opacity
