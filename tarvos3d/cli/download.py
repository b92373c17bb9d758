"""tarvos3d download"""

from pathlib import Path

import click

from tarvos3d.base.errors import notify
from tarvos3d.base.files import read_bytes, write_atomically
from tarvos3d.cli import options
from tarvos3d.cli.output import emit, show
from tarvos3d.formats.elements import read_elements
from tarvos3d.formats.json_text import document
from tarvos3d.inputs.celestrak import GROUPS, download


@click.command("download", epilog=f"Some groups: {', '.join(GROUPS)}.")
@click.argument("wanted", metavar="GROUP|NUMBER")
@options.output("json")
def command(wanted: str, style: str, output: Path | None) -> None:
    """Fetch current elements from CelesTrak.

    It prints the name of the file, to give to --elements. With -o, that is a copy in a place of your choice.
    """
    path = download(wanted)
    count = len(read_elements(path))
    if output:
        write_atomically(output, read_bytes(path))
    if style == "json":
        emit(document(file=str(output or path), satellites=count), None)
    else:
        notify(f"The file holds {count:,} satellite{'s' * (count != 1)}. Give it to --elements.")
        show([str(output or path)], None)
