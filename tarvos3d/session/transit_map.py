"""What the map of a transit shows. Places are km east and north of the spot on the centre line, seen from above it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM, RADII_KM
from tarvos3d.base.folders import MODELS_DIR, TEXTURES_DIR
from tarvos3d.inputs.places.table import STEPS_PER_DEG, Rows, numbers
from tarvos3d.passes.transits.paths import transit_strip
from tarvos3d.passes.transits.records import CentreLine, Transit
from tarvos3d.sky.frames import unit_vector
from tarvos3d.sky.site import Site, geodetic

REACH_KM = 640.0  # to each side
DOUBT_SIGMAS = 2
_COAST_SAMPLES = 512  # along a side: two for each of the source's
_SHORE = 127.5  # in the coast's map


@dataclass(frozen=True, eq=False)
class TransitMap:
    transit: Transit
    line: CentreLine
    site_km: Floats
    centre_km: Floats  # (n, 2)
    strip_km: Floats  # its two edges, (2, n, 2)
    doubt_km: Floats | None  # the same, each moved outwards by what the line may be off. None if that is not known
    town_rows: Rows  # the largest first
    towns_km: Floats
    borders_km: Floats  # segments (n, 2, 2)
    inland: NDArray[np.float32]  # over the whole reach, with north up: above 0 on land, and below 0 on water

    @property
    def coordinates(self) -> str:
        """Of the spot, as online maps take them."""
        return f"{self.line.lat_deg:z.4f}, {self.line.lon_deg:z.4f}"


def transit_map(transit: Transit) -> TransitMap | None:
    """None if it has no centre line."""
    line, strip = transit.centre_line, transit_strip(transit, 2 * REACH_KM)
    if line is None or strip is None:
        return None
    spot = line.site
    lines_km = _on_the_map(np.array([strip.centre_km, strip.left_km, strip.right_km]), spot)
    lines_km = lines_km[:, np.isfinite(lines_km).all(axis=(0, 2))]
    centre_km, edges_km = lines_km[0], lines_km[1:]
    doubt_km = None
    if line.sigma_km is not None and len(np.unique(centre_km, axis=0)) > 1:
        east_km, north_km = np.gradient(centre_km, axis=0).T
        across = np.column_stack([-north_km, east_km]) / np.hypot(east_km, north_km)[:, None]
        outwards = np.sign(((edges_km - centre_km) * across).sum(axis=-1, keepdims=True)) * across
        doubt_km = edges_km + DOUBT_SIGMAS * line.sigma_km * outwards
    site_km = _on_the_map(transit.site.position_km, spot)
    return TransitMap(
        transit, line, site_km, centre_km, edges_km, doubt_km, *_towns(spot), _borders(spot), _inland(spot)
    )


def on_the_ground_km(lon_deg: Floats, lat_deg: Floats) -> Floats:
    """Earth-fixed places at sea level."""
    stretched = unit_vector(lon_deg, lat_deg) * RADII_KM
    return stretched * RADII_KM / np.linalg.norm(stretched, axis=-1, keepdims=True)


def _on_the_map(places_km: Floats, spot: Site) -> Floats:
    return (places_km - spot.position_km) @ spot.axes[:2].T


def _is_within_reach(places_km: Floats, spot: Site) -> NDArray[np.bool_]:
    return np.linalg.norm(places_km - spot.position_km, axis=-1) < REACH_KM


def _towns(spot: Site) -> tuple[Rows, Floats]:
    places_km = on_the_ground_km(numbers("lon") / STEPS_PER_DEG, numbers("lat") / STEPS_PER_DEG)
    rows = np.flatnonzero(_is_within_reach(places_km, spot))
    rows = rows[np.argsort(-numbers("population")[rows], kind="stable")]
    return rows, _on_the_map(places_km[rows], spot)


def _borders(spot: Site) -> Floats:
    with np.load(MODELS_DIR / "outlines.npz") as tables:
        points_km = on_the_ground_km(*tables["borders_fine"].astype(float).T)
    is_near = _is_within_reach(points_km, spot)
    starts = np.flatnonzero(is_near[:-1] & is_near[1:])
    return _on_the_map(np.stack([points_km[starts], points_km[starts + 1]], axis=1), spot)


def _inland(spot: Site) -> NDArray[np.float32]:
    from PIL import Image

    with Image.open(TEXTURES_DIR / "earth_coast.png") as picture:
        coast = np.asarray(picture)
    steps_km = ((np.arange(_COAST_SAMPLES) + 0.5) / _COAST_SAMPLES * 2 - 1) * REACH_KM
    east_km, north_km = np.meshgrid(steps_km, -steps_km)
    up_km = -(east_km**2 + north_km**2) / (2 * EQUATOR_KM)
    lat_deg, lon_deg, _ = geodetic(spot.position_km + np.stack([east_km, north_km, up_km], axis=-1) @ spot.axes)
    height, width = coast.shape
    rows, downs = np.divmod((90 - lat_deg) / 180 * height - 0.5, 1)
    columns, rights = np.divmod((lon_deg + 180) / 360 * width - 0.5, 1)
    blended = np.zeros(lat_deg.shape)
    for row, row_share in ((rows, 1 - downs), (rows + 1, downs)):
        for column, column_share in ((columns, 1 - rights), (columns + 1, rights)):
            blended += row_share * column_share * coast[row.astype(int).clip(0, height - 1), column.astype(int) % width]
    return (blended - _SHORE).astype(np.float32)
