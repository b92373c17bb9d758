"""The likelihood of sightings by eye, and of snapshots.

A pass's odds are the chance that it was noticed, times the density of the stated time and description, summed over
the moments at which it can have been looked at. Against all passes stand the lights that no catalogue of working
satellites has: spent rockets, aircraft, a launch of this morning.
"""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.determine.identify import descriptions
from tarvos3d.determine.identify.flybys import REACH_S, Flybys, Paths, zenith_model
from tarvos3d.determine.identify.match import Match, posterior
from tarvos3d.determine.identify.prior import PASSER_BY, PHONE, WATCHER, Instrument, Magnitudes, showing, timing_sigma_s
from tarvos3d.determine.identify.snapshots import few_of, snapshot_densities
from tarvos3d.determine.sighting.model import SightingModel
from tarvos3d.determine.sighting.snapshots import SnapshotPass, snapshot_passes
from tarvos3d.determine.solver import soft_l1
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.measurements.track import PASS_GAP_S
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.passes.brightness import STARLINK_CLIMBING_MAG
from tarvos3d.passes.groups import trains_among, without_docked
from tarvos3d.passes.names import launch_of
from tarvos3d.sky.bodies import sun_alt_deg
from tarvos3d.sky.darkness import limiting_magnitude
from tarvos3d.sky.time import HOUR_S

# Passes an hour at dusk, by their magnitude, of what a catalogue lacks: about 1,500 spent rockets and dead satellites.
_MAGS = np.arange(-2.0, 7.0)
_UNLISTED_PER_H = np.array([0.002, 0.01, 0.05, 0.2, 1, 4, 12, 25, 40])
# A short catalogue has the bright rockets at best, and lacks the thousands of fainter working satellites.
_ALSO_LACKING_PER_H = np.array([0, 0, 0, 0.05, 0.5, 3, 20, 80, 200])
_WHOLE_CATALOGUE = 3000  # satellites
_AIRCRAFT_MAGS, _MISTAKEN_AIRCRAFT_PER_H = np.array([-2.0, 0.0, 2.0]), 0.6  # with a steady light
_MISTAKEN_DOTS_PER_H = 4.0  # a picture shows neither blinking nor motion, so any aircraft or star may be its dot
_UNLISTED_TRAINS_PER_H = 0.3

_NOTICED_ABOVE_LIMIT_MAG = 1.0  # in twilight, the faintest star that can be found catches no eye
_FOLLOWED_BEYOND_MAG = 1.5  # once seen, it is followed until it is this much fainter than what is noticed
_FAINTEST_NAMED_MAG = 6.0
_ROOFS_DEG = 10.0  # half of what is this low is hidden
_T_SCALE_PER_SIGMA = 0.8  # with three degrees of freedom, two of three misses lie within 1.2 times the scale
_REACH_SIGMAS = 3
_FINEST_DEG = 0.5  # published elements, and a site taken from a town's name, are no better
_TOP_IF_UNSAID = 0.9  # the chance that a place and a level flight, noted with a watch, were the top
_ANY_CLOCK_S = 1e4  # so wide that the model goes by the place alone
# The soft loss has heavier tails than the normal density that the model is scaled for: 9% more for each of four misses.
_SOFT_TAILS_MASS = 1.088**4
_ROUGH_STEPS, _FINE_STEPS, _MOST_WEIGHED = 5, 48, 250

_ROW_OF_SINGLES, _TRAIN_UNMENTIONED, _MORE_THAN_IT_HAS = 3e-4, 0.3, 0.1
_PLAIN_ROW = 12  # from so many members on, a train is seen as a row
_MISCOUNTED = 2.0
# A train that is still climbing has not yet turned its bright side away.
_CLIMBING_BELOW_KM = 480.0

# For a later sighting, the unlisted thing is known from the first: its time to within a pass, or to within an hour on
# another evening, and its place and way so many times better than by chance.
_PASS_S, _KNOWN_IN_SAME_PASS, _KNOWN_IN_ANOTHER = 300.0, 30.0, 10.0
_KNOWN_FROM_MEMORY = 3.0


@dataclass(frozen=True)
class Suspect:
    """One pass or one train, and how it looked."""

    match: Match
    density: float  # of the sighting, per second, if this pass was noticed
    noticing: float
    heading_deg: float
    alt_deg: float  # where it showed best
    az_deg: float
    is_too_faint: bool


