import mmap
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import stipple
from numpy.testing import assert_array_equal


def recording(frames, **options):
    encoder = stipple.Encoder(effort=1, **options)
    return [encoder.push(frame) for frame in frames]


@pytest.mark.parametrize("dtype", ["u1", ">u2", "i2", "u4", "f2", "f8"])
@pytest.mark.parametrize(
    "shape", [(3, 4, 5), (1, 1, 6), (2, 5, 7, 1), (6, 3, 2, 1), (2, 5, 7, 2), (1, 3, 3, 4)]
)
def test_a_stack_comes_back_in_its_shape_and_type(shape, dtype):
    block = (np.random.default_rng(0).random(shape) * 200).astype(dtype)
    for stack in (block, np.asfortranarray(block), block[::-1, :, ::-1]):
        file = stipple.encode(stack, max_error=0)
        copy, header = stipple.decode(file), stipple.info(file)
        assert copy.shape == header.shape == shape and header.frames == shape[0]
        assert copy.dtype.name == header.dtype.name == block.dtype.name
        assert_array_equal(copy, stack)
        assert_array_equal(stipple.decode(file, frames=0), stack[0])


def test_an_image_has_no_frames(colour, depth):
    file = stipple.encode(colour, max_error=0)
    assert stipple.info(file) == stipple.probe(file) and stipple.info(file).frames is None
    assert_array_equal(stipple.decode(file, partial=True), colour)
    with pytest.raises(stipple.Error, match="one image"):
        stipple.decode(file, frames=0)
    with pytest.raises(stipple.Error, match="use info"):
        stipple.probe(stipple.encode(depth))
    with pytest.raises(stipple.Error, match="no frames"):
        stipple.encode(depth[:0])


def test_options_apply_to_a_stack(depth):
    reports, shares, metadata = [], [], stipple.Metadata(tags=(("name", b"value"),))
    options = {"max_value": 4095, "metadata": metadata, "no_data": 0}
    file = stipple.encode(
        depth, max_error=3, on_report=reports.append, progress=shares.append, **options
    )
    error = abs(stipple.decode(file).astype(int) - depth)
    assert 0 < error.max() == reports[0].largest_error <= 3 and not error[depth == 0].any()
    assert shares == sorted(shares) and shares[-1] == 1
    assert stipple.info(file).max_value == 4095 and stipple.read_metadata(file) == metadata
    assert len(stipple.encode(depth, bytes=500, effort=1)) <= 500
    for call, given in ((stipple.encode, depth), (stipple.decode, file)):
        with pytest.raises(stipple.Error, match="cancelled"):
            call(given, progress=lambda done: False)


@pytest.mark.parametrize(
    "frames", [4, -1, np.int64(8), *np.s_[2:7, :3, 5:, -4:, 1:-1, 3:99, -99:2, ::4, 1:8:3]]
)
def test_frames_select_as_an_index_does(depth, frames):
    for file in (stipple.encode(depth, key_interval=3), b"".join(recording(depth, key_interval=3))):
        assert_array_equal(stipple.decode(file, frames=frames), depth[frames])


@pytest.mark.parametrize("frames", [9, -10, *np.s_[4:4, 9:, ::-1, :0]])
def test_frames_that_are_not_there_are_refused(depth, frames):
    with pytest.raises(stipple.Error) as failure:
        stipple.decode(stipple.encode(depth), frames=frames)
    assert failure.value.code == "invalid_argument"


def test_a_damaged_recording_gives_its_whole_frames_when_asked(depth):
    packets = recording(depth, key_interval=3)
    cut = b"".join(packets)[:-5]
    for frames in (None, -1, slice(2, None), slice(2, 99)):
        with pytest.raises(stipple.Error, match="partial"):
            stipple.decode(cut, frames=frames)
    assert_array_equal(stipple.decode(cut, frames=slice(2, 8)), depth[2:8])
    with pytest.warns(stipple.DecodeWarning, match="cut off"):
        assert_array_equal(stipple.decode(cut, partial=True), depth[:8])
        assert stipple.info(cut, partial=True).frames == 8
    with pytest.warns(stipple.DecodeWarning, match="from byte 0"):
        assert_array_equal(stipple.decode(cut[1:], partial=True), depth[3:8])
    with pytest.warns(stipple.DecodeWarning, match="lacks frame 4"):
        found = stipple.read_frames(b"".join(packets[:4] + packets[5:]), partial=True)
    assert [frame.index for frame in found] == [0, 1, 2, 3, 6, 7, 8]


