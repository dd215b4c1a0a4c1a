"""The pictures that are timed, written into the current folder."""

import random
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageDraw

LARGE = Path("/usr/share/libjxl-testdata/jxl/flower/flower.pnm")


@dataclass(frozen=True)
class Picture:
    png: Path
    pixels: int
    is_grey: bool
    bits: int  # Of a pixel.

    @property
    def pnm_suffix(self) -> str:
        return ".pgm" if self.is_grey else ".ppm"

    def bytes_at(self, bits_per_pixel: float) -> int:
        return int(bits_per_pixel * self.pixels / 8)


def describe(png: Path) -> Picture:
    with Image.open(png) as image:
        bits = {"L": 8, "I": 16, "I;16": 16}.get(image.mode, 24)
        return Picture(png, image.width * image.height, bits < 24, bits)


def in_folder(folder: Path) -> list[Picture]:
    found = [describe(png) for png in sorted(folder.glob("*.png"))]
    if not found:
        raise RuntimeError(f"{folder} has no PNG files")
    return found


def saved(name: str, image: Image.Image) -> Picture:
    png = Path(name + ".png")
    image.save(png, compress_level=1)
    return describe(png)


def large() -> Picture:
    return saved("large", Image.open(LARGE))


def ten_times_large() -> Picture:
    tile = Image.open(LARGE)
    sheet = Image.new("RGB", (2 * tile.width, 5 * tile.height))
    for i in range(10):
        sheet.paste(tile, (i % 2 * tile.width, i // 2 * tile.height))
    return saved("huge", sheet)


def hard_ones(photograph: Picture) -> dict[str, tuple[Picture, Picture]]:
    """By name, a picture and a part of the photograph with as many pixels."""
    photo = Image.open(photograph.png)
    width, height = photo.size
    noise = Image.frombytes("RGB", photo.size, random.Random(1).randbytes(3 * width * height))
    squares = bytes(255 * ((x + y) % 2) for y in range(height) for x in range(width))
    lines = Image.new("RGB", photo.size, "white")
    for x in range(0, width + height, 7):
        ImageDraw.Draw(lines).line((x, 0, x - height // 2, height), "black")
    point = Image.new("RGB", photo.size, "grey")
    point.putpixel((width // 3, height // 3), (255, 255, 255))
    drawn = {
        "flat": Image.new("RGB", photo.size, "teal"),
        "noise": noise,
        "checkerboard": Image.frombytes("L", photo.size, squares).convert("RGB"),
        "one-pixel lines": lines,
        "one point": point,
    }
    pairs = {name: (saved(name, image), photograph) for name, image in drawn.items()}
    column = Image.frombytes("RGB", (1, 60_000), photo.tobytes()[:180_000])
    pairs["1×60,000"] = (saved("column", column), saved("crop", photo.crop((200, 100, 500, 300))))
    return pairs
