"""What a file dialog is asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from tarvos3d.base.language import to_translate
from tarvos3d.formats.elements.file import ELEMENT_SUFFIXES
from tarvos3d.formats.observations.file import OBSERVATION_SUFFIXES
from tarvos3d.photos.read.kinds import PHOTO_SUFFIXES


@dataclass(frozen=True)
class FileFilter:
    label: str
    suffixes: tuple[str, ...]


PHOTOGRAPHS = FileFilter(to_translate("Photographs"), PHOTO_SUFFIXES)
TABLES = FileFilter(to_translate("Tables and reports"), OBSERVATION_SUFFIXES)
CATALOGUES = FileFilter(to_translate("Catalogues"), ELEMENT_SUFFIXES)
HORIZONS = FileFilter(to_translate("Horizons"), (".txt", ".csv", ".hrz", ".ini", ".zip", ".json"))
_EVERY_SUFFIX = {suffix for kind in (PHOTOGRAPHS, TABLES, CATALOGUES, HORIZONS) for suffix in kind.suffixes}
READABLE = FileFilter(to_translate("All that can be read"), tuple(sorted(_EVERY_SUFFIX)))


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
