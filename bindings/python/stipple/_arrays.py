"""Arrays and files, as the native module takes and gives them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._native import SAMPLE_TYPES
from ._types import Error, File, Header, Samples

_PICTURE_TYPES = ("uint8", "uint16", "float32")


class Packed(NamedTuple):
    """Samples in C order and in the machine's byte order."""

    buffer: Any
    height: int
    width: int
    channels: int
    type_number: int


def frozen(file: File) -> bytes:
    """Bytes that no other thread can change while the GIL is released."""
    return file if isinstance(file, bytes) else memoryview(file).tobytes()


def header_of(layout: dict[str, Any], **more: Any) -> Header:
    fields: dict[str, Any] = {**layout, **more, "dtype": np.dtype(layout["dtype"])}
    return Header(**fields)


def check_type(dtype: np.dtype[Any], name: str, types: tuple[str, ...] = SAMPLE_TYPES) -> str:
    """Returns its name, which NumPy is slow to make."""
    type_name: str = dtype.name
    if type_name not in types:
        raise TypeError(f"the {name} is {dtype}; convert it to one of {', '.join(types)}")
    return type_name


def packed(image: ArrayLike, name: str = "image", types: tuple[str, ...] = SAMPLE_TYPES) -> Packed:
    """It shares the array's memory where it can."""
    array = np.asarray(image)
    if array.ndim not in (2, 3) or max(array.shape) >= 2**31:
        raise Error(
            f"the {name} has shape {array.shape}, not (height, width) or (height, width, channels)"
        )
    type_name = check_type(array.dtype, name, types)
    array = np.ascontiguousarray(np.atleast_3d(array), type_name)
    height, width, channels = array.shape
    return Packed(array, height, width, channels, SAMPLE_TYPES.index(type_name))


def packed_picture(image: ArrayLike, name: str = "image") -> Packed:
    """For the methods, which take any floats as float32."""
    array = np.asarray(image)
    is_float = array.dtype.kind == "f"
    return packed(array.astype("float32", copy=False) if is_float else array, name, _PICTURE_TYPES)


def packed_mask(mask: ArrayLike) -> Packed:
    """Of any dtype: only whether a sample is zero counts."""
    return packed(np.not_equal(mask, 0).astype(np.uint8), "mask")


def packed_importance(importance: ArrayLike) -> Packed:
    array = np.asarray(importance)
    return packed_picture(array * np.uint8(255) if array.dtype == bool else array, "importance")


def unpacked(image: tuple[Any, ...]) -> Samples:
    """The array takes over the memory. A grey one has two axes."""
    buffer, height, width, channels, type_number = image
    shape = (height, width) if channels == 1 else (height, width, channels)
    array: Samples = np.frombuffer(buffer, SAMPLE_TYPES[type_number]).reshape(shape)
    return array
