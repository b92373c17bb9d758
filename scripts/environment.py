"""Sets up .venv in the checkout for run.py and test.py. It needs nothing but Python."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

from pythons import is_suitable, suitable_python

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / ".venv"
PYTHON = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
_NEVER_IMPORTED = r"[/\\](tests|demos_\w+)[/\\]"  # the libraries' own tests and examples


def prepare(extra: str = "") -> Path:
    """The environment's Python. It installs again only if pyproject.toml has changed or the checkout has moved."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamps = [FOLDER / f"installed-{name}" for name in {"core", extra or "core"}]
    if PYTHON.exists() and all(stamp.exists() and stamp.read_text() == wanted for stamp in stamps):
        return PYTHON
    is_usable = is_suitable([str(PYTHON)]) and _succeeds(PYTHON, "-c", "import pip")
    maker = None if is_usable else suitable_python()
    print("Setting up .venv. This needs the internet, once, and takes a minute or two.", file=sys.stderr)
    if maker:
        _require(
            _succeeds(*maker, "-m", "venv", "--clear", FOLDER),
            "No environment could be made. On Debian or Ubuntu, install python3-venv first.",
        )
    # A library's newest version may have no build for this computer, and compiling one needs tools that few have.
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    _require(
        _succeeds(*pip, "--no-compile", "--editable", f".[{extra}]" if extra else "."),
        "The installation failed; the reason is above. If it names the connection, check that and run this again. "
        "If it names one library, that has no build for this system: docs/reference/install.md lists those that work.",
    )
    if extra != "test":  # the tests translate what they import, which is far less
        _make_bytecode()
    for stamp in stamps:
        stamp.write_text(wanted)
    return PYTHON


def _make_bytecode() -> None:
    """On every core, where pip would use one. A file that cannot be translated is no fault: nothing imports it."""
    _succeeds(PYTHON, "-W", "ignore", "-m", "compileall", "-qq", "-j", "0", "-x", _NEVER_IMPORTED, FOLDER, "tarvos3d")


def _succeeds(*command: object) -> bool:
    # Standard output is kept for the program's own results.
    return subprocess.run([str(part) for part in command], cwd=ROOT, stdout=sys.stderr).returncode == 0


def _require(succeeded: bool, otherwise: str) -> None:
    if not succeeded:
        sys.exit(otherwise)


def hand_over(*command: object) -> None:
    """Become the command, so that Ctrl+C and the exit code are its own. Windows has no real exec."""
    words = [str(part) for part in command]
    if os.name != "nt":
        os.execv(words[0], words)
    try:
        sys.exit(subprocess.call(words))
    except KeyboardInterrupt:
        sys.exit(130)
