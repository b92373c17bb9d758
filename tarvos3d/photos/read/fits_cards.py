"""The cards of a FITS image and of the file's first header, which often speaks for all its images."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from tarvos3d.base.errors import InputError
from tarvos3d.formats.values.numbers import parse_number


@dataclass(frozen=True)
class Card:
    key: str
    text: str
    comment: str  # in lower case; programs say there what the standard leaves open

    @property
    def number(self) -> float | None:
        try:
            return parse_number(self.text)
        except InputError:
            return None


class Cards:
    def __init__(self, *headers: Any) -> None:
        self._headers = headers

    def first(self, *keys: str) -> Card | None:
        """Of the first of these keys that has a value."""
        for key in keys:
            for header in self._headers:
                with suppress(Exception):  # missing, or a card that cannot be parsed
                    value = header[key]
                    if isinstance(value, str | int | float) and str(value).strip():
                        return Card(key, str(value).strip(), header.comments[key].lower())
        return None

    def text(self, *keys: str) -> str:
        card = self.first(*keys)
        return card.text.upper() if card else ""

    def positive(self, *keys: str) -> float | None:
        card = self.first(*keys)
        if card and card.number is not None and 0 < card.number < math.inf:
            return card.number
        return None
