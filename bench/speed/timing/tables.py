"""Each function prints one table in Markdown."""

from collections.abc import Iterable
from pathlib import Path

from . import peers, pictures
from .commands import THREADS, peak_bytes, psnr, race, run, size_of, stipple
from .pictures import Picture

LARGE_BITS_PER_PIXEL = 0.25
# The middle of the rates at which each class is scored for size.
BITS_PER_PIXEL = {"grey": 0.2, "thumb": 0.3, "photo": 0.4, "graphic": 0.2, "depth": 0.1}


def row(*cells: str | float) -> None:
    print("|", " | ".join(c if isinstance(c, str) else f"{c:.2f}" for c in cells), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---|" + "--:|" * (len(cells) - 1))


def ratios_row(title: str, races: Iterable[list[float]]) -> None:
    """Our mean time in milliseconds, and its ratio to each peer's."""
    times = list(races)
    ours, *others = (sum(column) for column in zip(*times))
    row(title, f"{1000 * ours / len(times):.1f}", *(ours / other for other in others))


def race_decoders(picture: Picture, *flags: str | float) -> list[float]:
    run(stipple("encode", picture.png, "a.stip", *flags))
    peers.avif_quantiser(picture, size_of("a.stip"))
    run(peers.opj_compress(picture, size_of("a.stip")))
    out = "out" + picture.pnm_suffix
    return race(stipple("decode", "a.stip", out),
                ["opj_decompress", "-threads", THREADS, "-i", "a.j2k", "-o", "peer" + out],
                ["avifdec", "-j", THREADS, "a.avif", "out.y4m"],
                budget=0.3 + picture.pixels / 1e6)


def race_lossless_decoders(picture: Picture) -> list[float]:
    run(stipple("encode", picture.png, "a.stip", "--max-error", 0))
    run(["cjxl", "-d", 0, picture.png, "a.jxl"])
    return race(stipple("decode", "a.stip", "out.pgm"),
                ["djxl", "--num_threads", THREADS, "a.jxl", "peer.pgm"], budget=0.4)


def decode(corpus: Path) -> None:
    heading("Decode", "ms", "× `opj_decompress`", "× `avifdec`")
    for name in (*BITS_PER_PIXEL, "depth16"):
        ratios_row(name, map(race_decoders, pictures.in_folder(corpus / name)))
    large = pictures.large()
    rate = ("--bpp", LARGE_BITS_PER_PIXEL)
    ratios_row("large", [race_decoders(large, *rate)])
    ratios_row("large, homogeneous", [race_decoders(large, *rate, "--mode", "homogeneous")])
    heading("Decode, lossless", "ms", "× `djxl`")
    for name in ("depth", "depth16"):
        ratios_row(name, map(race_lossless_decoders, pictures.in_folder(corpus / name)))


def race_encoders(picture: Picture, rate: float) -> list[float]:
    """Effort 1 and speed 6, then the default effort and speed 4."""
    quantiser = peers.avif_quantiser(picture, picture.bytes_at(rate))
    ours = stipple("encode", picture.png, "a.stip", "--bpp", rate)
    return [*race([*ours, "--effort", 1], peers.avifenc(picture, 6, quantiser)),
            *race(ours, peers.avifenc(picture, 4, quantiser))]


def encode(corpus: Path) -> None:
    heading("Encode", "bpp", "effort 1, s", "× `avifenc -s 6`", "default, s", "× `avifenc -s 4`")
    large = pictures.large()
    sets = [(name, pictures.in_folder(corpus / name), x) for name, x in BITS_PER_PIXEL.items()]
    for name, members, rate in (*sets, ("large", [large], LARGE_BITS_PER_PIXEL)):
        times = [race_encoders(picture, rate) for picture in members]
        quick, quick_peer, usual, usual_peer = (sum(t) / len(t) for t in zip(*times))
        row(name, rate, quick, quick / quick_peer, usual, usual / usual_peer)
    run(stipple("encode", large.png, "a.stip", "--bpp", LARGE_BITS_PER_PIXEL, "--effort", 1))
    run(stipple("decode", "a.stip", "out.ppm"))
    jpeg = peers.at_psnr(peers.CODECS["JPEG"], large, 1, psnr(large.png, "out.ppm"), 50)
    print(f"\nEffort 1 on large: {jpeg.psnr:.2f} dB, in {size_of('a.stip') / jpeg.size:.2f} "
          "of JPEG's bytes.")


def scale(_corpus: Path) -> None:
    heading("Large", "two threads ÷ one", "ten times the pixels", "bytes a pixel", "at ten times")
    large, huge = pictures.large(), pictures.ten_times_large()
    for verb in ("encode", "decode"):
        def command(picture: Picture, threads: int) -> list[str | int | float | Path]:
            coded = picture.png.with_suffix(".stip")
            if verb == "decode":
                return list(stipple(verb, coded, picture.png.with_suffix(".ppm"), threads=threads))
            return list(stipple(verb, picture.png, coded, "--bpp", LARGE_BITS_PER_PIXEL,
                                threads=threads))

        one, two, tenfold = race(command(large, 1), command(large, THREADS),
                                 command(huge, THREADS), budget=8)
        row(verb, two / one, tenfold / two,
            *(f"{peak_bytes(command(p, THREADS)) / p.pixels:.1f}" for p in (large, huge)))


def hard(corpus: Path) -> None:
    heading("Time ÷ a photograph's", "encode", "decode")
    photograph = pictures.in_folder(corpus / "photo")[-1]

    def compare(title: str, pair: tuple[Picture, Picture], *flags: str | int) -> None:
        ours, usual = race(stipple("encode", pair[0].png, "a.stip", *flags),
                           stipple("encode", pair[1].png, "b.stip"), budget=0.3)
        decodes = race(*(stipple("decode", f, "out.ppm") for f in ("a.stip", "b.stip")), budget=0.3)
        row(title, ours / usual, decodes[0] / decodes[1])

    pairs = pictures.hard_ones(photograph)
    for name, pair in pairs.items():
        compare(name, pair)
    compare("a single stored point, EED", pairs["one point"],
            "--samples", "points", "--mode", "eed")
    compare("the photograph at `-q 100`", (photograph, photograph), "-q", 100)
    compare("noise at `-q 100`", pairs["noise"], "-q", 100)
