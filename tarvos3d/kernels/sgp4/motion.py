"""SGP4 near the Earth, from a satellite's terms and a time to its state. `terms` names the source and the units.

Each step is a loop over all lanes with no branch in it, which the compiler turns into vector instructions.
"""

import math

from tarvos3d.base.earth import SGP4_RADIUS_KM
from tarvos3d.kernels.compiling import part
from tarvos3d.kernels.sgp4.terms import K2, KE, LANES, MINUTE_S, Block, block_type
from tarvos3d.kernels.sgp4.trigonometry import sin_cos, within_half_turn

# The time goes in, and the last six come out, in km and km/s. `anomaly` is the report's E + ω.
STATE = block_type("time_s a e m omega node axn ayn u anomaly sin cos x y z vx vy vz")

_LEAST_E, FAILING_E = 1e-6, -0.001  # drag may take the eccentricity a little below zero
_KEPLER_STEPS, _LONGEST_STEP_RAD, _SOLVED_RAD = 10, 0.95, 1e-10  # under a millimetre
_SPEED_KM_S = SGP4_RADIUS_KM / MINUTE_S


@part
def advance(terms: Block, state: Block) -> None:
    """Bring each lane to its time. It is NaN where drag has left no ellipse, but not for being underground."""
    _add_secular(terms, state)
    _add_long_period(terms, state)
    _solve_kepler(state)
    _add_short_period(terms, state)


@part
def _add_secular(terms: Block, state: Block) -> None:
    """The mean elements after t minutes of gravity and drag. `shift` is the report's δω + δM."""
    for lane in range(LANES):
        t = (state.time_s[lane] - terms.epoch_s[lane]) / MINUTE_S
        m_df = terms.m0[lane] + terms.m_rate[lane] * t
        cube = (1 + terms.eta[lane] * sin_cos(m_df)[1]) ** 3
        shift = terms.omega_drag[lane] * t + terms.m_drag[lane] * (cube - terms.cube0[lane])
        m_p = m_df + shift
        e = terms.e0[lane] - terms.bstar_c4[lane] * t - terms.bstar_c5[lane] * (sin_cos(m_p)[0] - terms.sin_m0[lane])
        shrink = 1 - t * (terms.c1[lane] + t * (terms.d2[lane] + t * (terms.d3[lane] + t * terms.d4[lane])))
        lead = t**2 * (terms.l2[lane] + t * (terms.l3[lane] + t * (terms.l4[lane] + t * terms.l5[lane])))
        state.a[lane] = terms.a0[lane] * shrink**2
        state.e[lane] = max(e, _LEAST_E) if (e >= FAILING_E) & (e < 1) else math.nan
        state.m[lane] = m_p + terms.n0[lane] * lead
        state.omega[lane] = terms.omega0[lane] + terms.omega_rate[lane] * t - shift
        state.node[lane] = terms.node0[lane] + terms.node_rate[lane] * t + terms.node_drag[lane] * t**2


@part
def _add_long_period(terms: Block, state: Block) -> None:
    """What the Earth's pear shape adds to the eccentricity vector (`axn`, `ayn`) and to the mean longitude."""
    for lane in range(LANES):
        e = state.e[lane]
        sin_omega, cos_omega = sin_cos(state.omega[lane])
        by_p = 1 / (state.a[lane] * (1 - e**2))
        axn = e * cos_omega
        u = (state.m[lane] + state.omega[lane]) + terms.l_long[lane] * axn * by_p
        state.axn[lane], state.ayn[lane] = axn, e * sin_omega + terms.ayn_long[lane] * by_p
        state.u[lane] = state.anomaly[lane] = within_half_turn(u)


@part
def _solve_kepler(state: Block) -> None:
    """Solves Kepler's equation by Newton's method.

    A lane that is solved stays as it is, so none depends on the others.
    """
    for _ in range(_KEPLER_STEPS):
        unsolved = 0
        for lane in range(LANES):
            axn, ayn, anomaly = state.axn[lane], state.ayn[lane], state.anomaly[lane]
            sin, cos = sin_cos(anomaly)
            step = (state.u[lane] - ayn * cos + axn * sin - anomaly) / (1 - ayn * sin - axn * cos)
            moves = abs(step) >= _SOLVED_RAD
            state.anomaly[lane] = anomaly + moves * min(max(step, -_LONGEST_STEP_RAD), _LONGEST_STEP_RAD)
            state.sin[lane], state.cos[lane] = sin, cos
            unsolved += moves
        if not unsolved:
            break


@part
def _add_short_period(terms: Block, state: Block) -> None:
    """The place on the ellipse, what the flattening adds to it twice in a revolution, and from that the state."""
    for lane in range(LANES):
        a, axn, ayn, sin, cos = state.a[lane], state.axn[lane], state.ayn[lane], state.sin[lane], state.cos[lane]
        e_cos, e_sin = axn * cos + ayn * sin, axn * sin - ayn * cos
        beta = math.sqrt(1 - axn**2 - ayn**2)
        p, r, root_a = a * beta**2, a * (1 - e_cos), math.sqrt(a)
        by_p, by_r, n = 1 / p, 1 / r, KE / (a * root_a)
        bulge = e_sin / (1 + beta)
        cos_u, sin_u = a * by_r * (cos - axn + ayn * bulge), a * by_r * (sin - ayn - axn * bulge)
        sin_2u, cos_2u = 2 * sin_u * cos_u, 1 - 2 * sin_u**2

        theta, k2_p, k2_p2 = terms.theta[lane], K2 * by_p, K2 * by_p**2
        sin2_i, zonal = 1 - theta**2, 3 * theta**2 - 1
        r_k = r * (1 - 3 / 2 * k2_p2 * beta * zonal) + k2_p / 2 * sin2_i * cos_2u
        sin_du, cos_du = sin_cos(-k2_p2 / 4 * (7 * theta**2 - 1) * sin_2u)
        sin_uk, cos_uk = sin_u * cos_du + cos_u * sin_du, cos_u * cos_du - sin_u * sin_du
        sin_node, cos_node = sin_cos(state.node[lane] + 3 / 2 * k2_p2 * theta * sin_2u)
        sin_i, cos_i = sin_cos(terms.i0[lane] + 3 / 2 * k2_p2 * theta * terms.sin_i0[lane] * cos_2u)
        r_dot_k = KE * root_a * by_r * e_sin - k2_p * n * sin2_i * sin_2u
        rf_dot_k = KE * root_a * by_r * beta + k2_p * n * (sin2_i * cos_2u + 3 / 2 * zonal)

        # U points at the satellite, and V ahead of it.
        mx, my = -sin_node * cos_i, cos_node * cos_i
        ux, uy, uz = mx * sin_uk + cos_node * cos_uk, my * sin_uk + sin_node * cos_uk, sin_i * sin_uk
        vx, vy, vz = mx * cos_uk - cos_node * sin_uk, my * cos_uk - sin_node * sin_uk, sin_i * cos_uk
        radius_km, climb_km_s, level_km_s = r_k * SGP4_RADIUS_KM, r_dot_k * _SPEED_KM_S, rf_dot_k * _SPEED_KM_S
        state.x[lane], state.y[lane], state.z[lane] = radius_km * ux, radius_km * uy, radius_km * uz
        state.vx[lane] = climb_km_s * ux + level_km_s * vx
        state.vy[lane] = climb_km_s * uy + level_km_s * vy
        state.vz[lane] = climb_km_s * uz + level_km_s * vz
