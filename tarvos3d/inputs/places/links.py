"""The position in a link to a map, or in a geo: URI. Only the text is read; nothing is fetched.

Some services write the latitude first and some the longitude, so a bare pair is read only where the service is known.
"""

import re
from dataclasses import dataclass
from urllib.parse import unquote, unquote_plus

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import to_translate, tr
from tarvos3d.inputs.places.codes import plus_code_in
from tarvos3d.inputs.places.coordinates import Position, parse_coordinates

_LINK = re.compile(r"geo:|[a-z]+://|www\.|([a-z0-9-]+\.)+[a-z]{2,}/", re.IGNORECASE)
_HOST = re.compile(r"(?:[a-z]+://)?([^/?#:]*)")
_SHORT_LINK = re.compile(
    r"goo\.gl/|g\.co/|share\.google/|\.org/go/|maps\.apple(\.com)?/p/|binged\.it/|bit\.ly/"
    r"|/maps/-/|mapy\.\w+/s/|go\.2gis\.|waze\.com/ul/h"
)
_COPY_THEM = to_translate(
    "Right-click the spot on the map and copy its latitude and longitude, or write the town's name."
)

_NUMBER = r"[+-]?\d+(?:\.\d+)?"
_LAT, _LON = rf"(?P<lat>{_NUMBER})", rf"(?P<lon>{_NUMBER})"
_END = r"\s*(?=$|[&#/?(,@~;])"
_LAT_LON, _LON_LAT = rf"\s*{_LAT}\s*,\s*{_LON}{_END}", rf"\s*{_LON}\s*,\s*{_LAT}{_END}"
_WITH_HEMISPHERES = r"""(?P<lat>[\d.°'" ]+[NS])[ ,]+(?P<lon>[\d.°'" ]+[EW])"""
_NAMED = rf"(?=.*[?&#]lat(?:itude)?={_LAT}{_END})(?=.*[?&#](?:lon|lng|long|longitude)={_LON}{_END})"
_GOOGLE_STOPS = r"/maps/dir/((?:[^/@?]*/)*?)([^/@?]*)(?:/@|/data=|/?\?|/?$)"


@dataclass(frozen=True)
class _Service:
    """Of the patterns, the first that fits counts. A marker goes before the middle of the view."""

    host: str
    positions: tuple[str, ...]
    route: str = ""  # marks directions, whose view lies somewhere along the way
    destinations: tuple[str, ...] = ()


_ENDING = r"\.(?:com?\.)?[a-z]{2,3}"
_GOOGLE = _Service(
    rf"google{_ENDING}",
    (
        rf".*!3d{_LAT}!4d{_LON}",  # earlier markers are of places looked at before
        rf".*?[?&](?:q|query)=(?:loc:)?{_LAT_LON}",
        rf".*?/maps/(?:place|search)/{_LAT_LON}",
        rf".*?(?:/maps/(?:place|search)/|[?&]q=){_WITH_HEMISPHERES}",
        rf".*?/@{_LAT_LON}",
        rf".*?[?&](?:ll|center|viewpoint)={_LAT_LON}",
        rf".*?[?&]sll={_LAT_LON}",  # the middle of a search
    ),
    route=r"/maps/dir/|[?&]daddr=",
    destinations=(rf".*?[?&]daddr=(?:[^&]* to:)?{_LAT_LON}", rf".*?[?&]destination={_LAT_LON}"),
)
_SERVICES = (
    _GOOGLE,
    _Service(
        r"(?:openstreetmap|osm|opentopomap|cyclosm|openrailwaymap)\.[a-z]{2,3}",
        (
            rf"(?=.*[?&]mlat={_LAT})(?=.*[?&]mlon={_LON})",
            rf".*?[?&]query={_LAT_LON}",
            rf".*?[#&](?:map|marker)=[\d.]+/{_LAT}/{_LON}",
        ),
        route=r"/directions",
        destinations=(rf".*?[?&]route=[^&#]*;{_LAT_LON}", rf".*?[?&]to={_LAT_LON}"),
    ),
    _Service(
        r"apple\.com|maps\.apple",
        (
            rf".*?[?&](?:q|query|coordinate)={_LAT_LON}",
            rf".*?[?&](?:ll|center)={_LAT_LON}",
            rf".*?[?&]sll={_LAT_LON}",
        ),
        route=r"[?&](?:daddr|destination)=",
        destinations=(rf".*?[?&](?:daddr|destination)={_LAT_LON}",),
    ),
    _Service(
        r"bing\.com",
        (rf".*?[?&]sp=point\.{_LAT}_{_LON}", rf".*?[?&](?:q|where1)={_LAT_LON}", rf".*?[?&]cp={_LAT}~{_LON}"),
        route=r"[?&]rtp=",
        destinations=(rf".*?[?&]rtp=[^&]*~pos\.{_LAT}_{_LON}[^~&]*(?:&|$)",),
    ),
    _Service(
        rf"(?:yandex|ya){_ENDING}",
        (rf".*?[?&](?:pt|(?:whatshere|poi)\[point\])={_LON_LAT}", rf".*?[?&]ll={_LON_LAT}"),
        route=r"[?&]rtext=",
        destinations=(rf".*?[?&]rtext=[^&]*~{_LAT_LON}(?:&|$)",),  # only here the latitude comes first
    ),
    _Service(
        rf"2gis{_ENDING}",
        (rf".*?/(?:geo|firm)/(?:\d+/)?{_LON_LAT}", rf".*?[?&]m={_LON_LAT}"),
        route=r"/directions|/routeSearch",
    ),
    _Service(
        r"mapy\.(?:cz|com)",
        (rf"(?=.*[?&]source=coor).*?[?&]id={_LON_LAT}", rf"(?=.*[?&]x={_LON})(?=.*[?&]y={_LAT})"),
        route=r"[?&]rc=",
    ),
    _Service(r"waze\.com", (rf".*?[?&](?:to=ll\.|ll=){_LAT_LON}",)),
    _Service(r"here\.com", (rf".*?/l/{_LAT_LON}", rf".*?[?&]map={_LAT_LON}"), route=r"/directions|/r/"),
)
# RFC 5870, with the label and the query that Android adds.
_GEO_URI = re.compile(
    rf"geo: ?{_LAT}, ?{_LON}(?:, ?(?P<metres>{_NUMBER}))?(?P<parameters>;[^?(]*)?(?: ?\([^?]*)?(?P<query>\?.*)?",
    re.IGNORECASE,
)


