"""A frame in and a packet out, and back."""

import inspect
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import frozen, packed
from ._codec import encode
from ._options import native_options
from ._stacks import frame_of
from ._types import File, Frame, Metadata, Report, Samples

#: So many bytes are always enough for packet_size().
PACKET_HEAD_BYTES = _native.PACKET_HEAD_BYTES

_OPTIONS = frozenset(inspect.signature(encode).parameters) - {"image", "progress", "on_report"}


def packet_size(start: File) -> int | None:
    """The length of the packet that these bytes begin, or None if more are needed to tell."""
    return _native.packet_size(frozen(memoryview(start)[:PACKET_HEAD_BYTES]))


class Encoder:
    """Turns each frame into a packet at once. The packets, one after the other, are a file.

    The options are those of encode() but `progress` and `on_report`, and `bytes` is for each
    packet. Threads that share an encoder take turns.
    """

    def __init__(self, **options: Any) -> None:
        if unknown := options.keys() - _OPTIONS:
            raise TypeError(f"Encoder() has no option {min(unknown)!r}")
        self._metadata = options.pop("metadata", None)
        self._max_value = options.pop("max_value", None)
        self._encoder = _native.Encoder(**native_options(**options))

    def push(self, frame: ArrayLike, *, metadata: Metadata | None = None) -> bytes:
        """Each frame has the first one's shape and dtype. `metadata` is for this one alone."""
        return self._encoder.push(
            packed(frame, "frame"), metadata=metadata or self._metadata, max_value=self._max_value
        )

    def request_key_frame(self) -> None:
        """The next packet will be one at which a decoder can start, as after a loss."""
        self._encoder.request_key_frame()

    def report(self) -> Report:
        """Of all frames so far."""
        fields = self._encoder.summary()
        del fields["file"]
        return Report(**fields)


class Decoder:
    """Turns packets into frames as they arrive. Threads that share a decoder take turns."""

    def __init__(self, *, threads: int = 0, max_pixels: int | None = None) -> None:
        self._decoder = _native.Decoder(threads=threads, max_pixels=max_pixels)

    def push(self, packet: File) -> Samples:
        """The frame in a packet. One from encode() may hold several, which come as a stack.

        A packet that is damaged, repeated, or follows a lost one raises Error with the code
        "damaged_file". Decoding goes on with the packet that was due, or the next key frame.
        """
        samples = [frame.samples for frame in self.push_frames(packet)]
        return samples[0] if len(samples) == 1 else np.stack(samples)

    def push_frames(self, packet: File) -> list[Frame]:
        """As push(), but each frame comes with its index and its metadata."""
        return [frame_of(*fields) for fields in self._decoder.push(frozen(packet))]

    @property
    def lost_frames(self) -> int:
        """How many frames it has had to skip since its first."""
        return self._decoder.lost_frames()
