"""Makes stills and animations with Pillow, and reads mipmill's versions of them back.

`prepare IN` prints the sizes to make. `compare IN OUT` prints the pairs for Chromium to compare.
"""

import json
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageCms, ImageDraw, ImageSequence

WIDTH, HEIGHT = 121, 83
DELAYS = [40, 250, 70, 1000, 30]
ARTIST = 0x013B
BUDGET = 1500
EXACT, CLOSE, ROUGH = 0.6, 4.0, 12.0
DRAWING = 0.5  # What a browser's premultiplying and compositing may add by rounding.
TRANSLUCENT = ("rgba", "gray-alpha")

# The options of each size, and its largest root mean square error in levels.
SIZES = {
    "avif": ("format=avif", CLOSE),
    "avif-444": ("format=avif:chroma=444:effort=0", CLOSE),
    "avif-keep": ("format=avif:color=keep", CLOSE),
    "avif-lossless": ("format=avif:lossless", EXACT),
    "avif-10": ("format=avif:depth=10", CLOSE),
    "avif-10-keep": ("format=avif:depth=10:color=keep:chroma=444", CLOSE),
    "avif-10-lossless": ("format=avif:depth=10:lossless", EXACT),
    "avif-budget": (f"format=avif:quality=100:target-bytes={BUDGET}", ROUGH),
    "jpeg-progressive": ("format=jpeg:progressive:chroma=444", CLOSE),
    "png-0": ("format=png:effort=0", EXACT),
    "png-4": ("format=png:effort=4", EXACT),
    "png-9": ("format=png:effort=9", EXACT),
    "webp": ("format=webp:effort=6", ROUGH),
    "webp-lossless": ("format=webp:lossless:effort=0", EXACT),
}


def scene() -> Image.Image:
    """Smooth colours that differ in every corner and channel."""
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    waves = 128 + 100 * np.sin(x / 9) * np.cos(y / 7)
    return Image.fromarray(np.dstack([2 * x, waves, 250 - 3 * y]).astype(np.uint8))


def frames(opacity: int) -> list[Image.Image]:
    """A square that crosses a transparent canvas, above a bar that stays."""
    made = []
    for i in range(len(DELAYS)):
        frame = Image.new("RGBA", (WIDTH, HEIGHT))
        draw = ImageDraw.Draw(frame)
        draw.rectangle((0, 70, WIDTH, HEIGHT), fill=(30, 160, 60, 255))
        draw.rectangle((5 + 17 * i, 3 + 9 * i, 35 + 17 * i, 30 + 9 * i), (220, 50 * i, 90, opacity))
        made.append(frame)
    return made


def prepare(folder: Path) -> None:
    folder.mkdir()
    picture = scene()
    exif = Image.Exif()
    exif[ARTIST] = "An artist"
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    picture.save(folder / "rgb.png", exif=exif, icc_profile=profile)
    picture.convert("L").save(folder / "gray.png")
    picture.resize((1, 1)).save(folder / "dot.png")
    picture.putalpha(Image.linear_gradient("L").resize(picture.size))
    picture.save(folder / "rgba.png")
    picture.convert("LA").save(folder / "gray-alpha.png")

    def animate(name: str, opacity: int, **options: object) -> None:
        first, *rest = frames(opacity)
        first.save(
            folder / name, None, save_all=True, append_images=rest, duration=DELAYS, **options
        )

    animate("moving-cleared.gif", 255, disposal=2, loop=2)
    animate("moving-once.gif", 255, disposal=[1, 3, 1, 2, 1])
    animate("moving-blended.png", 140, disposal=[0, 2, 1, 0, 0], blend=1, loop=4)
    animate("moving-replaced.png", 140, blend=0, loop=0)
    animate("moving-lossless.webp", 140, lossless=True, loop=5)
    animate("moving-lossy.webp", 255, minimize_size=True, loop=0)
    print(",".join(f"{name}=100%:{options}" for name, (options, _) in SIZES.items()))


def premultiplied(image: Image.Image) -> NDArray[np.float64]:
    return np.asarray(image.convert("RGBA").convert("RGBa"), dtype=np.float64)


def check_still(source: Path, output: Path, size: str) -> None:
    with Image.open(source) as original, Image.open(output) as made:
        assert made.size == original.size, output
        error = np.sqrt(np.mean((premultiplied(made) - premultiplied(original)) ** 2))
        assert error <= SIZES[size][1], (output, error)
        if source.name == "rgb.png":
            assert made.getexif()[ARTIST] == "An artist", output
            assert bool(made.info.get("icc_profile")) == size.endswith("keep"), output
        assert bool(made.info.get("progressive")) == size.endswith("progressive"), output
    content = output.read_bytes()
    if size.startswith("avif"):
        bits = content[content.index(b"pixi") + 9]
        assert bits == (10 if "-10" in size else 8), (output, bits)
    assert not size.endswith("budget") or len(content) <= BUDGET, output


def check_delays(output: Path) -> None:
    with Image.open(output) as made:
        delays = [frame.copy().info["duration"] for frame in ImageSequence.Iterator(made)]
    assert delays == DELAYS, (output, delays)


def avif_by_pillow(source: Path, folder: Path) -> Path:
    """Some builds of Chromium stretch the alpha of every AVIF, so like is compared with like."""
    path = folder / (source.stem + ".avif")
    with Image.open(source) as picture:
        picture.save(path, quality=100, subsampling="4:4:4", speed=10)
    return path


def compare(sources: Path, outputs: Path) -> None:
    pairs = []
    for size, (_, limit) in SIZES.items():
        for source in sorted(sources.iterdir()):
            (output,) = (outputs / size).glob(source.name + "*")
            if source.name.startswith("moving"):
                if not size.startswith("webp"):
                    continue
                check_delays(output)
            elif size.startswith("jpeg") and source.stem in TRANSLUCENT:
                continue
            else:
                check_still(source, output, size)
            shown = source
            if size.startswith("avif") and source.stem in TRANSLUCENT:
                shown = avif_by_pillow(source, outputs)
            pairs.append({"source": str(shown), "output": str(output), "limit": limit + DRAWING})
    print(json.dumps(pairs))


if __name__ == "__main__":
    if sys.argv[1] == "prepare":
        prepare(Path(sys.argv[2]))
    else:
        compare(Path(sys.argv[2]), Path(sys.argv[3]))
