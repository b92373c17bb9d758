"""Where the program's own files and its user's settings are."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the assets inside the package; a checkout has them beside it.
_ASSETS = _PACKAGE if (_PACKAGE / "models").is_dir() else _PACKAGE.parent
MODELS_DIR = _ASSETS / "models"
TEXTURES_DIR = _ASSETS / "textures"


def settings_dir() -> Path:
    """The folder for settings. It may not exist, and may not be writable."""
    home = os.environ.get("TARVOS3D_HOME")
    return Path(home) if home else platformdirs.user_config_path("tarvos3d", appauthor=False)


def cache_dir() -> Path:
    """The folder for what can be fetched or built again. It may not exist, and may not be writable."""
    home = os.environ.get("TARVOS3D_HOME")
    return Path(home, "cache") if home else platformdirs.user_cache_path("tarvos3d", appauthor=False)
