"""What a user asks CelesTrak for, as the query that it documents for that."""

import re
from dataclasses import dataclass, replace
from urllib.parse import quote

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr
from tarvos3d.formats.values.identifiers import designator_in, number_in
from tarvos3d.inputs.satellites import squeezed_name
from tarvos3d.passes.names import NICKNAMES

GROUPS = ("visual", "stations", "active", "starlink", "oneweb", "last-30-days", "weather", "amateur", "gnss", "geo")
_OTHER_GROUPS = """
    analyst argos beidou cubesat dmc education engineering eutelsat galileo geodetic glo-ops globalstar goes gorizont
    gps-ops hulianwang intelsat iridium iridium-next kuiper military molniya musson nnss orbcomm other other-comm
    planet qianfan radar raduga resource sar sarsat satnogs sbas science ses spire tdrss telesat tle-new x-comm
"""
_SPECIAL_SETS = ("gpz", "gpz-plus", "decaying")
_SUPPLEMENTAL = re.compile(r"sup(?:plemental|gp)?[:/ -] *", re.IGNORECASE)
_SUPPLEMENTAL_KEYS = ("FILE", "SOURCE")
_SOURCE = re.compile(r"cpf|\w+-(e|re|a|11p|sv|tle)")  # such as SpaceX-E
_LAUNCH_FILE = re.compile(r"starlink-g\d+-\d+|(transporter|bandwagon)-\d+")
_WITH_KEY = re.compile(r"(GROUP|NAME|CATNR|INTDES|SPECIAL|FILE|SOURCE) *[=:] *(.*)", re.IGNORECASE)
_VALUE = re.compile(r"[A-Za-z0-9][\w ()\[\]/.,+&'#*-]{0,39}", re.ASCII)
_LAUNCH_CHARACTERS = len("1998-067")


@dataclass(frozen=True)
class Query:
    key: str
    value: str
    is_supplemental: bool = False
    piece: str = ""  # of a launch: the service only takes whole launches

    @property
    def whole_launch(self) -> "Query":
        """What is sent to the service. Any query but one for a piece is that already."""
        return replace(self, piece="")

    @property
    def file_name(self) -> str:
        prefix = "sup-" if self.is_supplemental else ""
        return f"{prefix}{self.key}-{quote(self.value + self.piece, safe='')}.json".lower()


def query_for(wanted: str) -> Query:
    text = " ".join(wanted.split())
    prefix = _SUPPLEMENTAL.match(text)
    if prefix:
        text = text[prefix.end() :]
    elif squeezed_name(text) in NICKNAMES:  # the catalogue has other names for these, and others with their names
        text = str(NICKNAMES[squeezed_name(text)])
    if with_key := _WITH_KEY.fullmatch(text):
        key, value = with_key[1].upper(), with_key[2]
    else:
        key, value = _key_for(text, bool(prefix)), text
    is_supplemental = bool(prefix) or key in _SUPPLEMENTAL_KEYS
    number, designator = number_in(value), designator_in(value)
    if key == "CATNR" and number is not None:
        return Query(key, str(number), is_supplemental)
    if key == "INTDES" and designator:
        launch, piece = designator[:_LAUNCH_CHARACTERS], designator[_LAUNCH_CHARACTERS:]
        return Query(key, launch, is_supplemental, piece)
    if key in ("CATNR", "INTDES") or not _VALUE.fullmatch(value):
        raise InputError(
            tr(
                "{wanted} is no group, catalogue number, designator or name. Try 25544, 1998-067A, HST, or {groups}.",
                wanted=quoted(wanted),
                groups=", ".join(GROUPS),
            )
        )
    if key in ("GROUP", "FILE"):
        value = value.lower()
    elif key != "SOURCE":
        value = value.upper()
    return Query(key, value, is_supplemental)


def _key_for(text: str, is_supplemental: bool) -> str:
    word = text.lower()
    if word.isdigit() or number_in(text) is not None:
        return "CATNR"
    if designator_in(text):
        return "INTDES"
    if word in _SPECIAL_SETS:
        return "SPECIAL"
    if is_supplemental and _SOURCE.fullmatch(word):
        return "SOURCE"
    if is_supplemental or _LAUNCH_FILE.fullmatch(word):
        return "FILE"
    if word in GROUPS or word in _OTHER_GROUPS.split() or word.endswith("-debris"):
        return "GROUP"
    return "NAME"
