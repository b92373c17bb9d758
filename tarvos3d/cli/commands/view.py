"""tarvos3d view"""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tarvos3d.base.errors import InputError, collected_notices, notify, quoted
from tarvos3d.base.language import tr
from tarvos3d.cli import options
from tarvos3d.formats.stored.settings import WINDOW_SIDES_PX, load_settings
from tarvos3d.world.viewpoint import CAMERAS

if TYPE_CHECKING:
    from tarvos3d.cli.opening import Opening


def _size(context: click.Context, parameter: click.Parameter, text: str | None) -> tuple[int, int] | None:
    found = re.fullmatch(r"([0-9]{1,5})[xX×]([0-9]{1,5})", text or "")
    if text is not None and not (found and int(found[1]) in WINDOW_SIDES_PX and int(found[2]) in WINDOW_SIDES_PX):
        raise InputError(
            tr("{text} is not a size. Write one like 1280x720, with sides from 320 to 8192.", text=quoted(text)), "size"
        )
    return (int(found[1]), int(found[2])) if found else None


@click.command("view")
@click.argument("dropped", nargs=-1, metavar="[FILE...]", callback=options.readable)
@options.orbit_flags
@options.horizon
@click.option("--time", metavar="TIME", help="[default: the last observation; now for --elements]")
@click.option("--camera", type=click.Choice(CAMERAS), help="[default: free; surface on your own sky]")
@click.option("--record", metavar="LOG.csv", callback=options.writable, help="Add each pass to this log.")
@click.option("--size", "size_px", metavar="WxH", callback=_size, help="[default: as you left it]")
@click.option(
    "--screenshot", metavar="OUT.png", callback=options.picture(".png", ".jpg"), help="Draw one frame and exit."
)
@click.option("--open", "saved", metavar="SCENARIO.json", help="A scenario saved from the window.")
def command(
    dropped: tuple[str, ...],
    time: str | None,
    camera: str | None,
    record: Path | None,
    size_px: tuple[int, int] | None,
    screenshot: Path | None,
    saved: str | None,
    **flags: Any,
) -> None:
    """Open the window. This is what tarvos3d does without a command.

    It opens on your own sky, or on the example until it knows where you are. A FILE can be anything that it reads:
    photographs, a table, a logbook, a catalogue or a scenario.
    """
    from tarvos3d.view.splash import Splash
    from tarvos3d.view.window import NoDisplayError, Window

    with collected_notices():  # the request reads them again, and says what is wrong with them
        last_px = load_settings().window_px

    def prepare(splash: Splash | None = None) -> "Opening":
        """The window comes first. All else is imported behind its splash."""
        from tarvos3d.cli.opening import open_session
        from tarvos3d.session.warming import warm_all

        opening = open_session(flags, dropped, time, camera, saved)
        if record and screenshot:
            notify(tr("--record logs nothing here, as no time passes in a screenshot."))
        if record:
            opening.session.files.record(record)
        if splash and splash.wait_notice:  # a first start: the rest is compiled too, while that is said
            warm_all()
        return opening

    opening = prepare() if screenshot else None
    try:
        window = Window(size_px, screenshot is not None, last_px)
    except NoDisplayError as reason:
        (opening or prepare()).do_without_window(str(reason))
        return
    if opening is None:
        splash = Splash(window)
        opening = splash.show_during(lambda: prepare(splash))
    if opening is None:
        return

    from tarvos3d.view.app import App

    app = App(opening.session, size_px, window.offscreen, window)
    app.session.jobs.attempt("file", lambda: app.panels.open_files(opening.dropped))
    if screenshot:
        app.draw_finished()
        app.save_screenshot(screenshot)
    else:
        app.run()
