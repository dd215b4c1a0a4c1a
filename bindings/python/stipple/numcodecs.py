"""The codec for numcodecs, and so for arrays in Zarr's format 2."""

import math
from typing import Any

import numpy as np
from numcodecs.abc import Codec
from numcodecs.compat import ensure_bytes, ensure_ndarray, ndarray_copy

from . import _native
from ._chunks import decode_chunk, encode_chunk, is_lossless, settings_of
from ._codec import read_metadata
from ._types import Error, NoData, Samples

# numcodecs does not tell a decoder what to expect. This has the order, the dtype and the shape.
_ARRAY_TAG = "numcodecs"


def _array_in(file: bytes, max_pixels: int) -> tuple[str, np.dtype[Any], tuple[int, ...]]:
    tags = dict(read_metadata(file, max_pixels=max_pixels).tags)
    try:
        order, dtype, *sides = tags[_ARRAY_TAG].decode().split()
        return order, np.dtype(dtype), tuple(map(int, sides))
    except (KeyError, TypeError, ValueError):
        raise Error("the file is not a chunk from this codec", "foreign_file") from None


class Stipple(Codec):  # type: ignore[misc]
    """Keeps every number within `max_error`, and by default exactly.

    The values of `no_data` come back exactly, and so does 0 unless that is "none". A codec is not
    told the array's fill value, so name any other in `no_data`.
    """

    codec_id = "stipple"

    def __init__(self, max_error: float | str = 0, no_data: NoData = "auto", effort: int = 5):
        settings = settings_of(max_error, no_data, effort)
        self.max_error = settings["max_error"]
        self.no_data = settings["no_data"]
        self.effort = settings["effort"]

    def encode(self, buf: Any) -> bytes:
        if isinstance(buf, (bytes, bytearray)) and not is_lossless(self.max_error):
            raise TypeError("a bound needs an array of numbers, and not bytes")
        chunk = ensure_ndarray(buf)
        is_fortran = chunk.flags.f_contiguous and not chunk.flags.c_contiguous
        words = ["F" if is_fortran else "C", chunk.dtype.str, *map(str, chunk.shape)]
        return encode_chunk(
            chunk.T if is_fortran else chunk,
            None if self.no_data == "none" else 0,
            ((_ARRAY_TAG, " ".join(words).encode()),),
            max_error=self.max_error,
            no_data=self.no_data,
            effort=self.effort,
        )

    def decode(self, buf: Any, out: Any = None) -> Samples:
        file = ensure_bytes(buf)
        room = 0 if out is None else ensure_ndarray(out).nbytes
        limit = max(_native.MAX_PIXELS, 2 * room)
        order, dtype, shape = _array_in(file, limit)
        if math.prod(shape) > limit:
            raise Error(f"the chunk has more than {limit} samples", "limit_exceeded")
        if order == "F":
            chunk = decode_chunk(file, dtype, shape[::-1]).T
        else:
            chunk = decode_chunk(file, dtype, shape)
        result: Samples = ndarray_copy(chunk, out)
        return result
