"""The other codecs' commands, and settings for them that give a size or a PSNR."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from PIL import Image

from .commands import THREADS, Command, psnr, run, seconds, size_of, stipple
from .pictures import Picture


def as_pnm(picture: Picture) -> str:
    name = "in" + picture.pnm_suffix
    Image.open(picture.png).save(name)
    return name


def avifenc(picture: Picture, speed: int, quantiser: int) -> Command:
    return [
        "avifenc", "-j", THREADS, "-s", speed, "-y", 400 if picture.is_grey else 444,
        "-d", 12 if picture.bits == 16 else 8, "--min", quantiser, "--max", quantiser,
        "-a", "tune=psnr", picture.png, "a.avif",
    ]


def avif_quantiser(picture: Picture, size: int) -> int:
    """The one whose file at speed 6 comes nearest to a size. That file is left in a.avif."""
    misses: dict[int, float] = {}
    low, high = 0, 63
    while low <= high:
        middle = (low + high) // 2
        run(avifenc(picture, 6, middle))
        misses[middle] = math.log(size_of("a.avif") / size)
        low, high = (middle + 1, high) if misses[middle] > 0 else (low, middle - 1)
    best = min(misses, key=lambda quantiser: abs(misses[quantiser]))
    run(avifenc(picture, 6, best))
    return best


def opj_compress(picture: Picture, size: float) -> Command:
    ratio = picture.pixels * picture.bits / 8 / size
    return ["opj_compress", "-threads", THREADS, "-i", picture.png, "-o", "a.j2k",
            "-I", "-r", ratio]


@dataclass(frozen=True)
class Codec:
    """Its quality runs from 0 to 100."""

    efforts: tuple[int, ...]
    encode: Callable[[Picture, int, int], Command]  # Of an effort and a quality.
    file: str
    decode: Command
    decoded: str = "out.ppm"


CODECS = {
    "stipple": Codec(
        tuple(range(1, 10)),
        lambda p, effort, q: stipple("encode", p.png, "a.stip", "--effort", effort, "-q", q),
        "a.stip", stipple("decode", "a.stip", "out.ppm")),
    "AVIF": Codec(
        (10, 8, 6, 4, 2), lambda p, speed, q: avifenc(p, speed, 63 - q * 63 // 100),
        "a.avif", ["avifdec", "a.avif", "out.png"], "out.png"),
    "WebP": Codec(
        (0, 2, 4, 6),
        lambda p, method, q: [
            "cwebp", "-mt", "-m", method, "-q", q, "-sns", 0, "-sharp_yuv", p.png, "-o", "a.webp"],
        "a.webp", ["dwebp", "a.webp", "-ppm", "-o", "out.ppm"]),
    "JPEG XL": Codec(
        (3, 5, 7, 8),
        lambda p, effort, q: [
            "cjxl", "--num_threads", THREADS, "-e", effort, "-d", 25 * 0.96**q, p.png, "a.jxl"],
        "a.jxl", ["djxl", "a.jxl", "out.ppm"]),
    "JPEG 2000": Codec(
        (1,), lambda p, _, q: opj_compress(p, p.bytes_at(0.05 * 1.045**q)),
        "a.j2k", ["opj_decompress", "-i", "a.j2k", "-o", "out.ppm"]),
    "JPEG": Codec(
        (1,), lambda p, _, q: ["cjpeg", "-optimize", "-quality", q, "-outfile", "a.jpg", as_pnm(p)],
        "a.jpg", ["djpeg", "-outfile", "out.ppm", "a.jpg"]),
}


@dataclass(frozen=True)
class Reading:
    quality: int
    psnr: float
    size: float
    seconds: float


def at_psnr(codec: Codec, picture: Picture, effort: int, wanted: float, start: int) -> Reading:
    """Interpolated between two qualities on either side, which are sought from `start`."""
    def read(quality: int) -> Reading:
        if not 0 <= quality <= 100:
            raise RuntimeError(f"no quality of {codec.file} gives {wanted:.2f} dB")
        time = seconds(codec.encode(picture, effort, quality))
        run(codec.decode)
        return Reading(quality, psnr(picture.png, codec.decoded), size_of(codec.file), time)

    near = read(start)
    step = 4 if near.psnr < wanted else -4
    while ((far := read(near.quality + step)).psnr < wanted) == (near.psnr < wanted):
        near = far
    share = (wanted - near.psnr) / (far.psnr - near.psnr)
    return Reading(near.quality if share < 0.5 else far.quality, wanted,
                   near.size * (far.size / near.size) ** share, min(near.seconds, far.seconds))
