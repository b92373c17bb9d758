"""SGP4 mean elements: the one form of every precise orbit."""

import math
from dataclasses import dataclass, fields, replace
from operator import attrgetter

from sgp4.api import WGS72, Satrec

from tarvos3d.base.earth import GM_KM3_S2, SGP4_RADIUS_KM
from tarvos3d.base.errors import require_between
from tarvos3d.base.language import to_translate
from tarvos3d.kernels.shapes import semi_major_axis_km
from tarvos3d.sky.time import DAY_S, MINUTE_S

SGP4_DAY_OF_1970 = 7306.0  # SGP4 counts days from 31 December 1949


@dataclass(frozen=True, slots=True)
class MeanElements:
    epoch_s: float
    revolutions_per_day: float
    eccentricity: float
    inclination_deg: float
    node_deg: float  # right ascension of the ascending node
    perigee_deg: float  # argument of perigee
    mean_anomaly_deg: float
    bstar: float = 0.0  # drag, in 1 / Earth radii

    @property
    def semi_major_axis_km(self) -> float:
        return semi_major_axis_km(self.revolutions_per_day)

    @property
    def height_km(self) -> float:
        """The mean of perigee and apogee, as catalogues list them."""
        return self.semi_major_axis_km - SGP4_RADIUS_KM

    def checked(self) -> "MeanElements":
        """These elements, if they describe an orbit."""
        require_between(self.revolutions_per_day, 0.01, 20, to_translate("the mean motion"))
        require_between(self.eccentricity, 0, 0.9999999, to_translate("the eccentricity"))
        require_between(self.inclination_deg, 0, 180, to_translate("the inclination"))
        require_between(self.bstar, -1000, 1000, to_translate("the drag term"))
        for angle_deg in (self.node_deg, self.perigee_deg, self.mean_anomaly_deg):
            require_between(angle_deg, -360, 360, to_translate("an angle"))
        return self

    def satrec(self) -> Satrec:
        return satrec_of(*table_row(self))

    def moved_to(self, epoch_s: float) -> "MeanElements":
        """Nearly the same orbit, described at another epoch."""
        record = self.satrec()
        record.sgp4_tsince(0.0)
        first_axis = record.am
        record.sgp4_tsince((epoch_s - self.epoch_s) / MINUTE_S)
        return replace(
            self,
            epoch_s=epoch_s,
            revolutions_per_day=self.revolutions_per_day * (first_axis / record.am) ** 1.5,
            eccentricity=record.em,
            inclination_deg=math.degrees(record.im),
            node_deg=math.degrees(record.Om) % 360,
            perigee_deg=math.degrees(record.om) % 360,
            mean_anomaly_deg=math.degrees(record.mm) % 360,
        )


# The fields in their order, as a row of a table of elements.
table_row = attrgetter(*(field.name for field in fields(MeanElements)))


def satrec_of(
    epoch_s: float,
    revolutions_per_day: float,
    eccentricity: float,
    inclination_deg: float,
    node_deg: float,
    perigee_deg: float,
    mean_anomaly_deg: float,
    bstar: float,
) -> Satrec:
    """The sgp4 package's record. It gets no catalogue number, as it refuses the long ones."""
    record = Satrec()
    record.sgp4init(
        WGS72,
        "i",  # the improved mode
        0,  # the number
        epoch_s / DAY_S + SGP4_DAY_OF_1970,
        bstar,
        0.0,  # the mean motion's two derivatives, which SGP4 does not use
        0.0,
        eccentricity,
        math.radians(perigee_deg),
        math.radians(inclination_deg),
        math.radians(mean_anomaly_deg),
        revolutions_per_day * math.tau / (DAY_S / MINUTE_S),
        math.radians(node_deg),
    )
    return record


def revolutions_per_day(height_km: float) -> float:
    """Kepler's third law, for a height as catalogues list it."""
    return math.sqrt(GM_KM3_S2 / (SGP4_RADIUS_KM + height_km) ** 3) * DAY_S / math.tau
