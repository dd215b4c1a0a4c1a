"""What the calls take, return and raise."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from mmap import mmap
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

# Which dtype a file holds is known only when the program runs.
Samples: TypeAlias = NDArray[Any]
File: TypeAlias = bytes | bytearray | memoryview | mmap
Frames: TypeAlias = int | slice | None
Progress: TypeAlias = Callable[[float], bool | None]
NoData: TypeAlias = Literal["auto", "none"] | float | Iterable[float] | None
Diffusion: TypeAlias = Literal["homogeneous", "biharmonic", "eed"]
ErrorCode: TypeAlias = Literal[
    "invalid_argument",
    "foreign_file",
    "damaged_file",
    "unsupported",
    "limit_exceeded",
    "impossible_target",
    "cancelled",
]


class Error(ValueError):
    """Why a call failed: `code` is for programs, and the text for people."""

    def __init__(self, message: str, code: ErrorCode = "invalid_argument") -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Header:
    """What a file decodes to. `max_value` is white, or 0 in a type without one."""

    width: int
    height: int
    channels: int
    dtype: np.dtype[Any]
    max_value: int
    #: None for an image.
    frames: int | None = None
    #: In a stack, a single channel may have an axis of its own.
    has_channel_axis: bool = False

    @property
    def shape(self) -> tuple[int, ...]:
        count = () if self.frames is None else (self.frames,)
        channels = (self.channels,) if self.channels > 1 or self.has_channel_axis else ()
        return (*count, self.height, self.width, *channels)


@dataclass(frozen=True)
class Metadata:
    """What the samples stand for. As in PNG, gamma and chromaticities are times 10^5."""

    icc_profile: bytes | None = None
    cicp: tuple[int, int, int, int] | None = None
    srgb_intent: int | None = None
    gamma: int | None = None
    chromaticities: tuple[int, ...] | None = None
    #: Pixels in a unit, across and down.
    resolution: tuple[float, float] | None = None
    resolution_unit: Literal["none", "inch", "centimetre", "metre"] = "inch"
    #: Red, green, blue and alpha from 0 to 65535. With any, the samples are indices.
    palette: tuple[tuple[int, int, int, int], ...] = ()
    #: The last of two or four channels is data, and not alpha.
    has_data_bands: bool = False
    #: The value that the image's source declares to mean "unknown".
    no_data: float | None = None
    #: A byte for each pixel, 0 where its source declares it unknown.
    mask: bytes | None = None
    #: Names and values that only their own file format understands.
    tags: tuple[tuple[str, bytes], ...] = ()


@dataclass(frozen=True, eq=False)
class Frame:
    """One of a stack's. A gap between two indices tells how many were lost."""

    index: int
    samples: Samples
    metadata: Metadata


class DecodeWarning(UserWarning):
    """The file is damaged, and only a part of it was decoded."""


class EncodeWarning(UserWarning):
    """The file was made, but perhaps not as the caller meant."""


@dataclass(frozen=True)
class Report:
    """What the encoder found and did. The errors are over valid samples, in the image's units."""

    psnr: float
    rms_error: float
    largest_error: float
    content: Literal["picture", "measurement", "labels"]
    exact_by_default: bool
    no_data: tuple[float, ...]
    unknown_samples: int
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Optimised:
    """`reconstruction` is `inpaint(values, mask)`. Both have 1 for white; `mse` has 255."""

    mask: NDArray[np.bool_]
    values: NDArray[np.float32]
    reconstruction: NDArray[np.float32]
    mse: float
