"""Whole stacks, frame by frame."""

import dataclasses
import io
import itertools
import math
import operator
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import _native
from ._arrays import header_of, packed, unpacked
from ._types import (
    DecodeWarning,
    Error,
    File,
    Frame,
    Frames,
    Header,
    Metadata,
    Progress,
    Samples,
)

MAX_CHANNELS = 4
# Its value ends in a comma if a single channel has an axis of its own. The command reads it too.
_FORM_TAG = "samples.npy"


def holds_frames(array: Samples) -> bool:
    return array.ndim == 4 or (array.ndim == 3 and array.shape[2] > MAX_CHANNELS)


def is_stack(start: File) -> bool:
    """Whether these bytes begin as a stack does, and not as one image."""
    return _native.is_stack(memoryview(start)[:2].tobytes())


def frame_of(index: int, image: tuple[Any, ...], fields: dict[str, Any] | None) -> Frame:
    return Frame(index, unpacked(image), Metadata(**fields or {}))


def _advance(progress: Progress | None, done: float) -> None:
    answer = None if progress is None else progress(done)
    if answer is not None and not answer:
        raise Error("cancelled", "cancelled")


def _with_form(metadata: Metadata, has_channel_axis: bool) -> Metadata:
    tags = tuple(tag for tag in metadata.tags if tag[0] != _FORM_TAG)
    form = dict(metadata.tags).get(_FORM_TAG, b"").removesuffix(b",") + b"," * has_channel_axis
    return dataclasses.replace(metadata, tags=(*tags, (_FORM_TAG, form)) if form else tags)


def encode_stack(
    stack: Samples,
    metadata: Metadata | None = None,
    max_value: int | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> dict[str, Any]:
    """As _native.encode. A frame is copied only if it is not contiguous."""
    if len(stack) == 0:
        raise Error("the stack has no frames")
    metadata = _with_form(metadata or Metadata(), stack.shape[3:] == (1,))
    encoder = _native.Encoder(frames=len(stack), **options)
    file = io.BytesIO()
    for count, frame in enumerate(stack, 1):
        file.write(encoder.push(packed(frame, "frame"), metadata=metadata, max_value=max_value))
        _advance(progress, count / len(stack))
    return encoder.summary() | {"file": file.getvalue()}


def _range_of(file: File, frames: Frames, **options: Any) -> tuple[int, int | None, int]:
    """The first frame, the end and the step. Without an end, a cut-off file is noticed."""

    def count(first: int, end: int | None) -> int:
        found: int = _native.Reader(file, first=first, end=end, **options).info()["all_frames"]
        return found

    if frames is None:
        return 0, None, 1
    if not isinstance(frames, slice):
        index = operator.index(frames)
        if index < 0 and (index := index + count(0, None)) < 0:
            raise Error(f"the stack has no frame {frames}")
        return index, index + 1, 1
    first, end, step = frames.start or 0, frames.stop, 1 if frames.step is None else frames.step
    if step < 1:
        raise Error(f"the step of frames must be 1 or more, not {step}")
    if first < 0 or (end or 0) < 0:
        return frames.indices(count(0, None))
    # To open one frame checks the fewest packets, but in a damaged file that one may be lost.
    if end is not None and end > count(first, None if options["partial"] else first + 1):
        end = None
    return first, end, step


class Selection:
    """Some frames of a stack's file, which have been checked, and can be read once."""

    def __init__(self, file: File, frames: Frames = None, partial: bool = False, **limits: Any):
        if not memoryview(file).c_contiguous:
            file = bytes(file)
        first, end, self._step = _range_of(file, frames, partial=bool(partial), **limits)
        self._reader = _native.Reader(file, first=first, end=end, partial=bool(partial), **limits)
        fields = self._reader.info()
        self.metadata = Metadata(**fields["metadata"])
        self._count = len(range(0, fields["frames"], self._step))
        layout = fields["layout"]
        # Without that axis, a stack of narrow frames would pass for an image.
        has_channel_axis = layout["channels"] == 1 and (
            dict(self.metadata.tags).get(_FORM_TAG, b"").endswith(b",")
            or layout["width"] <= MAX_CHANNELS
        )
        is_stack = frames is None or isinstance(frames, slice)
        self.header: Header = header_of(
            layout, frames=self._count if is_stack else None, has_channel_axis=has_channel_axis
        )
        if fields["damage"] is not None:
            whole = f"{fields['frames']} of its {fields['all_frames']} frames are read"
            warnings.warn(f"{fields['damage']}; {whole}", DecodeWarning, stacklevel=3)

    def __iter__(self) -> Iterator[Frame]:
        chosen = itertools.islice(iter(self._reader.next, None), 0, None, self._step)
        return itertools.starmap(frame_of, chosen)

    def new_array(self, max_pixels: int | None) -> Samples:
        """The limit is for all frames, as a small file can hold any number of large ones."""
        limit = _native.MAX_PIXELS if max_pixels is None else max_pixels
        pixels = math.prod(self.header.shape) // self.header.channels
        if pixels > limit:
            raise Error(
                f"the {self._count} frames have {pixels} pixels, and the limit is {limit}; "
                "raise max_pixels, give out, or use read_frames()",
                "limit_exceeded",
            )
        return np.empty(self.header.shape, self.header.dtype)

    def fill(self, out: Samples, progress: Progress | None) -> Samples:
        stack = out[np.newaxis] if self.header.frames is None else out
        for place, frame in enumerate(self):
            stack[place] = frame.samples.reshape(stack.shape[1:])
            _advance(progress, (place + 1) / self._count)
        return out


def read_frames(
    file: File,
    *,
    frames: Frames = None,
    partial: bool = False,
    threads: int = 0,
    max_pixels: int | None = None,
) -> Iterator[Frame]:
    """The frames of a stack one by one, in memory that does not grow. The options are decode's."""
    return iter(Selection(file, frames, partial, threads=threads, max_pixels=max_pixels))
