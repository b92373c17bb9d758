"""Which catalogue is open, as the settings and a scenario remember it."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class CatalogueName:
    """Either a download's name, or a file."""

    download: str | None = None
    file: str | None = None
    ignore_checksums: bool = False  # of the file


def catalogue_name_from(fields: dict[str, Any] | None) -> CatalogueName | None:
    if fields is None:
        return None
    name = CatalogueName(**fields)
    if not isinstance(name.download or name.file, str):
        raise TypeError("the catalogue has no name")
    return name
