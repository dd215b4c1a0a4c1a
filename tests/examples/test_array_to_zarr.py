import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

zarr = pytest.importorskip("zarr", "3.1")


def test_dask_compresses_an_array_within_its_bound(tmp_path):
    volume = np.random.default_rng(0).random((20, 9, 17), np.float32).cumsum(0)
    np.save(tmp_path / "in.npy", volume)
    example = Path(__file__).parents[2] / "examples/array_to_zarr.py"
    command = [sys.executable, example, "in.npy", "out.zarr", "--max-error=0.125", "--chunk=16"]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=600)
    stored = zarr.open_array(tmp_path / "out.zarr", mode="r")
    assert stored.chunks == (16, 9, 16) and stored.nbytes_stored() < volume.nbytes / 2
    assert abs(stored[...] - volume.astype(float)).max() <= 0.125