def name_sightings(models: Sequence[SightingModel], catalogue: Catalogue) -> list[Suspect]:
    """The suspects, likeliest first. Each is as it looked at the last sighting, and its match has its probability."""
    if not catalogue.orbits:
        return []
    is_train = any(model.sighting.train for model in models)
    # The snapshots of a pass share their clock and their compass, so they are weighed as one, under the last of them.
    together = {models[snapshots.indices[-1]]: snapshots for snapshots in snapshot_passes(models)}
    models = [model for model in models if model in together or not model.sighting.is_measured_snapshot]
    last = models[-1]
    with np.errstate(invalid="ignore", divide="ignore"):
        suspects = _Sky(last, catalogue, is_train, together.get(last)).suspects()
        unlisted = _unlisted_per_s(last, len(catalogue.orbits), is_train)
        odds = {key: suspect.noticing * suspect.density / unlisted for key, suspect in suspects.items()}
        for model, later in pairwise(models):
            again = _Sky(model, _narrowed(catalogue, suspects), is_train, together.get(model)).suspects()
            unlisted = _unlisted_again_per_s(model.sighting, later.time_s - model.time_s)
            odds = {key: own * again[key].density / unlisted for key, own in odds.items() if key in again}
    # What should be too faint is never named, but it may have been brighter, and takes its share from the others.
    of_none = 1 + sum(own for key, own in odds.items() if suspects[key].is_too_faint)
    named = {key: (own / of_none, suspects[key].match) for key, own in odds.items() if not suspects[key].is_too_faint}
    matches = posterior(named, WATCHER.surest)
    return [replace(suspects[key], match=match) for key, match in matches.items()]


def _narrowed(catalogue: Catalogue, suspects: dict[Hashable, Suspect]) -> Catalogue:
    return Catalogue(orbit for orbit in catalogue.orbits if orbit in suspects or launch_of(orbit) in suspects)


def _instrument(sighting: Sighting) -> Instrument:
    if sighting.from_snapshot:
        return PHONE
    return PASSER_BY if sighting.from_memory else WATCHER


def _sky_limit_mag(model: SightingModel) -> float:
    faintest_mag = limiting_magnitude(float(sun_alt_deg(model.site, model.time_s)), moonlight=0.0, in_town=False)
    return faintest_mag - _NOTICED_ABOVE_LIMIT_MAG


def _unlisted_per_s(model: SightingModel, listed: int, is_train: bool) -> float:
    if is_train:
        return _UNLISTED_TRAINS_PER_H / HOUR_S
    sighting = model.sighting
    passes_per_h = _UNLISTED_PER_H + (_ALSO_LACKING_PER_H if listed < _WHOLE_CATALOGUE else 0)
    noticing = _instrument(sighting).noticing(_MAGS, _sky_limit_mag(model))
    satellites_per_h = passes_per_h @ (noticing * descriptions.by_brightness(sighting, _MAGS))
    aircraft_per_h = _MISTAKEN_AIRCRAFT_PER_H * descriptions.by_brightness(sighting, _AIRCRAFT_MAGS).mean()
    dots_per_h = _MISTAKEN_DOTS_PER_H if sighting.is_measured_snapshot else 0.0
    return float(satellites_per_h + aircraft_per_h + dots_per_h) / HOUR_S


def _unlisted_again_per_s(sighting: Sighting, apart_s: float) -> float:
    is_same_pass = apart_s <= PASS_GAP_S
    known = _KNOWN_IN_SAME_PASS if is_same_pass else _KNOWN_IN_ANOTHER
    if sighting.from_memory or not sighting.has_place:
        known = _KNOWN_FROM_MEMORY
    return known / ((_PASS_S if is_same_pass else HOUR_S) + math.sqrt(math.tau) * sighting.sigma_s)


