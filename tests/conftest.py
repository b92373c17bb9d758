import gc
import logging
import os
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Also for what runs before or across tests: nothing may touch the user's own settings.
_HOME = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
os.environ["TARVOS3D_HOME"] = _HOME.name
# Nor may anything reach the real service. This address has no scheme that could be opened.
os.environ["TARVOS3D_CELESTRAK_URL"] = "offline:"
# The window follows the system's language, and the tests read English.
os.environ["LANGUAGE"] = "en"
# The system's file dialog would wait for a person.
os.environ["TARVOS3D_OWN_DIALOG"] = "1"
# The tests run side by side, and idle threads of the linear algebra would spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(100_000)  # as the command does


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """An empty folder for settings and caches."""
    folder = Path(tempfile.mkdtemp(prefix="home", dir=tmp_path_factory.getbasetemp()))
    monkeypatch.setenv("TARVOS3D_HOME", str(folder))
    return folder


@pytest.fixture(scope="session", autouse=True)
def star_cache(tmp_path_factory):
    """One folder for the star index, which all processes of a run share, as it takes seconds to build."""
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if os.environ.get("PYTEST_XDIST_WORKER") else own) / "stars"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("tarvos3d.photos.stars.star_index.cache_dir", lambda: folder)
        yield folder


@pytest.fixture
def stars_at_home(home, star_cache):
    """For a program in a process of its own."""
    from tarvos3d.photos.stars.star_index import cached_patterns

    cached_patterns(star_cache)
    shutil.copytree(star_cache, home / "cache", ignore=shutil.ignore_patterns("*.tmp"))


@pytest.fixture
def notices():
    """The notices given to the user during a test, as they come."""
    messages = []
    handler = logging.Handler()
    handler.emit = lambda record: record.getMessage().startswith("Compiling") or messages.append(record.getMessage())
    logging.getLogger("tarvos3d").addHandler(handler)
    yield messages
    logging.getLogger("tarvos3d").removeHandler(handler)
