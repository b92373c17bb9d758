"""A pass as a photographer would take it: aimed anew for each frame."""

from tests.photos.render import Shot, vector
from tests.support import truth


def photograph(orbit, site, top_s, folder):
    """Writes IMG_1.JPG to IMG_4.JPG. The truth is Skyfield's."""

    def ra_dec_deg(time_s):
        ra, dec, _ = truth.seen(orbit, site, time_s).radec()
        return ra.hours * 15, dec.degrees

    folder.mkdir(exist_ok=True)
    for number, after_s in enumerate((-60, -25, 10, 45), 1):
        start_s = round(top_s) + after_s
        start, aim = truth.at(start_s), ra_dec_deg(start_s)
        shot = Shot(*aim, 40 * number, field_deg=35, size=(900, 600), exposure_s=8, start=start, star_peak=80)
        ends = (shot.pixels_of(vector(*ra_dec_deg(start_s + time_s)), time_s) for time_s in (0, shot.exposure_s))
        shot.trail(*ends).save(folder / f"IMG_{number}.JPG")
