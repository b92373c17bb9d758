"""Choosing files: in the system's own dialog where there is one, and otherwise in ours."""

import atexit
import math
import os
import shutil
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import platformdirs
from imgui_bundle import portable_file_dialogs as system

from tarvos3d.base.language import tr
from tarvos3d.session.files import users_folder
from tarvos3d.session.jobs import Jobs
from tarvos3d.view.ui.toolkit.file_request import PHOTOGRAPHS, FileFilter, FileRequest
from tarvos3d.view.ui.toolkit.own_file_dialog import OwnFileDialog

_SystemDialog = system.open_file | system.save_file | system.select_folder
_LINUX_DIALOGS = ("zenity", "matedialog", "qarma", "kdialog")  # the programs that the library can call
_QUICKEST_CANCEL_S = 0.5  # a dialog that ends sooner with nothing has failed to open


def _system_has_one() -> bool:
    if os.environ.get("TARVOS3D_OWN_DIALOG"):
        return False
    return sys.platform in ("win32", "darwin") or any(map(shutil.which, _LINUX_DIALOGS))


class FileDialog:
    def __init__(self, jobs: Jobs) -> None:
        self._jobs, self._own = jobs, OwnFileDialog(jobs)
        self._uses_system = _system_has_one()
        self._waiting: tuple[_SystemDialog, FileRequest, float] | None = None  # and since when
        self._last_open_s = -math.inf  # not when it was found closed: on a slow computer that is a long frame later
        atexit.register(self._close)  # or the program would wait for an answer before it ends

    @property
    def takes_keys(self) -> bool:
        return self._own.is_open

    def open(self, title: str, then: Callable[[list[Path]], object], shown: FileFilter, many: bool = False) -> None:
        self._ask(FileRequest(title, then, shown, many))

    def open_folder(self, title: str, then: Callable[[list[Path]], object]) -> None:
        self._ask(FileRequest(title, then, PHOTOGRAPHS, many=True, wants_folder=True))

    def save(self, title: str, name: str, then: Callable[[Path], object], adds: bool = False) -> None:
        """With `adds`, an existing file is added to."""
        suffix = Path(name).suffix
        shown = FileFilter(tr("{suffix} files", suffix=suffix), (suffix,))
        self._ask(FileRequest(title, lambda paths: then(paths[0]), shown, name=name, adds=adds))

    def _ask(self, request: FileRequest) -> None:
        if not self._uses_system:
            self._own.show(request, self._folder_for(request))
        elif self._waiting is None:
            self._waiting = _system_dialog(request, self._folder_for(request)), request, time.monotonic()

    def _folder_for(self, request: FileRequest) -> Path:
        """The one used last. At first the user's own, or for photographs, the pictures."""
        if self._own.folder is not None:
            return self._own.folder
        pictures, here = platformdirs.user_pictures_path(), users_folder()
        is_nobodys_choice = here == platformdirs.user_documents_path()
        return pictures if request.shown is PHOTOGRAPHS and is_nobodys_choice and pictures.is_dir() else here

    def draw(self) -> None:
        if self._waiting:
            dialog, request, since_s = self._waiting
            if dialog.ready(0):
                self._waiting = None
                self._jobs.attempt("file", partial(self._answered, dialog, request, self._last_open_s - since_s))
            else:
                self._last_open_s = time.monotonic()
        self._own.draw()

    def _answered(self, dialog: _SystemDialog, request: FileRequest, took_s: float) -> None:
        answer = dialog.result()
        paths = [Path(name) for name in ([answer] if isinstance(answer, str) else answer) if name]
        if not paths:
            if took_s < _QUICKEST_CANCEL_S:
                self._uses_system = False
                self._ask(request)
            return
        self._own.folder, whole = paths[0].parent, request.completed(paths[0])
        if whole != paths[0] and whole.exists():  # the system has not asked about replacing this one
            self._own.show(replace(request, name=whole.name), whole.parent)
        else:
            request.then([whole, *paths[1:]])

    def _close(self) -> None:
        if self._waiting:
            self._waiting[0].kill()


def _system_dialog(request: FileRequest, folder: Path) -> _SystemDialog:
    # Cameras write their suffixes in capitals, and on Linux that matters.
    patterns = " ".join(f"*{suffix} *{suffix.upper()}" for suffix in sorted(request.shown.suffixes))
    filters, start = [tr(request.shown.label), patterns, tr("All files"), "*"], f"{folder}{os.sep}"
    if request.wants_folder:
        return system.select_folder(request.title, start)
    if request.name:
        asking = system.opt.force_overwrite if request.adds else system.opt.none
        # On macOS the library passes on either a folder or a name, and would offer a whole path as the name.
        offered = request.name if sys.platform == "darwin" else start + request.name
        return system.save_file(request.title, offered, filters, asking)
    return system.open_file(request.title, start, filters, system.opt.multiselect if request.many else system.opt.none)
