"""tarvos3d settings"""

from dataclasses import replace

import click

from tarvos3d.cli import options
from tarvos3d.cli.output import show
from tarvos3d.formats.settings import Settings, load_settings, save_settings, settings_path
from tarvos3d.inputs.places import parse_site


@click.command("settings")
@options.site
@options.zone
@options.max_sun_alt
@click.option("--reset", is_flag=True, help="Forget what is saved.")
def command(site: str | None, tz: str | None, max_sun_alt_deg: float | None, reset: bool) -> None:
    """Show or save your site, time zone and limit of darkness."""
    saved = load_settings()
    settings = Settings() if reset else saved
    if site is not None:
        settings = replace(settings, home=parse_site(site))
    if tz is not None:
        settings = replace(settings, zone=tz)
    if max_sun_alt_deg is not None:
        settings = replace(settings, max_sun_alt_deg=max_sun_alt_deg)
    if settings != saved:
        save_settings(settings)
    lines = [
        f"Home site:  {settings.home or 'none; save one with --site'}",
        f"Time zone:  {settings.zone or 'none, so UTC; save one with --tz'}",
        f"Dark sky:   the Sun below {settings.max_sun_alt_deg:g}°",
        f"File:       {settings_path()}",
    ]
    show(lines, None)