def is_link(text: str) -> bool:
    return bool(_LINK.match(text))


def parse_link(text: str) -> Position:
    link = unquote_plus(text)
    if link.lower().startswith("geo:"):
        return _geo_position(link)
    host = _HOST.findall(link.lower())[0]
    service = next((known for known in _SERVICES if re.search(rf"(?:^|\.)(?:{known.host})$", host)), None)
    if service and service.route and re.search(service.route, link):
        return _destination(service, link)
    patterns = service.positions if service else ()
    if position := _first_position((*patterns, _NAMED), link) or _plus_code_position(unquote(text)):
        return position
    if _SHORT_LINK.search(link):
        raise InputError(
            tr(
                "{text} is a short link, which does not spell out the place. Open it in a browser, and copy the long "
                "link from the address bar.",
                text=quoted(text),
            ),
            "site",
        )
    if service is None:
        cause = tr(
            "Links from {host} are not known here, and its latitude cannot be told from its longitude.",
            host=quoted(host),
        )
        raise InputError(f"{cause} {tr(_COPY_THEM)}", "site")
    raise _no_coordinates(text)


def _first_position(patterns: tuple[str, ...], link: str) -> Position | None:
    for pattern in patterns:
        if found := re.match(pattern, link):
            return parse_coordinates(f"{found['lat']};{found['lon']}")
    return None


def _plus_code_position(link: str) -> Position | None:
    code = plus_code_in(link.partition("plus.codes/")[2])
    return code.position() if code and not code.left_out else None


def _destination(service: _Service, link: str) -> Position:
    position = _first_position(service.destinations, link)
    if position is None and service is _GOOGLE:
        position = _last_google_stop(link)
    if position is None:
        raise InputError(
            tr(
                "This link is of a route, and holds no coordinates of its destination. {copy_them}",
                copy_them=tr(_COPY_THEM),
            ),
            "site",
        )
    return position


def _last_google_stop(link: str) -> Position | None:
    """A stop is written as coordinates, or as a name whose coordinates follow in the data, longitude first."""
    found = re.search(_GOOGLE_STOPS, link)
    if not found or not found[2]:
        return None
    as_coordinates = (_LAT_LON, _WITH_HEMISPHERES)
    if position := _first_position(as_coordinates, found[2]):
        return position
    named = [stop for stop in (found[1] + found[2]).split("/") if stop and not _first_position(as_coordinates, stop)]
    in_data = re.findall(rf"!2m2!1d{_LON}!2d{_LAT}", link)
    if len(in_data) < len(named):  # the last pair may then be an earlier stop's
        return None
    lon, lat = in_data[-1]
    return parse_coordinates(f"{lat};{lon}")


def _geo_position(uri: str) -> Position:
    found = _GEO_URI.fullmatch(uri)
    if not found:
        raise InputError(tr("{uri} is not a geo: link. Write one like geo:47.41,9.54.", uri=quoted(uri)), "site")
    if re.search(r";crs=(?!wgs84(;|$))", found["parameters"] or "", re.IGNORECASE):
        raise InputError(
            tr("{uri} is not in WGS 84. Give the latitude and longitude that GPS shows.", uri=quoted(uri)), "site"
        )
    query = found["query"] or ""
    if marker := _first_position(_GOOGLE.positions, query):
        return marker
    position = Position(float(found["lat"]), float(found["lon"]), float(found["metres"]) if found["metres"] else None)
    if "q=" in query and position == Position(0, 0):  # Android's way to say that there is only an address
        raise _no_coordinates(uri)
    return position


def _no_coordinates(link: str) -> InputError:
    return InputError(
        tr("The link {link} holds no coordinates. {copy_them}", link=quoted(link), copy_them=tr(_COPY_THEM)), "site"
    )
