"""The `tarvos3d` command: finds the subcommand, and turns every foreseeable end into a message and an exit code."""

import difflib
import gc
import importlib
import logging
import os
import sys
from collections.abc import Sequence

import click

from tarvos3d.base.errors import LOGGER, InputError, quoted
from tarvos3d.base.files import files_matching
from tarvos3d.base.language import ENGLISH, tr, use_language
from tarvos3d.base.text import one_line
from tarvos3d.cli.flag_checks import refuse_repeats
from tarvos3d.cli.output import use_safe_streams
from tarvos3d.wording.fields import with_flags

COMMANDS = (
    "view",
    "tonight",
    "passes",
    "ephemeris",
    "transits",
    "reduce",
    "fit",
    "compare",
    "identify",
    "measure",
    "logbook",
    "report",
    "download",
    "settings",
)


class _Commands(click.Group):
    """Imports only the command that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        from tarvos3d.cli.lang_option import with_lang  # with the settings, which take a moment to import

        return with_lang(importlib.import_module(f"tarvos3d.cli.commands.{cmd_name}").command)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        from tarvos3d.cli.lang_option import use_language_early

        use_language_early(self.get_command(ctx, args[0]), args[1:])
        if args[0] not in COMMANDS:
            meant = [tr("Did you mean {name}?", name=name) for name in difflib.get_close_matches(args[0], COMMANDS, 1)]
            remedy = meant[0] if meant else tr("The commands are {commands}.", commands=", ".join(COMMANDS))
            raise InputError(tr("{word} is not a command, nor a file. {remedy}", word=quoted(args[0]), remedy=remedy))
        name, command, arguments = super().resolve_command(ctx, args)
        if command:
            refuse_repeats(command, arguments)
        return name, command, arguments

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        names_none = not args or (args[0].startswith("-") and args[0] not in ("-h", "--help", "--version"))
        is_file = bool(args) and args[0] not in COMMANDS and os.path.lexists(files_matching(args[0])[0])
        return super().parse_args(ctx, ["view", *args] if names_none or is_file else args)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="tarvos3d")
def tarvos3d() -> None:
    """From your own sighting of a satellite to its orbit and its next passes.

    Without a command, the window opens, with any files that are named. Without an orbit, a command uses the built-in
    example.
    """


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(tr("Note: {message}", message=one_line(with_flags(record.getMessage()))), file=sys.stderr)


def run(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code."""
    notices = _Notices()
    LOGGER.addHandler(notices)
    try:
        # On Windows click would take every word as a pattern, even the name of a file to write.
        return tarvos3d.main(arguments, prog_name="tarvos3d", standalone_mode=False, windows_expand_args=False) or 0
    except InputError as error:
        message = one_line(with_flags(str(error)))
        flag = f"--{error.field}: " if error.field and f"--{error.field}" not in message else ""
        print(tr("Error: {message}", message=flag + message), file=sys.stderr)
        return 2
    except click.ClickException as error:
        error.show()
        return 2
    except (click.Abort, KeyboardInterrupt):
        print(tr("Stopped."), file=sys.stderr)
        return 130
    finally:
        LOGGER.removeHandler(notices)
        use_language(ENGLISH)


def _with_home(word: str) -> str:
    """PowerShell's users write ~ for their folder, and it passes that on as it is."""
    if os.name == "nt" and word.startswith(("~/", "~\\")):
        return os.path.expanduser(word)  # noqa: PTH111 (it never raises)
    return word


def main() -> None:
    use_safe_streams()
    # Our matrices are small. For them, numpy's own threads only take time to start, and spin on the cores that we use.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Libraries and catalogues are many objects and little garbage: searching them for it took a fifth of the time.
    gc.set_threshold(100_000)
    code = run([_with_home(word) for word in sys.argv[1:]])
    gc.freeze()
    sys.exit(code)
