"""Compares the outputs of --match with those of the Pillow that runs this.

pillow_resizes.py prepare SOURCES          writes the sources, and prints the sizes to make
pillow_resizes.py MATCH SOURCES OUTPUT     compares the sizes of this value of --match
"""

import io
import sys
from pathlib import Path

import numpy as np
import PIL
from PIL import Image, ImageCms

FILTERS = {
    "nearest": Image.Resampling.NEAREST,
    "box": Image.Resampling.BOX,
    "triangle": Image.Resampling.BILINEAR,
    "catrom": Image.Resampling.BICUBIC,
    "lanczos3": Image.Resampling.LANCZOS,
}
GEOMETRIES = {
    "stretch": "97x61:stretch",
    "outside": "100:outside",
    "crop": "64:outside:crop=57x56",
}
SIDES = [(500, 333), (211, 640), (97, 61), (97, 200), (37, 23), (3, 5)]


def prepare(sources: Path) -> None:
    sources.mkdir()
    chance = np.random.default_rng(1)
    turned = Image.Exif()
    turned[0x112] = 6
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    for width, height in SIDES:
        for mode in ("L", "LA", "RGB", "RGBA"):
            noise = chance.integers(-128, 384, (height, width, len(mode))).clip(0, 255)
            image = Image.frombytes(mode, (width, height), noise.astype(np.uint8).tobytes())
            image.save(sources / f"{width}x{height}-{mode}.png")
            if mode == "RGB":
                image.save(sources / f"{width}x{height}.jpg", exif=turned, icc_profile=profile)
    # Large enough for the vector kernels, and for a shortcut in the decoder to be tempting.
    Image.effect_mandelbrot((4001, 3000), (-2, -1, 1, 1), 9).convert("RGB").save(sources / "a.jpg")
    print(
        ",".join(
            f"{match}-{method}-{name}={geometry}:method={method}:match={match}"
            for match in ("pillow", "pillow13")
            for method in FILTERS
            for name, geometry in GEOMETRIES.items()
        )
    )


def outside(image: Image.Image, side: int, method: str) -> Image.Image:
    """What torchvision's Resize does with a single number."""
    long = int(side * max(image.size) / min(image.size))
    size = (side, long) if image.width <= image.height else (long, side)
    return image.resize(size, FILTERS[method])


def expected(image: Image.Image, method: str, geometry: str) -> Image.Image:
    if geometry == "stretch":
        return image.resize((97, 61), FILTERS[method])
    if geometry == "outside":
        return outside(image, 100, method)
    whole = outside(image, 64, method)
    left, top = round((whole.width - 57) / 2), round((whole.height - 56) / 2)
    return whole.crop((left, top, left + 57, top + 56))


def compare(match: str, sources: Path, output: Path) -> None:
    wrong = []
    count = 0
    for source in sorted(sources.iterdir()):
        image = Image.open(io.BytesIO(source.read_bytes()))
        name = source.name if source.suffix == ".png" else f"{source.name}.png"
        for method in FILTERS:
            for geometry in GEOMETRIES:
                path = output / f"{match}-{method}-{geometry}" / name
                theirs = expected(image, method, geometry)
                with Image.open(path) as ours:
                    if ours.mode != theirs.mode or (ours.size, ours.tobytes()) != (
                        theirs.size,
                        theirs.tobytes(),
                    ):
                        wrong.append(str(path))
                count += 1
    if wrong or not count:
        sys.exit(f"{len(wrong)} of {count} differ from Pillow's: {wrong[:10]}")
    print(f"{count} outputs equal those of Pillow {PIL.__version__}")


if __name__ == "__main__":
    if sys.argv[1] == "prepare":
        prepare(Path(sys.argv[2]))
    else:
        compare(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
