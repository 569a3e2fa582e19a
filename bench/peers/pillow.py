"""Pillow's thumbnail, each size from the one before, one process per core.

Usage: python3 pillow.py INPUT OUTPUT SIZES jpeg
"""

import multiprocessing
import pathlib
import sys

from PIL import Image

source, output, sizes, _ = sys.argv[1:]


def extent(size: tuple[int, int], side: int) -> tuple[int, int]:
    """Rounds the sides as mipmill does."""
    return int(size[0] * side / max(size) + 0.5), int(size[1] * side / max(size) + 0.5)


def resize(file: pathlib.Path) -> None:
    with Image.open(file) as opened:
        targets = [(side, extent(opened.size, int(side))) for side in sizes.split(",")]
        # The same reduced decode that Image.thumbnail asks for.
        width, height = targets[0][1]
        drafted = opened.draft(None, (2 * width, 2 * height))
        box = drafted[1] if drafted else None
        image: Image.Image = opened
        for name, (width, height) in targets:
            image = image.resize((width, height), Image.Resampling.LANCZOS, box, reducing_gap=2.0)
            box = None
            folder = pathlib.Path(output, name)
            folder.mkdir(parents=True, exist_ok=True)
            image.save(folder / file.name, quality=85, optimize=width * height <= 100_000)


if __name__ == "__main__":
    with multiprocessing.Pool() as pool:
        pool.map(resize, sorted(pathlib.Path(source).iterdir()), chunksize=1)
