"""What ties the satellite to the ground: its ground track and footprint, lines of sight, its path across the sky,
and the stretch of the orbit in which it may really be."""

import math

import numpy as np

from tarvos3d.base.earth import EQUATOR_KM, RADII_KM
from tarvos3d.determine.track.fit import Fit
from tarvos3d.measurements.track import Track
from tarvos3d.passes.path import SkyPath
from tarvos3d.session.session import Session
from tarvos3d.sky.frames import fixed_from_teme, normalized
from tarvos3d.view.assets import load_segments
from tarvos3d.view.geometry import place, segments_along, show_if
from tarvos3d.view.palette import OBSERVED, SATELLITE, SHADOW, VISIBLE, faded
from tarvos3d.view.scene.brushes import Lines, Order
from tarvos3d.view.scene.stage import Stage
from tarvos3d.world.rotations import axes_along, east_north_up
from tarvos3d.world.world import World

_LIFT_KM = 8.0  # keeps lines on the ground clear of it
_ON_GROUND_KM = np.array(RADII_KM) + _LIFT_KM
_REVOLUTIONS = np.linspace(-0.3, 1.0, 261)  # of ground track, from now
_FLICKER_SPEED = 20_000  # beyond this, a revolution takes a few frames and the traces only flicker
_TRACK_OPACITIES = {-0.3: 0.0, 0.0: 1.0, 0.6: 0.8, 1.0: 0.0}  # by the revolutions from now
_DOUBT_SIGMAS, _LEAST_DOUBT_S = 2, 2.0
_FEWEST_DOUBT_POINTS, _MOST_ADDED_POINTS, _DOUBT_S_PER_POINT = 9, 120, 15.0
_TELESCOPE_FIELD_DEG = 2.5
_POLE = np.array([0.0, 0.0, 1.0])


class Traces:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._ground_track = Lines(stage.globe, faded(SATELLITE, 0.42), 1.1)
        self._footprint = Lines(stage.overview, faded(SATELLITE, 0.45), 1.1).draw(load_segments("orbit_track"))
        self._sight = Lines(stage.overview, VISIBLE, 1.5).draw(np.array([[0.0, 0, 0], [1, 0, 0]]))
        self._sights = Lines(stage.globe, faded(OBSERVED, 0.75), 1.1)
        self._doubt = Lines(stage.space, faded(OBSERVED, 0.4), 7)
        self._path = Lines(stage.horizon, (1, 1, 1, 1), 1.7, Order.SKY_LINES)
        self._ground_track_for: tuple[object, int] | None = None
        self._sights_for: Fit | None = None
        self._path_for: SkyPath | None = None

    def sync(self, session: Session) -> None:
        world, grounded = session.world, self._stage.pose.grounded
        is_slow = not world.clock.is_faster_than(_FLICKER_SPEED)
        is_known = session.shows_predictions and not session.shown.doubt
        shown = session.layers.track and world.satellite.exists and is_slow and is_known
        if show_if(self._ground_track.node, shown and grounded < 1):
            self._sync_ground_track(world)
        if show_if(self._footprint.node, shown and grounded < 1):
            self._sync_footprint(world)
        is_up = world.satellite.appearance.alt_deg > world.almanac.min_alt_deg and is_known
        if show_if(self._sight.node, is_up and grounded < 1):
            site_km = world.observer.motion.position_km
            offset_km = world.satellite.motion.position_km - site_km
            place(self._sight.node, axes_along(offset_km, _POLE) * world.satellite.appearance.range_km, site_km)
        sigma_s = session.shown.time_sigma_s or 0.0
        if show_if(self._doubt.node, shown and sigma_s > _LEAST_DOUBT_S):
            self._draw_doubt(world, sigma_s)
        if show_if(self._sights.node, session.shown.subject.fit) and session.shown.subject.fit is not self._sights_for:
            self._draw_sights(session.shown.subject.fit)
        # On the disc of the Sun or the Moon, the line would hide the satellite.
        is_playing_transit = session.transits.chosen and self._stage.pose.field_deg < _TELESCOPE_FIELD_DEG
        path = session.path if session.layers.track and is_slow and grounded > 0 and not is_playing_transit else None
        if show_if(self._path.node, path) and path and path is not self._path_for:
            colours = np.where(path.sunlit[:, None], faded(VISIBLE, 0.8), faded(SHADOW, 0.55))
            self._path.draw(segments_along(east_north_up(path.alt_deg, path.az_deg)), segments_along(colours))
            self._path_for = path

    def _draw_doubt(self, world: World, sigma_s: float) -> None:
        reach_s = min(_DOUBT_SIGMAS * sigma_s, world.satellite.orbit.period_s / 2)
        count = _FEWEST_DOUBT_POINTS + min(int(reach_s / _DOUBT_S_PER_POINT), _MOST_ADDED_POINTS)
        times_s = world.clock.time_s + np.linspace(-reach_s, reach_s, count)
        self._doubt.draw(segments_along(world.satellite.orbit.positions_at(times_s)))

    def _sync_ground_track(self, world: World) -> None:
        orbit = world.satellite.orbit
        step_s = orbit.period_s * (_REVOLUTIONS[1] - _REVOLUTIONS[0])
        step = math.floor(world.clock.time_s / step_s)
        if self._ground_track_for != (orbit, step):
            times_s = step * step_s + _REVOLUTIONS * orbit.period_s
            below_km = normalized(fixed_from_teme(orbit.positions_at(times_s), times_s)) * _ON_GROUND_KM
            colours = np.ones((len(times_s), 4))
            colours[:, 3] = np.interp(_REVOLUTIONS, list(_TRACK_OPACITIES), list(_TRACK_OPACITIES.values()))
            self._ground_track.draw(segments_along(below_km), segments_along(colours))
            self._ground_track_for = orbit, step

    def _sync_footprint(self, world: World) -> None:
        """Draws the ground where the satellite stands above the altitude floor."""
        position_km, floor_rad = world.satellite.motion.position_km, math.radians(world.almanac.min_alt_deg)
        reach_rad = math.acos(min(EQUATOR_KM * math.cos(floor_rad) / math.hypot(*position_km), 1)) - floor_rad
        up, east, north = axes_along(position_km, _POLE) * _ON_GROUND_KM
        radius = max(math.sin(reach_rad), 1e-4)
        place(self._footprint.node, [east * radius, north * radius, up], up * math.cos(reach_rad))

    def _draw_sights(self, fit: Fit | None) -> None:
        """Each observation's line of sight, as far as the orbit. They turn with the Earth."""
        self._sights_for = fit
        assert fit
        track = Track.of([residual.observation for residual in fit.residuals])
        ranges_km = np.linalg.norm(fit.orbit.positions_at(track.times_s) - track.sites_km, axis=1, keepdims=True)
        ends_km = np.stack([track.sites_km, track.sites_km + track.directions * ranges_km], axis=1)
        self._sights.draw(fixed_from_teme(ends_km, track.times_s[:, None]))
