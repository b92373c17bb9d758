"""The cells of an xlsx workbook, as the text that a CSV of it would hold."""

import io
import warnings
import zipfile
from datetime import date, time, timedelta

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import tr
from tarvos3d.base.limits import MAX_COLUMNS, MAX_FILE_BYTES
from tarvos3d.base.text import tidy
from tarvos3d.formats.observations.table.cells import Row, Table, table_of

_LAST_ROW = 1_048_576


def is_workbook(data: bytes) -> bool:
    """Whether the bytes are a workbook. An old xls file counts, so that it gets the message of a workbook."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def workbook_table(data: bytes, name: str) -> Table | None:
    """The first sheet that holds observations."""
    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        if sum(part.file_size for part in parts) > MAX_FILE_BYTES:
            raise InputError(
                tr(
                    "{name} unpacks to more than {max_file_bytes} MB, the limit.",
                    name=name,
                    max_file_bytes=MAX_FILE_BYTES >> 20,
                )
            )
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            tables = _tables(data, name)
    except InputError:
        raise
    except Exception:  # a damaged archive raises errors of every kind, from zlib to XML
        raise InputError(
            tr("{name} is no xlsx workbook, or a damaged one. Save it again as xlsx or CSV.", name=name)
        ) from None
    for other in tables[1:]:
        notify(
            tr(
                "{name} is not read: only the first sheet with observations is. Save it as a file of its own.",
                name=other.name,
            )
        )
    return tables[0] if tables else None


def _tables(data: bytes, name: str) -> list[Table]:
    import openpyxl  # with defusedxml installed, it expands no entities

    tables = []
    for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # some programs write wrong ones
        rows = zip(range(1, _LAST_ROW + 1), sheet.iter_rows(values_only=True), strict=False)
        cells = (Row(line, list(map(_text, values[: MAX_COLUMNS + 1]))) for line, values in rows)
        if table := table_of(cells, tr("{name}, sheet {title}", name=name, title=quoted(sheet.title))):
            tables.append(table)
    return tables


def _text(value: object) -> str:
    if isinstance(value, timedelta):  # what a spreadsheet makes of 25:56:24
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        sign = "-" if value < timedelta() else ""
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    if isinstance(value, date | time):
        return value.isoformat()
    return "" if value is None else tidy(str(value))
