"""Prints the simulated tables of docs/reference/accuracy.md as Markdown. It needs Skyfield: pip install ".[test]" """

import argparse
import logging
import sys
import time
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

sys.path.insert(1, str(Path(__file__).resolve().parents[1]))

TABLES = ("eye", "snapshots", "naming", "measured", "shapes", "landscapes", "shutters", "trails")


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"{', '.join(TABLES)}; without any, all")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the same seed prints the same tables")
    parser.add_argument("--cases", type=int, metavar="N", help="for each row or watcher, instead of the table's own")
    parser.add_argument("--catalogue", type=Path, metavar="FILE", help="TLE or OMM; without it, 15,000 made-up orbits")
    arguments = parser.parse_args(words)
    if unknown := [name for name in arguments.tables if name not in TABLES]:
        parser.error(f"there is no table {unknown[0]}; choose from {', '.join(TABLES)}")
    if arguments.seed < 0 or (arguments.cases is not None and arguments.cases < 1):
        parser.error("--seed must be 0 or more, and --cases 1 or more")

    from scripts.simulations.catalogue import load_catalogue
    from tarvos3d import InputError

    try:
        catalogue = load_catalogue(arguments.catalogue)
    except InputError as error:
        parser.error(str(error))
    for name in arguments.tables or TABLES:
        started_s, table = time.perf_counter(), import_module(f"scripts.simulations.{name}")
        text = table.report(catalogue, arguments.seed, arguments.cases or table.CASES)
        print(f"## {name}\n\n{text}\n", flush=True)
        print(f"{name} took {time.perf_counter() - started_s:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    logging.disable()  # thousands of cases would each give their notices
    main()
