"""How far the air moves a satellite along its track, and how early or late errors in its elements make it."""

from tarvos3d.base.arrays import Numbers
from tarvos3d.base.earth import DAY_S, GM_KM3_S2, SGP4_RADIUS_KM
from tarvos3d.kernels.compiling import part
from tarvos3d.kernels.shapes import semi_major_axis_km

# SGP4's air thins as the fourth power of (42 km / the height above 78 km).
_AIR_BASE_KM, _AIR_SCALE_KM = 78.0, 42.0


@part
def lead_s_per_s2(axis_km: Numbers, eccentricity: Numbers) -> Numbers:
    """After t seconds, drag has made a satellite early by this times B* times t².

    It is 3/2 of C2 in Spacetrack Report No. 3, without the part that comes from the Earth's flattening.
    """
    swing_km = axis_km * eccentricity
    above_base_km = _larger(axis_km - SGP4_RADIUS_KM - _AIR_BASE_KM, swing_km + _AIR_SCALE_KM)
    eta = swing_km / above_base_km
    density = (_AIR_SCALE_KM / above_base_km) ** 4 / (1 - eta**2) ** 3.5
    speed_radii_s = (GM_KM3_S2 / axis_km) ** 0.5 / SGP4_RADIUS_KM
    return 1.5 * density * speed_radii_s * (1 + 1.5 * eta**2 + eccentricity * eta * (4 + eta**2))


@part
def drag_sigma(share: float, least: float, bstar: Numbers) -> Numbers:
    return ((share * bstar) ** 2 + least**2) ** 0.5


@part
def steady_sigma_s(at_epoch_deg: float, deg_per_day: float, motion: Numbers, age_s: Numbers) -> Numbers:
    return (at_epoch_deg**2 + (deg_per_day * age_s / DAY_S) ** 2) ** 0.5 / 360 * DAY_S / motion


@part
def timing_sigma_s(ageing: tuple[float, ...], motion: float, eccentricity: float, bstar: float, age_s: float) -> float:
    """`ageing` has the fields of `orbits.ageing.Ageing`, which says what they mean and chooses them."""
    at_epoch_deg, along_deg_per_day, _, drag_share, least_drag = ageing
    lead = lead_s_per_s2(semi_major_axis_km(motion), eccentricity)
    by_drag_s = drag_sigma(drag_share, least_drag, bstar) * lead * age_s**2
    return (steady_sigma_s(at_epoch_deg, along_deg_per_day, motion, age_s) ** 2 + by_drag_s**2) ** 0.5


@part
def _larger(a: Numbers, b: Numbers) -> Numbers:
    """For arrays as for floats, which numpy's `maximum` would turn into its own slower kind."""
    return (a + b + abs(a - b)) / 2
