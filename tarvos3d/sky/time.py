"""Time. Inside the program it is `time_s`, seconds since 1970 in UTC; users see aware datetimes."""

from datetime import UTC, datetime, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from tarvos3d.base.arrays import Floats, Indices
from tarvos3d.base.earth import DAY_S
from tarvos3d.base.errors import InputError
from tarvos3d.base.language import tr

MINUTE_S = 60.0
HOUR_S = 3600.0
JULIAN_DATE_1970 = 2_440_587.5
_ROUNDS_TO_TEN = 9.95
_1970 = datetime(1970, 1, 1, tzinfo=UTC)

# The calendar's ends, less room for a search that starts there.
EARLIEST_S = (datetime(3, 1, 1, tzinfo=UTC) - _1970).total_seconds()
LATEST_S = (datetime(9997, 1, 1, tzinfo=UTC) - _1970).total_seconds()


def to_seconds(time: datetime) -> float:
    if not isinstance(time, datetime) or time.utcoffset() is None:
        raise InputError(
            tr("The time {time} has no zone. Give an aware datetime, such as datetime(..., tzinfo=UTC).", time=time)
        )
    return (time - _1970).total_seconds()


def to_datetime(time_s: float) -> datetime:
    # Not `fromtimestamp`, which refuses times before 1970 on Windows.
    return _1970 + timedelta(0, time_s)


def to_datetimes(times_s: Floats) -> list[datetime | None]:
    """A quicker `to_datetime` for many times. NaN gives None."""
    sinces = _since_1970(times_s).tolist()
    return [None if since is None else _1970 + since for since in sinces]


def to_microseconds(times_s: Floats) -> Indices:
    return _since_1970(times_s).view(np.int64)


def _since_1970(times_s: Floats) -> NDArray[np.timedelta64]:
    return np.rint(times_s * 1e6).astype("timedelta64[us]")


def require_in_calendar(time_s: float, field: str | None = None) -> float:
    if not EARLIEST_S <= time_s <= LATEST_S:
        raise InputError(tr("Times must lie in the years 3 to 9996."), field)
    return time_s


def iso(time: datetime) -> str:
    """2021-09-19T18:08:31.000Z, to the nearest millisecond."""
    return (time.astimezone(UTC) + timedelta(microseconds=500)).isoformat(timespec="milliseconds")[:-6] + "Z"


def local(time: datetime, zone: tzinfo) -> datetime:
    """The time in the zone, to the nearest second."""
    return (time + timedelta(milliseconds=500)).replace(microsecond=0).astimezone(zone)


def duration_text(seconds: float) -> str:
    """A length of time in the unit that suits it: 0.4 s, 12 s, 3.5 min, 2.0 h, 12 days."""
    for below, unit_s, unit in ((100, 1, "s"), (100, MINUTE_S, "min"), (48, HOUR_S, "h")):
        if abs(seconds) < below * unit_s:
            decimals = 1 if abs(seconds) < _ROUNDS_TO_TEN * unit_s else 0
            return f"{seconds / unit_s:.{decimals}f} {unit}"
    return tr("{days:,.0f} days", days=seconds / DAY_S)
