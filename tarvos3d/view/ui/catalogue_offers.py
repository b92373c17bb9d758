"""The ways to current satellites, as several pages offer them."""

from pathlib import Path

from tarvos3d.session.session import Session
from tarvos3d.view.palette import QUIET, VISIBLE
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.file_request import CATALOGUES
from tarvos3d.view.ui.toolkit.widgets import REST, Form, button, say
from tarvos3d.wording.passes import age_words

_QUESTION = (
    "May tarvos3d fetch their orbits from celestrak.org, now and once a day while it is open? Your place is not sent."
)


def catalogue_words(session: Session) -> str:
    catalogue, swarm = session.catalogue, session.world.swarm
    count = len(swarm.catalogue.orbits) if swarm else 0
    satellites = "1 satellite" if count == 1 else f"{count:,} satellites"
    age = age_words(catalogue.date_s, session.world.clock.time_s)
    return f"{satellites} from {Path(catalogue.published.publisher).name}, {age}"


def offer_download(session: Session) -> None:
    """The click is the answer to the question, which is asked only until it has been answered."""
    catalogue, form = session.catalogue, Form("catalogue", session.jobs)
    if form.name not in session.jobs.running:
        if not session.settings.may_download:
            say(_QUESTION, QUIET)
        is_download = catalogue.is_open and catalogue.name is not None and catalogue.name.download is not None
        if button("Update the satellites" if is_download else "Get the bright satellites", lit=True, width=REST):
            form.submit(catalogue.update)
    draw_download_status(session)


def draw_download_status(session: Session) -> None:
    Form("catalogue", session.jobs).status()
    if session.catalogue.problem:
        say(f"Not updated, so the stored ones serve. {session.catalogue.problem}", VISIBLE)


def offer_file(session: Session, files: FileDialog) -> None:
    if button("Open a file of orbits…", "TLE or OMM, as CelesTrak and Space-Track give them", width=REST):
        files.open("Open a catalogue", lambda paths: session.catalogue.open_file(paths[0]), CATALOGUES)
