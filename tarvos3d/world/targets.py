"""What the cameras can keep in the middle of the picture, other than the satellite."""

from collections.abc import Callable
from dataclasses import dataclass

from tarvos3d.base.arrays import Floats
from tarvos3d.base.earth import EQUATOR_KM
from tarvos3d.sky.frames import lon_lat_deg, unit_vector
from tarvos3d.sky.site import Site
from tarvos3d.world.entities import Body
from tarvos3d.world.rotations import alt_az_of
from tarvos3d.world.viewpoint import Viewpoint
from tarvos3d.world.world import World

_STARS_KM = 1e13
_BESIDE_THE_GLOBE_KM = 1.7 * EQUATOR_KM


@dataclass(frozen=True)
class Target:
    position_km: Callable[[], Floats]  # TEME, at the clock's time
    is_on_the_ground: bool = False


def body_target(body: Body) -> Target:
    return Target(lambda: body.motion.position_km)


def star_target(world: World, direction: Floats) -> Target:
    """`direction` is in J2000."""
    return Target(lambda: _STARS_KM * direction @ world.firmament.attitude.axes)


def ground_target(world: World, site: Site) -> Target:
    return Target(lambda: site.position_km @ world.earth.attitude.axes, is_on_the_ground=True)


def alt_az_deg(target: Target, world: World) -> tuple[float, float]:
    offset_km = target.position_km() - world.observer.motion.position_km
    alt_deg, az_deg = alt_az_of(world.observer.attitude.axes @ offset_km)
    return float(alt_deg), float(az_deg)


def aim(view: Viewpoint, target: Target, world: World) -> None:
    """From space, what is in the sky is seen past the globe."""
    position_km = target.position_km()
    if target.is_on_the_ground:
        view.lon_deg, view.lat_deg = map(float, lon_lat_deg(position_km))
        view.centre_km = (0.0, 0.0, 0.0)
        return
    centre_km = _BESIDE_THE_GLOBE_KM * unit_vector(lon_lat_deg(position_km)[0] - 90, 0)
    view.lon_deg, view.lat_deg = map(float, lon_lat_deg(centre_km - position_km))
    view.centre_km = tuple(centre_km.tolist())
    alt_deg, view.az_deg = alt_az_deg(target, world)
    view.alt_deg = max(alt_deg, 0.0)
