"""The plugin that lets Pillow open and save .stip files."""

import dataclasses
import inspect
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

import numpy as np
from PIL import Image, ImageFile, ImagePalette

from . import _native
from ._codec import decode, encode, probe, read_metadata
from ._stacks import is_stack
from ._types import Error, Header, Metadata, Samples

FORMAT = "STIPPLE"

_MODE_OF_CHANNELS = {1: "L", 2: "LA", 3: "RGB", 4: "RGBA"}
_MODE_OF_DEEP_GREY = {"u": "I", "i": "I", "f": "F"}
_DTYPE_OF_MODE = {"I;16": "<u2", "I": "=i4", "F": "=f4"}
_INCHES_IN = {"inch": 1.0, "centimetre": 1 / 2.54, "metre": 1 / 0.0254}
# The mode that holds a picture's pixels without loss: if it is opaque, and if it is not.
_MODES_TO_SAVE = {
    "1": ("L", "LA"),
    "L": ("L", "LA"),
    "LA": ("LA", "LA"),
    "PA": ("RGBA", "RGBA"),
    "RGB": ("RGB", "RGBA"),
    "RGBX": ("RGB", "RGB"),
    "RGBA": ("RGBA", "RGBA"),
}
_SAVE_OPTIONS = frozenset(inspect.signature(encode).parameters) - {"image"}
_NO_LIMIT = 2**64 - 1
# The key in `info` for the mode in which bands of data were opened. A conversion changes the mode.
_DATA_MODE = "stipple_data_mode"


@contextmanager
def _pillow_errors() -> Iterator[None]:
    """Pillow's callers expect a bad file to raise OSError."""
    try:
        yield
    except Error as error:
        if error.code == "limit_exceeded":
            raise Image.DecompressionBombError(str(error)) from error
        raise OSError(str(error)) from error


def _pixel_limit() -> int:
    """Where Pillow turns from a warning to an error."""
    return _NO_LIMIT if Image.MAX_IMAGE_PIXELS is None else int(2 * Image.MAX_IMAGE_PIXELS)


def _mode_of(header: Header, metadata: Metadata) -> str:
    if header.channels == 1 and header.dtype.name == "uint8":
        return "P" if metadata.palette else "L"
    if header.channels == 1:
        return "I;16" if header.dtype.name == "uint16" else _MODE_OF_DEEP_GREY[header.dtype.kind]
    # To scale data to eight bits would lose it unseen.
    if header.max_value == 0 or (metadata.has_data_bands and header.max_value != 255):
        raise OSError(f"Pillow has no mode for several channels of {header.dtype}; use decode()")
    is_rgb_and_band = header.channels == 4 and metadata.has_data_bands
    return "RGBX" if is_rgb_and_band else _MODE_OF_CHANNELS[header.channels]


def _in_mode(samples: Samples, header: Header, mode: str) -> Samples:
    """Pillow has more than eight bits only for grey."""
    if mode in _DTYPE_OF_MODE:
        with np.errstate(over="ignore"):
            converted = samples.astype(_DTYPE_OF_MODE[mode], copy=False)
        if converted is not samples and not np.array_equal(converted, samples, equal_nan=True):
            raise OSError(f"Pillow's mode {mode} cannot hold these {header.dtype}; use decode()")
        return converted
    if mode == "P":
        return samples
    if header.max_value == 255:
        return samples
    scaled = np.nan_to_num(samples * (255 / header.max_value))
    narrow: Samples = (scaled.clip(0, 255) + 0.5).astype(np.uint8)
    return narrow


