"""Finds the few stretches of an orbit in which a pass is possible, so that SGP4 can skip the rest."""

import math

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import GM_KM3_S2, SPIN_RAD_S
from tarvos3d.kernels.compiling import part
from tarvos3d.kernels.interpolation import NODES, NODES_BEFORE
from tarvos3d.kernels.search.arc import CENTRE, EAST, NORTH, UP
from tarvos3d.kernels.search.grids import INTERVALS, ORIGIN, STEP, STRIDE

Vector = tuple[float, float, float]

# Room for what a plain ellipse leaves out in half a revolution, and for a zenith that misses the Earth's centre.
_SLACK_RAD = 0.02
_SLACK_KM = 30.0
_TILT_RAD = 0.004
_UNEVEN_RAD = 4.5  # times the eccentricity: an ellipse runs up to 2 e ahead of a circle, and as far behind
_ROUND_ENOUGH = 0.2  # beyond this eccentricity, nothing is skipped


@part
def _vector(row: Floats) -> Vector:
    return row[0], row[1], row[2]


@part
def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@part
def _blend(a: Vector, weight_a: float, b: Vector, weight_b: float) -> Vector:
    return a[0] * weight_a + b[0] * weight_b, a[1] * weight_a + b[1] * weight_b, a[2] * weight_a + b[2] * weight_b


@part
def _turned(cos: float, sin: float, by_cos: float, by_sin: float) -> tuple[float, float]:
    return cos * by_cos - sin * by_sin, sin * by_cos + cos * by_sin


@part
def _ellipse(position: Vector, velocity: Vector) -> tuple[Vector, Vector, float, float]:
    """The unit vectors outward and ahead, the semi-major axis and the eccentricity."""
    radius = math.sqrt(_dot(position, position))
    outward = _blend(position, 1 / radius, position, 0.0)
    climb = _dot(velocity, outward)
    level = math.sqrt(_dot(velocity, velocity) - climb**2)
    axis = 1 / (2 / radius - _dot(velocity, velocity) / GM_KM3_S2)
    eccentricity = math.sqrt(abs(1 - (radius * level) ** 2 / (GM_KM3_S2 * axis)))
    return outward, _blend(velocity, 1 / level, outward, -climb / level), axis, eccentricity


@part
def _site_km(frame: Floats) -> Vector:
    """The site in Earth-fixed axes."""
    east, north, up = _vector(frame[CENTRE])
    level = _blend(_vector(frame[EAST]), east, _vector(frame[NORTH]), north)
    return _blend(level, -1.0, _vector(frame[UP]), -up)


@part
def _reach_rad(
    ellipse: tuple[Vector, Vector, float, float],
    next_position: Vector,
    step_s: float,
    stride: int,
    site_radius_km: float,
    floor_rad: float,
) -> float:
    """How near an even circling must come to the site in the middle of an interval, for a pass to be possible in it.

    It is an angle at the Earth's centre, and NaN for a decayed satellite.
    """
    outward, ahead, axis_km, eccentricity = ellipse
    sweep_rad = math.sqrt(GM_KM3_S2 / axis_km**3) * step_s
    highest_km = axis_km * (1 + eccentricity) + _SLACK_KM
    footprint_rad = math.acos(site_radius_km * math.cos(floor_rad) / highest_km) - floor_rad
    half_interval_rad = (sweep_rad + SPIN_RAD_S * step_s) / 2
    expected = _blend(outward, math.cos(sweep_rad * stride), ahead, math.sin(sweep_rad * stride))
    miss_rad = math.acos(min(_dot(expected, next_position) / math.sqrt(_dot(next_position, next_position)), 1.0))
    return footprint_rad + half_interval_rad + _UNEVEN_RAD * eccentricity + miss_rad + _SLACK_RAD


@part
def screen(
    positions: Floats,
    velocities: Floats,
    grid: Floats,
    sidereal: tuple[float, float],
    frame: Floats,
    sin_floor: float,
    times_s: Floats,
) -> int:
    """Fill in the nodes of every interval in which a satellite could be above the floor, and return their number.

    State k is the satellite's at the middle of the k-th group of intervals, and there is one more state than groups.
    From each state the satellite is taken to circle evenly, with a margin for its eccentricity and for how far that
    misses the next state.
    """
    step_s, stride, intervals = grid[STEP], int(grid[STRIDE]), int(grid[INTERVALS])
    site_km, floor_rad = _site_km(frame), math.asin(sin_floor)
    site_radius_km = math.sqrt(_dot(site_km, site_km))
    spin_rad = SPIN_RAD_S * step_s
    spin_cos, spin_sin = math.cos(spin_rad), math.sin(spin_rad)
    # The direction of the site in the middle of the first interval.
    turn_rad = sidereal[1] + SPIN_RAD_S * (grid[ORIGIN] - sidereal[0]) + spin_rad / 2
    site_x, site_y, site_z = site_km[0] / site_radius_km, site_km[1] / site_radius_km, site_km[2] / site_radius_km
    site_x, site_y = _turned(site_x, site_y, math.cos(turn_rad), math.sin(turn_rad))
    count, next_node = 0, -NODES_BEFORE
    for group in range(len(positions) - 1):
        ellipse, next_position = _ellipse(_vector(positions[group]), _vector(velocities[group])), positions[group + 1]
        outward, ahead, axis_km, eccentricity = ellipse
        reach_rad = _reach_rad(ellipse, _vector(next_position), step_s, stride, site_radius_km, floor_rad - _TILT_RAD)
        # A NaN, from a decayed satellite, fails these tests too.
        screened = reach_rad < math.pi and eccentricity < _ROUND_ENOUGH and not math.isnan(next_position[0])
        least = math.cos(reach_rad)
        sweep_rad = math.sqrt(GM_KM3_S2 / axis_km**3) * step_s
        sweep_cos, sweep_sin = math.cos(sweep_rad), math.sin(sweep_rad)
        # How far ahead of its state the satellite is in the middle of the group's first interval.
        cos, sin = math.cos(sweep_rad * (1 - stride) / 2), math.sin(sweep_rad * (1 - stride) / 2)
        for interval in range(group * stride, min((group + 1) * stride, intervals)):
            if not screened or _dot(_blend(outward, cos, ahead, sin), (site_x, site_y, site_z)) > least:
                for node in range(max(next_node, interval - NODES_BEFORE), interval - NODES_BEFORE + NODES):
                    times_s[count] = grid[ORIGIN] + node * step_s
                    count += 1
                next_node = interval - NODES_BEFORE + NODES
            cos, sin = _turned(cos, sin, sweep_cos, sweep_sin)
            site_x, site_y = _turned(site_x, site_y, spin_cos, spin_sin)
    return count
