"""The seven parameters that every fit adjusts, for many orbits at once: equinoctial elements, and the drag.

They stay smooth on a circle and over the equator, where the perigee and the node mean nothing (Broucke and Cefola, On
the Equinoctial Orbit Elements, Celestial Mechanics 5, 1972). A row is one orbit.
"""

import math

import numpy as np

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.earth import GM_KM3_S2, SGP4_RADIUS_KM
from tarvos3d.determine.geometry import circle_rate_rad_s, lengths
from tarvos3d.orbits.elements import MeanElements, semi_major_axis_km
from tarvos3d.orbits.propagator import Propagator
from tarvos3d.sky.frames import cross, dot, normalized, wrapped_deg
from tarvos3d.sky.time import DAY_S

# The mean motion in revolutions a day; k, h = e (cos, sin)(ω + Ω); q, p = tan(i / 2) (cos, sin) Ω; the mean longitude
# M + ω + Ω in degrees; B*.
MOTION, K, H, Q, P, LONGITUDE, DRAG = range(7)
STEPS = np.array([1e-7, 2e-5, 2e-5, 1e-7, 1e-7, 1e-5, 1e-7])  # for derivatives
SCALES = np.array([0.3, 0.1, 0.1, 0.1, 0.1, 10.0, 1e-3])  # changes that are about equally bold
_SLOWEST, _FASTEST = 0.05, 18.0  # revolutions a day
_MOST_ECCENTRIC = 0.95


def eccentricity_of(rows: Floats) -> Floats:
    return np.hypot(rows[..., K], rows[..., H])


def inclination_deg_of(rows: Floats) -> Floats:
    return np.degrees(2 * np.arctan(np.hypot(rows[..., Q], rows[..., P])))


def axis_km_of(rows: Floats) -> Floats:
    return semi_major_axis_km(rows[..., MOTION])


def perigee_km_of(rows: Floats) -> Floats:
    """The height of the perigee."""
    return axis_km_of(rows) * (1 - eccentricity_of(rows)) - SGP4_RADIUS_KM


def is_orbit(rows: Floats) -> Flags:
    """Whether SGP4 is worth asking. A fit tries all kinds of nonsense on its way."""
    is_in_range = (rows[..., MOTION] > _SLOWEST) & (rows[..., MOTION] < _FASTEST)
    return is_in_range & (eccentricity_of(rows) < _MOST_ECCENTRIC) & np.isfinite(rows).all(axis=-1)


def differences(rows: Floats, origin: Floats) -> Floats:
    apart = rows - origin
    apart[..., LONGITUDE] = wrapped_deg(apart[..., LONGITUDE])
    return apart


def as_elements(row: Floats, epoch_s: float) -> MeanElements:
    return MeanElements(*_table(row[None], epoch_s)[0].tolist())


def as_row(elements: MeanElements) -> Floats:
    node_rad = math.radians(elements.node_deg)
    apse_rad = node_rad + math.radians(elements.perigee_deg)
    tilt = math.tan(math.radians(elements.inclination_deg) / 2)
    return np.array(
        [
            elements.revolutions_per_day,
            elements.eccentricity * math.cos(apse_rad),
            elements.eccentricity * math.sin(apse_rad),
            tilt * math.cos(node_rad),
            tilt * math.sin(node_rad),
            math.degrees(apse_rad) + elements.mean_anomaly_deg,
            elements.bstar,
        ]
    )


