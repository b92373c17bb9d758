"""What SGP4 works out once for each near-Earth satellite.

The equations and their symbols are those of Hoots and Roehrich, Spacetrack Report No. 3 (1980), section 6, with the
corrections of Vallado, Crawford, Hujsak and Kelso, Revisiting Spacetrack Report #3 (AIAA 2006-6753). As there, lengths
are in Earth radii, times in minutes and angles in radians.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tarvos3d.base.arrays import Flags, Floats
from tarvos3d.base.earth import DAY_S, GM_KM3_S2, SGP4_RADIUS_KM
from tarvos3d.kernels.compiling import kernel, part
from tarvos3d.kernels.shapes import (
    ANOMALY,
    BSTAR,
    ECCENTRICITY,
    EPOCH,
    INCLINATION,
    MOTION,
    NODE,
    PERIGEE,
    plausible_km,
    semi_major_axis_km,
)

LANES = 16  # satellites, or times, that are worked on side by side
Blocks = NDArray[np.void]
Block = Any  # one record, whose every field holds a number for each lane


def block_type(names: str) -> np.dtype[np.void]:
    """The compiler knows where each field of a record lies, and so can take several lanes in one instruction."""
    return np.dtype([(name, float, LANES) for name in names.split()], align=True)


TERMS = block_type(
    "epoch_s a0 n0 e0 i0 node0 omega0 m0 theta sin_i0 "  # the elements
    "m_rate omega_rate node_rate "  # gravity
    "c1 d2 d3 d4 bstar_c4 bstar_c5 sin_m0 eta cube0 omega_drag m_drag node_drag l2 l3 l4 l5 "  # drag
    "l_long ayn_long"  # long-period terms
)

MINUTE_S = 60.0
_DAY_MIN = DAY_S / MINUTE_S
# WGS72
_J2, _J3, _J4 = 0.001082616, -0.00000253881, -0.00000165597
KE = MINUTE_S * math.sqrt(GM_KM3_S2 / SGP4_RADIUS_KM**3)
K2, _A30, _K4 = _J2 / 2, -_J3, -3 / 8 * _J4

_DEEP_SPACE_MIN = 225.0  # from this period on, the Sun and the Moon count
_SIMPLE_DRAG_KM = 220.0  # below this perigee, the higher terms of drag are dropped
_Q0_KM, _S_KM, _LOWEST_S_KM = 120.0, 78.0, 20.0  # the heights in the air's density function
_ROUND = 1e-4  # up to this eccentricity, the terms that divide by it are dropped
_LEAST_DIVISOR = 1.5e-12  # for an inclination of 180°


def zeroed_blocks(satellites: int) -> Blocks:
    # Numpy's own way would first look through every field, which takes five times as long.
    return np.frombuffer(bytearray(math.ceil(satellites / LANES) * TERMS.itemsize), TERMS)


@kernel
def fill_terms(elements: Floats, blocks: Blocks, is_near: Flags, limits_km: Floats) -> None:
    """Give each row of elements a lane in zeroed blocks of TERMS, and its `plausible_km` in `limits_km`.

    Only a near-Earth orbit gets its terms, and is marked in `is_near`. The other lanes will give NaN.
    """
    for row in range(len(elements)):
        terms, lane = blocks[row // LANES], row % LANES
        e0, i0 = elements[row, ECCENTRICITY], math.radians(elements[row, INCLINATION])
        n0 = _original_mean_motion(elements[row, MOTION] * math.tau / _DAY_MIN, e0, math.cos(i0))
        limits_km[row, 0], limits_km[row, 1] = plausible_km(semi_major_axis_km(elements[row, MOTION]), e0)
        is_near[row] = math.tau / n0 < _DEEP_SPACE_MIN
        if is_near[row]:
            terms.epoch_s[lane] = elements[row, EPOCH]
            terms.a0[lane], terms.n0[lane] = (KE / n0) ** (2 / 3), n0
            terms.e0[lane], terms.i0[lane], terms.theta[lane], terms.sin_i0[lane] = e0, i0, math.cos(i0), math.sin(i0)
            terms.node0[lane] = math.radians(elements[row, NODE])
            terms.omega0[lane] = math.radians(elements[row, PERIGEE])
            terms.m0[lane] = math.radians(elements[row, ANOMALY])
            _fill_gravity(terms, lane)
            _fill_drag(terms, lane, elements[row, BSTAR])


@part
def _original_mean_motion(published: float, e0: float, theta: float) -> float:
    """Brouwer's mean motion, from Kozai's as it is published."""
    flattening = 1.5 * K2 * (3 * theta**2 - 1) / (1 - e0**2) ** 1.5
    a1 = (KE / published) ** (2 / 3)
    delta1 = flattening / a1**2
    a0 = a1 * (1 - delta1 / 3 - delta1**2 - 134 / 81 * delta1**3)
    return published / (1 + flattening / a0**2)


@part
def _fill_gravity(terms: Block, lane: int) -> None:
    """The steady rates of M, ω and Ω, and the factors of the long-period terms. `theta` is the inclination's cosine."""
    n0, theta = terms.n0[lane], terms.theta[lane]
    theta2, theta4 = theta**2, theta**4
    beta0 = math.sqrt(1 - terms.e0[lane] ** 2)
    p2 = (terms.a0[lane] * beta0**2) ** 2
    by_k2, by_k2_squared, by_k4 = K2 / p2, (K2 / p2) ** 2, _K4 / p2**2
    terms.m_rate[lane] = n0 + n0 * beta0 * (
        3 / 2 * by_k2 * (3 * theta2 - 1) + 3 / 16 * by_k2_squared * (13 - 78 * theta2 + 137 * theta4)
    )
    terms.omega_rate[lane] = n0 * (
        -3 / 2 * by_k2 * (1 - 5 * theta2)
        + 3 / 16 * by_k2_squared * (7 - 114 * theta2 + 395 * theta4)
        + 5 / 4 * by_k4 * (3 - 36 * theta2 + 49 * theta4)
    )
    terms.node_rate[lane] = (
        n0 * theta * (-3 * by_k2 + 3 / 2 * by_k2_squared * (4 - 19 * theta2) + 5 / 2 * by_k4 * (3 - 7 * theta2))
    )
    pear_shape = _A30 * terms.sin_i0[lane] / K2
    terms.l_long[lane] = pear_shape / 8 * (3 + 5 * theta) / max(1 + theta, _LEAST_DIVISOR)
    terms.ayn_long[lane] = pear_shape / 4


