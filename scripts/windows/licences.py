"""The folder Licences: the terms of everything that the build bundles."""

import re
import shutil
import sys
import tempfile
from importlib.metadata import Distribution, distributions
from pathlib import Path

from windows import FOLDER, SITE_PACKAGES, SOURCES, WORK
from windows.runtime import Python
from windows.tools import run

LICENCES = FOLDER / "Licences"
_LICENCE_NAME = re.compile(r"licen[cs]e|copying|notice|authors|credits", re.IGNORECASE)
_CODE_SUFFIXES = (".py", ".pyc", ".pyd")
# Some wheels have libraries compiled in and bring no notice of them. Debian's packages of those libraries do.
_DEBIAN_PACKAGES = {
    "Assimp": "libassimp-dev",
    "Eigen": "libeigen3-dev",
    "FreeType": "libfreetype-dev",
    "GLFW": "libglfw3",
    "HarfBuzz": "libharfbuzz-dev",
    "libjpeg": "libturbojpeg0-dev",
    "libpng": "libpng-dev",
    "libsquish": "libsquish-dev",
    "libtiff": "libtiff-dev",
    "MinGW-w64": "mingw-w64-common",
    "nlohmann-json": "nlohmann-json3-dev",
    "NSIS": "nsis-common",
    "Ogg": "libogg-dev",
    "OpenEXR": "libopenexr-dev",
    "OpenSSL": "libssl-dev",
    "Opus": "libopus-dev",
    "robin-map": "robin-map-dev",
    "stb": "libstb-dev",
    "Vorbis": "libvorbis-dev",
    "zlib": "zlib1g",
}
_COMMON_TEXTS = ("Apache-2.0", "GPL-3", "LGPL-2.1", "LGPL-3", "MPL-2.0")  # to which the notices refer


def add_licences(python: Python) -> None:
    _write(LICENCES / "Python" / "LICENSE.txt", python.licence)
    _write(LICENCES / "Visual C++ runtime" / "LICENSE.txt", python.cpp_runtime_licence)
    packages = sorted(distributions(path=[str(SITE_PACKAGES)]), key=lambda package: package.name.lower())
    for package in packages:
        _add_own_files(package)
    for library, debian_package in _DEBIAN_PACKAGES.items():
        _write(LICENCES / "Compiled in" / f"{library}.txt", _debian_notice(debian_package))
    _add_kept_notices({package.name.replace("_", "-"): package.version for package in packages})
    for name in _COMMON_TEXTS:
        _write(LICENCES / "Common texts" / f"{name}.txt", Path("/usr/share/common-licenses", name).read_bytes())
    listing = "".join(f"  {package.name} {package.version}\n" for package in packages)
    overview = (SOURCES / "licences.txt").read_text(encoding="utf-8") + listing
    _write(LICENCES / "README.txt", overview.encode())


def _add_own_files(package: Distribution) -> None:
    named = [file for file in package.files or () if _LICENCE_NAME.search(str(file))]
    texts = [file for file in named if file.suffix not in _CODE_SUFFIXES and (SITE_PACKAGES / file).is_file()]
    if not texts:
        sys.exit(f"{package.name} brings no licence, so it cannot be bundled.")
    for file in texts:
        # Flat, as Windows cannot unpack paths of more than 260 characters.
        name = "-".join(part for part in file.parts[1:] if part != "licenses") or file.name
        _write(LICENCES / package.name / f"{name.removesuffix('.txt')}.txt", file.read_binary())


def _add_kept_notices(versions: dict[str, str]) -> None:
    """Those that neither a wheel nor Debian's main archive brings."""
    for file in (SOURCES / "notices").iterdir():
        text = file.read_text(encoding="utf-8")
        if file.stem in versions and f"{file.stem} {versions[file.stem]}," not in text:
            sys.exit(f"{file.name} is of another version. Gather its texts again from the source of {file.stem}.")
        _write(LICENCES / "Compiled in" / file.name, text.encode())


def _debian_notice(package: str) -> bytes:
    kept = WORK / "notices" / package
    if not kept.exists():
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            run("apt-get", "download", "-qq", "-o", "APT::Sandbox::User=root", package, folder=folder)
            run("dpkg-deb", "--extract", next(folder.glob("*.deb")), folder)
            kept.parent.mkdir(exist_ok=True)
            shutil.copyfile(folder / "usr/share/doc" / package / "copyright", kept)
    return kept.read_bytes()


def _write(file: Path, data: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(data)
