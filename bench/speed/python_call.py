"""Sets a call from Python beside the same call to the C library, on one thread, taking turns.

The frame is 640x480 uint16, and the effort is 1. The package and the library must be of one build.
"""

import argparse
import ctypes
import time
from collections.abc import Callable
from ctypes import byref, c_double, c_int32, c_size_t, c_void_p
from typing import Any

import numpy as np
import stipple

UINT16 = 1
TARGET_MAX_ERROR = 4


class Image(ctypes.Structure):
    _fields_ = [
        *((name, c_int32) for name in ("width", "height", "channels", "type", "max_value")),
        ("stride", c_size_t),
        ("pixels", c_void_p),
        ("size", c_size_t),
        ("metadata", c_void_p),
    ]


class Options(ctypes.Structure):
    """The start of stipple_encode_options. The library has defaults for the rest."""

    _fields_ = [
        ("struct_size", c_size_t),
        ("importance", c_void_p),
        ("no_data", c_void_p),
        ("no_data_count", c_size_t),
        *((name, c_int32) for name in ("target", "effort", "mode", "samples", "edges", "strip")),
        ("value", c_double),
    ]


class Encoded(ctypes.Structure):
    _fields_ = [("file", c_void_p), ("size", c_size_t), ("psnr", c_double)]


def depth_frame() -> Any:
    """A slanted floor with a box, a sensor's noise, and holes."""
    y, x = np.indices((480, 640))
    scene = 3000 - 4 * y + x // 2 - 700 * ((abs(x - 300) < 90) & (abs(y - 260) < 120))
    noisy = scene + np.random.default_rng(0).normal(0, 2, scene.shape)
    return np.where(np.sin(x / 17) * np.sin(y / 23) > 0.8, 0, noisy).astype(np.uint16)


def compare(name: str, in_c: Callable[[], object], in_python: Callable[[], object]) -> None:
    def milliseconds(call: Callable[[], object]) -> float:
        start = time.thread_time()
        call()
        return 1000 * (time.thread_time() - start)

    rounds = [(milliseconds(in_c), milliseconds(in_python)) for _ in range(500)]
    c, python = np.median(rounds, axis=0)
    print(f"| {name} | {c:.3f} | {python:.3f} | {python / c:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", help="the path of libstipple.so")
    library = ctypes.CDLL(parser.parse_args().library)
    library.stipple_context_new.restype = c_void_p
    context = c_void_p(library.stipple_context_new())
    library.stipple_context_set_threads(context, 1)
    options = Options()
    library.stipple_encode_options_init(byref(options), c_size_t(ctypes.sizeof(options)))
    options.target, options.value, options.effort = TARGET_MAX_ERROR, 0, 1

    frame = depth_frame()
    image = Image(640, 480, 1, UINT16, 0, 0, frame.ctypes.data, frame.nbytes)
    file = stipple.encode(frame, max_error=0, effort=1)
    encoded, copy = Encoded(), Image()

    def encode_in_c() -> None:
        status = library.stipple_encode(context, byref(image), byref(options), byref(encoded))
        assert status == 0 and encoded.size == len(file)
        library.stipple_free(c_void_p(encoded.file))

    def decode_in_c() -> None:
        status = library.stipple_decode(context, file, c_size_t(len(file)), byref(copy))
        assert status == 0
        library.stipple_image_free(byref(copy))

    print("| Call | C, ms | Python, ms | Ratio |\n|---|--:|--:|--:|")
    compare("encode", encode_in_c, lambda: stipple.encode(frame, max_error=0, effort=1, threads=1))
    compare("decode", decode_in_c, lambda: stipple.decode(file, threads=1))


if __name__ == "__main__":
    main()
