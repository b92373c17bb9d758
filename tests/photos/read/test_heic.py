import io
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL.ExifTags import IFD, Base

from tarvos3d.photos.read import heic

DATA = Path(__file__).with_name("turned.heic").read_bytes()
UPRIGHT = np.add.outer(np.arange(80), 1.5 * np.arange(100))


def test_a_picture_comes_upright_with_its_tags_and_the_decoder_stays_out_of_this_process(monkeypatch):
    for decoder in ("pillow_heif", "pi_heif"):
        monkeypatch.setitem(sys.modules, decoder, None)
    image = heic.HeicImageFile(io.BytesIO(DATA))
    assert image.getexif().get_ifd(IFD.Exif)[Base.ExposureTime] == 5
    assert image.info["original_orientation"] == 6
    assert np.abs(np.asarray(image) - UPRIGHT).max() < 6


@pytest.mark.parametrize(
    ("decoder", "limit_s", "words"),
    [("import os; os._exit(139)", 120, "crashed"), ("import time; time.sleep(60)", 0.5, "not finished")],
)
def test_a_decoder_that_dies_or_hangs_costs_only_the_picture(tmp_path, monkeypatch, decoder, limit_s, words):
    (tmp_path / "pillow_heif.py").write_text(decoder)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(heic, "TIMEOUT_S", limit_s)
    with pytest.raises(OSError, match=words):
        heic.HeicImageFile(io.BytesIO(DATA))
