"""Text from bytes, however it was saved; and users' text made safe to show."""

import codecs
import re
import unicodedata

from tarvos3d.base.errors import InputError
from tarvos3d.base.files import PathLike, read_bytes
from tarvos3d.base.language import tr

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r{0,2}\n|[\r\x85\u2028\u2029]")
_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u202a-\u202e\u2060\x1a]")
_DASHES = re.compile("[\u2010-\u2015\u2212]")
# What is read here is ASCII but for ° and umlauts, which the common Windows code pages share. Byte by byte, since
# a file that was added to in two programs can hold both these and UTF-8.
_WINDOWS_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]+")
_HEAD_BYTES = 2000  # enough to tell the encoding


def read_text(path: PathLike) -> str:
    return decode(read_bytes(path), str(path))


def decode(data: bytes, name: str) -> str:
    """Text with plain line ends, spaces and minus signs."""
    encoding = _encoding(data)
    text = data.decode(encoding, errors="surrogateescape" if encoding == "utf-8" else "replace")
    if not text.isascii():
        text = text.translate(_WINDOWS_BYTES)
    if "\0" in text.rstrip("\0"):
        raise InputError(tr("{name} is not a text file, or is damaged. Save it again as CSV or plain text.", name=name))
    return tidy(text.rstrip("\0"))


def is_unicode(data: bytes) -> bool:
    """Whether letters outside ASCII can be read without guessing a code page."""
    try:
        data.decode(_encoding(data))
    except UnicodeDecodeError:
        return False
    return True


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero in every other byte of Latin text.
    head = data[:_HEAD_BYTES]
    even_zeros, odd_zeros = head[::2].count(0), head[1::2].count(0)
    fewer, more = sorted((even_zeros, odd_zeros))
    if more > len(head) // 4 and fewer <= len(head) // 50:
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    return "utf-8"


def tidy(text: str) -> str:
    if text.isascii() and "\r\r" not in text:  # the quick way, for catalogues
        return text.replace("\r\n", "\n").replace("\r", "\n").replace("\x1a", "")
    for pattern, plain in ((_LINE_END, "\n"), (_SPACES, " "), (_INVISIBLE, ""), (_DASHES, "-")):
        text = pattern.sub(plain, text)
    return text


def single_spaced(text: str) -> str:
    """A typed value, tidied and trimmed."""
    return " ".join(unicodedata.normalize("NFC", tidy(text)).split())


def one_line(text: str) -> str:
    """A name without line breaks or terminal codes."""
    return _CONTROLS.sub(" ", text).strip()
