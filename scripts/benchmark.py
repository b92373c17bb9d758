"""Measures tarvos3d's speed, beside its peers where it has any. They come with: pip install ".[benchmark]" """

import argparse
import os
import sys
import tempfile
from pathlib import Path

sys.path.insert(1, str(Path(__file__).resolve().parents[1]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--catalogue", type=Path, metavar="FILE", help="TLE or OMM; without it, 15,000 made-up orbits")
    parser.add_argument("--window", action="store_true", help="measure the window instead")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="another checkout, to take turns with")
    parser.add_argument("--photos", action="store_true", help="measure the measuring of photographs instead")
    parser.add_argument("--starts", action="store_true", help="measure only the first and the later starts of `passes`")
    parser.add_argument("--beside", type=Path, metavar="FOLDER", help="another checkout, whose starts take turns")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ["TARVOS3D_HOME"] = scratch
        if arguments.window:
            from benchmarks import window, workload

            window.run(arguments.catalogue or workload.made_up_catalogue(Path(scratch)), arguments.against)
        if arguments.photos:
            from benchmarks import photos

            photos.run()
        if not (arguments.window or arguments.photos):
            from benchmarks import starts

            starts.run(Path(scratch), arguments.beside)
        if not (arguments.window or arguments.photos or arguments.starts):
            from benchmarks import agreement, commands, peers, workload

            work = workload.Workload(arguments.catalogue or workload.made_up_catalogue(Path(scratch)))
            print(f"\n{len(work.orbits):,} satellites from {work.start:%Y-%m-%d}, on {os.cpu_count()} cores")
            agreement.run(work)
            peers.run(work, Path(scratch))
            commands.run(work, Path(scratch))


if __name__ == "__main__":
    main()
