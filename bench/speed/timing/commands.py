"""Runs and times commands."""

import json
import statistics
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

Command = Sequence[str | int | float | Path]

THREADS = 2


def run(command: Command) -> str:
    """What the command prints. Raises RuntimeError if it fails."""
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(words)}: {done.stderr.strip()}")
    return done.stdout


def seconds(command: Command) -> float:
    start = time.perf_counter()
    run(command)
    return time.perf_counter() - start


def race(*commands: Command, budget: float = 1) -> list[float]:
    """Each command's median time. They run in turn, for about `budget` seconds in all."""
    rounds: list[list[float]] = []
    while sum(sum(times) for times in rounds) < budget:
        rounds.append([seconds(command) for command in commands])
    return [statistics.median(times) for times in zip(*rounds)]


def peak_bytes(command: Command) -> int:
    # A child of this process would start with its size.
    run(["time", "--format=%M", "--output=peak", *command])
    return 1024 * int(Path("peak").read_text())


def stipple(*words: str | int | float | Path, threads: int = THREADS) -> Command:
    return ["stipple", *words, "--threads", threads, "--quiet"]


def psnr(original: Path, decoded: str) -> float:
    return float(json.loads(run(["stipple", "compare", original, decoded, "--json"]))["psnr"])


def size_of(name: str) -> int:
    return Path(name).stat().st_size
