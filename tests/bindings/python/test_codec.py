import pickle
import subprocess
import sys
import threading

import numpy as np
import pytest
import stipple
from numpy.testing import assert_array_equal
from PIL import Image


def lossless(image, **options):
    return stipple.encode(image, max_error=0, effort=1, **options)


def code_of(call, *arguments, **options):
    with pytest.raises(stipple.Error) as failure:
        call(*arguments, **options)
    return failure.value.code


@pytest.mark.parametrize("dtype", ["u1", "<u2", ">u2"])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_any_strides_come_back_exactly(dtype, channels):
    block = np.random.default_rng(channels).integers(0, 1 << 16, (10, 12, channels)).astype(dtype)
    repeated = np.broadcast_to(block[:1], block.shape)
    flipped = block[::-1, ::3, ::-1]
    for view in (block, flipped, block.swapaxes(0, 1), np.asfortranarray(block), repeated):
        copy = stipple.decode(lossless(view))
        assert copy.dtype.name == view.dtype.name
        assert_array_equal(copy, view[:, :, 0] if channels == 1 else view)


def test_floats_keep_their_bound_and_their_holes(grey):
    image = grey / np.float32(100) - 1
    image[3, 4] = np.nan
    copy = stipple.decode(stipple.encode(image, max_error=0.01, effort=1))
    assert copy.dtype == np.float32
    np.testing.assert_allclose(copy, image, rtol=0, atol=0.01)


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i2", "i4", "u4", "f2", "f4", "f8"])
def test_a_measurement_comes_back_exactly_in_its_type(dtype, caplog):
    heights = (np.random.default_rng(1).random((9, 14)) * 100).astype(dtype)
    with caplog.at_level("INFO", "stipple"):
        copy = stipple.decode(stipple.encode(heights))
    assert copy.dtype.name == heights.dtype.name and copy.flags.writeable
    assert_array_equal(copy, heights)
    assert "max_error" in caplog.text


def test_holes_are_found_and_a_relative_bound_holds():
    depth = np.random.default_rng(2).integers(900, 4000, (30, 40), np.uint16)
    depth[5:9, 7:20] = 0
    reports = []
    copy = stipple.decode(stipple.encode(depth, max_error="2%", on_report=reports.append))
    error = np.abs(copy - depth.astype(float))
    assert (error <= 0.02 * depth).all() and reports[0].largest_error == error.max() > 40
    assert (reports[0].no_data, reports[0].unknown_samples) == ((0,), 52)
    for none in ("none", ()):
        stipple.encode(depth, no_data=none, on_report=reports.append)
        assert reports[-1].no_data == ()
    with pytest.warns(stipple.EncodeWarning, match="the nearest is 0"):
        stipple.encode(depth, no_data=1)
    assert code_of(stipple.encode, depth, max_error="2 mm") == "invalid_argument"


@pytest.mark.parametrize(
    "options, flags",
    [
        ({}, ""),
        ({"quality": 20}, "-q 20"),
        ({"bytes": 70, "edges": True}, "--bytes 70 --edges on"),
        ({"psnr": 27, "no_data": [230]}, "--psnr 27 --no-data 230"),
        ({"max_error": 6}, "--max-error 6"),
        (
            {"bpp": 1.5, "mode": "biharmonic", "samples": "points", "seed": 4},
            "--bpp 1.5 --mode biharmonic --samples points --seed 4",
        ),
    ],
)
def test_writes_the_file_that_the_command_does(colour, tmp_path, options, flags):
    Image.fromarray(colour).save(tmp_path / "in.ppm")
    command = ["stipple", "encode", tmp_path / "in.ppm", "-", "--effort", "1", *flags.split()]
    expected = subprocess.run(command, capture_output=True, check=True).stdout
    assert stipple.encode(colour, effort=1, **options) == expected


