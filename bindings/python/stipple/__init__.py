"""An image codec that stores a few pixels and fills in the rest by diffusion.

An image is an array of shape (height, width) or (height, width, channels), with any strides. Its
samples are integers of 8, 16 or 32 bits, or floats of 16, 32 or 64. Every call releases the GIL.
"""

import importlib.util

from . import _native
from ._codec import PROBE_BYTES, decode, encode, probe, read_metadata
from ._methods import inpaint, optimise
from ._types import EncodeWarning, Error, Header, Metadata, Optimised, Report

__version__ = _native.VERSION
__all__ = [
    "PROBE_BYTES",
    "EncodeWarning",
    "Error",
    "Header",
    "Metadata",
    "Optimised",
    "Report",
    "decode",
    "encode",
    "inpaint",
    "optimise",
    "probe",
    "read_metadata",
]

if importlib.util.find_spec("PIL") is not None:
    from . import _pillow

    _pillow.register()
