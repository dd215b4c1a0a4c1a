"""Size against encoding time, for each effort of each codec."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

from .peers import CODECS, Reading, at_psnr
from .pictures import Picture
from .tables import heading, row

DECIBELS = 35
Curves = dict[str, dict[int, Reading]]


def measure(picture: Picture) -> Curves:
    heading(f"{picture.png.stem} at {DECIBELS} dB", "effort", "bytes", "s")
    curves: Curves = {}
    for name, codec in CODECS.items():
        quality = 48
        for effort in codec.efforts:
            reading = at_psnr(codec, picture, effort, DECIBELS, quality)
            curves.setdefault(name, {})[effort] = reading
            quality = reading.quality
            row(name, str(effort), f"{reading.size:.0f}", reading.seconds)
    return curves


def plot(curves: Curves, title: str, svg: Path) -> None:
    figure = Figure(figsize=(7.5, 4.8), layout="constrained")
    axes = figure.subplots()
    for name, curve in curves.items():
        points = [(reading.seconds, reading.size / 1000) for reading in curve.values()]
        axes.plot(*zip(*points), "o-", label=name, markersize=4)
        for effort, point in zip(curve, points if len(points) > 1 else []):
            axes.annotate(str(effort), point, (0, -11 if name == "stipple" else 5),
                          textcoords="offset points", fontsize=7, ha="center")
    axes.set(xscale="log", xlabel="seconds to encode", ylabel="kilobytes", ylim=0,
             title=f"{title} at {DECIBELS} dB; numbers are each codec's effort or speed")
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.grid(alpha=0.3)
    axes.legend()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "stipple"}):
        figure.savefig(svg, metadata={"Date": None, "Creator": None})
