"""--lang, which every command takes."""

from functools import wraps
from typing import Any

import click

from tarvos3d.base.language import ENGLISH, languages, system_language, use_language
from tarvos3d.cli.flag_checks import all_values
from tarvos3d.formats.stored.settings import saved_language

_FOR_PEOPLE = ("table", "ics", "html")  # formats; the others are for programs, and never change with the language


def use_language_early(command: click.Command | None, arguments: list[str]) -> None:
    """For what is wrong with the arguments themselves, which is found before a command runs."""
    given = all_values(command, arguments) if command else {}
    if all(style in _FOR_PEOPLE for style in given.get("style", ())):
        use_language(next(iter(given.get("lang", ())), None) or saved_language() or ENGLISH)


def with_lang(command: click.Command) -> click.Command:
    if any(parameter.name == "lang" for parameter in command.params):
        return command
    work = command.callback
    assert work is not None
    help_text = "The language of what is written for people.  [default: the saved one, or English]"
    command.params.append(click.Option(["--lang"], type=click.Choice(languages()), help=help_text))

    @wraps(work)
    def in_that_language(lang: str | None, **arguments: Any) -> Any:
        if arguments.get("style", "table") in _FOR_PEOPLE:
            is_window = command.name == "view"
            use_language(lang or saved_language() or (system_language() if is_window else ENGLISH))
        else:
            use_language(ENGLISH)
        return work(lang=lang, **arguments) if command.name == "settings" else work(**arguments)

    command.callback = in_that_language
    return command
