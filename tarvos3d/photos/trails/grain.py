"""Cloud and aurora come in streaks that run side by side. A wisp among them can be as thin as a trail."""

import numpy as np

from tarvos3d.photos.stars.flatten import Flat
from tarvos3d.photos.trails.curve import Curve
from tarvos3d.photos.trails.lines import Line

_REACH_SHARE = 0.07  # of the picture's longer side: how far around the line is looked at
_CELLS = 9  # to either side
_SAMPLES = 4  # along each side of a cell, whose median is free of stars
_GRAIN = 2.0  # streaks make the steps across them so much larger than those along them
_OUTSHONE = 0.5  # of the line's brightness; fainter streaks do not explain it


def runs_with_the_grain(line: Line, flat: Flat) -> bool:
    """Whether the sky around it has streaks that run its way, and are about as bright."""
    reach = _REACH_SHARE * max(flat.pixels.shape)
    step = reach / _CELLS / _SAMPLES
    rows = round((line.curve.length + 2 * reach) / step / _SAMPLES)
    along = np.arange(rows * _SAMPLES) * step - reach
    across = np.arange(-_CELLS * _SAMPLES, _CELLS * _SAMPLES) * step
    strip = Curve(line.curve.ends).strip(flat.pixels, along, across, mode="nearest")
    cells = np.median(strip.reshape(rows, _SAMPLES, 2 * _CELLS, _SAMPLES), axis=(1, 3)) / flat.noise
    # Second differences leave out the even slope of twilight.
    lengthwise, crosswise = (np.abs(np.diff(cells, 2, axis=axis)) for axis in (0, 1))
    crosswise = np.delete(crosswise, np.arange(_CELLS - 3, _CELLS + 1), axis=1)  # without the line itself
    along_step, across_step = (float(np.sqrt(np.mean(steps**2))) for steps in (lengthwise, crosswise))
    return across_step > max(_GRAIN * along_step, _OUTSHONE * line.level)
