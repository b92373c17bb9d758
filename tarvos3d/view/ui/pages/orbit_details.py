"""An orbit's figures, for those who look, and its export."""

from collections.abc import Mapping, Sequence
from functools import partial

from imgui_bundle import imgui

from tarvos3d.determine.estimates import QUANTITIES, Estimate
from tarvos3d.determine.improve import Improvement
from tarvos3d.orbits.sgp4_orbit import Sgp4Orbit
from tarvos3d.session.session import Session
from tarvos3d.view.palette import QUIET, VISIBLE
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.widgets import LABEL_WIDTH, REST, SMALL_FONT, button, card_frame, details, font, say

PLAIN_QUANTITIES = ("height_km", "inclination_deg", "period_min")
FINE_QUANTITIES = ("eccentricity", "bstar")


def draw_quantities(estimates: Mapping[str, Estimate], keys: Sequence[str]) -> None:
    for key in keys:
        say(QUANTITIES[key].label, QUIET, wrap=False)
        imgui.same_line(LABEL_WIDTH)
        say(f"{estimates[key]} {QUANTITIES[key].unit}")


def offer_export(session: Session, orbit: Sgp4Orbit, files: FileDialog) -> None:
    if button("Export as TLE or OMM…", width=REST):
        title = "Export the orbit as .tle, or as OMM: .json, .xml, .kvn, .csv"
        files.save(title, "orbit.tle", partial(session.files.export_orbit, orbit))


def draw_improvement(session: Session, improvement: Improvement, files: FileDialog) -> None:
    with card_frame("improvement", lit=True):
        say(improvement.summary)
        if improvement.doubt:
            say(improvement.doubt, VISIBLE)
        if details("What changed"):
            with font(SMALL_FONT):
                _draw_changes(improvement)
            offer_export(session, improvement.orbit, files)


def _draw_changes(improvement: Improvement) -> None:
    changes = improvement.changes
    for key, estimate in improvement.estimates.items():
        quantity = QUANTITIES[key]
        say(f"{quantity.label}: {estimate} {quantity.unit}, by {changes[key]:+z.{estimate.decimals}f}", QUIET)
