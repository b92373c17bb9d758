"""Measurements and sources as the fields of a stored file, and back."""

from dataclasses import MISSING, asdict, is_dataclass, replace
from dataclasses import fields as fields_of
from datetime import datetime
from typing import Any

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.elements.omm import omm_fields, orbit_from_fields
from tarvos3d.inputs.sources import Published, Source
from tarvos3d.measurements.observation import Observation
from tarvos3d.measurements.sighting import Sighting
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.sky.site import Site

SCENARIO_VERSION = 4
DAMAGE = (KeyError, TypeError, ValueError, AttributeError, OverflowError, IndexError)  # what a damaged file raises
# A file names the kind of its source, and has only the fields which that kind heeds.
_LOOKED_UP = "height_km", "inclination_deg"
_FIELDS_OF_KIND = {
    "sighting": ("site", "sighting", *_LOOKED_UP, "branch", "model", "swapped", "name", "norad_id"),
    "sightings": ("site", "sightings", *_LOOKED_UP, "branch", "model", "name", "norad_id"),
    "observations": ("observations", *_LOOKED_UP),
    "improved": ("published", "observations", "sightings"),
}
_NEEDED_BY_KIND = {
    "sighting": ("site", "sighting", *_LOOKED_UP),
    "sightings": ("site", "sightings"),
    "observations": ("observations",),
    "improved": ("published",),
}


def source_fields(source: Source) -> dict[str, Any]:
    if source.published and not source.is_measured:
        return _published_fields(source.published)
    fields = asdict(replace(source, published=None))
    if source.published:
        kind, fields["published"] = "improved", _published_fields(source.published)
    elif source.is_construction:
        kind, fields["sighting"] = "sighting", fields["sightings"][0]
    else:
        kind = "observations" if source.observations else "sightings"
    return {"kind": kind} | {name: fields[name] for name in _FIELDS_OF_KIND[kind]}


def source_from_fields(stored: dict[str, Any]) -> Source:
    """Raises one of `DAMAGE` for fields that are missing or of the wrong type."""
    fields = dict(stored)
    kind = fields.pop("kind")
    if kind == "elements":
        return Source(_published(fields))
    if kind not in _FIELDS_OF_KIND:
        kinds = "sighting, sightings, observations, elements or improved"
        raise InputError(tr("The orbit's kind must be {kinds}, not {kind}.", kinds=kinds, kind=quoted(str(kind))))
    if strays := fields.keys() - set(_FIELDS_OF_KIND[kind]):
        raise TypeError(f"{min(strays)} does not belong to this kind of orbit")
    fields = _typed(fields | {"name": fields.get("name") or Source.name})
    for name in _NEEDED_BY_KIND[kind]:
        if fields.get(name) in (None, ()):
            raise KeyError(name)
    if kind == "sighting":
        fields["sightings"] = (fields.pop("sighting"),)
    return Source(**fields)


def _published_fields(published: Published) -> dict[str, Any]:
    first, *others = (omm_fields(orbit) for orbit in published.orbits if isinstance(orbit, Sgp4Orbit))
    return {"kind": "elements", **first, "publisher": published.publisher, "other_sets": others}


def _published(fields: dict[str, Any]) -> Published:
    publisher, others = str(fields.pop("publisher", Published.publisher)), fields.pop("other_sets", [])
    return Published(tuple(orbit_from_fields(element_set) for element_set in (fields, *others)), publisher)


def without_defaults(record: Any, skipped: str = "") -> dict[str, Any]:
    """A record's fields, and those of the records in it, but for those that a reader would fill in the same."""
    values = {field.name: getattr(record, field.name) for field in fields_of(record) if field.name != skipped}
    defaults = {field.name: field.default for field in fields_of(record) if field.default is not MISSING}
    return {name: _plain(value) for name, value in values.items() if name not in defaults or value != defaults[name]}


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return without_defaults(value) if is_dataclass(value) else value


def observation_from(fields: dict[str, Any]) -> Observation:
    return Observation(**_typed(dict(fields)))


def sighting_from(fields: dict[str, Any]) -> Sighting:
    """A null stands for whatever the record takes when a field is left out."""
    return Sighting(**{key: value for key, value in _typed(dict(fields)).items() if value is not None})


def _typed(fields: dict[str, Any]) -> dict[str, Any]:
    readers: dict[str, Any] = {
        "time": datetime.fromisoformat,
        "site": lambda site: Site(**site),
        "sighting": sighting_from,
        "sightings": lambda listed: tuple(map(sighting_from, listed)),
        "observations": lambda listed: tuple(map(observation_from, listed)),
        "published": lambda published: _published(dict(published)),
        "beside": str,
        "designator": str,
        "source": str,
        "phone": str,
        **dict.fromkeys(
            ("by_eye", "at_top", "train", "faded", "blinking", "still", "from_memory", "from_snapshot"), bool
        ),
        "lights": int,
        "height_km": float,
        "inclination_deg": float,
        "name": str,
        "norad_id": int,
    }
    return {
        key: readers[key](value) if key in readers and value is not None else value for key, value in fields.items()
    }
