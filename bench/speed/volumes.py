"""Times volumes beside SZ3's encoder, on one thread, and prints a table of docs/speed.md.

Usage: python bench/speed/volumes.py VOLUME.npy...

It needs the stipple package, and conda-forge's h5py and hdf5plugin, which has SZ3.
"""

import io
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import h5py
import hdf5plugin
import numpy as np
import numpy.typing as npt

import stipple

Volume = npt.NDArray[Any]


def sz3_bytes(volume: Volume, bound: float) -> int:
    # Whole numbers round back to within the bound.
    allowed = bound if volume.dtype.kind == "f" else bound + 0.499
    with h5py.File(io.BytesIO(), "w") as file:
        options = hdf5plugin.SZ3(absolute=allowed)
        stored = file.create_dataset("d", data=volume.astype("f4"), chunks=volume.shape, **options)
        file.flush()
        return int(stored.id.get_storage_size())


def stipple_bytes(volume: Volume, bound: float, effort: int) -> int:
    return len(stipple.encode(volume, max_error=bound, effort=effort, threads=1))


def race(coders: list[Callable[[], int]]) -> list[tuple[float, int]]:
    """Return each coder's least time of three, in which they take turns, and its bytes."""
    results = [(float("inf"), 0)] * len(coders)
    for _ in range(3):
        for i, coder in enumerate(coders):
            start = time.process_time()
            size = coder()
            results[i] = min(results[i], (time.process_time() - start, size))
    return results


def main() -> None:
    volumes = [np.load(path) for path in sys.argv[1:]]
    if not volumes:
        sys.exit(__doc__)
    print("| Bound, of the range | Effort | Bytes | Worst | Time | Worst |")
    print("|---|--:|--:|--:|--:|--:|")
    for share in (0.002, 0.02):
        races = []
        for volume in volumes:
            bound = share * (float(volume.max()) - float(volume.min()))
            bound = bound if volume.dtype.kind == "f" else round(bound)
            ours = [partial(stipple_bytes, volume, bound, effort) for effort in (1, 5)]
            races.append(race([partial(sz3_bytes, volume, bound), *ours]))
        results = np.array(races)
        for column, effort in ((1, 1), (2, 5)):
            times, sizes = (results[:, column] / results[:, 0]).T
            means = [np.exp(np.log(ratios).mean()) for ratios in (sizes, times)]
            print(
                f"| {share:.1%} | {effort} | {means[0]:.2f} | {sizes.max():.2f} "
                f"| {means[1]:.2f} | {times.max():.2f} |"
            )


if __name__ == "__main__":
    main()
