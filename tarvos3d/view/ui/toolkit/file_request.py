"""What a file dialog is asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from tarvos3d.photos.read.kinds import PHOTO_SUFFIXES


@dataclass(frozen=True)
class FileFilter:
    label: str
    suffixes: tuple[str, ...]


_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".iod")
_ELEMENT_SUFFIXES = (".tle", ".3le", ".2le", ".txt", ".json", ".csv", ".xml", ".kvn", ".omm", ".zip", ".gz")
PHOTOGRAPHS = FileFilter("Photographs", PHOTO_SUFFIXES)
TABLES = FileFilter("Tables and reports", _TABLE_SUFFIXES)
CATALOGUES = FileFilter("Catalogues", _ELEMENT_SUFFIXES)
HORIZONS = FileFilter("Horizons", (".txt", ".csv", ".hrz", ".ini"))
READABLE = FileFilter(
    "All that can be read", tuple({*PHOTO_SUFFIXES, *_TABLE_SUFFIXES, *_ELEMENT_SUFFIXES, *HORIZONS.suffixes})
)


@dataclass(frozen=True)
class FileRequest:
    title: str
    then: Callable[[list[Path]], object]
    shown: FileFilter
    many: bool = False  # several files may be chosen
    wants_folder: bool = False
    name: str = ""  # the name to save under; empty for opening
    adds: bool = False  # an existing file is added to, so nobody needs to be asked

    def completed(self, path: Path) -> Path:
        """A name to save under that has no suffix gets the usual one."""
        if self.name and not path.suffix:
            return path.with_suffix(Path(self.name).suffix)
        return path
