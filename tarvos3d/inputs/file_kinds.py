"""What a file holds, told by its content, so that one Open takes them all."""

import os
from enum import Enum, auto
from pathlib import Path

from tarvos3d.base.files import read_bytes
from tarvos3d.base.text import decode
from tarvos3d.formats.elements.archives import is_archive
from tarvos3d.formats.elements.file import is_elements
from tarvos3d.formats.observations.table.workbook import is_workbook
from tarvos3d.formats.stored.horizon_file import is_horizon
from tarvos3d.inputs.logbook.file import is_logbook, is_scenario
from tarvos3d.photos.read.kinds import is_photo


class FileKind(Enum):
    SCENARIO = auto()
    LOGBOOK = auto()
    ELEMENTS = auto()
    HORIZON = auto()
    MEASUREMENTS = auto()  # tables, IOD lines, photographs and their folders


def file_kind(path: Path) -> FileKind:
    """What is neither of the others goes to the reader of tables, which says what it lacks."""
    if os.path.isdir(path) or is_photo(path):  # noqa: PTH112 (it never raises)
        return FileKind.MEASUREMENTS
    data = read_bytes(path)
    if is_archive(data):
        return FileKind.HORIZON if is_horizon(path, data) else FileKind.ELEMENTS
    if is_workbook(data):
        return FileKind.MEASUREMENTS
    text = decode(data, str(path))
    if is_logbook(text):
        return FileKind.LOGBOOK
    if is_scenario(text):
        return FileKind.SCENARIO
    if is_elements(text):
        return FileKind.ELEMENTS
    return FileKind.HORIZON if is_horizon(path, text) else FileKind.MEASUREMENTS
