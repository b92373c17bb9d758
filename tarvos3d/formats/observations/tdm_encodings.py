"""A CCSDS Tracking Data Message as KVN or XML, cut into its segments."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from tarvos3d.base.errors import InputError

ANGLES = ("ANGLE_1", "ANGLE_2")
# The start of a segment or an observation, or an element that holds only text.
_XML_PIECE = re.compile(r"<(?:\w+:)?(?:(metadata|observation)\b[^<>]*>|([A-Z][A-Z_0-9]*)\b[^<>]*>([^<>]*)</)")


@dataclass(frozen=True)
class Angle:
    line: int
    key: str
    time: str
    value: str


@dataclass
class Segment:
    line: int
    metadata: dict[str, str] = field(default_factory=dict)
    angles: list[Angle] = field(default_factory=list)


def is_tdm(text: str) -> bool:
    return bool(re.search(r"CCSDS_TDM_VERS|^[> \t]*ANGLE_1[ \t]*=", text, re.MULTILINE | re.IGNORECASE))


def segments_of(text: str, name: str) -> list[Segment]:
    is_xml = re.search(r"<(\w+:)?metadata\b", text)
    if is_xml and re.search("<!(DOCTYPE|ENTITY)", text, re.IGNORECASE):
        raise InputError(f"{name} declares XML entities, which a TDM does not.")
    segments = [Segment(1)]
    for line, key, value in _xml_items(text) if is_xml else _kvn_items(text):
        if key == "META_START":
            segments.append(Segment(line))
        elif key in ANGLES:
            time, _, number = " ".join(value.split()).rpartition(" ")
            segments[-1].angles.append(Angle(line, key, time, number))
        else:
            segments[-1].metadata.setdefault(key, value)
    return [segment for segment in segments if segment.angles]


def _kvn_items(text: str) -> Iterator[tuple[int, str, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        key, _, value = line.lstrip("> \t").partition("=")
        yield number, key.strip().upper(), value.strip().removesuffix("[deg]")


def _xml_items(text: str) -> Iterator[tuple[int, str, str]]:
    """The same items as in KVN."""
    line, counted, epoch = 1, 0, ""
    for piece in _XML_PIECE.finditer(text):
        line += text.count("\n", counted, piece.start())
        counted = piece.start()
        opened, key, content = piece.groups()
        if opened == "metadata":
            yield line, "META_START", ""
        elif opened or key == "EPOCH":
            epoch = (content or "").strip()
        elif key in ANGLES:
            yield line, key, f"{epoch} {content}"
        else:
            yield line, key, content.strip()
