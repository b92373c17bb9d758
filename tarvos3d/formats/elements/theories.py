"""The ephemeris type of a TLE or an OMM, which names the theory that its numbers were fitted with."""

from tarvos3d.base.errors import InputError, quoted
from tarvos3d.base.language import tr

XP_TYPE = "4"
_SGP4_TYPES = ("", "0")
# Publishers disagree on these. 2, for one, stands for SGP4 with either of two kinds of mean motion.
_UNCLEAR_TYPES = ("1", "2", "3")
_OTHER_THEORIES = {XP_TYPE: "SGP4-XP", "5": "SDP8", "6": "special perturbations"}


class UnusableSet(InputError):
    """An element set that is not damaged, and still cannot be used."""


def require_sgp4(ephemeris_type: str) -> None:
    if ephemeris_type not in (*_SGP4_TYPES, *_UNCLEAR_TYPES):
        theory = _OTHER_THEORIES.get(ephemeris_type, tr("an unknown theory"))
        raise UnusableSet(
            tr(
                "this set is for {theory} (ephemeris type {ephemeris_type}), and plain SGP4 would give wrong "
                "positions with it. Get the satellite's ordinary elements, of type 0.",
                theory=theory,
                ephemeris_type=quoted(ephemeris_type),
            )
        )


def doubt_about(ephemeris_type: str) -> str | None:
    if ephemeris_type not in _UNCLEAR_TYPES:
        return None
    return tr(
        "ephemeris type {ephemeris_type} is read like the usual type 0. If its publisher means another theory by it, "
        "passes drift by up to minutes a day.",
        ephemeris_type=ephemeris_type,
    )
