"""Chooses the tables, and makes them in a scratch folder."""

import argparse
import contextlib
import sys
import tempfile
from pathlib import Path

from . import efforts, pictures, tables

TABLES = {table.__name__: table
          for table in (tables.decode, tables.encode, tables.scale, tables.hard)}
PARTS = [*TABLES, "efforts"]


def main() -> None:
    parser = argparse.ArgumentParser("bench/speed")
    parser.add_argument("corpus", type=Path, help="with a folder of PNG files for each class")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default, all")
    parser.add_argument("--plot", type=Path, metavar="FILE.svg", help="draw the efforts")
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"there is no part called {unknown.pop()}")
    corpus, svg = given.corpus.resolve(), given.plot and given.plot.resolve()
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for part in given.parts or PARTS:
            if part in TABLES:
                TABLES[part](corpus)
                continue
            picture = pictures.in_folder(corpus / "photo")[-1]
            curves = efforts.measure(picture)
            if svg:
                efforts.plot(curves, picture.png.stem, svg)


try:
    main()
except (OSError, RuntimeError) as error:
    sys.exit(f"bench/speed: {error}")
