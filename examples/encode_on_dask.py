"""Encodes the pictures under a folder on a Dask cluster, whose workers all see both folders.

A picture that has its .stip file already is skipped, so an interrupted run can be repeated.
"""

import argparse
import contextlib
import os
import sys
import uuid
from pathlib import Path

from distributed import Client, Nanny, Scheduler, SpecCluster, as_completed
from PIL import Image, ImageOps

SUFFIXES = {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".pgm", ".ppm"}


def encode_picture(source: Path, target: Path, quality: float | None) -> int:
    """Runs on a worker, and returns the file's size."""
    import stipple  # noqa: F401 (It teaches the worker's Pillow the format.)

    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{uuid.uuid4()}.part")
    with Image.open(source) as picture:
        # Dask keeps the cores busy, so each picture takes one thread.
        ImageOps.exif_transpose(picture).save(partial, "STIPPLE", quality=quality, threads=1)
    return partial.replace(target).stat().st_size


def encode_folder(client: Client, source: Path, target: Path, quality: float | None) -> int:
    """Returns how many pictures failed."""
    pictures = {}
    for picture in sorted(source.rglob("*")):
        # The old suffix stays, so that a.png and a.jpg do not collide.
        file = target / f"{picture.relative_to(source)}.stip"
        if picture.suffix.lower() in SUFFIXES and not file.exists():
            pictures[client.submit(encode_picture, picture, file, quality, pure=False)] = picture
    failures = 0
    for future in as_completed(pictures):
        if error := future.exception():
            print(f"{pictures[future]}: {error}", file=sys.stderr)
            failures += 1
        else:
            print(f"{pictures[future]}: {future.result()} bytes")
    return failures


def local_cluster(threads: int) -> SpecCluster:
    """LocalCluster would open HTTP ports to the whole network, even without a dashboard."""
    loopback = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return SpecCluster(
        scheduler={"cls": Scheduler, "options": loopback | {"port": 0}},
        # One process is enough, as stipple releases the GIL.
        workers={"worker": {"cls": Nanny, "options": loopback | {"nthreads": threads}}},
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    parser.add_argument("--quality", type=float, help="without it, only pictures lose anything")
    parser.add_argument("--scheduler", help="its address; by default, a cluster on this machine")
    arguments = parser.parse_args()
    if not arguments.source.is_dir():
        parser.error(f"{arguments.source} is not a folder")
    with contextlib.ExitStack() as stack:
        cluster = arguments.scheduler or stack.enter_context(local_cluster(os.cpu_count() or 1))
        client = stack.enter_context(Client(cluster))
        source, target = arguments.source.resolve(), arguments.target.resolve()
        failures = encode_folder(client, source, target, arguments.quality)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
