"""HEIC files, decoded by libheif in a process of its own.

Damaged and crafted files have crashed libheif again and again. In a child, a crash or an endless loop costs only that
picture. It is no sandbox: the child has the user's rights. The child is this file, run as a script.
"""

import base64
import io
import json
import subprocess
import sys
from pathlib import Path
from typing import IO, Any

from PIL import Image, ImageFile

TIMEOUT_S = 120  # for the largest picture, on a slow computer
_HEADER, _PIXELS = "header", "pixels"
_BROKEN = 3  # the child's exit code for a file that libheif refuses; Python itself uses 1 and 2


class HeicImageFile(ImageFile.ImageFile):
    """The main picture, upright and grey. Its pixels are only decoded when they are loaded."""

    format = "HEIF"

    def _open(self) -> None:
        assert self.fp
        self._data = self.fp.read()
        header = json.loads(_from_child(_HEADER, self._data))
        self._mode, self._size = "L", tuple(header["size"])
        self.is_animated = header["is_animated"]
        self.info["original_orientation"] = header["original_orientation"]  # the tag is reset as the pixels are turned
        if header["exif"]:
            self.info["exif"] = base64.b64decode(header["exif"])

    def load(self) -> Any:
        if self._data:
            self.im = Image.frombytes("L", self.size, _from_child(_PIXELS, self._data)).im
            self._data = b""
        return Image.Image.load(self)


def _from_child(wanted: str, data: bytes) -> bytes:
    """Raises OSError with the cause, as Pillow's own readers do."""
    try:
        child = subprocess.run(
            [_python(), "-P", __file__, wanted],  # -P keeps this folder's modules from hiding the library's
            input=data,
            capture_output=True,
            timeout=TIMEOUT_S,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        raise OSError(f"the HEIC decoder had not finished after {TIMEOUT_S} s") from None
    if child.returncode == 0:
        return child.stdout
    last_words = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    if child.returncode == _BROKEN:
        raise OSError(last_words)
    raise OSError(f"the HEIC decoder has failed: {last_words or 'it crashed'}")


def _python() -> str:
    """In the Windows build the window runs as tarvos3d.exe, and Python's own program lies beside that."""
    program = Path(sys.executable)
    return str(program.with_name("python.exe") if program.name.lower() == "tarvos3d.exe" else program)


def _decode(wanted: str, source: IO[bytes], answer: IO[bytes]) -> None:
    try:
        from pillow_heif import HeifImageFile
    except ImportError:  # Windows gets the build without an encoder
        from pi_heif import HeifImageFile  # type: ignore[no-redef]

    try:
        image = HeifImageFile(io.BytesIO(source.read()))
        if wanted == _PIXELS:
            answer.write(image.convert("L").tobytes())
        else:
            header = {
                "size": image.size,
                "is_animated": image.is_animated,
                "exif": base64.b64encode(image.info.get("exif") or b"").decode(),
                "original_orientation": image.info.get("original_orientation"),
            }
            answer.write(json.dumps(header).encode())
    except (EOFError, OSError, RuntimeError, SyntaxError, ValueError) as error:
        print(" ".join(str(error).split()), file=sys.stderr)
        sys.exit(_BROKEN)


if __name__ == "__main__":
    Image.MAX_IMAGE_PIXELS = None  # the parent has seen the size, and has a limit of its own
    _decode(sys.argv[1], sys.stdin.buffer, sys.stdout.buffer)
