"""A scenario: the site, what the orbit is made from, the time, the camera and the layers, as versioned JSON."""

import json
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

from tarvos3d.base.errors import InputError, located, quoted, require_between
from tarvos3d.base.files import PathLike, write_atomically
from tarvos3d.determine.observation import Observation
from tarvos3d.determine.sighting import Sighting
from tarvos3d.formats.json_text import parse_json
from tarvos3d.formats.omm import omm_fields, orbit_from_fields
from tarvos3d.formats.text import read_text
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.site import Site
from tarvos3d.sky.time import require_in_calendar, to_seconds

FORMAT_VERSION = 1
CAMERAS = ("free", "surface")
NEAREST_KM, FARTHEST_KM = 200.0, 1_000_000.0  # the free camera's height
NARROWEST_DEG, WIDEST_DEG = 1.0, 120.0


@dataclass(frozen=True)
class Sighted:
    site: Site  # where it was seen from; the site predicted for may have moved since
    sighting: Sighting
    height_km: float
    inclination_deg: float
    branch: str = "auto"
    model: str = "precise"
    swapped: bool = False  # the user has switched to the other orbit
    name: str = "Satellite"
    norad_id: int | None = None


@dataclass(frozen=True)
class Observed:
    observations: tuple[Observation, ...]
    height_km: float | None = None
    inclination_deg: float | None = None


Source = Sighted | Observed | Sgp4Orbit


@dataclass
class Viewpoint:
    camera: str = "free"
    follow: bool = False
    # The free camera looks at a centre, from a direction in TEME.
    lon_deg: float = 0.0
    lat_deg: float = 20.0
    height_km: float = 19_000.0
    centre_km: tuple[float, ...] = (0.0, 0.0, 0.0)
    # The surface camera.
    alt_deg: float = 30.0
    az_deg: float = 180.0
    field_deg: float = 85.0  # from top to bottom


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


@dataclass(frozen=True)
class Scenario:
    site: Site
    source: Source
    time: datetime
    viewpoint: Viewpoint | None = None  # None looks at the satellite
    layers: Layers = field(default_factory=Layers)
    min_alt_deg: float = 10.0


def save_scenario(path: PathLike, scenario: Scenario) -> None:
    source = scenario.source
    if isinstance(source, Sgp4Orbit):
        orbit = {"kind": "elements", **omm_fields(source)}
    else:
        orbit = {"kind": "sighting" if isinstance(source, Sighted) else "observations", **asdict(source)}
    fields = {
        "format_version": FORMAT_VERSION,
        "site": asdict(scenario.site),
        "orbit": orbit,
        "time": scenario.time,
        "viewpoint": scenario.viewpoint and asdict(scenario.viewpoint),
        "layers": asdict(scenario.layers),
        "min_alt_deg": scenario.min_alt_deg,
    }
    write_atomically(path, json.dumps(fields, indent=2, allow_nan=False, default=datetime.isoformat) + "\n")


def open_scenario(path: PathLike) -> Scenario:
    try:
        fields = parse_json(read_text(path), str(path))
        with located(str(path)):
            if fields["format_version"] > FORMAT_VERSION:
                raise InputError("This scenario was saved by a newer tarvos3d. Update the program to open it.")
            return _scenario(fields)
    except InputError as error:
        raise InputError(str(error), "open") from None
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else f"a field is unknown or wrong: {error}"
        raise InputError(f"{path} is not a scenario, or a damaged one ({cause}).", "open") from None


def _scenario(fields: dict[str, Any]) -> Scenario:
    time = datetime.fromisoformat(fields["time"])
    require_in_calendar(to_seconds(time))
    return Scenario(
        Site(**fields["site"]),
        _source(dict(fields["orbit"])),
        time,
        _viewpoint(fields["viewpoint"]) if fields["viewpoint"] else None,
        Layers(**{name: bool(shown) for name, shown in fields["layers"].items()}),
        require_between(fields["min_alt_deg"], -10, 90, "The altitude floor"),
    )


def _source(fields: dict[str, Any]) -> Source:
    kind = fields.pop("kind")
    if kind == "elements":
        return orbit_from_fields(fields)
    if kind == "sighting":
        fields["sighting"] = Sighting(**_typed(fields["sighting"]))
        fields["height_km"], fields["inclination_deg"] = float(fields["height_km"]), float(fields["inclination_deg"])
        return Sighted(**_typed(fields | {"name": fields.get("name") or Sighted.name}))
    if kind != "observations":
        raise InputError(f"The orbit's kind must be sighting, observations or elements, not {quoted(str(kind))}.")
    observations = tuple(Observation(**_typed(one)) for one in fields.pop("observations"))
    return Observed(observations, **{name: None if value is None else float(value) for name, value in fields.items()})


def _typed(fields: dict[str, Any]) -> dict[str, Any]:
    readers: dict[str, Any] = {
        "time": datetime.fromisoformat,
        "site": lambda site: Site(**site),
        "name": str,
        "norad_id": int,
    }
    return {
        key: readers[key](value) if key in readers and value is not None else value for key, value in fields.items()
    }


def _viewpoint(fields: dict[str, Any]) -> Viewpoint:
    view = Viewpoint(**fields)
    x, y, z = view.centre_km = tuple(view.centre_km)
    if view.camera not in CAMERAS:
        raise InputError(f"The camera must be {' or '.join(CAMERAS)}.")
    for number in (x, y, z, view.lon_deg, view.az_deg):
        require_between(number, -FARTHEST_KM, FARTHEST_KM, "The camera's place")
    for angle_deg in (view.lat_deg, view.alt_deg):
        require_between(angle_deg, -90, 90, "The camera's tilt")
    require_between(view.height_km, NEAREST_KM, FARTHEST_KM, "The camera's height")
    require_between(view.field_deg, NARROWEST_DEG, WIDEST_DEG, "The field of view")
    return view
