"""Chunks of any shape as files, for the codecs of numcodecs and Zarr."""

import math
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from . import _native
from ._arrays import check_type, packed
from ._codec import decode
from ._options import native_options, no_data_options
from ._stacks import MAX_CHANNELS, encode_stack, holds_frames
from ._types import Metadata, NoData, Samples

# A chunk with a longer side than a file allows is cut into rows of this length.
_FOLDED_WIDTH = 4096


def settings_of(max_error: float | str | None, no_data: NoData, effort: int) -> dict[str, Any]:
    """Checks a codec's settings, and returns them as JSON can hold them."""
    values = no_data_options(no_data).get("no_data")
    # NaN and the infinities always come back exactly.
    holes = no_data or "auto" if values is None else [float(v) for v in values if math.isfinite(v)]
    _native.Encoder(**native_options(max_error, effort=effort, threads=1))
    bound = max_error if isinstance(max_error, str) else float(max_error or 0)
    return {"max_error": bound, "no_data": holes, "effort": int(effort)}


def is_lossless(max_error: float | str) -> bool:
    return float(str(max_error).removesuffix("%")) == 0


def check_chunk_type(dtype: DTypeLike) -> None:
    check_type(np.dtype(dtype), "array for the codec stipple")


def _as_frames(chunk: Samples) -> Samples:
    """An image or a stack, with the samples in the same order."""
    array: Samples = np.atleast_2d(chunk.squeeze())
    frame_axes = 3 if array.ndim > 2 and array.shape[-1] <= MAX_CHANNELS else 2
    frame = array.shape[-frame_axes:]
    if max(frame) > _native.MAX_SIDE:
        padding = (0, -array.size % _FOLDED_WIDTH)
        return np.pad(array.ravel(), padding, "edge").reshape(-1, _FOLDED_WIDTH)
    return array if array.ndim == frame_axes else array.reshape(-1, *frame)


def encode_chunk(
    chunk: Samples,
    fill_value: float | None,
    tags: tuple[tuple[str, bytes], ...] = (),
    *,
    max_error: float | str,
    no_data: NoData,
    effort: int,
) -> bytes:
    check_chunk_type(chunk.dtype)
    if not is_lossless(max_error):
        # A search could find a value in one chunk and miss it in the next.
        values = no_data_options(no_data).get("no_data", [])
        no_data = values if fill_value is None else [*values, float(fill_value)]
    array = _as_frames(chunk)
    options = native_options(
        max_error,
        no_data,
        effort=effort,
        metadata=Metadata(has_data_bands=True, tags=tags),
        max_pixels=array.size,
        threads=1,  # The callers work on several chunks at once.
    )
    # The warnings are dropped: a chunk need not hold a no-data value, and a bound was asked for.
    if holds_frames(array):
        file: bytes = encode_stack(array, **options)["file"]
    else:
        file = _native.encode(packed(array), **options)["file"]
    return file


def decode_chunk(file: bytes, dtype: np.dtype[Any], shape: tuple[int, ...]) -> Samples:
    """In C order. The file must hold as many samples as the shape, and of that type."""
    size = math.prod(shape)
    stored = _as_frames(np.broadcast_to(np.zeros((), dtype), shape))
    array = decode(file, out=np.empty(stored.shape, dtype), max_pixels=stored.size, threads=1)
    return array.reshape(-1)[:size].reshape(shape)
