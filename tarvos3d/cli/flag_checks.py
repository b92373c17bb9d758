"""Flags that cannot take effect, or are given twice. Click would pass over both and say nothing."""

from collections.abc import Mapping, Sequence
from copy import copy
from datetime import UTC, datetime, tzinfo
from typing import Any

import click

from tarvos3d.base.errors import InputError, notify, quoted
from tarvos3d.base.language import tr, trn
from tarvos3d.inputs.places import place_at
from tarvos3d.measurements.observation import Observation
from tarvos3d.sky.site import Site
from tarvos3d.sky.zones import parse_zone


def notify_of_idle(flags: Mapping[str, object], reason: str) -> None:
    """`flags` has None or False for each that was not given."""
    given = [f"--{flag}" for flag, value in flags.items() if value is not None and value is not False]
    if given:
        notify(
            trn(
                "{flags} does nothing here, as {reason}.",
                "{flags} do nothing here, as {reason}.",
                len(given),
                flags=", ".join(given),
                reason=reason,
            )
        )


def refuse_beside(source: str, flags: Mapping[str, object]) -> None:
    """For flags that would change the orbit if they took effect. `flags` has None for each that was not given."""
    for flag, value in flags.items():
        if value is not None:
            raise InputError(tr("--{flag} does not go with {source}. Leave it out.", flag=flag, source=source))


def notify_of_other_zone(zone: tzinfo | None, site: Site) -> None:
    """Times that name no zone take the saved one, or else UTC, wherever the site is."""
    own, now = parse_zone(place_at(site).zone), datetime.now(UTC)
    if now.astimezone(zone or UTC).utcoffset() != now.astimezone(own).utcoffset():
        taken = "UTC" if zone is None else tr("{zone}, the saved zone", zone=zone)
        notify(
            tr(
                "Times are taken and shown in {taken}, but the site is in {own}. For that zone, add --tz site.",
                taken=taken,
                own=own,
            )
        )


def notify_if_unnumbered(observations: Sequence[Observation]) -> None:
    if not any(observation.norad_id or observation.designator for observation in observations):
        notify(tr("--satellite picks nothing here, as these observations do not say which satellite they are of."))


def refuse_repeats(command: click.Command, arguments: list[str]) -> None:
    """Unless the flag is made to be repeated, or says the same each time."""
    single = [parameter for parameter in command.params if _takes_one_value(parameter)]
    values = all_values(command, arguments)
    for option in single:
        given = list(dict.fromkeys(values.get(option.name or "", ())))
        if len(given) > 1:
            flag, listed = option.opts[-1], tr(" and as ").join(map(quoted, given))
            raise InputError(tr("{flag} is given as {listed}. Keep one.", flag=flag, listed=listed))


def _takes_one_value(parameter: click.Parameter) -> bool:
    return isinstance(parameter, click.Option) and not (parameter.multiple or parameter.is_flag)


def all_values(command: click.Command, arguments: list[str]) -> dict[str, Any]:
    """The arguments as a copy of the command reads them, in which every flag may be repeated."""
    parameters = [copy(parameter) for parameter in command.params]
    for parameter in filter(_takes_one_value, parameters):
        parameter.multiple = True
    probe = click.Command(command.name, params=parameters)
    parser = probe.make_parser(click.Context(probe, resilient_parsing=True))
    values, _, _ = parser.parse_args(list(arguments))
    return values
