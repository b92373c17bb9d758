"""Pages as a real browser shows and prints them. It opens only local files, with its own networking off."""

import os
import re
import shutil
import subprocess
import tempfile
from html import escape
from pathlib import Path

PAPERS = {"A4": (595, 842), "Letter": (612, 792)}  # in points
_QUIET = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND"),
)


def chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


def _run(html, *flags):
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        page = Path(folder, "page.html")
        page.write_text(html, encoding="utf-8")
        command = [chromium(), *_QUIET, *as_root, f"--user-data-dir={folder}/profile", *flags, page.as_uri()]
        return subprocess.run(command, check=True, capture_output=True, timeout=120).stdout.decode()


def print_to(pdf, html, paper):
    """The paper is named in the page, as the command line has no flag for it."""
    _run(
        html.replace("</style>", f"@page {{ size: {paper} }}</style>", 1),
        "--no-pdf-header-footer",
        f"--print-to-pdf={pdf}",
    )


def _in_a_frame(html, width_px, height_px):
    """Chromium's window is never as narrow as a phone, but a frame in it can be."""
    style = f"border: 0; width: {width_px}px; height: {height_px}px"
    return f'<body style="margin: 0"><iframe style="{style}" srcdoc="{escape(html)}"></iframe>'


def photograph(png, html, width_px, height_px):
    _run(
        _in_a_frame(html, width_px, height_px),
        "--hide-scrollbars",
        f"--window-size={width_px},{height_px}",
        f"--screenshot={png}",
    )


def width_needed_px(html, width_px):
    """More than is given if the page has to be scrolled sideways."""
    probe = "<script>onload = () => document.body.textContent = frames[0].document.documentElement.scrollWidth</script>"
    return int(
        re.search(
            r">(\d+)\s*</body>", _run(_in_a_frame(html, width_px, 800) + probe, "--hide-scrollbars", "--dump-dom")
        )[1]
    )
