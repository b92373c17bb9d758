"""A scenario: the site, the orbit's source, the time, the camera, the layers and the catalogue, as JSON."""

import json
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

from tarvos3d.base.errors import InputError, located, require_between
from tarvos3d.base.files import PathLike, write_atomically
from tarvos3d.base.language import to_translate, tr
from tarvos3d.base.text import read_text
from tarvos3d.formats.json_text import parse_json
from tarvos3d.formats.stored.settings import CatalogueName, catalogue_name_from
from tarvos3d.inputs.source_fields import DAMAGE, SCENARIO_VERSION, source_fields, source_from_fields
from tarvos3d.inputs.sources import Source
from tarvos3d.passes.kinds import Kind
from tarvos3d.passes.search.finding import USUAL_FLOOR_DEG
from tarvos3d.sky.horizon import Horizon, horizon_from
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import require_in_calendar, to_seconds
from tarvos3d.sky.zones import parse_zone
from tarvos3d.world.viewpoint import (
    CAMERAS,
    FARTHEST_KM,
    FARTHEST_RADII,
    NARROWEST_DEG,
    NEAREST_KM,
    NEAREST_RADII,
    WIDEST_DEG,
    Viewpoint,
)


@dataclass
class Layers:
    axes: bool = False
    equator: bool = False
    ecliptic: bool = False
    track: bool = True
    orbital_plane: bool = False
    firmament: bool = True
    grid: bool = True
    night_mode: bool = False
    borders: bool = True
    towns: bool = True
    clouds: bool = True
    # The catalogue's kinds, as seen from space.
    stations: bool = True
    starlink: bool = True
    constellations: bool = True
    navigation: bool = True
    geostationary: bool = True
    earth_observers: bool = True
    rocket_bodies: bool = True
    debris: bool = True
    others: bool = True
    unseen_satellites: bool = False  # from the ground, those of the catalogue that the eye would miss

    def switch(self, name: str) -> None:
        setattr(self, name, not getattr(self, name))

    def shows(self, kind: Kind) -> bool:
        return getattr(self, kind.name.lower())

    def show(self, kind: Kind, shown: bool) -> None:
        setattr(self, kind.name.lower(), shown)


@dataclass(frozen=True)
class Scenario:
    site: Site
    source: Source
    time: datetime
    viewpoint: Viewpoint | None = None  # None looks at the satellite
    layers: Layers = field(default_factory=Layers)
    min_alt_deg: float = USUAL_FLOOR_DEG
    zone: str | None = None  # None leaves the choice to the window
    catalogue: CatalogueName | None = None
    sightings: Source | None = None  # the user's list, where the orbit shown is another
    horizon: Horizon | None = None  # of the site


def save_scenario(path: PathLike, scenario: Scenario) -> None:
    fields = {
        "format_version": SCENARIO_VERSION,
        "site": asdict(scenario.site),
        "orbit": source_fields(scenario.source),
        "time": scenario.time,
        "viewpoint": scenario.viewpoint and asdict(scenario.viewpoint),
        "layers": asdict(scenario.layers),
        "min_alt_deg": scenario.min_alt_deg,
        "zone": scenario.zone,
        "catalogue": scenario.catalogue and asdict(scenario.catalogue),
        "sightings": scenario.sightings and source_fields(scenario.sightings),
        "horizon": scenario.horizon and asdict(scenario.horizon),
    }
    write_atomically(path, json.dumps(fields, indent=2, allow_nan=False, default=datetime.isoformat) + "\n")


def open_scenario(path: PathLike) -> Scenario:
    try:
        fields = parse_json(read_text(path), str(path))
        with located(str(path)):
            if fields["format_version"] > SCENARIO_VERSION:
                raise InputError(tr("This scenario was saved by a newer tarvos3d. Update the program to open it."))
            return _scenario(fields)
    except InputError as error:
        raise InputError(str(error), "open") from None
    except DAMAGE as error:
        cause = (
            tr("{error} is missing", error=error)
            if isinstance(error, KeyError)
            else tr("a field is unknown or wrong: {error}", error=error)
        )
        raise InputError(
            tr("{path} is not a scenario, or a damaged one ({cause}).", path=path, cause=cause), "open"
        ) from None


def _scenario(fields: dict[str, Any]) -> Scenario:
    time = datetime.fromisoformat(fields["time"])
    require_in_calendar(to_seconds(time))
    if fields.get("zone") is not None:
        parse_zone(fields["zone"])
    return Scenario(
        Site(**fields["site"]),
        source_from_fields(fields["orbit"]),
        time,
        _viewpoint(fields["viewpoint"]) if fields["viewpoint"] else None,
        Layers(**{name: bool(shown) for name, shown in fields["layers"].items()}),
        require_between(fields["min_alt_deg"], -10, 90, to_translate("The altitude floor")),
        fields.get("zone"),
        catalogue_name_from(fields.get("catalogue")),
        source_from_fields(fields["sightings"]) if fields.get("sightings") else None,
        horizon=horizon_from(fields.get("horizon")),
    )


def _viewpoint(fields: dict[str, Any]) -> Viewpoint:
    view = Viewpoint(**fields)
    x, y, z = view.centre_km = tuple(view.centre_km)
    if view.camera not in CAMERAS:
        raise InputError(tr("The camera must be {cameras}.", cameras=tr(" or ").join(CAMERAS)))
    for number in (x, y, z, view.lon_deg, view.az_deg, view.chase_turn_deg):
        require_between(number, -FARTHEST_KM, FARTHEST_KM, to_translate("The camera's place"))
    for angle_deg in (view.lat_deg, view.alt_deg):
        require_between(angle_deg, -90, 90, to_translate("The camera's tilt"))
    require_between(view.height_km, NEAREST_KM, FARTHEST_KM, to_translate("The camera's height"))
    require_between(view.field_deg, NARROWEST_DEG, WIDEST_DEG, to_translate("The field of view"))
    require_between(view.chase_tilt_deg, -180, 90, to_translate("The chase camera's tilt"))
    require_between(view.chase_radii, NEAREST_RADII, FARTHEST_RADII, to_translate("The chase camera's distance"))
    return view
