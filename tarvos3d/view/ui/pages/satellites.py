"""Published orbits: which catalogue is open, and one satellite of it."""

from functools import lru_cache, partial

from imgui_bundle import imgui

from tarvos3d.base.language import to_translate, tr
from tarvos3d.formats.stored.settings import CatalogueName
from tarvos3d.inputs.satellites import search_orbits
from tarvos3d.inputs.stored import BRIGHT
from tarvos3d.orbits.catalogue import Catalogue
from tarvos3d.orbits.orbit import Orbit
from tarvos3d.passes.names import NICKNAMES, everyday_name
from tarvos3d.passes.trust import OLD_S
from tarvos3d.session.session import Session
from tarvos3d.view.palette import DOUBT, QUIET
from tarvos3d.view.ui.catalogue_offers import catalogue_words, draw_download_problem, offer_file
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.widgets import (
    at_the_right,
    details,
    link,
    main_button,
    row,
    rows_in_view,
    say,
    section,
    title,
)

_DOWNLOADS = {
    BRIGHT: to_translate("The bright ones"),
    "active": to_translate("All that are working"),
    "stations": to_translate("Space stations"),
    "last-30-days": to_translate("Launched this month"),
    "starlink": "Starlink",
    "oneweb": "OneWeb",
    "weather": to_translate("Weather"),
    "amateur": to_translate("Amateur radio"),
    "gnss": to_translate("Navigation"),
    "geo": to_translate("Geostationary"),
}
_SHORTEST_LIST = 120


@lru_cache(maxsize=1)
def _named(catalogue: Catalogue, wanted: str) -> list[Orbit]:
    """Until something is typed, the famous ones lead."""
    if wanted:
        return search_orbits(catalogue.orbits, wanted)
    famous = set(NICKNAMES.values())
    return sorted(catalogue.orbits, key=lambda orbit: orbit.norad_id not in famous)


class SatellitesPage:
    def __init__(self, session: Session, files: FileDialog) -> None:
        self._session, self._files = session, files
        self._form, self._search = Form("catalogue", session.jobs), Form("satellites", session.jobs)

    def draw(self) -> None:
        session, catalogue = self._session, self._session.catalogue
        title(tr("Satellites"))
        self._form.choice("group", "", _DOWNLOADS)
        if main_button(tr("Fetch from celestrak.org"), tr("The only thing that uses the network")):
            self._form.submit(partial(catalogue.download, CatalogueName(download=self._form.values["group"])))
        changed, may_download = imgui.checkbox(tr("Keep them fresh, once a day"), session.settings.may_download)
        if changed:
            session.preferences.remember(may_download=may_download)
        offer_file(session, self._files)
        if details(tr("Details")):
            catalogue.accept_wrong_checksums(
                imgui.checkbox(tr("Accept wrong checksums"), catalogue.ignores_checksums)[1]
            )
        draw_download_problem(session)
        if session.world.swarm is None:
            return
        section(tr("Open now"))
        say(catalogue_words(session))
        is_far = abs(catalogue.date_s - session.world.clock.time_s) > OLD_S
        if is_far:
            say(tr("That is weeks or more from the time shown, so they are in the wrong places."), DOUBT)
        if link(tr("Go to their date")):
            catalogue.go_to_its_date()
        at_the_right(tr("Close"))
        if link(tr("Close")):
            catalogue.close()
            return
        self._draw_list(session.world.swarm.catalogue)

    def _draw_list(self, catalogue: Catalogue) -> None:
        session, form = self._session, self._search
        entered = form.text("name", "", tr("Find one by name or number, or click it"))
        found = _named(catalogue, form.values["name"].strip())
        if entered and found:
            form.submit(partial(session.catalogue.choose, found[0]))
        imgui.begin_child("found", (0, max(imgui.get_content_region_avail().y, _SHORTEST_LIST)))
        for index in rows_in_view(len(found)):
            orbit = found[index]
            if row(f"satellite {index}", everyday_name(orbit), orbit is session.world.satellite.orbit):
                form.submit(partial(session.catalogue.choose, orbit))
            imgui.same_line()
            say(str(orbit.norad_id or ""), QUIET, wrap=False)
        if not found:
            say(tr("None has this name. “All that are working” has many more."), QUIET)
        imgui.end_child()
