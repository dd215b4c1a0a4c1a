import io

import numpy as np
import pytest
import stipple
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image


def saved(picture, **options):
    file = io.BytesIO()
    picture.save(file, "STIPPLE", effort=1, **options)
    return file.getvalue()


def opened(file):
    return Image.open(io.BytesIO(file))


@pytest.mark.parametrize(
    "mode, stored",
    [("1", "L"), ("L", "L"), ("LA", "LA"), ("P", "P"), ("RGB", "RGB"), ("RGBA", "RGBA")],
)
def test_saves_and_opens_by_name(colour, tmp_path, mode, stored):
    picture = Image.fromarray(np.dstack([colour, colour[:, :, 1]])).convert("RGB").convert(mode)
    if "A" in mode:
        picture.putalpha(Image.fromarray(colour[:, :, 2]))
    picture.save(tmp_path / "a.stip", lossless=True)
    with Image.open(tmp_path / "a.stip") as copy:
        assert (copy.format, copy.mode, copy.size) == ("STIPPLE", stored, (22, 15))
        assert_array_equal(np.asarray(copy), np.asarray(picture.convert(stored)))


def test_takes_the_options_of_encode(colour):
    assert saved(Image.fromarray(colour), bytes=60) == stipple.encode(colour, bytes=60, effort=1)


def test_a_palette_keeps_its_indices_and_its_transparent_colour(colour):
    picture = Image.fromarray(colour).quantize(9)
    picture.info["transparency"] = 3
    copy = opened(saved(picture))
    assert_array_equal(np.asarray(copy), np.asarray(picture))
    assert_array_equal(np.asarray(copy.convert("RGBA")), np.asarray(picture.convert("RGBA")))


def test_measurements_are_exact_by_default_and_keep_their_resolution(grey):
    for samples in (grey * np.uint16(200), grey * np.int32(-70_000), grey / np.float32(7)):
        copy = opened(saved(Image.fromarray(samples), dpi=(144, 72)))
        assert_array_equal(np.asarray(copy), samples)
        assert copy.info["dpi"] == (144, 72)
    with pytest.raises(OSError, match="cannot hold"):
        opened(stipple.encode(grey / 7)).load()


def test_deep_grey_keeps_its_values_and_deep_colour_is_scaled(colour, grey):
    for deep in (grey.astype(np.uint16) * 200, grey.astype(np.int32) * 200):
        assert_array_equal(np.asarray(opened(saved(Image.fromarray(deep), lossless=True))), deep)
    floats = Image.fromarray(grey / np.float32(7))
    assert_allclose(np.asarray(opened(saved(floats, max_error=0.01))), grey / 7, atol=0.0101)
    file = stipple.encode(colour.astype(np.uint16) * 4, max_value=1020, max_error=0)
    assert_array_equal(np.asarray(opened(file)), colour)


def test_deep_grey_keeps_its_white_while_that_fits(grey):
    picture = opened(stipple.encode(grey.astype(np.uint16) * 4, max_value=1023, max_error=0))
    assert stipple.probe(saved(picture)).max_value == 1023
    assert stipple.probe(saved(picture, max_value=4095)).max_value == 4095
    assert stipple.probe(saved(picture.convert("L"))).max_value == 255
    stretched = Image.fromarray(np.asarray(picture) * np.uint16(64))
    stretched.info = picture.info
    assert stipple.probe(saved(stretched)).max_value == 65535


def test_keeps_the_metadata_unless_told_not_to(colour):
    metadata = stipple.Metadata(icc_profile=b"profile", gamma=100000)
    picture = opened(stipple.encode(colour, effort=1, metadata=metadata))
    assert picture.info["icc_profile"] == b"profile"
    assert stipple.read_metadata(saved(picture)) == metadata
    assert stipple.read_metadata(saved(picture, icc_profile=None)).icc_profile is None


def test_fails_as_pillow_does(colour, monkeypatch):
    picture = Image.fromarray(colour)
    file = saved(picture)
    with pytest.raises(OSError, match="truncated"):
        opened(file[:-3])
    with pytest.raises(OSError, match="mode CMYK"):
        saved(picture.convert("CMYK"))
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 100)
    with pytest.raises(Image.DecompressionBombError):
        opened(file)


@pytest.mark.parametrize("count", [2, 3, 4])
def test_bands_of_data_stay_data(count):
    bands = np.random.default_rng(0).integers(0, 4, (9, 8, count), np.uint8)
    data = stipple.Metadata(has_data_bands=True)
    picture = opened(stipple.encode(bands, metadata=data))
    assert_array_equal(stipple.decode(saved(picture)), bands)
    assert stipple.read_metadata(saved(picture.crop((1, 1, 5, 5)))).has_data_bands
    assert not stipple.read_metadata(saved(picture.convert("RGBA"))).has_data_bands
    with pytest.raises(OSError, match="no mode"):
        opened(stipple.encode(bands.astype(np.uint16), metadata=data))


def test_a_fourth_band_is_dropped_only_if_it_is_padding(colour):
    picture = Image.fromarray(colour).convert("RGBX")
    assert stipple.probe(saved(picture)).channels == 3
    picture.putpixel((0, 0), (1, 2, 3, 4))
    assert_array_equal(stipple.decode(saved(picture)), np.asarray(picture))


def test_says_that_a_stack_is_one(depth):
    with pytest.raises(OSError, match="stack of frames"):
        opened(stipple.encode(depth))