def test_the_limit_is_for_all_frames_unless_they_have_a_place(depth):
    file = b"".join(recording(depth))
    with pytest.raises(stipple.Error, match="read_frames") as failure:
        stipple.decode(file, max_pixels=depth.size - 1)
    assert failure.value.code == "limit_exceeded"
    out = np.zeros_like(depth, order="F")
    assert_array_equal(stipple.decode(file, out=out, max_pixels=depth[0].size), depth)
    with pytest.raises(stipple.Error, match="out is"):
        stipple.decode(file, out=out[1:])


def test_mapped_files_are_not_copied_whole(tmp_path):
    stack = np.memmap(tmp_path / "raw", ">u2", "w+", shape=(64, 128, 256))[:, :, ::2]
    stack[:, 5] = np.arange(64)[:, np.newaxis]
    out = np.empty(stack.shape, np.uint16)
    tracemalloc.start()
    try:
        (tmp_path / "a.stip").write_bytes(stipple.encode(stack, effort=1))
        with open(tmp_path / "a.stip") as file:
            with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
                stipple.decode(mapped, out=out)
        assert tracemalloc.get_traced_memory()[1] < out.nbytes / 4
    finally:
        tracemalloc.stop()
    assert_array_equal(out, stack)


def test_live_coding_resumes_at_the_key_frame_asked_for(depth):
    encoder, decoder = stipple.Encoder(max_error=0), stipple.Decoder()
    first = encoder.push(depth[0])
    assert_array_equal(decoder.push(bytearray(first)), depth[0])
    encoder.push(depth[1])
    for packet in (encoder.push(depth[2]), first, first[:-1]):
        with pytest.raises(stipple.Error) as failure:
            decoder.push(packet)
        assert failure.value.code == "damaged_file"
    with pytest.raises(stipple.Error, match="frame 3 is 17x11"):
        encoder.push(depth[3, 1:])
    encoder.request_key_frame()
    stamp = stipple.Metadata(tags=(("time", b"0.1"),))
    (frame,) = decoder.push_frames(encoder.push(depth[3], metadata=stamp))
    assert (frame.index, frame.metadata, decoder.lost_frames) == (3, stamp, 2)
    assert_array_equal(frame.samples, depth[3])
    assert encoder.report().largest_error == 0


def test_an_encoder_checks_its_options_at_once():
    with pytest.raises(TypeError, match="max_eror"):
        stipple.Encoder(max_eror=1)
    with pytest.raises(stipple.Error, match="key interval"):
        stipple.Encoder(key_interval=-1)


def test_a_file_splits_into_packets(depth):
    file = stipple.encode(depth, key_interval=5)
    assert stipple.is_stack(file) and stipple.packet_size(file[:3]) is None
    size = stipple.packet_size(file[:stipple.PACKET_HEAD_BYTES])
    assert_array_equal(stipple.Decoder().push(file[:size]), depth[:5])


def test_threads_take_turns(depth):
    frames = np.tile(depth, (5, 8, 8))
    encoder, decoder = stipple.Encoder(effort=1, key_interval=1), stipple.Decoder()

    def receive(packet):
        try:
            return decoder.push(packet)
        except stipple.Error:  # Another thread has overtaken it.
            return None

    with ThreadPoolExecutor(4) as pool:
        packets = list(pool.map(encoder.push, frames))
        copies = list(pool.map(receive, packets))
    alone = [stipple.Decoder().push_frames(packet)[0] for packet in packets]
    assert sorted(frame.index for frame in alone) == list(range(len(frames)))
    assert_array_equal([frame.samples for frame in alone], frames)
    assert all(copy is None or (copy == frame).all() for copy, frame in zip(copies, frames))
