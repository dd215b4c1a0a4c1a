"""The codec for arrays in Zarr's format 3, where it is the serializer. It needs Zarr 3.1."""

import asyncio
from dataclasses import asdict, dataclass
from typing import Any

from zarr.abc.codec import ArrayBytesCodec

from ._chunks import check_chunk_type, decode_chunk, encode_chunk, settings_of
from ._types import NoData


@dataclass(frozen=True)
class Stipple(ArrayBytesCodec):  # type: ignore[misc]
    """Keeps every number within `max_error`, and by default exactly.

    The array's fill value and the values of `no_data` come back exactly.
    """

    max_error: float | str = 0
    no_data: NoData = "auto"
    effort: int = 5

    is_fixed_size = False

    def __post_init__(self) -> None:
        for name, value in settings_of(self.max_error, self.no_data, self.effort).items():
            # Zarr hashes its codecs.
            object.__setattr__(self, name, tuple(value) if isinstance(value, list) else value)

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Stipple":
        return cls(**data.get("configuration", {}))

    def to_dict(self) -> dict[str, Any]:
        return {"name": "stipple", "configuration": settings_of(**asdict(self))}

    def evolve_from_array_spec(self, array_spec: Any) -> "Stipple":
        """Zarr calls this when it makes an array, and unlike validate() within shards too."""
        check_chunk_type(array_spec.dtype.to_native_dtype())
        return self

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: Any) -> int:
        raise NotImplementedError("the size depends on the numbers")

    async def _encode_single(self, chunk_data: Any, chunk_spec: Any) -> Any:
        chunk = chunk_data.as_numpy_array().astype(chunk_spec.dtype.to_native_dtype(), copy=False)
        file = await asyncio.to_thread(encode_chunk, chunk, chunk_spec.fill_value, **asdict(self))
        return chunk_spec.prototype.buffer.from_bytes(file)

    async def _decode_single(self, chunk_data: Any, chunk_spec: Any) -> Any:
        dtype = chunk_spec.dtype.to_native_dtype()
        chunk = await asyncio.to_thread(
            decode_chunk, chunk_data.to_bytes(), dtype, chunk_spec.shape
        )
        return chunk_spec.prototype.nd_buffer.from_numpy_array(chunk)
