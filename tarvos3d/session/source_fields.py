"""A source as the fields of a scenario file, and back."""

from dataclasses import asdict
from datetime import datetime
from typing import Any

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.formats.elements.omm import omm_fields, orbit_from_fields
from tarvos3d.inputs.sources import Improved, Observed, Published, Sighted, Sightings, Source
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.site import Site


def source_fields(source: Source) -> dict[str, Any]:
    if isinstance(source, Sighted):
        return {"kind": "sighting", **asdict(source)}
    if isinstance(source, Sightings):
        return {"kind": "sightings", **asdict(source)}
    if isinstance(source, Observed):
        return {"kind": "observations", **asdict(source)}
    if isinstance(source, Improved):
        return {
            "kind": "improved",
            "published": source_fields(source.published),
            "observations": [asdict(one) for one in source.observations],
            "sightings": [asdict(one) for one in source.sightings],
        }
    first, *others = (omm_fields(orbit) for orbit in source.orbits if isinstance(orbit, Sgp4Orbit))
    return {"kind": "elements", **first, "publisher": source.publisher, "other_sets": others}


def source_from_fields(stored: dict[str, Any]) -> Source:
    fields = dict(stored)
    kind = fields.pop("kind")
    if kind == "elements":
        return _published(fields)
    if kind == "improved":
        observations = tuple(Observation(**_typed(dict(one))) for one in fields["observations"])
        return Improved(_published(dict(fields["published"])), observations, tuple(map(_sighting, fields["sightings"])))
    if kind == "sighting":
        fields["height_km"], fields["inclination_deg"] = float(fields["height_km"]), float(fields["inclination_deg"])
        fields["sighting"] = dict(fields["sighting"])  # which must be there
        return Sighted(**_typed(fields | {"name": fields.get("name") or Sighted.name}))
    if kind == "sightings":
        fields["sightings"] = tuple(map(_sighting, fields["sightings"]))
        return Sightings(**_typed(fields | {"name": fields.get("name") or Sightings.name}))
    if kind != "observations":
        kinds = "sighting, sightings, observations, elements or improved"
        raise InputError(f"The orbit's kind must be {kinds}, not {quoted(str(kind))}.")
    observations = tuple(Observation(**_typed(one)) for one in fields.pop("observations"))
    return Observed(observations, **{name: None if value is None else float(value) for name, value in fields.items()})


def _published(fields: dict[str, Any]) -> Published:
    publisher, others = str(fields.pop("publisher", Published.publisher)), fields.pop("other_sets", [])
    return Published(tuple(orbit_from_fields(one) for one in (fields, *others)), publisher)


def _sighting(fields: dict[str, Any]) -> Sighting:
    """A null stands for whatever the record takes when a field is left out."""
    return Sighting(**{key: value for key, value in _typed(dict(fields)).items() if value is not None})


def _typed(fields: dict[str, Any]) -> dict[str, Any]:
    readers: dict[str, Any] = {
        "time": datetime.fromisoformat,
        "site": lambda site: Site(**site),
        "sighting": _sighting,
        "beside": str,
        "designator": str,
        **dict.fromkeys(("by_eye", "at_top", "train", "faded", "blinking", "still", "from_memory"), bool),
        "lights": int,
        "height_km": float,
        "inclination_deg": float,
        "name": str,
        "norad_id": int,
    }
    return {
        key: readers[key](value) if key in readers and value is not None else value for key, value in fields.items()
    }
