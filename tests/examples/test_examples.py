import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import stipple
from PIL import Image

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    "example, page",
    [
        ("round_trip.c", "library.md"),
        ("round_trip.cc", "library.md"),
        ("CMakeLists.txt", "library.md"),
        ("round_trip.py", "python.md"),
    ],
)
def test_the_docs_show_the_examples_as_they_are(example, page):
    assert (ROOT / "examples" / example).read_text() in (ROOT / "docs" / page).read_text()


def encode_on_dask(*arguments):
    command = [sys.executable, ROOT / "examples/encode_on_dask.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=600)


def test_dask_keeps_a_depth_map_exactly(tmp_path):
    depth = np.random.default_rng(0).integers(900, 4000, (8, 8), np.uint16)
    Image.fromarray(depth).save(tmp_path / "depth.png")
    run = encode_on_dask(tmp_path, tmp_path)
    assert run.returncode == 0, run.stderr
    assert (stipple.decode((tmp_path / "depth.png.stip").read_bytes()) == depth).all()


def test_dask_encodes_a_folder_and_names_a_bad_picture(tmp_path):
    source, target = tmp_path / "in", tmp_path / "out"
    (source / "more").mkdir(parents=True)
    target.mkdir()
    pictures = np.random.default_rng(0).integers(0, 256, (3, 8, 8), np.uint8)
    for name, picture in zip(["a.png", "more/b.pgm", "done.png"], pictures):
        Image.fromarray(picture).save(source / name)
    (source / "bad.png").write_text("not a picture")
    (target / "done.png.stip").write_text("from an earlier run")

    run = encode_on_dask(source, target, "--quality=30")

    assert run.returncode == 1 and "bad.png: cannot identify" in run.stderr, run.stderr
    assert {str(file.relative_to(target)): file.read_bytes() for file in target.rglob("*.*")} == {
        "a.png.stip": stipple.encode(pictures[0], quality=30),
        "more/b.pgm.stip": stipple.encode(pictures[1], quality=30),
        "done.png.stip": b"from an earlier run",
    }
