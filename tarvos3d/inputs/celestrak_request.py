"""One request to CelesTrak, and what its answer means."""

import html
import http.client
import os
import re
import ssl
import urllib.error
import urllib.parse
import urllib.request
from contextlib import suppress
from datetime import UTC, datetime

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import english_of, to_translate, tr
from tarvos3d.base.limits import MAX_FILE_BYTES
from tarvos3d.base.text import one_line
from tarvos3d.formats.elements.file import parse_elements
from tarvos3d.formats.json_text import parse_json
from tarvos3d.inputs.celestrak_query import Query

SERVICE = "https://celestrak.org/NORAD/elements/gp.php"
_SUPPLEMENTAL_PATH = "supplemental/sup-gp.php"  # from the folder of the service, or of a mirror
_TIMEOUT_S = 30
_ANSWER = to_translate("CelesTrak's answer")
_READ_OF_A_REFUSAL_BYTES = 20_000
_LONGEST_EXPLANATION = 700
_NOT_UPDATED = re.compile(r"not (been )?updated since", re.IGNORECASE)
_NOT_FOUND = re.compile(r"no \w+ data found|invalid query", re.IGNORECASE)
_BLOCKED = re.compile(r"block|\bban(ned)?\b|excessive|exceed|too many|rate.limit|forbidden|denied", re.IGNORECASE)


class Refusal(InputError):
    """The service answered, but not with elements. The same query would fail again."""


class Block(Refusal):
    """CelesTrak has refused a request. Its usage policy then asks that all queries stop."""


class NotUpdated(Refusal):
    """This network address has already had the service's newest data for this query."""

    @property
    def last_download_s(self) -> float | None:
        found = re.search(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d", str(self))
        with suppress(ValueError):
            if found:
                return datetime.fromisoformat(found[0]).replace(tzinfo=UTC).timestamp()
        return None


class _NoRedirect(urllib.request.HTTPRedirectHandler):
    """The service counts a redirect as a client's error, to be stopped at like any other."""

    def redirect_request(self, *arguments: object, **keywords: object) -> None:
        return None


def fetch(query: Query) -> bytes:
    """The answer, if it is whole and holds elements. JSON, since TLEs end at five digits and do not show a cut."""
    data = _answer_to(query)
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            tr(
                "{answer} is larger than {megabytes} MB, the limit.",
                answer=tr(_ANSWER),
                megabytes=MAX_FILE_BYTES >> 20,
            )
        )
    text = data.decode("utf-8-sig", errors="replace").strip()
    if text and not text.startswith("["):
        raise _refusal(query, http.client.OK, data)
    try:
        parse_json(text, tr(_ANSWER))
    except InputError:
        raise InputError(tr("The connection to CelesTrak was cut before the end. Try again later.")) from None
    try:
        parse_elements(text, tr(_ANSWER))
    except InputError as error:
        cause = _remedy(query) if "no element sets" in english_of(error) else error
        raise Refusal(tr("CelesTrak sent no elements that can be used. {cause}", cause=cause)) from None
    return data


def _answer_to(query: Query) -> bytes:
    opener = urllib.request.build_opener(_NoRedirect, urllib.request.HTTPSHandler(context=_trust()))
    try:
        request = urllib.request.Request(_url(query), headers={"User-Agent": "tarvos3d"})
        with opener.open(request, timeout=_TIMEOUT_S) as response:
            return response.read(MAX_FILE_BYTES + 1)
    except urllib.error.HTTPError as error:
        body = b""
        with error, suppress(OSError, http.client.HTTPException):
            body = error.read(_READ_OF_A_REFUSAL_BYTES)
        raise _refusal(query, error.code, body) from None
    except ValueError as error:
        raise InputError(
            tr("TARVOS3D_CELESTRAK_URL is no web address ({error}). Correct it, or unset it.", error=error)
        ) from None
    except (OSError, http.client.HTTPException) as error:
        reason = getattr(error, "reason", error)
        if isinstance(reason, ssl.SSLCertVerificationError):
            raise InputError(
                tr(
                    "CelesTrak's certificate is not trusted ({verify_message}). Check this computer's date. Behind a "
                    "proxy with a certificate of its own, set SSL_CERT_FILE to that certificate's file.",
                    verify_message=reason.verify_message,
                )
            ) from None
        raise InputError(
            tr("CelesTrak cannot be reached ({reason}). Check the connection and try again.", reason=reason)
        ) from None


def _url(query: Query) -> str:
    service = urllib.parse.urlsplit(os.environ.get("TARVOS3D_CELESTRAK_URL", SERVICE))
    if query.is_supplemental:
        folder = service.path.rpartition("/")[0]
        service = service._replace(path=f"{folder}/{_SUPPLEMENTAL_PATH}")
    fields = [*urllib.parse.parse_qsl(service.query), (query.key, query.value), ("FORMAT", "JSON")]
    return service._replace(query=urllib.parse.urlencode(fields, quote_via=urllib.parse.quote)).geturl()


def _trust() -> ssl.SSLContext:
    """The system's certificates, and Mozilla's for a Python that finds none, such as python.org's for macOS."""
    import certifi

    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


def _refusal(query: Query, status: int, body: bytes) -> Refusal:
    words = _words_in(body)
    if status == http.client.OK:
        message = tr("CelesTrak sent no elements.")
    else:
        message = tr("CelesTrak refused the request (HTTP {status}).", status=status)
    if words:
        message += tr(' It says: "{words}"', words=_shortened(words))
    if _NOT_UPDATED.search(words):
        return NotUpdated(message)
    if status == http.client.NOT_FOUND or (status == http.client.OK and _NOT_FOUND.search(words)):
        return Refusal(f"{message} {_remedy(query)}")
    if status != http.client.OK or _BLOCKED.search(words):
        return Block(message)
    return Refusal(message)  # it may be a hotel's login page, which says nothing of other queries


def _words_in(body: bytes) -> str:
    """The words of a text or a web page, on one line and without terminal codes."""
    text = body[:_READ_OF_A_REFUSAL_BYTES].decode("utf-8-sig", errors="replace")
    if text.lstrip().startswith("<"):
        text = re.sub(r"(?is)<(head|style|script)\b.*?(</\1\s*>|\Z)", " ", text)
        text = html.unescape(re.sub(r"<[^<>]*>", " ", text))
    return " ".join(one_line(text).split())


def _shortened(words: str) -> str:
    if len(words) <= _LONGEST_EXPLANATION:
        return words
    return words[:_LONGEST_EXPLANATION] + "..."


def _remedy(query: Query) -> str:
    if query.key == "NAME":
        return tr(
            "It was asked for names with {name} in them. Try the catalogue's spelling, such as NOAA 20, or the "
            "number. For a group, write group:{group}.",
            name=query.value,
            group=query.value.lower(),
        )
    if query.key in ("CATNR", "INTDES"):
        return tr("Check the number. A satellite that has come down has no current elements.")
    return tr("Check the name of the group.")