def rows_through(positions: Floats, velocities: Floats, drag: float) -> Floats:
    """Kepler's ellipses through states (n, 3). NaN for a state that escapes."""
    radii_km = lengths(positions)
    axes_km = 1 / (2 / radii_km - dot(velocities, velocities) / GM_KM3_S2)
    momenta = cross(positions, velocities)
    normal_x, normal_y, normal_z = normalized(momenta).T
    q, p = -normal_y / (1 + normal_z), normal_x / (1 + normal_z)
    # The axes in the orbit's plane from which equinoctial elements count.
    origins = normalized(np.column_stack([1 + q**2 - p**2, 2 * q * p, -2 * p]))
    sideways = cross(normalized(momenta), origins)
    eccentricities = cross(velocities, momenta) / GM_KM3_S2 - positions / radii_km[:, None]
    k, h = dot(eccentricities, origins), dot(eccentricities, sideways)
    # With E the eccentric anomaly, these are e cos E and e sin E.
    e_cos, e_sin = 1 - radii_km / axes_km, dot(positions, velocities) / np.sqrt(GM_KM3_S2 * axes_km)
    true_less_eccentric_rad = 2 * np.arctan2(e_sin, 1 + np.sqrt(1 - k**2 - h**2) - e_cos)
    true_rad = np.arctan2(dot(positions, sideways), dot(positions, origins))
    longitudes_deg = np.degrees(true_rad - true_less_eccentric_rad - e_sin)
    motions = circle_rate_rad_s(axes_km) * DAY_S / math.tau
    return np.column_stack([motions, k, h, q, p, longitudes_deg, np.full(len(motions), drag)])


def circles_through(positions: Floats, normals: Floats, drag: float) -> Floats:
    """The circles through positions (n, 3) with these unit normals. Unlike `rows_through`, it takes any inclination."""
    nodes_rad = np.arctan2(normals[:, 0], -normals[:, 1])
    zeros = np.zeros(len(positions))
    to_nodes = np.column_stack([np.cos(nodes_rad), np.sin(nodes_rad), zeros])
    from_nodes_rad = np.arctan2(dot(positions, cross(normals, to_nodes)), dot(positions, to_nodes))
    q, p = np.tan(np.arccos(np.clip(normals[:, 2], -1, 1)) / 2) * to_nodes[:, :2].T
    motions = circle_rate_rad_s(lengths(positions)) * DAY_S / math.tau
    return np.column_stack([motions, zeros, zeros, q, p, np.degrees(nodes_rad + from_nodes_rad), zeros + drag])


def states_of_rows(rows: Floats, epoch_s: float, times_s: Floats) -> tuple[Floats, Floats]:
    """Positions and velocities (..., times, 3) for rows (..., 7). NaN for a row that is no orbit."""
    flat = rows.reshape(-1, len(STEPS))
    sound = is_orbit(flat)
    states = np.full((2, len(flat), len(times_s), 3), np.nan)
    if sound.any():
        positions, velocities = Propagator(_table(flat[sound], epoch_s)).states_at(times_s)
        states[0, sound], states[1, sound] = positions.swapaxes(0, 1), velocities.swapaxes(0, 1)
    shape = (*rows.shape[:-1], len(times_s), 3)
    return states[0].reshape(shape), states[1].reshape(shape)


def _table(rows: Floats, epoch_s: float) -> Floats:
    """The fields of `MeanElements` for each row."""
    node_deg = np.degrees(np.arctan2(rows[:, P], rows[:, Q]))
    apse_deg = np.degrees(np.arctan2(rows[:, H], rows[:, K]))
    return np.column_stack(
        [
            np.full(len(rows), epoch_s),
            rows[:, MOTION],
            eccentricity_of(rows),
            inclination_deg_of(rows),
            node_deg % 360,
            (apse_deg - node_deg) % 360,
            (rows[:, LONGITUDE] - apse_deg) % 360,
            rows[:, DRAG],
        ]
    )


def moved(rows: Floats, from_s: float, to_s: float) -> Floats:
    """Nearly the same orbits, described at another epoch."""
    if from_s == to_s:
        return rows
    result = np.full(rows.shape, np.nan)
    sound = np.flatnonzero(is_orbit(rows))
    for index, fields in zip(sound, _table(rows[sound], from_s).tolist(), strict=True):
        result[index] = as_row(MeanElements(*fields).moved_to(to_s))
    return result
