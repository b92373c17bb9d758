"""The flags of the sheet and the report, and the clocks that what is taken away goes by."""

from datetime import tzinfo

import click

from tarvos3d.base.language import tr
from tarvos3d.cli.flag_checks import notify_of_idle
from tarvos3d.cli.flags import Flags
from tarvos3d.cli.options import together
from tarvos3d.inputs.zones import zone_name_at
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import parse_zone

no_coordinates = click.option("--no-coordinates", is_flag=True, help="Leave your coordinates out of the page.")
sheet = together(no_coordinates, click.option("--red", is_flag=True, help="The sheet opens in dim red on a screen."))


def notify_if_no_sheet(style: str, no_coordinates: bool, red: bool) -> None:
    if style != "html":
        notify_of_idle({"no-coordinates": no_coordinates, "red": red}, tr("only --format html makes a sheet"))


def local_zone(flags: Flags, site: Site) -> tzinfo:
    """The one given, or else the site's own."""
    return flags.shown_zone if flags.tz else parse_zone(zone_name_at(site, flags.settings))
