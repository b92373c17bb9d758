"""JSON, read within limits and written with a version."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr
from tarvos3d.base.limits import MAX_NESTING

FORMAT_VERSION = 1
NEXT_ITEM = ",\n    "
_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode
_STRING = re.compile(r'"(?:[^"\\]|\\.?)*+(?:"|\Z)', re.DOTALL)


class Encoded(str):
    """An item of a list that is JSON already, or several with NEXT_ITEM between them."""


def parse_json(text: str, name: str) -> Any:
    require_shallow(text, name)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            tr("{name}, line {lineno}: this is not valid JSON ({msg}).", name=name, lineno=error.lineno, msg=error.msg)
        ) from None
    except ValueError:
        raise InputError(tr("{name} holds a number of absurd length.", name=name)) from None


def require_shallow(text: str, name: str) -> None:
    brackets = np.frombuffer(re.sub(r"[^\[\]{}]+", "", _STRING.sub("", text)).encode(), dtype=np.uint8)
    if np.cumsum(np.where(np.isin(brackets, list(b"[{")), 1, -1), dtype=np.int32).max(initial=0) > MAX_NESTING:
        raise InputError(
            tr(
                "{name} is nested more than {max_nesting} levels deep, the limit. Is it the right file?",
                name=name,
                max_nesting=MAX_NESTING,
            )
        )


def document(**fields: Any) -> Iterator[str]:
    """A result, in pieces. An iterator becomes a list with an item on each line, and is never whole in memory."""
    yield f'{{\n  "format_version": {FORMAT_VERSION}'
    for key, value in fields.items():
        yield f',\n  "{key}": '
        yield from _lines(value) if isinstance(value, Iterator) else [_encode(value)]
    yield "\n}\n"


def _lines(items: Iterable[Any]) -> Iterator[str]:
    opening = "[\n    "
    for item in items:
        yield opening
        yield item if isinstance(item, Encoded) else _encode(item)
        opening = NEXT_ITEM
    yield "\n  ]" if opening == NEXT_ITEM else "[]"


def rounded(value: float | None, decimals: int) -> float | None:
    return None if value is None else round(value, decimals) + 0.0  # never -0.0