class _Sky:
    """All that passed round the time of one sighting."""

    def __init__(
        self, model: SightingModel, catalogue: Catalogue, is_train: bool, snapshots: SnapshotPass | None
    ) -> None:
        self._snapshots = snapshots and few_of(snapshots, _FINEST_DEG)
        self._model, self._catalogue, self._is_train = model.no_finer_than(_FINEST_DEG), catalogue, is_train
        self._sighting = model.sighting
        # A row of lights catches any eye.
        self._instrument = (
            replace(_instrument(self._sighting), limit_mag=WATCHER.limit_mag)
            if is_train
            else _instrument(self._sighting)
        )
        self._sky_limit_mag = _sky_limit_mag(model)
        self._time_scale_s = _T_SCALE_PER_SIGMA * self._sighting.sigma_s

    def suspects(self) -> dict[Hashable, Suspect]:
        """A train is under its launch, and any other under its orbit."""
        more = math.floor(_REACH_SIGMAS * self._sighting.sigma_s / REACH_S / 2 + 0.5) if self._is_loose else 0
        suspects: dict[Hashable, Suspect] = {}
        for shift_s in 2 * REACH_S * np.arange(-more, more + 1):
            for key, suspect in self._suspects_round(float(shift_s), only_near=more > 0):
                suspects[key] = _together(suspects[key], suspect) if key in suspects else suspect
        return suspects

    @property
    def _is_loose(self) -> bool:
        """Whether any moment of a pass may be meant. Otherwise the model finds the one moment that fits."""
        return not self._snapshots and (self._sighting.from_memory or not self._sighting.has_place)

    def _suspects_round(self, shift_s: float, only_near: bool) -> list[tuple[Hashable, Suspect]]:
        zenith = zenith_model(self._model.site, self._model.time_s + shift_s)
        flybys = Flybys.near(self._catalogue, zenith)
        if only_near:
            flybys = flybys[np.abs(flybys.tops_s) <= REACH_S]
        if not len(flybys):
            return []
        orbits = [self._catalogue.orbits[index] for index in flybys.indices.tolist()]
        rough = Paths(flybys, zenith, _ROUGH_STEPS)
        magnitudes, sizes = Magnitudes.of(orbits), np.zeros(len(orbits), int)
        for train in trains_among(orbits, flybys.tops_s, rough.directions[:, :, _ROUGH_STEPS // 2].T):
            sizes[train] = len(train)
            if orbits[train[0]].height_km < _CLIMBING_BELOW_KM:
                magnitudes.possible[train] -= np.fmax(magnitudes.tabled[train] - STARLINK_CLIMBING_MAG, 0)[:, None]
        rows = self._worth_weighing(flybys, rough, magnitudes, sizes, shift_s)
        undocked = set(without_docked([orbits[row] for row in rows]))
        rows = np.array([row for row in rows if orbits[row] in undocked], int)
        flybys, magnitudes, sizes, orbits = flybys[rows], magnitudes[rows], sizes[rows], [orbits[row] for row in rows]

        paths = Paths(flybys, zenith, _FINE_STEPS)
        noticing, in_view = self._noticing(paths, magnitudes, sizes), self._in_view(paths, magnitudes)
        timing_s = np.array([timing_sigma_s(orbit, zenith.time_s) for orbit in orbits])
        if self._snapshots:
            scales_s = np.hypot(self._time_scale_s, timing_s)
            densities, offsets_s, residuals_deg = snapshot_densities(self._snapshots, flybys, zenith, scales_s)
        elif self._is_loose:
            densities, offsets_s, residuals_deg = self._along_paths(paths, in_view, timing_s, shift_s)
        else:
            densities, offsets_s, residuals_deg = self._by_model(flybys, timing_s)
        densities *= descriptions.as_a_whole(self._sighting, paths, in_view.sum(axis=1) * paths.steps_s)
        least_dimming = paths.at(paths.dimming_mag, paths.brightest)
        is_known = np.isfinite(magnitudes.tabled)
        # One of unknown size is given the benefit of the doubt.
        peak_mags = np.where(is_known, magnitudes.possible[:, 1], magnitudes.possible[:, 0]) + least_dimming
        expected_mags = np.where(is_known & paths.is_sunlit.any(axis=1), peak_mags, np.nan)
        are_too_faint = (~(peak_mags < _FAINTEST_NAMED_MAG)).tolist()
        looks = (paths.at(angles, paths.brightest) for angles in (paths.headings_deg, paths.alts_deg, paths.azs_deg))
        headings_deg, alts_deg, azs_deg = (angles.tolist() for angles in looks)
        suspects = []
        for row in np.flatnonzero(densities * noticing > 0).tolist():
            orbit, size = orbits[row], int(sizes[row])
            magnitude = float(expected_mags[row]) if np.isfinite(expected_mags[row]) else None
            match = Match(orbit, float(offsets_s[row]), float(residuals_deg[row]), magnitude=magnitude, train_size=size)
            weights = float(densities[row]), float(noticing[row])
            look = headings_deg[row] % 360, alts_deg[row], azs_deg[row] % 360
            suspect = Suspect(match, *weights, *look, are_too_faint[row])
            suspects.append((launch_of(orbit) if size else orbit, suspect))
        return suspects

    def _worth_weighing(
        self, flybys: Flybys, rough: Paths, magnitudes: Magnitudes, sizes: Indices, shift_s: float
    ) -> Indices:
        """The rows of the passes that fit best at a first look."""
        if self._is_loose:
            away_s = np.maximum(np.abs(flybys.tops_s + shift_s) - flybys.halves_s / 2, 0)
            densities = self._instrument.clock_density(away_s, math.hypot(self._time_scale_s, _PASS_S / 2))
        else:
            densities, _, _ = self._by_model(flybys, np.full(len(flybys), _PASS_S / 10))
        return np.argsort(-np.nan_to_num(densities * self._noticing(rough, magnitudes, sizes)))[:_MOST_WEIGHED]

    def _noticing(self, paths: Paths, magnitudes: Magnitudes, sizes: Indices) -> Floats:
        """The chance that each pass caught the eye, and was called as bright as it was, and a row or not."""
        peak_mags = magnitudes.possible + paths.at(paths.dimming_mag, paths.brightest)[:, None]
        each = self._instrument.noticing(peak_mags, self._sky_limit_mag)
        if not self._is_train:  # how bright a row is called says little, beside its being a row
            each *= descriptions.by_brightness(self._sighting, peak_mags)
        noticing = (magnitudes.shares * each).sum(axis=1) * paths.at(paths.showing, paths.brightest)
        as_a_row = np.minimum(sizes / _PLAIN_ROW, 1) ** 2
        if not self._is_train:
            return noticing * (1 - (1 - _TRAIN_UNMENTIONED) * as_a_row)
        has_enough = _MISCOUNTED * sizes >= (self._sighting.lights or 0)
        return noticing * np.maximum(as_a_row * np.where(has_enough, 1, _MORE_THAN_IT_HAS), _ROW_OF_SINGLES)

    def _in_view(self, paths: Paths, magnitudes: Magnitudes) -> Floats:
        """The chance that it was followed at each step. That it was noticed at all shows its brightness."""
        limit_mag = min(self._instrument.limit_mag, self._sky_limit_mag)
        least_dimming = paths.at(paths.dimming_mag, paths.brightest)
        std_mags = np.minimum(magnitudes.possible[:, 1], limit_mag - least_dimming)
        margins_mag = limit_mag + _FOLLOWED_BEYOND_MAG - std_mags[:, None] - paths.dimming_mag
        is_clear = np.clip(paths.alts_deg / _ROOFS_DEG - 0.5, 0.05, 1)
        return paths.showing * is_clear * (1 + np.tanh(margins_mag)) / 2

    def _along_paths(self, paths: Paths, in_view: Floats, timing_s: Floats, shift_s: float) -> tuple[Floats, ...]:
        """The density of the sighting, and the offset and the miss at the moment that fits best."""
        moments = in_view * descriptions.near_the_top(paths) if self._sighting.at_top else in_view
        scales_s = np.sqrt(self._time_scale_s**2 + timing_s**2 + (paths.steps_s / 2) ** 2)
        each = self._instrument.clock_density(paths.times_s + shift_s, scales_s[:, None])
        each *= descriptions.along_the_way(self._model, paths) * moments / moments.sum(axis=1, keepdims=True)
        best = np.argmax(each, axis=1)
        residuals_deg = descriptions.miss_deg(
            self._model, paths.at(paths.alts_deg, best), paths.at(paths.azs_deg, best)
        )
        return np.nan_to_num(each.sum(axis=1)), paths.at(paths.times_s, best) + shift_s, residuals_deg

    def _by_model(self, flybys: Flybys, timing_s: Floats) -> tuple[Floats, ...]:
        """The likelihoods of a place that was noted with a watch, by the measurement model of the fit."""
        model, states = self._model, (flybys.positions, flybys.velocities)
        models = [(1.0, model)]
        if model.assumes_top:
            anywhere = SightingModel(model.sighting, model.site, may_assume_top=False)
            models = [(_TOP_IF_UNSAID, model), (1 - _TOP_IF_UNSAID, anywhere)]
        each, offsets_s = [], []
        for share, own in models:
            residuals = own.residuals(*states, _ANY_CLOCK_S)
            by_place = np.exp(residuals.log_peak - soft_l1(residuals.sigmas).sum(axis=1) / 2) / _SOFT_TAILS_MASS
            scales_s = np.sqrt(self._time_scale_s**2 + timing_s**2 + residuals.moment_sigma_s**2)
            by_time = self._instrument.clock_density(residuals.moment_s, scales_s) * _ANY_CLOCK_S * math.sqrt(math.tau)
            shows = showing(own.place_km(*states, residuals.moment_s), own.time_s)
            each.append(np.nan_to_num(share * by_place * by_time * shows))
            offsets_s.append(residuals.late_s)
        offset_s = np.choose(np.argmax(each, axis=0), offsets_s)
        return np.sum(each, axis=0), offset_s, model.apart_deg(*states, offset_s)


def _together(first: Suspect, second: Suspect) -> Suspect:
    """Two members of a train, or two passes of a satellite, under the likelier."""
    weights = [suspect.noticing * suspect.density for suspect in (first, second)]
    noticing = first.noticing + second.noticing
    return replace(first if weights[0] >= weights[1] else second, noticing=noticing, density=sum(weights) / noticing)
