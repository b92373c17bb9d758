"""Print the example's report in Chromium, and put its first page into docs/images. It needs poppler-utils too."""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

from tarvos3d import write_report
from tarvos3d.inputs import examples

ROOT = Path(__file__).resolve().parent.parent
DOTS_PER_INCH, EDGE = 120, "#b8bfcb"


def main() -> None:
    sys.path.insert(0, str(ROOT))
    from tests.support.browser import print_to

    with tempfile.TemporaryDirectory() as name:
        html, pdf, page = (Path(name, file) for file in ("report.html", "report.pdf", "page"))
        write_report(html, examples.measurements())
        print_to(pdf, html.read_text(encoding="utf-8"), "A4")
        subprocess.run(["pdftoppm", "-r", str(DOTS_PER_INCH), "-png", "-singlefile", pdf, page], check=True)
        with Image.open(page.with_suffix(".png")) as picture:
            ImageOps.expand(picture, 1, EDGE).save(ROOT / "docs" / "images" / "report.png", optimize=True)


if __name__ == "__main__":
    main()
