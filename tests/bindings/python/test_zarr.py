"""The codecs are reached by name alone, so through their entry points."""

import json

import numcodecs
import numpy as np
import pytest
import zarr
from numpy.testing import assert_array_equal

HAS_ZARR_3 = not zarr.__version__.startswith("2.")
needs_zarr_3 = pytest.mark.skipif(not HAS_ZARR_3, reason="it needs Zarr 3")
formats = pytest.mark.parametrize("version", [2, pytest.param(3, marks=needs_zarr_3)])
SHAPES = [(), (1,), (7,), (5, 2), (5, 6, 2), (5, 6, 4), (3, 4, 7), (2, 1, 3, 5, 2), (2, 3, 4, 6)]


def codec(**settings):
    return numcodecs.get_codec({"id": "stipple", **settings})


def create(version, path, like, settings, **options):
    options = {"shape": like.shape, "dtype": like.dtype, "fill_value": 0, **options}
    if version == 3:
        if "order" in options:
            options["config"] = {"order": options.pop("order")}
        serializer = {"name": "stipple", "configuration": settings}
        return zarr.create_array(path, serializer=serializer, compressors=None, **options)
    if HAS_ZARR_3:
        options["zarr_format"] = 2
    return zarr.create(store=str(path), compressor=codec(**settings), **options)


def stored(version, path, array, settings, **options):
    create(version, path, array, settings, **options)[...] = array
    return zarr.open_array(str(path), mode="r")[...]


def numbers(shape, dtype):
    return (np.random.default_rng(0).random(shape) * np.float64(120)).astype(dtype)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("dtype", ["u1", "i1", ">u2", "<i4", "f2", ">f8"])
def test_numcodecs_returns_the_same_memory(dtype, order):
    for shape in SHAPES:
        chunk = np.array(np.random.default_rng(0).random(shape) * 120, dtype, order=order)
        file = codec().encode(chunk)
        copy = codec().decode(file)
        assert (copy.shape, copy.dtype) == (shape, chunk.dtype)
        assert copy.tobytes("A") == chunk.tobytes("A")
        out = bytearray(chunk.nbytes)
        codec().decode(file, out)
        assert out == chunk.tobytes("A")


def test_numcodecs_takes_long_rows_and_plain_bytes():
    row = np.arange(2**20 + 5, dtype="u4")
    assert_array_equal(codec().decode(codec(effort=1).encode(row)), row)
    assert codec().decode(codec().encode(b"plain bytes")).tobytes() == b"plain bytes"
    with pytest.raises(TypeError, match="not bytes"):
        codec(max_error=1).encode(b"plain bytes")


def test_settings_are_checked_and_are_json():
    config = codec(max_error=np.float32(0.5), no_data=[np.int16(-9), np.nan]).get_config()
    assert config == {"id": "stipple", "max_error": 0.5, "no_data": [-9], "effort": 5}
    assert numcodecs.get_codec(json.loads(json.dumps(config))).get_config() == config
    for settings in ({"max_error": -1}, {"effort": 0}, {"no_data": "some"}):
        with pytest.raises(ValueError):
            codec(**settings)


@formats
@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("dtype", ["u1", ">i2", "f4"])
@pytest.mark.parametrize("shape", SHAPES[2:])
def test_an_array_is_lossless_by_default(tmp_path, version, shape, dtype, order):
    array = numbers(shape, dtype)
    chunks = tuple(min(side, 5) for side in shape)
    assert_array_equal(stored(version, tmp_path, array, {}, chunks=chunks, order=order), array)


@formats
@pytest.mark.parametrize("bands", [2, 4])
def test_a_last_axis_is_not_alpha(tmp_path, version, bands):
    array = numbers((16, 16, bands), "u1") + np.uint8(100)
    array[:8, :, -1] = 0
    copy = stored(version, tmp_path, array, {"max_error": 2}, chunks=array.shape)
    assert abs(copy - array.astype(int)).max() <= 2


@formats
@pytest.mark.parametrize("effort", [1, 5])
@pytest.mark.parametrize("dtype, fill", [("i2", 0), ("i2", 60), ("f4", 60.5), ("f8", np.nan)])
def test_a_bound_holds_and_the_fill_value_stays(tmp_path, version, dtype, fill, effort):
    array = numbers((10, 11, 12), dtype)
    array[:3, 2:6] = fill
    array[7, 7, 7] = 100
    holes = [100] if version == 3 or fill == 0 else [100, fill]
    settings = {"max_error": 4, "no_data": holes, "effort": effort}
    copy = stored(version, tmp_path, array, settings, chunks=(6, 6, 8), fill_value=fill)
    assert 1 < np.nanmax(abs(copy - array.astype(float))) <= 4
    assert_array_equal(np.isnan(copy), np.isnan(array))
    for value in (fill, 100):
        assert_array_equal(copy == value, array == value)


@formats
@pytest.mark.parametrize("dtype", ["i8", "?", "c8", "M8[s]"])
def test_other_types_are_refused(tmp_path, version, dtype):
    with pytest.raises(TypeError, match="stipple is .*convert it"):
        stored(version, tmp_path, np.ones((4, 4), dtype), {}, chunks=(4, 4), fill_value=None)


@needs_zarr_3
def test_shards_hold_a_relative_bound(tmp_path):
    array = numbers((8, 12, 10), "f4")
    settings = {"max_error": "1%", "no_data": 7}
    copy = stored(3, tmp_path, array, settings, chunks=(4, 6, 5), shards=(8, 6, 10))
    assert (abs(copy - array.astype(float)) <= 0.01 * array).all()


@needs_zarr_3
def test_a_chunk_of_another_array_is_refused(tmp_path):
    for dtype in ("u1", "i1"):
        stored(3, tmp_path / dtype, numbers((4, 6), dtype), {}, chunks=(4, 6))
    (tmp_path / "u1/c/0/0").replace(tmp_path / "i1/c/0/0")
    with pytest.raises(ValueError, match="uint8"):
        zarr.open_array(tmp_path / "i1")[...]
