"""Compresses a .npy array of any size into Zarr, chunk by chunk, with Dask.

Only the chunks in work are in memory. This is also the way to many machines: give the address of a
Dask scheduler whose workers have stipple and Zarr 3, and all see both paths.
"""

import argparse
import contextlib
from pathlib import Path
from typing import Any

import dask.array
import numpy as np
import zarr


def read_chunk(source: Path, block_info: Any = None) -> Any:
    """Each task maps the file itself, so no samples travel between machines."""
    region = tuple(slice(*ends) for ends in block_info[None]["array-location"])
    return np.array(np.load(source, mmap_mode="r")[region])


def compress(source: Path, target: Path, side: int, codec: dict[str, Any]) -> None:
    mapped = np.load(source, mmap_mode="r")
    stored = zarr.create_array(
        target,
        shape=mapped.shape,
        dtype=mapped.dtype,
        chunks=tuple(min(side, length) for length in mapped.shape),
        serializer={"name": "stipple", "configuration": codec},
        compressors=None,
    )
    # A task for each of Zarr's chunks, so that none needs a lock or is encoded twice.
    chunks = dask.array.core.normalize_chunks(stored.chunks, stored.shape)
    nothing = np.empty((0,) * mapped.ndim, mapped.dtype)
    array = dask.array.map_blocks(read_chunk, source, chunks=chunks, meta=nothing)
    dask.array.store(array, stored, lock=False)
    print(f"{mapped.nbytes} bytes in {stored.nbytes_stored()}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    parser.add_argument("--max-error", default="0", help="such as 0.5 or 1%%; by default lossless")
    parser.add_argument("--effort", type=int, default=5)
    parser.add_argument("--chunk", type=int, default=128, help="a chunk's length along each axis")
    parser.add_argument("--scheduler", help="its address; by default, this machine's threads")
    arguments = parser.parse_args()
    codec = {"max_error": arguments.max_error, "effort": arguments.effort}
    with contextlib.ExitStack() as stack:
        if arguments.scheduler:
            from distributed import Client

            stack.enter_context(Client(arguments.scheduler))
        compress(arguments.source.resolve(), arguments.target.resolve(), arguments.chunk, codec)


if __name__ == "__main__":
    main()
