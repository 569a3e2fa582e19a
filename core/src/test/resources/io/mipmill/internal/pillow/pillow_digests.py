"""Prints digests.txt: the CRC-32 of what Pillow 13 makes of the pictures of PillowResizeTest."""

import random
import zlib

from PIL import Image

FILTERS = {
    "NEAREST": Image.Resampling.NEAREST,
    "BOX": Image.Resampling.BOX,
    "TRIANGLE": Image.Resampling.BILINEAR,
    "CATROM": Image.Resampling.BICUBIC,
    "LANCZOS3": Image.Resampling.LANCZOS,
}
MODES = {"GRAY": "L", "GRAY_ALPHA": "LA", "RGB": "RGB", "RGBA": "RGBA"}


def sample(index: int) -> int:
    """Noise of which a third is black and a third white, so that the filters overshoot."""
    noise = (index * index * 40503 + index * 7919) % 65521 % 768
    return min(255, max(0, noise - 256))


def main() -> None:
    chance = random.Random(1)
    for name, resampling in FILTERS.items():
        for layout, mode in MODES.items():
            sides = [[chance.randint(1, 120) for _ in range(4)] for _ in range(4)]
            sides += [[33, 21, 33, 21], [33, 50, 33, 20], [600, 40, 7, 40], [90, 60, 60, 40]]
            for width, height, across, down in sides:
                data = bytes(map(sample, range(width * height * len(mode))))
                source = Image.frombytes(mode, (width, height), data)
                digest = zlib.crc32(source.resize((across, down), resampling).tobytes())
                print(name, layout, width, height, across, down, digest)


if __name__ == "__main__":
    main()
