"""Arrays to files, and back."""

import builtins
import logging
import warnings
from collections.abc import Callable, Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import packed, packed_importance, unpacked
from ._types import (
    Diffusion,
    EncodeWarning,
    Error,
    File,
    Header,
    Metadata,
    NoData,
    Progress,
    Report,
    Samples,
)

#: So many bytes from the start of a file are always enough for probe().
PROBE_BYTES = _native.PROBE_BYTES

_LOG = logging.getLogger("stipple")


def _frozen(file: File) -> bytes:
    """Bytes that no other thread can change while the GIL is released."""
    return file if isinstance(file, bytes) else memoryview(file).tobytes()


def bound_options(max_error: float | str | None) -> dict[str, object]:
    if not isinstance(max_error, str):
        return {"max_error": max_error}
    name = "max_error_percent" if max_error.endswith("%") else "max_error"
    try:
        return {name: float(max_error.removesuffix("%"))}
    except ValueError:
        raise Error(f"max_error must be a number or like '1%', not {max_error!r}") from None


def no_data_options(no_data: NoData) -> dict[str, object]:
    if no_data is None or isinstance(no_data, str):
        if no_data not in (None, "auto", "none"):
            raise Error(f"no_data must be 'auto', 'none' or numbers, not {no_data!r}")
        return {"find_no_data": no_data != "none"}
    values = list(no_data) if isinstance(no_data, Iterable) else [no_data]
    return {"no_data": values, "find_no_data": False}


def tell(
    fields: dict[str, Any], on_report: Callable[[Report], object] | None = None
) -> builtins.bytes:
    """Passes on what the native encoder says, and returns its file."""
    file: builtins.bytes = fields.pop("file")
    for message in fields["warnings"]:
        warnings.warn(message, EncodeWarning, stacklevel=3)
    if fields["exact_by_default"]:
        _LOG.info("kept exactly, as it is no picture; max_error allows a smaller file")
    if on_report is not None:
        on_report(Report(**fields))
    return file


def encode(
    image: ArrayLike,
    *,
    quality: float | None = None,
    bytes: int | None = None,
    bpp: float | None = None,
    psnr: float | None = None,
    max_error: float | str | None = None,
    effort: int | None = None,
    mode: Diffusion | Literal["auto", "wavelet", "spline"] = "auto",
    samples: Literal["auto", "points", "means"] = "auto",
    edges: bool | None = None,
    no_data: NoData = "auto",
    keep_hidden: bool = False,
    importance: ArrayLike | None = None,
    max_value: int | None = None,
    metadata: Metadata | None = None,
    seed: int = 0,
    threads: int = 0,
    max_pixels: int | None = None,
    progress: Progress | None = None,
    on_report: Callable[[Report], object] | None = None,
) -> builtins.bytes:
    """Compresses an image into the bytes of a .stip file.

    Give at most one target: `quality` from 0 to 100, `bytes` or `bpp` to bound the size, `psnr` as
    a floor, or `max_error` to bound every sample: 0 is lossless, and "1%" is relative. With none,
    pictures get a quality of 50, and measurements and labels are kept exactly. `effort` is from 1
    to 9 (by default 5). The other options are those of `stipple encode`.
    """
    fields = _native.encode(
        packed(image),
        quality=quality,
        bytes=bytes,
        bpp=bpp,
        psnr=psnr,
        **bound_options(max_error),
        effort=effort,
        mode=mode,
        samples=samples,
        edges=edges,
        **no_data_options(no_data),
        keep_hidden=keep_hidden,
        importance=None if importance is None else packed_importance(importance),
        max_value=max_value,
        metadata=metadata,
        seed=seed,
        threads=threads,
        max_pixels=max_pixels,
        progress=progress,
    )
    return tell(fields, on_report)


def probe(start: File, *, max_pixels: int | None = None) -> Header:
    """Describes the image from a file's first bytes, without checking the rest."""
    first = memoryview(start)[:PROBE_BYTES]
    fields = _native.probe(_frozen(first), max_pixels=max_pixels)
    return Header(dtype=np.dtype(fields.pop("dtype")), **fields)


def read_metadata(file: File, *, max_pixels: int | None = None) -> Metadata:
    """Checks a whole file, and returns its metadata."""
    return Metadata(**_native.metadata(_frozen(file), max_pixels=max_pixels))


def decode(
    file: File,
    *,
    out: Samples | None = None,
    threads: int = 0,
    max_pixels: int | None = None,
    progress: Progress | None = None,
) -> Samples:
    """The image in the bytes of a .stip file. A grey one has two axes.

    `out` receives it, if given. It has the image's shape and dtype, and any strides.
    """
    if out is not None:
        header = probe(file, max_pixels=max_pixels)
        shapes = (header.shape, (header.height, header.width, header.channels))
        if out.shape not in shapes or out.dtype.name != header.dtype.name:
            raise Error(f"out is {out.dtype} {out.shape}, not {header.dtype} {header.shape}")
    image = unpacked(
        _native.decode(_frozen(file), threads=threads, max_pixels=max_pixels, progress=progress)
    )
    if out is None:
        return image
    out[...] = image.reshape(out.shape)
    return out
