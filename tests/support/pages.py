"""What a page holds, as a parser finds it, and the QR codes in a picture."""

import base64
import csv
import io
from html.parser import HTMLParser

import icalendar

from tests.support.display import require


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.html, self.elements, self._texts, self._in_style = html, [], [], False
        self.feed(html)
        self.text = " ".join(" ".join(self._texts).split())

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        self._in_style = tag == "style"

    def handle_data(self, data):
        if not self._in_style:
            self._texts.append(data)

    @property
    def downloads(self):
        links = [attributes for tag, attributes in self.elements if tag == "a"]
        return {link["download"]: base64.b64decode(link["href"].partition(",")[2]) for link in links}

    def table(self, name):
        return list(csv.DictReader(io.StringIO(self.downloads[f"{name}.csv"].decode("utf-8-sig"))))

    def assert_it_loads_nothing(self):
        assert not {"script", "iframe", "object", "embed"} & {tag for tag, _ in self.elements}
        ids = {attributes["id"] for _, attributes in self.elements if "id" in attributes}
        for _, attributes in self.elements:
            for address in filter(None, map(attributes.get, ("src", "href", "xlink:href"))):
                assert address.startswith("data:") or (address[0] == "#" and address[1:] in ids), address[:80]
        assert "@import" not in self.html and self.html.count("url(") == self.html.count("url(#")


def scanned_event(picture):
    """By a decoder that shares no code with the encoder, and a calendar library."""
    try:
        import zxingcpp
    except ImportError:
        require(False, "zxing-cpp")
    (code,) = zxingcpp.read_barcodes(picture, formats=zxingcpp.BarcodeFormat.QRCode)
    return icalendar.Event.from_ical(code.text)
