"""Installing and uninstalling, and the portable zip."""

import zipfile

from windows import INSTALLER, PORTABLE_ZIP, VERSION
from windows.trial import window
from windows.trial.wine import PATIENCE_S, Wine, expect, wait_until, windows_path

_LONG_PATH = ";".join(rf"C:\Another program {number}\bin" for number in range(60))  # more than NSIS can hold
_LISTING = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\tarvos3d"
_ABORTED = 2


def _users_path(wine: Wine) -> bytes:
    return wine.run("reg", "query", r"HKCU\Environment", "/v", "Path").partition(b"_SZ")[2].strip()


def the_installer_leaves_another_programs_folder_alone(wine: Wine) -> None:
    (wine.drive / "Other" / "Lib").mkdir(parents=True)
    wine.run(windows_path(INSTALLER), "/S", r"/D=C:\Other", code=_ABORTED)
    expect([path.name for path in (wine.drive / "Other").iterdir()] == ["Lib"], "it installed over another program")


def the_installer_adds_a_shortcut_and_the_command(wine: Wine) -> None:
    wine.run(windows_path(INSTALLER), "/S")
    wine.program_folder = wine.user / "AppData/Local/Programs/tarvos3d"
    expect(window.shortcut(wine).exists(), "there is no shortcut")
    expect((wine.program_folder / "Licences" / "README.txt").exists(), "there are no licences")
    expect(VERSION.encode() in wine.run("reg", "query", _LISTING), "it is not among the installed programs")
    expect(VERSION.encode() in wine.run("cmd", "/c", "tarvos3d", "--version"), "the command is not on the PATH")


def a_second_installation_replaces_the_first(wine: Wine) -> None:
    (stale := wine.program_folder / "Lib/site-packages/older.py").touch()
    path = f"{_LONG_PATH};{windows_path(wine.program_folder / 'bin')}"
    wine.run("reg", "add", r"HKCU\Environment", "/v", "Path", "/d", path, "/f")
    wine.run(windows_path(INSTALLER), "/S")
    expect(not stale.exists(), "an older version's file is left")
    expect(_users_path(wine).count(b"tarvos3d") == 1, "the command is on the PATH twice")


def the_uninstaller_leaves_the_users_files(wine: Wine) -> None:
    (mine := wine.program_folder / "mine.csv").touch()
    wine.tarvos3d("settings", "--site", "Zürich")
    kept = [*wine.documents.iterdir(), *window.log_file(wine).parent.iterdir()]
    wine.run(windows_path(wine.program_folder / "uninstall.exe"), "/S")
    # It goes on as a copy in the folder for temporary files, so that it can delete itself.
    wait_until(lambda: b"tarvos3d" not in wine.run("reg", "query", _LISTING.rpartition("\\")[0]), "the uninstaller")
    left = list(wine.program_folder.iterdir())
    expect(left == [mine], f"the program's folder holds {left}")
    expect(all(path.exists() for path in kept), "a file of the user's is gone")
    expect(not window.shortcut(wine).exists(), "the shortcut is left")
    expect(_users_path(wine) == _LONG_PATH.encode(), "the PATH is not as it was")


def the_portable_zip_runs_where_it_is_unpacked(wine: Wine) -> None:
    folder = wine.drive / "Łódź 東京"  # in none of Windows' old code pages
    with zipfile.ZipFile(PORTABLE_ZIP) as archive:
        archive.extractall(folder)
    wine.program_folder = folder / "tarvos3d"
    window.log_file(wine).unlink(missing_ok=True)  # that of the installed program
    program = wine.start(windows_path(wine.program_folder / "tarvos3d.exe"), folder=folder)
    window.turn_to_the_example(wine)
    window.screenshot(wine, "portable", folder)
    window.press(wine, "ctrl+q")
    expect(program.wait(PATIENCE_S) == 0, "it ended with an error")
    wine.tarvos3d("passes")


BEFORE = (the_installer_leaves_another_programs_folder_alone, the_installer_adds_a_shortcut_and_the_command)
AFTER = (
    a_second_installation_replaces_the_first,
    the_uninstaller_leaves_the_users_files,
    the_portable_zip_runs_where_it_is_unpacked,
)