def test_importance_moves_the_error():
    noise = np.random.default_rng(0).integers(0, 256, (32, 64), np.uint8)
    left = np.indices(noise.shape)[1] < 32
    file = stipple.encode(noise, bytes=400, effort=1, importance=left)
    error = (stipple.decode(file) - noise.astype(float)) ** 2
    assert error[left].mean() < error[~left].mean() / 2


def test_decodes_into_any_strides(colour):
    file = lossless(colour)
    canvas = np.zeros((3, 44, 15), np.uint8)
    out = canvas.T[:, ::2]
    assert stipple.decode(bytearray(file), out=out) is out
    assert_array_equal(out, colour)
    assert not canvas[:, 1::2].any()
    assert code_of(stipple.decode, file, out=canvas) == "invalid_argument"


def test_header_and_metadata_come_back(grey):
    metadata = stipple.Metadata(b"\0profile", (1, 13, 0, 1), 2, 50000, tuple(range(8)))
    file = lossless(grey.astype(np.uint16) * 4, max_value=1023, metadata=metadata)
    assert stipple.probe(file[:16]) == stipple.Header(22, 15, 1, np.dtype(np.uint16), 1023)
    assert stipple.read_metadata(file) == metadata
    assert stipple.read_metadata(lossless(grey)) == stipple.Metadata()
    meaning = stipple.Metadata(
        resolution=(2, 3),
        resolution_unit="metre",
        palette=((1, 2, 3, 4),),
        no_data=230,
        mask=b"\xff" * grey.size,
        tags=(("name", b"value"),),
    )
    assert stipple.read_metadata(lossless(grey, metadata=meaning)) == meaning


def test_each_failure_has_its_code(grey):
    file = lossless(grey)
    assert code_of(stipple.decode, b"plain text") == "foreign_file"
    assert code_of(stipple.decode, file[:-1]) == "damaged_file"
    assert code_of(stipple.decode, file, max_pixels=100) == "limit_exceeded"
    assert code_of(stipple.encode, grey, bytes=2) == "impossible_target"
    for image in (grey[0], grey[:0], np.zeros((2, 2, 2, 5), np.uint8)):
        assert code_of(stipple.encode, image) == "invalid_argument"
    for options in ({"bytes": 90, "psnr": 30}, {"mode": "tv"}, {"effort": 0}, {"max_value": 9}):
        assert code_of(stipple.encode, grey, **options) == "invalid_argument"


def test_wrong_types_are_named(grey):
    with pytest.raises(TypeError, match="int64"):
        stipple.encode(grey.astype(np.int64))
    with pytest.raises(TypeError, match="bytes cannot be -1"):
        stipple.encode(grey, bytes=-1)
    with pytest.raises(TypeError):
        stipple.decode("a.stip")


def test_an_error_can_travel_between_processes():
    error = pickle.loads(pickle.dumps(stipple.Error("too large", "limit_exceeded")))
    assert (str(error), error.code) == ("too large", "limit_exceeded")


def test_progress_reports_cancels_and_raises(grey):
    shares = []
    stipple.encode(grey, effort=1, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1
    assert code_of(stipple.encode, grey, progress=lambda done: False) == "cancelled"
    with pytest.raises(ZeroDivisionError):
        stipple.encode(grey, progress=lambda done: 1 / 0)


@pytest.mark.parametrize("name", ["encode", "decode", "decode a stack", "push"])
def test_other_threads_run_during_a_call(grey, name):
    image, stack, encoder = lossless(grey), lossless([grey, grey]), stipple.Encoder(max_error=0)
    call = {
        "encode": lambda: stipple.encode(grey),
        "decode": lambda: stipple.decode(image),
        "decode a stack": lambda: stipple.decode(stack),
        "push": lambda: encoder.push(grey),
    }[name]
    gate, seen = threading.Event(), []
    other = threading.Thread(target=lambda: seen.append(gate.wait()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # Now only a release of the GIL lets the other thread run.
    try:
        other.start()
        gate.set()
        assert any(call() is not None and seen for _ in range(100_000))
    finally:
        sys.setswitchinterval(interval)
        other.join()