@part
def _fill_drag(terms: Block, lane: int, bstar: float) -> None:
    """C1 to C5 and D2 to D4, and from them `l2` to `l5`: the factors of t² to t⁵ in the mean longitude."""
    a0, n0, e0, theta, omega0 = terms.a0[lane], terms.n0[lane], terms.e0[lane], terms.theta[lane], terms.omega0[lane]
    perigee_km = (a0 * (1 - e0) - 1) * SGP4_RADIUS_KM
    s_km = min(max(perigee_km - _S_KM, _LOWEST_S_KM), _S_KM)
    s = 1 + s_km / SGP4_RADIUS_KM
    xi = 1 / (a0 - s)
    eta = a0 * e0 * xi
    eta2, e_eta, beta2, theta2 = eta**2, e0 * eta, 1 - e0**2, theta**2
    psi2 = abs(1 - eta2)
    density = ((_Q0_KM - s_km) / SGP4_RADIUS_KM * xi) ** 4
    scale = density / psi2**3.5

    c2_flattening = 3 / 4 * K2 * xi / psi2 * (3 * theta2 - 1) * (8 + 24 * eta2 + 3 * eta2**2)
    c1 = bstar * scale * n0 * (a0 * (1 + 3 / 2 * eta2 + 4 * e_eta + e_eta * eta2) + c2_flattening)
    c4_steady = 3 * (1 - 3 * theta2) * (1 + 3 / 2 * eta2 - 2 * e_eta - e_eta * eta2 / 2)
    c4_by_perigee = 3 / 4 * (1 - theta2) * (2 * eta2 - e_eta - e_eta * eta2) * math.cos(2 * omega0)
    c4_flattening = 2 * K2 * xi / (a0 * psi2) * (c4_steady + c4_by_perigee)
    c4 = 2 * n0 * scale * a0 * beta2 * (2 * eta * (1 + e_eta) + e0 / 2 + eta * eta2 / 2 - c4_flattening)
    terms.c1[lane], terms.bstar_c4[lane], terms.l2[lane] = c1, bstar * c4, 3 / 2 * c1
    terms.node_drag[lane] = -21 / 2 * n0 * K2 * theta / (a0**2 * beta2) * c1
    if perigee_km < _SIMPLE_DRAG_KM:
        return

    c5 = 2 * scale * a0 * beta2 * (1 + 11 / 4 * eta * (eta + e0) + e_eta * eta2)
    d2 = 4 * a0 * xi * c1**2
    d3 = 4 / 3 * a0 * xi**2 * (17 * a0 + s) * c1**3
    d4 = 2 / 3 * a0**2 * xi**3 * (221 * a0 + 31 * s) * c1**4
    terms.bstar_c5[lane], terms.sin_m0[lane] = bstar * c5, math.sin(terms.m0[lane])
    terms.d2[lane], terms.d3[lane], terms.d4[lane] = d2, d3, d4
    terms.l3[lane] = d2 + 2 * c1**2
    terms.l4[lane] = (3 * d3 + 12 * c1 * d2 + 10 * c1**3) / 4
    terms.l5[lane] = (3 * d4 + 12 * c1 * d3 + 6 * d2**2 + 30 * c1**2 * d2 + 15 * c1**4) / 5
    if e0 > _ROUND:
        c3 = density * xi * _A30 * n0 * terms.sin_i0[lane] / (K2 * e0)
        terms.omega_drag[lane] = bstar * c3 * math.cos(omega0)
        terms.m_drag[lane] = -2 / 3 * density * bstar / e_eta
        terms.eta[lane], terms.cube0[lane] = eta, (1 + eta * math.cos(terms.m0[lane])) ** 3
