"""Our own file dialog, for systems that have none."""

import os
import string
from functools import partial
from pathlib import Path

import platformdirs
from imgui_bundle import imgui

from tarvos3d.base.errors import InputError
from tarvos3d.base.language import to_translate, tr, trc
from tarvos3d.session.jobs import Jobs
from tarvos3d.view.palette import QUIET, SATELLITE, TEXT, VISIBLE
from tarvos3d.view.ui.toolkit.file_request import FileRequest
from tarvos3d.view.ui.toolkit.forms import Form
from tarvos3d.view.ui.toolkit.widgets import button, dialog, row, rows_in_view, say

_WIDTH, _HEIGHT = 720, 480
_SHORTCUTS_WIDTH, _FOOT_HEIGHT = 130, 104
_MOUNTS = ("Volumes/*", "media/*/*", "run/media/*/*", "mnt/*")  # where macOS and Linux put a memory card


def shortcuts(root: Path = Path("/")) -> dict[str, Path]:
    """The user's folders and the drives that exist, by name."""
    places = {
        to_translate("Home"): _expanded(Path("~")),
        to_translate("Desktop"): platformdirs.user_desktop_path(),
        to_translate("Documents"): platformdirs.user_documents_path(),
        to_translate("Downloads"): platformdirs.user_downloads_path(),
        to_translate("Pictures"): platformdirs.user_pictures_path(),
    }
    if os.name == "nt":
        places |= {f"{letter}:": Path(f"{letter}:/") for letter in string.ascii_uppercase}
    else:
        places |= {to_translate("Computer"): root} | {
            drive.name: drive for mount in _MOUNTS for drive in sorted(root.glob(mount))
        }
    return {name: folder for name, folder in places.items() if os.path.isdir(folder)}  # noqa: PTH112 (it never raises)


class OwnFileDialog:
    def __init__(self, jobs: Jobs) -> None:
        self._form = Form("files", jobs)
        self.folder: Path | None = None  # the one used last
        self._request: FileRequest | None = None  # None while closed
        self._entries: list[tuple[bool, str]] = []  # whether it is a file, and its name
        self._chosen: list[str] = []
        self._to_replace: Path | None = None

    @property
    def is_open(self) -> bool:
        return self._request is not None

    def show(self, request: FileRequest, folder: Path) -> None:
        self._request, self._shortcuts, self._filters, self._to_replace = request, shortcuts(), True, None
        self.folder, self._form.values["name"] = folder, request.name
        self._form.submit(partial(self._enter, folder))

    def _enter(self, folder: Path) -> None:
        assert self._request
        try:
            entries = [(not entry.is_dir(), entry.name) for entry in os.scandir(folder) if entry.name[0] != "."]
        except OSError as error:
            raise InputError(
                tr("{folder} cannot be opened: {strerror}.", folder=folder, strerror=error.strerror)
            ) from None
        if self._filters:
            suffixes = self._request.shown.suffixes
            entries = [(is_file, name) for is_file, name in entries if not is_file or name.lower().endswith(suffixes)]
        self.folder, self._chosen = folder.resolve(), []
        self._entries = sorted(entries, key=lambda entry: (entry[0], entry[1].casefold()))

    def draw(self) -> None:
        request, folder = self._request, self.folder
        if request is None or folder is None:
            return
        with dialog(f"{request.title}###files", _WIDTH, _HEIGHT) as is_open:
            if button(trc("to the folder above", "Up")):
                self._form.submit(partial(self._enter, folder.parent))
            imgui.same_line()
            say(str(folder), QUIET, wrap=False)
            self._draw_shortcuts()
            imgui.same_line()
            self._draw_entries(request, folder)
            entered = self._form.text("name", tr("Name"), tr("or a whole path"))
            if button(f"{self._verb(request)}###accept", lit=True, width=90) or entered:
                self._form.submit(partial(self._accept, request, folder))
            imgui.same_line()
            if request.many:
                if button(tr("All photographs in this folder")):
                    self._form.submit(partial(self._finish, request, [folder]))
                imgui.same_line()
            if button(tr("Cancel")) or not is_open:
                self._request = None
            imgui.same_line(0, 24)
            changed, self._filters = imgui.checkbox(tr("Hide other kinds of file") + "###filter", self._filters)
            if changed and self._request:
                self._form.submit(partial(self._enter, folder))
            if self._to_replace:
                say(tr("{name} exists. Replace it?", name=self._to_replace.name), VISIBLE)
            self._form.status()

    def _verb(self, request: FileRequest) -> str:
        if self._to_replace:
            return tr("Replace")
        return tr("Save") if request.name else tr("Open")

    def _draw_shortcuts(self) -> None:
        imgui.begin_child("shortcuts", (_SHORTCUTS_WIDTH, -_FOOT_HEIGHT))
        for name, folder in self._shortcuts.items():
            if row(f"shortcut {name}", tr(name), folder == self.folder):
                self._form.submit(partial(self._enter, folder))
        imgui.end_child()

    def _draw_entries(self, request: FileRequest, folder: Path) -> None:
        imgui.begin_child("entries", (0, -_FOOT_HEIGHT), imgui.ChildFlags_.borders)
        entries = self._entries  # a click on a folder replaces them
        for index in rows_in_view(len(entries)):
            is_file, name = entries[index]
            if not is_file:
                if row(index, f"{name} /", colour=SATELLITE):
                    self._form.submit(partial(self._enter, folder / name))
            elif row(index, name, name in self._chosen, TEXT):
                self._choose(name, request.many)
        imgui.end_child()

    def _choose(self, name: str, many: bool) -> None:
        if not many:
            self._chosen, self._form.values["name"] = [name], name.encode(errors="replace").decode()
        elif name in self._chosen:
            self._chosen.remove(name)
        else:
            self._chosen.append(name)

    def _accept(self, request: FileRequest, folder: Path) -> None:
        typed = self._form.values["name"].strip().strip('"')
        paths = [folder / _expanded(Path(typed))] if typed else [folder / name for name in self._chosen]
        if not paths and request.wants_folder:
            self._finish(request, [folder])
        elif not paths:
            raise InputError(tr("Choose a file, or type its name."), "name")
        elif os.path.isdir(paths[0]):  # noqa: PTH112 (it never raises)
            self._form.values["name"] = ""
            self._enter(paths[0])
        else:
            first = request.completed(paths[0])
            would_replace = bool(request.name) and not request.adds and os.path.exists(first)  # noqa: PTH110
            if would_replace and self._to_replace != first:
                self._to_replace = first
            else:
                self._finish(request, [first, *paths[1:]])

    def _finish(self, request: FileRequest, paths: list[Path]) -> None:
        request.then(paths)
        self._request = None


def _expanded(path: Path) -> Path:
    return Path(os.path.expanduser(path))  # noqa: PTH111 (pathlib's raises where there is no home)
