"""What a FITS header says about its image."""

import math

from tarvos3d.photos.read.fits_cards import Cards
from tarvos3d.photos.read.fits_site import site_of
from tarvos3d.photos.read.fits_time import exposure_s, stamp_of
from tarvos3d.photos.read.tags import FILM_DIAGONAL_MM, Tags

_MICRONS_PER_MM = 1000


def fits_tags(cards: Cards, size: tuple[int, int]) -> Tags:
    notes: list[str] = []
    length_s = exposure_s(cards, notes)
    stamp = stamp_of(cards, length_s, notes)
    site = site_of(cards, notes)
    if (cards.positive("STACKCNT", "NCOMBINE", "SNAPSHOT") or 1) > 1:
        notes.append("It is a stack of several exposures, so its time may not be the trail's. Use the single frames.")
    return Tags(
        time=stamp.time if stamp else None,
        has_fraction=stamp.has_fraction if stamp else False,
        exposure_s=length_s,
        focal_length_mm=_focal_length_mm(cards, size),
        site=site,
        time_mark=stamp.mark if stamp else None,
        notes=tuple(notes),
    )


def is_top_down(cards: Cards) -> bool:
    """Whether the first row is the top one. By custom it is the bottom one."""
    return cards.text("ROWORDER") == "TOP-DOWN"


def _focal_length_mm(cards: Cards, size: tuple[int, int]) -> float | None:
    """As on 35 mm film."""
    focal_mm, pixel_microns = cards.positive("FOCALLEN"), cards.positive("XPIXSZ")  # which includes the binning
    if not (focal_mm and pixel_microns):
        return None
    sensor_diagonal_mm = math.hypot(*size) * pixel_microns / _MICRONS_PER_MM
    return focal_mm * FILM_DIAGONAL_MM / sensor_diagonal_mm
