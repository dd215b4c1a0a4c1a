"""An image codec that stores a few pixels and fills in the rest by diffusion.

An image is an array of shape (height, width) or (height, width, channels), with any strides. Its
samples are integers of 8, 16 or 32 bits, or floats of 16, 32 or 64. A stack has one more axis
in front, which counts its frames. Every call releases the GIL.
"""

import importlib.util

from . import _native
from ._codec import PROBE_BYTES, decode, encode, info, probe, read_metadata
from ._live import PACKET_HEAD_BYTES, Decoder, Encoder, packet_size
from ._methods import inpaint, optimise
from ._stacks import is_stack, read_frames
from ._types import DecodeWarning, EncodeWarning, Error, Frame, Header, Metadata, Optimised, Report

__version__ = _native.VERSION
__all__ = [
    "PACKET_HEAD_BYTES",
    "PROBE_BYTES",
    "DecodeWarning",
    "Decoder",
    "EncodeWarning",
    "Encoder",
    "Error",
    "Frame",
    "Header",
    "Metadata",
    "Optimised",
    "Report",
    "decode",
    "encode",
    "info",
    "inpaint",
    "is_stack",
    "optimise",
    "packet_size",
    "probe",
    "read_frames",
    "read_metadata",
]

if importlib.util.find_spec("PIL") is not None:
    from . import _pillow

    _pillow.register()
