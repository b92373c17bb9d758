"""Mike McCants' magnitudes at full phase, by catalogue number, from the `qs.mag` inside Stellarium's program."""

import json
import re
import zlib
from pathlib import Path

FIRST_LINE = b"00001 d Desig"
ZLIB_HEADER = re.compile(b"\x78[\x01\x5e\x9c\xda]")
LONGEST_STREAM_BYTES = 1_000_000
NUMBER, MAGNITUDE = slice(0, 5), slice(33, 37)  # columns
FIRST_UNOFFICIAL_NUMBER = 70_000  # from here on the numbers are observers' own, and mean other objects elsewhere


def embedded_table(program: bytes) -> str:
    for header in ZLIB_HEADER.finditer(program):
        stream = memoryview(program)[header.start() : header.start() + LONGEST_STREAM_BYTES]
        try:
            data = zlib.decompressobj().decompress(stream)
        except zlib.error:
            continue
        if data.startswith(FIRST_LINE):
            return data.decode("latin-1")
    raise SystemExit("This Stellarium does not hold qs.mag.")


def build(program: Path, models: Path) -> None:
    magnitudes = {}
    for line in embedded_table(program.read_bytes()).splitlines():
        try:
            number, full_phase_mag = int(line[NUMBER]), float(line[MAGNITUDE])
        except ValueError:  # a heading, or a satellite that nobody has measured
            continue
        if number < FIRST_UNOFFICIAL_NUMBER:
            magnitudes[number] = full_phase_mag
    (models / "magnitudes.json").write_text(json.dumps(magnitudes, separators=(",", ":")) + "\n", encoding="utf-8")
