"""Recognises the stars of one frame: tetra3rs finds a first pattern, and the match grows outwards from it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.base.errors import InputError
from tarvos3d.base.language import to_translate, tr
from tarvos3d.photos.read.tags import FILM_DIAGONAL_MM
from tarvos3d.photos.stars.detection import Stars, evenly_spread
from tarvos3d.photos.stars.plate import LensPlate, Plate, focal_px_of, pixel_deg
from tarvos3d.photos.stars.star_index import star_index
from tarvos3d.sky.frames import unit_vector

TOO_FEW_STARS = to_translate("Too few stars show to tell where the camera pointed. Expose longer, or focus again.")
_FEWEST_STARS = 7
_DOZEN = 12
_NEIGHBOURHOOD_SHARE = 0.1  # of the longer side

# The first pattern.
_FIELDS_DEG = (60, 42, 29, 20, 14, 10, 78, 98)  # along the longer side
_FIELD_SLACK = 0.2  # as a share, either way
_NARROWEST_SEARCH_DEG, _WIDEST_SEARCH_DEG = 10, 75
_FEWEST_POINTS, _MOST_POINTS = 5, 60
_SURE_PATTERN_STARS = 15  # a first match of so many is no accident

# Growing from it.
_FEWEST_ANCHORS = 3
_BEYOND_THE_CORNER, _FURTHEST_RAD = 1.25, 1.4  # how far from the middle the catalogue's stars are kept
_BRIGHTEST_FIRST = (60, 250)
_STARS_PER_POINT, _FEWEST_IN_THE_SKY = 4, 300  # from the catalogue, brightest first
_MOST_ROUNDS = 12
_REACH_SIGMAS, _LEAST_MISS_PX = 3.5, 0.4
_SPACING = 1.6  # between stars, times the root of their number, in longer sides of the picture
_MOST_REACH = 0.25  # of that spacing; beyond it, the nearest star may be the wrong one
_CLOSE_SHARE = 0.001  # of the longer side
_CHANCE_MARGIN = 3  # a solution has so many times the matches of any other sky
# For tetra3rs: the chance of a false match that it may accept, and by how much a lens may distort a pattern's ratios.
_FALSE_MATCH_CHANCE, _PATTERN_SLACK = 1e-4, 0.004
_PATTERNS_PER_PAIR = 20  # bounds the work by a count, so that the result does not depend on the computer's speed
_HIT_MISSES = 3  # a point within so many median misses of a star is a hit


@dataclass(frozen=True)
class SolvedPlate:
    plate: Plate
    stars: Indices  # which of the points found are matched


class _Search(NamedTuple):
    points: Indices
    share: float  # of the picture, round its middle
    depth: int  # how many of the points make patterns


class _Pattern(NamedTuple):
    plate: LensPlate
    points_px: Floats  # on which it rests
    directions: Floats  # of their stars


def solve_plate(stars: Stars, size: tuple[int, int], focal_length_mm: float | None = None) -> SolvedPlate:
    """A focal length (as on 35 mm film) only speeds the search up, and may be wrong."""
    if len(stars.points_px) < _FEWEST_STARS:
        raise InputError(tr(TOO_FEW_STARS))
    was_recognised = False
    for search, focal_px in _searches(stars, size, focal_length_mm):
        first = _recognised(stars, size, search, focal_px)
        if first is None:
            continue
        if solution := grown(first.plate, first.points_px, first.directions, stars):
            return solution
        if len(first.points_px) >= _SURE_PATTERN_STARS:
            was_recognised = True
    raise InputError(_cause_of_failure(stars, was_recognised))


def _cause_of_failure(stars: Stars, was_recognised: bool) -> str:
    like_stars = int((~stars.unlike).sum())
    if was_recognised:
        return tr(
            "Some of its stars were recognised, but no lens explains where the others are. A panorama, a fisheye "
            "or a warped picture does that: use the camera's original file."
        )
    if like_stars < _DOZEN:
        return tr(
            "Its stars were not recognised: of {points_px_count:,} points of light, only {like_stars} stand in "
            "plain sky, and a dozen are needed. Expose longer, or show more sky.",
            points_px_count=len(stars.points_px),
            like_stars=like_stars,
        )
    return tr(
        "Its stars were not recognised: {like_stars:,} points look like stars, but make no known pattern. "
        "The field may be outside 10° to 100°, or the points noise. In the window you can name a few stars.",
        like_stars=like_stars,
    )


def _searches(stars: Stars, size: tuple[int, int], focal_length_mm: float | None) -> Iterator[tuple[_Search, float]]:
    """The searches to try, each with a focal length in pixels. Likeliest first."""
    ladder = [focal_px_of(field_deg, size) for field_deg in _FIELDS_DEG]
    stated = [focal_length_mm * math.hypot(*size) / FILM_DIAGONAL_MM] if focal_length_mm else []
    clean, every = np.flatnonzero(~stars.doubtful), np.arange(len(stars.doubtful))
    spread = _evenly_spread(stars, size)
    # Distortion spoils the patterns least in the middle of the picture.
    quick = [
        _Search(clean, share=1.0, depth=14),
        _Search(spread, share=0.55, depth=14),
        _Search(clean, share=0.55, depth=14),
        _Search(spread, share=1.0, depth=14),
        _Search(every, share=1.0, depth=14),
    ]
    deep = [
        _Search(clean, share=0.35, depth=18),
        _Search(spread, share=0.75, depth=24),
        _Search(clean, share=0.75, depth=24),
    ]
    last = [_Search(every, share=1.0, depth=28)]
    for stage, focal_lengths_px in product((quick, deep, last), (stated, ladder)):
        for search, focal_px in product(stage, focal_lengths_px):
            field_deg = math.degrees(search.share * max(size) / focal_px)
            if search.share == 1 or field_deg > _NARROWEST_SEARCH_DEG:
                yield search, focal_px


def _evenly_spread(stars: Stars, size: tuple[int, int]) -> Indices:
    """The points that are like stars, with the brightest of each neighbourhood first."""
    like = np.flatnonzero(~stars.unlike)
    return like[evenly_spread(stars.points_px[like], _NEIGHBOURHOOD_SHARE * max(size))]


def _recognised(stars: Stars, size: tuple[int, int], search: _Search, focal_px: float) -> _Pattern | None:
    from tetra3rs import SolveResult

    widest_px = 2 * focal_px * math.tan(math.radians(_WIDEST_SEARCH_DEG / 2))
    side_px = search.share * min(widest_px, max(size))
    middle_px = np.array(size) / 2
    centred = stars.points_px[search.points] - middle_px
    centred = centred[(np.abs(centred) < side_px / 2).all(axis=1)][:_MOST_POINTS]
    if len(centred) < _FEWEST_POINTS:
        return None
    width, height = (round(min(side, side_px)) for side in size)
    field_rad = 2 * math.atan(width / 2 / focal_px)
    patterns = star_index().patterns
    found = patterns.solve_from_centroids(
        centred,
        fov_estimate_rad=field_rad,
        fov_max_error_rad=_FIELD_SLACK * field_rad,
        image_width=width,
        image_height=height,
        match_threshold=_FALSE_MATCH_CHANCE,
        match_max_error=_PATTERN_SLACK,
        pattern_checking_stars=search.depth,
        solve_timeout_ms=None,
        max_patterns_checked=_PATTERNS_PER_PAIR * search.depth**2,
    )
    if not isinstance(found, SolveResult):
        return None
    rotation = np.array(found.rotation_matrix_icrs_to_camera, dtype=float)
    plate = LensPlate.pinhole(size, _orthonormal(rotation), found.camera_model.focal_length_px, found.parity_flip)
    named = [patterns.get_star_by_id(int(number)) for number in found.matched_catalog_ids]
    directions = np.array([unit_vector(star.ra_deg, star.dec_deg) for star in named if star])
    return _Pattern(plate, centred[np.asarray(found.matched_centroids, dtype=int)] + middle_px, directions)


def _orthonormal(matrix: Floats) -> Floats:
    left, _, right = np.linalg.svd(matrix)
    return left @ right


def grown(plate: LensPlate, anchors_px: Floats, anchors: Floats, stars: Stars) -> SolvedPlate | None:
    """Match ever more stars, starting from some that are known.

    The brightest go first, all over the picture. They are too far apart to be confused while the lens is vague.
    """
    middle, sky = plate.directions(np.array([plate.size]) / 2)[0], star_index().directions
    radius_rad = min(_BEYOND_THE_CORNER * math.atan(plate.corner_tangent), _FURTHEST_RAD)
    sky = sky[sky @ middle > math.cos(radius_rad)]
    if len(anchors_px) < _FEWEST_ANCHORS or len(sky) < _FEWEST_STARS:
        return None
    plate, misses_px = plate.fitted(anchors_px, anchors)
    miss_px = float(np.median(misses_px))
    spread = _evenly_spread(stars, plate.size)
    for count in _BRIGHTEST_FIRST:
        if count < len(spread) or count == _BRIGHTEST_FIRST[0]:
            rough = _matched(plate, miss_px, stars.points_px[np.sort(spread[:count])], sky)
            if rough and len(rough.places) >= len(anchors_px) / 2:
                plate, miss_px = rough.plate, rough.miss_px
    most = max(len(sky), _MOST_POINTS)
    clean = np.flatnonzero(~stars.doubtful)[:most]  # else a lit tree could fill the list
    taken = np.union1d(clean, np.arange(min(most, len(stars.doubtful))))
    match = _matched(plate, miss_px, stars.points_px[taken], sky)
    if match is None:
        return None
    # Stars that are drawn out or out of focus have no sharp place.
    matched = taken[match.places]
    star_px = float(np.median(np.sqrt(np.trace(stars.moments_px2[matched], axis1=1, axis2=2))))
    is_close = match.miss_px < max(_CLOSE_SHARE * max(plate.size), star_px, 1)
    is_no_accident = len(matched) >= _FEWEST_STARS + _CHANCE_MARGIN * match.by_chance
    return SolvedPlate(match.plate, matched) if is_close and is_no_accident else None


@dataclass(frozen=True)
class _Match:
    plate: LensPlate
    places: Indices  # of the points that are matched
    miss_px: float  # their median
    by_chance: float  # how many would be matched as well in any other sky


def _matched(plate: LensPlate, miss_px: float, points_px: Floats, sky: Floats) -> _Match | None:
    """Each round matches only where the plate is known well enough to be sure of the stars."""
    pixel_rad = math.radians(pixel_deg(plate, np.array(plate.size) / 2))
    sky = sky[: max(_STARS_PER_POINT * len(points_px), _FEWEST_IN_THE_SKY)]
    tree = KDTree(sky)
    spacing_px = _SPACING * max(plate.size) / math.sqrt(len(sky))
    matched = np.empty(0, dtype=np.int64)
    for _ in range(_MOST_ROUNDS):
        reach_px = _REACH_SIGMAS * np.hypot(plate.sigmas_px(points_px), max(miss_px, _LEAST_MISS_PX))
        distances, nearest = tree.query(plate.directions(points_px))
        near = np.flatnonzero((distances / pixel_rad < reach_px) & (reach_px < _MOST_REACH * spacing_px))
        near = np.sort(near[np.unique(nearest[near], return_index=True)[1]])  # the brightest claim to each star
        if len(near) < _FEWEST_POINTS:
            return None
        if np.array_equal(near, matched):
            break
        matched = near
        plate, misses_px = plate.fitted(points_px[matched], sky[nearest[matched]])
        miss_px = float(np.median(misses_px))
    chance_of_a_hit = math.pi * (_HIT_MISSES * miss_px / spacing_px) ** 2
    return _Match(plate, matched, miss_px, by_chance=len(points_px) * chance_of_a_hit)