class StippleImageFile(ImageFile.ImageFile):
    format = FORMAT
    format_description = "stipple"
    fp: IO[bytes]

    def _open(self) -> None:
        start = self.fp.tell()
        file = self.fp.read()
        if is_stack(file):
            raise OSError("the file is a stack of frames; use stipple.decode()")
        with _pillow_errors():
            header = probe(file, max_pixels=_pixel_limit())
            metadata = read_metadata(file, max_pixels=_pixel_limit())
        self._size = (header.width, header.height)
        # From Pillow 10.1, mode is a read-only property.
        is_property = isinstance(getattr(Image.Image, "mode", None), property)
        setattr(self, "_mode" if is_property else "mode", _mode_of(header, metadata))
        self.info["stipple_metadata"] = metadata
        if metadata.has_data_bands:
            self.info[_DATA_MODE] = self.mode
        if metadata.icc_profile:
            self.info["icc_profile"] = metadata.icc_profile
        if metadata.resolution and metadata.resolution_unit in _INCHES_IN:
            inches = _INCHES_IN[metadata.resolution_unit]
            self.info["dpi"] = tuple(count / inches for count in metadata.resolution)
        if self.mode == "P":
            colours = ((np.array(metadata.palette[:256]) + 128) // 257).astype(np.uint8)
            self.palette = ImagePalette.ImagePalette("RGB", colours[:, :3].tobytes())
            self.palette.dirty = 1  # So that loading applies it.
            if colours[:, 3].min() < 255:
                self.info["transparency"] = colours[:, 3].tobytes()
        if self.mode == "I;16":
            self.info["max_value"] = header.max_value
        self.tile = [(FORMAT, (0, 0, *self.size), start, (header,))]


class StippleDecoder(ImageFile.PyDecoder):
    _pulls_fd = True

    def decode(self, buffer: bytes) -> Any:  # Some of Pillow's stubs say None.
        (header,) = self.args
        with _pillow_errors():
            samples = decode(self.fd.read(), max_pixels=_pixel_limit())
        self.set_as_raw(_in_mode(samples, header, self.mode).tobytes())
        return -1, 0


def _has_data_bands(picture: Image.Image) -> bool:
    if picture.info.get(_DATA_MODE) == picture.mode:
        return True
    # A fourth band that varies is more than padding.
    return picture.mode == "RGBX" and bool(np.ptp(np.asarray(picture)[:, :, 3]))


def _samples_of(picture: Image.Image, has_data_bands: bool) -> Samples:
    if has_data_bands and picture.mode == "RGBX":
        return np.asarray(picture)
    if picture.mode in _MODES_TO_SAVE:
        has_alpha = "transparency" in picture.info
        return np.asarray(picture.convert(_MODES_TO_SAVE[picture.mode][has_alpha]))
    if picture.mode in ("F", "P") or picture.mode.startswith("I;16"):
        return np.asarray(picture)
    if picture.mode == "I":  # As which Pillow opens a PNG of 16-bit grey.
        samples = np.asarray(picture)
        is_narrow = samples.min() >= 0 and samples.max() <= 65535
        return samples.astype(np.uint16) if is_narrow else samples
    raise OSError(f"cannot write mode {picture.mode} as {FORMAT}")


def _palette_of(picture: Image.Image) -> tuple[tuple[int, int, int, int], ...]:
    if picture.mode != "P":
        return ()
    count = max(len(picture.getpalette() or ()) // 3, 1)
    swatch = picture.resize((count, 1))
    swatch.putdata(range(count))
    colours = np.asarray(swatch.convert("RGBA"), int)[0] * 257
    return tuple((red, green, blue, alpha) for red, green, blue, alpha in colours.tolist())


def _metadata_of(picture: Image.Image, given: dict[str, Any]) -> Metadata:
    kept: Metadata = picture.info.get("stipple_metadata", Metadata())
    is_same_size = kept.mask is not None and len(kept.mask) == picture.width * picture.height
    metadata = dataclasses.replace(
        kept,
        icc_profile=given.get("icc_profile", picture.info.get("icc_profile")),
        has_data_bands=False,  # It may be stale.
        mask=kept.mask if is_same_size else None,
    )
    dpi = given.get("dpi", None if kept.resolution else picture.info.get("dpi"))
    if dpi is None or not min(dpi) > 0:
        return metadata
    resolution = (float(dpi[0]), float(dpi[1]))
    return dataclasses.replace(metadata, resolution=resolution, resolution_unit="inch")


def _save(picture: Image.Image, file: IO[bytes], _name: str) -> None:
    given: dict[str, Any] = getattr(picture, "encoderinfo")
    options = {name: value for name, value in given.items() if name in _SAVE_OPTIONS}
    if given.get("lossless"):
        options["max_error"] = 0
    metadata = options.get("metadata") or _metadata_of(picture, given)
    has_data_bands = metadata.has_data_bands or _has_data_bands(picture)
    options["metadata"] = dataclasses.replace(
        metadata, palette=_palette_of(picture), has_data_bands=has_data_bands
    )
    samples = _samples_of(picture, has_data_bands)
    # Pillow keeps `info` through a conversion or a stretch, after which this white is stale.
    white = picture.info.get("max_value")
    if white is not None and samples.dtype.name == "uint16" and samples.max() <= white:
        options.setdefault("max_value", white)
    file.write(encode(samples, **options))


def register() -> None:
    Image.register_open(FORMAT, StippleImageFile, _native.has_signature)
    Image.register_decoder(FORMAT, StippleDecoder)
    Image.register_save(FORMAT, _save)
    Image.register_extension(FORMAT, ".stip")
    Image.register_mime(FORMAT, "image/x-stipple")
