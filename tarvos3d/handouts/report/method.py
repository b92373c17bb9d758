"""How the orbit follows from the measurements, in the user's own numbers."""

import math
from collections.abc import Iterator

import numpy as np

from tarvos3d.base.earth import DAY_S, SGP4_RADIUS_KM, SPIN_RAD_S
from tarvos3d.base.language import tr
from tarvos3d.charts.globe_charts import LAPS_ON_THE_MAP, ground_track
from tarvos3d.charts.method_charts import line_of_sight, tilted_plane
from tarvos3d.handouts.report.parts import Item, Part, chart
from tarvos3d.handouts.report.study import Study, site_of
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.passes.pointing import look
from tarvos3d.sky.frames import angle_deg
from tarvos3d.sky.time import MINUTE_S, to_seconds
from tarvos3d.wording.passes import direction_words


def method(study: Study) -> Iterator[Part]:
    row, orbit = study.highest_row, study.orbit
    point = None if row is None else study.points[row]
    if row is None or point is None:
        yield tr("An orbit takes at least one direction in the sky, and these observations give none.")
        return
    yield Item(
        tr("The line of sight."),
        tr(
            "At observation {number}, the satellite stood {alt_deg:.0f}° up in the {direction}. That gives a line "
            "from the observer, but not how far along it the satellite was.",
            number=row + 1,
            alt_deg=point.alt_deg,
            direction=direction_words(point.az_deg),
        ),
    )
    if orbit is None:
        yield Item(
            tr("Many orbits fit."),
            tr(
                "Every point on that line has its own orbit, and each goes round at its own pace. A sighting on "
                "another evening would count the laps in between, and only a few heights allow a whole number of them."
            ),
        )
        return
    site, time_s = site_of(study.observations[row]), to_seconds(point.time)
    looks = look(orbit, site, np.array([time_s, time_s + 1]))
    range_km, speed_deg_s = float(looks.range_km[0]), float(angle_deg(*looks.direction))
    yield Item(tr("The distance."), " ".join(_distance(study, orbit, range_km, speed_deg_s)))
    yield Item(tr("The plane."), _plane(study, orbit))
    yield [
        chart(
            "line-of-sight",
            line_of_sight(point.alt_deg, range_km),
            tr(
                "The line of sight of observation {number} meets the sphere on which the satellite flew. To scale.",
                number=row + 1,
            ),
        ),
        chart(
            "plane",
            tilted_plane(orbit.inclination_deg, orbit.height_km),
            tr("The plane of the orbit, seen edge on."),
        ),
    ]
    yield Item(tr("The fit."), _fitting(study, orbit))
    lap_min, turn_deg = orbit.period_s / MINUTE_S, math.degrees(SPIN_RAD_S * orbit.period_s)
    laps = DAY_S / orbit.period_s
    speed_km_s = math.tau * (SGP4_RADIUS_KM + orbit.height_km) / orbit.period_s
    yield Item(
        tr("The Earth turns beneath it."),
        tr(
            "At about {speed_km_s:.1f} km/s, one lap takes {lap_min:,.1f} minutes, which makes {laps:.1f} laps a day. "
            "During each, the Earth turns by {turn_deg:.0f}°. There is a pass whenever it carries the observer under "
            "the orbit as the satellite comes by.",
            speed_km_s=speed_km_s,
            lap_min=lap_min,
            laps=laps,
            turn_deg=turn_deg,
        ),
    )
    caption = tr(
        "The ground under the satellite. The numbers show where it is after 1 to {laps} laps.", laps=LAPS_ON_THE_MAP
    )
    yield [chart("ground-track", ground_track(orbit, site, time_s), caption, is_wide=True)]


def _distance(study: Study, orbit: Orbit, range_km: float, speed_deg_s: float) -> Iterator[str]:
    if study.looked_up.height_km is not None:
        yield (
            tr(
                "A height of {height_km:g} km was looked up. It puts the satellite on a sphere round the Earth, which "
                "the line cuts in one point.",
                height_km=study.looked_up.height_km,
            )
        )
    elif study.fit:
        yield (
            tr(
                "It moved among the stars at {speed_deg_s:.2g}° a second. By Kepler's third law, the size of an orbit "
                "sets its speed: a lower satellite is faster and nearer, and so seems faster still. The pace in the "
                "sky thus tells the distance.",
                speed_deg_s=speed_deg_s,
            )
        )
    elif len(study.passes) == 1:
        yield tr("A lower satellite is faster and nearer, so the pace at which it crossed the sky tells its distance.")
    if len(study.passes) > 1:
        laps = (study.last_s - to_seconds(study.observations[0].time)) / orbit.period_s
        yield (
            tr(
                "From the first pass to the last it most likely made about {laps:,.0f} laps. Counting them gives the "
                "time for one lap, and by Kepler's third law the height.",
                laps=laps,
            )
        )
    if len(study.places) > 1:
        yield tr("Lines of sight from different places fix it further.")
    yield tr("The orbit that was found has it {range_km:,.0f} km away at that moment.", range_km=range_km)


def _plane(study: Study, orbit: Orbit) -> str:
    if study.looked_up.inclination_deg is not None:
        return tr(
            "An inclination of {inclination_deg:g}° was looked up. The axis of the orbit leans that far from the "
            "Earth's, and is swung round the pole until it stands at a right angle to the satellite. Two axes do, and "
            "the way the satellite flew decides between them.",
            inclination_deg=study.looked_up.inclination_deg,
        )
    return tr(
        "An orbit lies in a plane through the centre of the Earth. The satellite's position and its direction of "
        "flight fix that plane. It is tilted by {inclination_deg:.1f}° against the equator.",
        inclination_deg=orbit.inclination_deg,
    )


def _fitting(study: Study, orbit: Orbit) -> str:
    if not isinstance(orbit, Sgp4Orbit):
        return tr("The classic model takes the Earth for a sphere, and the orbit for a circle whose plane stays fixed.")
    if not (study.fit or (study.sighting_fit and study.sighting_fit.worst_sigmas)):
        return tr(
            "The orbit is adjusted until it passes through the sighting, with SGP4, the standard model of satellite "
            "motion."
        )
    return tr(
        "The program adjusts the orbit until it misses the observations least, with SGP4, the standard model of "
        "satellite motion. Where the observations leave something open, it leans towards the orbits that are common "
        "among satellites, such as round ones. The uncertainties say how far the orbit can change and still fit."
    )
