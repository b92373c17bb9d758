"""A pass through a camera with the faults of real ones. The truth is Skyfield's."""

from dataclasses import dataclass

import numpy as np

from tests.photos.render import Shot, vector
from tests.support import truth


@dataclass
class Camera:
    mark: float = 0.0  # the share of the exposure that has passed at its stamp
    fast_s: float = 0.0
    is_rounded: bool = False  # its shutter keeps to thirds of a stop, whatever the dial says
    has_fraction: bool = True
    field_deg: float = 35

    def take(self, orbit, site, start_s, dial_s, path, draw=Shot.trail, **tags):
        """Aims at the trail's middle, and returns the trail's ends. `draw` takes the shot and both."""
        length_s = 2 ** (round(3 * np.log2(dial_s)) / 3) if self.is_rounded else dial_s

        def ra_dec_deg(after_s):
            ra, dec, _ = truth.seen(orbit, site, start_s + after_s).radec()
            return ra.hours * 15, dec.degrees

        seed = int(start_s) % 1000
        stamp = truth.at(start_s + self.fast_s + self.mark * length_s)
        aim = (*ra_dec_deg(length_s / 2), 37 * seed % 360, self.field_deg, (900, 600))
        shot = Shot(*aim, exposure_s=length_s, start=stamp, star_peak=120, seed=seed)
        ends_px = np.array([shot.pixels_of(vector(*ra_dec_deg(after_s)), after_s) for after_s in (0, length_s)])
        draw(shot, *ends_px)
        fraction = f"{stamp.microsecond // 10_000:02d}" if self.has_fraction else None
        shot.save(path, ExposureTime=float(dial_s), SubsecTimeOriginal=fraction, **tags)
        return ends_px

    def series(self, orbit, site, first_s, dials_s, folder, pause_s=6.3, draws=None, **tags):
        """Returns when each exposure truly began, and its trail's ends."""
        starts_s = first_s + np.r_[0, np.cumsum(np.add(dials_s, pause_s))[:-1]]
        return starts_s, [
            self.take(
                orbit,
                site,
                start_s,
                dial_s,
                folder / f"IMG_{number}.JPG",
                (draws or {}).get(number, Shot.trail),
                **tags,
            )
            for number, (start_s, dial_s) in enumerate(zip(starts_s, dials_s, strict=True))
        ]
