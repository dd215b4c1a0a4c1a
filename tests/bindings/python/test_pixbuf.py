import base64

import gi
import numpy as np
import pytest
import stipple
from numpy.testing import assert_array_equal

gi.require_version("GdkPixbuf", "2.0")
from gi.repository import GLib  # noqa: E402
from gi.repository.GdkPixbuf import Pixbuf, PixbufLoader  # noqa: E402


def pixels_of(pixbuf):
    channels = pixbuf.get_n_channels()
    shape = (pixbuf.get_height(), pixbuf.get_width(), channels)
    strides = (pixbuf.get_rowstride(), channels, 1)
    return np.ndarray(shape, np.uint8, pixbuf.get_pixels(), strides=strides)


@pytest.fixture
def path(colour, tmp_path):
    file = tmp_path / "a.stip"
    file.write_bytes(stipple.encode(colour, max_error=0, metadata=stipple.Metadata(b"profile")))
    return file


def test_opens_a_file_with_its_profile(path, colour):
    pixbuf = Pixbuf.new_from_file(str(path))
    assert_array_equal(pixels_of(pixbuf), colour)
    assert base64.b64decode(pixbuf.get_option("icc-profile")) == b"profile"


def test_tells_the_size_and_makes_a_thumbnail(path):
    kind, width, height = Pixbuf.get_file_info(str(path))
    assert (kind.get_name(), width, height) == ("stipple", 22, 15)
    assert Pixbuf.new_from_file_at_size(str(path), 11, 11).get_width() == 11


def test_knows_a_stream_of_deep_grey_and_alpha_by_its_content(colour):
    loader = PixbufLoader()
    for byte in stipple.encode(colour[:, :, :2].astype(np.uint16) * 257, max_error=0):
        loader.write(bytes([byte]))
    loader.close()
    assert_array_equal(pixels_of(loader.get_pixbuf()), colour[:, :, [0, 0, 0, 1]])


def test_explains_a_bad_file(path):
    path.write_bytes(path.read_bytes()[:-2])
    with pytest.raises(GLib.Error, match="truncated"):
        Pixbuf.new_from_file(str(path))


def test_says_that_a_stack_is_one(path, depth):
    path.write_bytes(stipple.encode(depth))
    with pytest.raises(GLib.Error, match="stack of frames"):
        Pixbuf.new_from_file(str(path))
    loader = PixbufLoader()
    loader.write(path.read_bytes())
    with pytest.raises(GLib.Error, match="stack of frames"):
        loader.close()
