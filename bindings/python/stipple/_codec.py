"""Arrays to files, and back."""

import builtins
from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import frozen, header_of, packed, unpacked
from ._options import native_options, tell
from ._stacks import Selection, encode_stack, holds_frames, is_stack
from ._types import (
    Diffusion,
    Error,
    File,
    Frames,
    Header,
    Metadata,
    NoData,
    Progress,
    Report,
    Samples,
)

#: So many bytes from the start of a file are always enough for probe().
PROBE_BYTES = _native.PROBE_BYTES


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
    key_interval: int | None = None,
    importance: ArrayLike | None = None,
    max_value: int | None = None,
    metadata: Metadata | None = None,
    seed: int = 0,
    threads: int = 0,
    max_pixels: int | None = None,
    progress: Progress | None = None,
    on_report: Callable[[Report], object] | None = None,
) -> builtins.bytes:
    """Compresses an image or a stack into the bytes of a .stip file.

    An array of four axes is a stack, whose first counts frames. So is one of three axes whose last
    has more than 4 entries. A decoder can start at every `key_interval`th frame.

    Give at most one target: `quality` from 0 to 100, `bytes` or `bpp` to bound the size, `psnr` as
    a floor, or `max_error` to bound every sample: 0 is lossless, and "1%" is relative. With none,
    pictures get a quality of 50, and measurements and labels are kept exactly. `effort` is from 1
    to 9 (by default 5). The other options are those of `stipple encode`.
    """
    options = native_options(
        quality=quality,
        bytes=bytes,
        bpp=bpp,
        psnr=psnr,
        max_error=max_error,
        effort=effort,
        mode=mode,
        samples=samples,
        edges=edges,
        no_data=no_data,
        keep_hidden=keep_hidden,
        key_interval=key_interval,
        importance=importance,
        max_value=max_value,
        metadata=metadata,
        seed=seed,
        threads=threads,
        max_pixels=max_pixels,
        progress=progress,
    )
    array = np.asarray(image)
    if holds_frames(array):
        fields = encode_stack(array, **options)
    else:
        fields = _native.encode(packed(array), **options)
    file: builtins.bytes = fields.pop("file")
    tell(fields, on_report)
    return file


def probe(start: File, *, max_pixels: int | None = None) -> Header:
    """Describes an image from its file's first bytes, without checking the rest."""
    if is_stack(start):
        raise Error("the file is a stack of frames; use info() on all of it", "unsupported")
    return header_of(_native.probe(frozen(memoryview(start)[:PROBE_BYTES]), max_pixels=max_pixels))


def info(file: File, *, partial: bool = False, max_pixels: int | None = None) -> Header:
    """Describes what decode() returns for a whole file. Its `frames` is None for an image."""
    if is_stack(file):
        return Selection(file, None, partial, threads=1, max_pixels=max_pixels).header
    return probe(file, max_pixels=max_pixels)


def read_metadata(file: File, *, max_pixels: int | None = None) -> Metadata:
    """Checks a whole file, and returns its metadata. Of a stack, it takes the first frame."""
    if is_stack(file):
        return Selection(file, 0, threads=1, max_pixels=max_pixels).metadata
    return Metadata(**_native.metadata(frozen(file), max_pixels=max_pixels))


def _is_image(file: File) -> bool:
    return _native.has_signature(frozen(memoryview(file)[:2])) and not is_stack(file)


def _checked(out: Samples, header: Header) -> Samples:
    count = () if header.frames is None else (header.frames,)
    shapes = (header.shape, (*count, header.height, header.width, header.channels))
    if out.shape not in shapes or out.dtype.name != header.dtype.name:
        raise Error(f"out is {out.dtype} {out.shape}, not {header.dtype} {header.shape}")
    return out


def decode(
    file: File,
    *,
    frames: Frames = None,
    partial: bool = False,
    out: Samples | None = None,
    threads: int = 0,
    max_pixels: int | None = None,
    progress: Progress | None = None,
) -> Samples:
    """The image or the stack in the bytes of a .stip file. A grey image has two axes.

    `frames` selects from a stack, as an index or a slice would. `partial` returns the whole frames
    of one that is cut off or damaged, with a warning. `out` receives the result, if given. It has
    its shape and dtype, and any strides.
    """
    # Even the first bytes of a damaged recording may be lost.
    if frames is not None or is_stack(file) or (partial and not _is_image(file)):
        chosen = Selection(file, frames, partial, threads=threads, max_pixels=max_pixels)
        array = chosen.new_array(max_pixels) if out is None else _checked(out, chosen.header)
        return chosen.fill(array, progress)
    if out is not None:
        _checked(out, probe(file, max_pixels=max_pixels))
    image = unpacked(
        _native.decode(frozen(file), threads=threads, max_pixels=max_pixels, progress=progress)
    )
    if out is None:
        return image
    out[...] = image.reshape(out.shape)
    return out
