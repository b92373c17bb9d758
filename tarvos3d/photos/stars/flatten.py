"""Takes sky glow and vignetting out of a picture, and measures its noise."""

import math
from dataclasses import dataclass

import numpy as np
from PIL import Image
from scipy import ndimage

from tarvos3d.photos.read.picture import Pixels

_WORKING_SIDE_PX = 2100  # larger pictures are binned to at most this for the searches
_CELL_PX = 24
_SMOOTHING_PX = 0.8
_SIGMA_PER_MEDIAN = 1.4826  # of the sizes of normal errors
_LEAST_NOISE_COUNTS = 0.2  # a black foreground, or a sky that compression has made smooth, still has steps of one
_LEAST_NOISE_SHARE = 1e-6  # of the range of a picture in floating point
_QUIETEST = 0.7  # no cell counts as quieter than this share of the typical noise


@dataclass(frozen=True)
class Flat:
    binning: int  # picture pixels to one of these
    pixels: Pixels
    light: Pixels  # above the background
    smooth: Pixels  # the same, slightly smoothed, in units of the sky's noise
    sigmas: Pixels  # and in units of the noise nearby
    noise: float  # of the smoothed sky
    clutter: Pixels  # for each cell, its roughness as a multiple of the sky's

    def clutter_at(self, points: Pixels) -> Pixels:
        """The clutter at points (n, 2) in binned pixels."""
        cells = (points // _CELL_PX).astype(int).clip(0, np.array(self.clutter.shape[::-1]) - 1)
        return self.clutter[cells[:, 1], cells[:, 0]]


def flatten(pixels: Pixels) -> Flat:
    most_binning = max(min(pixels.shape) // (2 * _CELL_PX), 1)  # which leaves a narrow picture two cells
    binning = min(math.ceil(max(pixels.shape) / _WORKING_SIDE_PX), most_binning)
    small = binned(pixels, binning)
    light = small - _spread(_without_lines(_cell_medians(small)), small.shape)
    smooth = ndimage.gaussian_filter(light, _SMOOTHING_PX, truncate=2.5)
    noise = _SIGMA_PER_MEDIAN * _cell_medians(np.abs(smooth))
    if np.issubdtype(pixels.dtype, np.integer):
        floor = _LEAST_NOISE_COUNTS / binning
    else:
        floor = _LEAST_NOISE_SHARE * float(np.ptp(small)) + 1e-30
    above_floor = noise[noise > floor]
    typical = float(np.median(above_floor)) if len(above_floor) else floor
    noise = np.maximum(_without_lines(noise), max(_QUIETEST * typical, floor))
    return Flat(
        binning=binning,
        pixels=small,
        light=light,
        smooth=smooth / np.float32(typical),
        sigmas=smooth / _spread(noise, small.shape),
        noise=typical,
        clutter=noise / typical,
    )


def binned(pixels: Pixels, factor: int) -> Pixels:
    """The means of squares of pixels."""
    height, width = (side // factor * factor for side in pixels.shape)
    rows = pixels[:height, :width].reshape(-1, factor, width).sum(axis=1, dtype=np.float32)
    sums = rows[:, ::factor]
    for start in range(1, factor):  # far quicker than a sum along a short last axis
        sums = sums + rows[:, start::factor]
    return sums / np.float32(factor**2)


def _cell_medians(pixels: Pixels) -> Pixels:
    """The mean of each cell's middle fifth, which unlike the median does not jump by whole counts."""
    padded = np.pad(pixels, [(0, -side % _CELL_PX) for side in pixels.shape], mode="reflect")
    rows, columns = (side // _CELL_PX for side in padded.shape)
    cells = np.sort(padded.reshape(rows, _CELL_PX, columns, _CELL_PX).swapaxes(1, 2).reshape(rows, columns, -1))
    skipped = _CELL_PX**2 * 2 // 5
    return cells[..., skipped:-skipped].mean(axis=2)


def _without_lines(cells: Pixels) -> Pixels:
    """A bright trail must not raise the background or the noise that it is measured against."""
    return ndimage.median_filter(cells, 3, mode="nearest")


def _spread(cells: Pixels, shape: tuple[int, ...]) -> Pixels:
    box = (0, 0, shape[1] / _CELL_PX, shape[0] / _CELL_PX)
    return np.asarray(Image.fromarray(cells).resize((shape[1], shape[0]), Image.Resampling.BILINEAR, box))
