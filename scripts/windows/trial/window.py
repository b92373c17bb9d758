"""The window, started from the Start menu and driven by keys. What it does shows in the files that it writes."""

import shutil
import time
from pathlib import Path

from windows.trial.commands import BLANK_PICTURE_BYTES
from windows.trial.wine import PICTURES, Wine, expect, wait_until, windows_path

TITLE = "tarvos3d"
_ERROR_TITLE = "tarvos3d has stopped"
_KEY_GAP_MS = 300
_SETTLING_S = 2  # for a new window to draw itself and take keys
# As Excel holds a file: others may read it, but not write. It lets go once the second file is deleted.
_EXCEL = """
import _winapi as api, os, sys, time
FILE_SHARE_READ = 1
api.CreateFile(sys.argv[1], api.GENERIC_READ | api.GENERIC_WRITE, FILE_SHARE_READ, 0, api.OPEN_EXISTING, 0, 0)
open(sys.argv[2], "w").close()
while os.path.exists(sys.argv[2]):
    time.sleep(0.1)
"""


def shortcut(wine: Wine) -> Path:
    return wine.user / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/tarvos3d.lnk"


def log_file(wine: Wine) -> Path:
    return wine.user / "AppData/Local/tarvos3d/tarvos3d.log"


def turn_to(wine: Wine, title: str) -> None:
    wait_until(lambda: wine.windows_named(title) or wine.windows_named(_ERROR_TITLE), f"the window {title}")
    expect(wine.windows_named(title), log_file(wine).read_text(encoding="utf-8"))
    time.sleep(_SETTLING_S)
    wine.xdotool("windowfocus", "--sync", wine.windows_named(title)[0])


def turn_to_the_example(wine: Wine) -> None:
    """A new window shows a line of progress, and takes keys only once the example's pass runs."""
    turn_to(wine, TITLE)
    wait_until(lambda: "Pass of" in log_file(wine).read_text(encoding="utf-8"), "the example to run")
    turn_to(wine, TITLE)


def press(wine: Wine, *keys: str) -> None:
    wine.xdotool("key", "--delay", _KEY_GAP_MS, *keys)


def screenshot(wine: Wine, name: str, folder: Path) -> None:
    """By the program's own key, which also tells that it has taken all the keys before."""
    press(wine, "F12")
    wait_until(lambda: list(folder.glob("tarvos3d-*.png")), f"a screenshot in {folder}")
    picture = Path(shutil.move(next(folder.glob("tarvos3d-*.png")), PICTURES / f"{name}.png"))
    expect(picture.stat().st_size > BLANK_PICTURE_BYTES, f"{picture} is blank")


def _is_running(wine: Wine) -> bool:
    return "tarvos3d.exe" in wine.run("wmic", "process", "get", "name").decode("utf-16")


def _passes_in(file: Path) -> set[bytes]:
    return set(file.read_bytes().splitlines()[1:]) if file.exists() else set()


def the_shortcut_opens_the_window(wine: Wine) -> None:
    wine.start("start", windows_path(shortcut(wine)))
    turn_to_the_example(wine)
    screenshot(wine, "first start", wine.documents)
    press(wine, "Escape", "c", "Page_Down")
    screenshot(wine, "on the ground", wine.documents)


def a_scenario_is_saved_through_the_systems_dialog(wine: Wine) -> None:
    press(wine, "ctrl+s")
    turn_to(wine, "Save the scenario")
    wine.photograph_screen("file dialog")
    wine.xdotool("type", "--delay", _KEY_GAP_MS, "mine.json")
    press(wine, "Return")
    wait_until((wine.documents / "mine.json").exists, "the scenario")
    turn_to(wine, TITLE)


def recording_outlasts_a_log_that_excel_has_open(wine: Wine) -> None:
    log, holding = wine.documents / "tarvos3d-passes.csv", wine.drive / "Excel is open"
    waiting = log.with_name("tarvos3d-passes.waiting.csv")
    press(wine, "r")
    wait_until(log.exists, "the pass log")
    python = windows_path(wine.program_folder / "python.exe")
    wine.start(python, "-c", _EXCEL, windows_path(log), windows_path(holding))
    wait_until(holding.exists, "the log to be held open")
    press(wine, "l", "l", "l", "l")
    wait_until(lambda: _passes_in(waiting), "a pass that waits")
    press(wine, "space")
    screenshot(wine, "locked log", wine.documents)
    waited = _passes_in(waiting)
    holding.unlink()
    wait_until(lambda: not waiting.exists(), "the passes to move into the log")
    expect(waited <= _passes_in(log), "passes that waited are not in the log")


def the_window_quits_without_an_error(wine: Wine) -> None:
    expect(_is_running(wine), "it has ended by itself")
    press(wine, "ctrl+q")
    wait_until(lambda: not _is_running(wine), "the program to end")
    told = log_file(wine).read_text(encoding="utf-8")
    expect("Pass of" in told and "Traceback" not in told, f"the log says:\n{told}")


def an_error_at_start_is_shown_and_logged(wine: Wine) -> None:
    library = wine.program_folder / "Lib/site-packages/numpy"
    hidden = library.rename(library.with_name("in quarantine"))
    wine.start("start", windows_path(shortcut(wine)))
    turn_to(wine, _ERROR_TITLE)
    wine.photograph_screen("error at start")
    press(wine, "Return")
    wait_until(lambda: not wine.windows_named(_ERROR_TITLE), "the message box to close")
    hidden.rename(library)
    expect("No module named 'numpy'" in log_file(wine).read_text(encoding="utf-8"), "the log lacks the error")


STEPS = (
    the_shortcut_opens_the_window,
    a_scenario_is_saved_through_the_systems_dialog,
    recording_outlasts_a_log_that_excel_has_open,
    the_window_quits_without_an_error,
    an_error_at_start_is_shown_and_logged,
)
