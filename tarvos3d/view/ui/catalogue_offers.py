"""The ways to current satellites, as several pages offer them."""

from pathlib import Path

from tarvos3d.base.language import to_translate, tr, trn
from tarvos3d.session.catalogue import FORM
from tarvos3d.session.session import Session
from tarvos3d.view.palette import DOUBT, QUIET
from tarvos3d.view.ui.toolkit.file_dialog import FileDialog
from tarvos3d.view.ui.toolkit.file_request import CATALOGUES
from tarvos3d.view.ui.toolkit.widgets import REST, SMALL_FONT, button, font, link, main_button, say
from tarvos3d.wording.passes import age_words

_CONSENT = to_translate(
    "This fetches their orbits from celestrak.org, now and once a day while it is open. Your place is not sent."
)


def catalogue_words(session: Session) -> str:
    catalogue, swarm = session.catalogue, session.world.swarm
    count = len(swarm.catalogue.orbits) if swarm else 0
    satellites = trn("{count:,} satellite", "{count:,} satellites", count)
    age = age_words(catalogue.date_s, session.world.clock.time_s)
    return tr(
        "{satellites} from {name}, {age}", satellites=satellites, name=Path(catalogue.published.publisher).name, age=age
    )


def offer_download(session: Session, is_main: bool = True) -> None:
    """The click is the user's yes, and what it is a yes to is said until then."""
    catalogue = session.catalogue
    is_download = catalogue.is_open and catalogue.name is not None and catalogue.name.download is not None
    label = tr("Update the satellites") if is_download else tr("Get the bright satellites")
    if (main_button(label) if is_main else button(label, width=REST)) and FORM not in session.jobs.running:
        session.jobs.attempt(FORM, catalogue.update)
    if not session.settings.may_download:
        with font(SMALL_FONT):
            say(tr(_CONSENT), QUIET)


def draw_download_problem(session: Session) -> None:
    if session.catalogue.problem:
        say(tr("Not updated, so the stored ones serve. {problem}", problem=session.catalogue.problem), DOUBT)


def offer_file(session: Session, files: FileDialog) -> None:
    if link(tr("Open a file of orbits…"), tr("TLE or OMM, as CelesTrak and Space-Track give them")):
        files.open(tr("Open a catalogue"), lambda paths: session.catalogue.open_file(paths[0]), CATALOGUES)
