"""Made-up element files, written by the sgp4 package and by hand, not by the program."""

import json

from sgp4.exporter import export_omm, export_tle

from tests.support import truth
from tests.support.satellites import made_up

NAMES = ["ALPHA", "BETA (B)", "GAMMA 3"]


def _record(number, orbit):
    record = truth.satellite(orbit).model
    record.satnum_str, record.intldesg, record.classification = str(number), "24001A", "U"
    return record


RECORDS = [
    _record(70001, made_up()),
    _record(70002, made_up(2.006, 0.72, 63.4, perigee=270, bstar=0)),
    _record(70003, made_up(14.3, 0.001, 8.5, node=3, bstar=-3e-5)),
]
PAIRS = ["\n".join(export_tle(record)) + "\n" for record in RECORDS]
TLE = "".join(f"{name:24}\n{pair}" for name, pair in zip(NAMES, PAIRS, strict=True))
FIELDS = [export_omm(record, name) for record, name in zip(RECORDS, NAMES, strict=True)]


def omm_files(entries=FIELDS):
    messages = ("".join(f"<{key}>{value}</{key}>" for key, value in one.items()) for one in entries)
    return {
        "json": "[" + ",\n".join(map(json.dumps, entries)) + "]",
        "csv": "\n".join(",".join(map(str, row)) for row in [entries[0], *(one.values() for one in entries)]),
        "xml": '<?xml version="1.0"?><ndm>' + "\n".join(f"<omm><body>{m}</body></omm>" for m in messages) + "</ndm>",
        "kvn": "\n".join(f"{key} = {value}" for one in entries for key, value in one.items()),
    }
