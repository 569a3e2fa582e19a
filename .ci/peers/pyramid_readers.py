"""Reads pyramidal TIFFs and DDS textures with GDAL, OpenSlide, NVIDIA's tools and Pillow.

pyramid_readers.py prepare SOURCES
pyramid_readers.py compare OUTPUT      against the size named full
"""

import io
import re
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import numpy as np
from PIL import Image

# Pillow's levels, which stand for the right ones, are not in linear light.
MOST_LEVELS = 3
# Debian's own Python has GDAL.
VALIDATE = ["/usr/bin/python3", "-m", "osgeo_utils.samples.validate_cloud_optimized_geotiff"]


def prepare(sources: Path) -> None:
    sources.mkdir()
    photo = Image.open(str(files("skimage") / "data" / "coffee.png"))
    photo.info.clear()
    turned = Image.Exif()
    turned[0x112] = 6
    photo.resize((1537, 1025)).save(sources / "wide.jpg")
    photo.resize((2049, 513)).save(sources / "turned #1.jpg", exif=turned)
    photo.resize((1024, 512)).convert("L").save(sources / "gray.jpg")
    photo.resize((129, 65)).save(sources / "small.png")
    clear = photo.resize((513, 257))
    clear.putalpha(Image.linear_gradient("L").resize(clear.size).point(lambda a: max(a, 1)))
    clear.save(sources / "clear.png")


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def error(ours: Image.Image, wanted: Image.Image) -> float:
    return float(np.abs(np.asarray(ours.convert("RGBA"), int) - wanted.convert("RGBA")).mean())


def jpeg_error(image: Image.Image) -> float:
    file = io.BytesIO()
    image.save(file, "JPEG", quality=85)
    return error(Image.open(file), image)


def check_tiff(path: Path, full: Image.Image, lossy: bool) -> None:
    run(*VALIDATE, "-q", "--full-check=yes", path)
    properties = run("openslide-show-properties", path)
    with Image.open(path) as tiff:
        assert tiff.info["compression"] == ("jpeg" if lossy else "tiff_adobe_deflate"), path
        assert error(tiff, full) <= (1.5 if lossy else 0), path
    for level in range(max(full.size).bit_length()):
        width, height = (side >> level for side in full.size)
        if level and max(full.size) >> (level - 1) <= 256:
            break
        assert f"openslide.level[{level}].height: '{height}'" in properties, (path, level)
        png = path.with_suffix(".read.png")
        wanted = full.resize((width, height))
        most = MOST_LEVELS + (jpeg_error(wanted) if lossy else 0)
        run("gdal_translate", "-q", "-ovr", str(level - 1) if level else "NONE", path, png)
        assert error(Image.open(png), wanted) < most, (path, level)
        # Debian's libtiff garbles a level that is smaller than its tile, whoever wrote it.
        # OpenSlide does without libtiff for JPEG in colour.
        if (lossy and full.mode == "RGB") or min(width, height) >= 256:
            run("openslide-write-png", path, "0", "0", str(level), str(width), str(height), png)
            assert error(Image.open(png), wanted) < most, (path, level)


def check_dds(path: Path, full: Image.Image) -> None:
    info = run("nvddsinfo", path)
    assert re.search(rf"Mipmap count: {max(full.size).bit_length()}\b", info), info
    assert "R8G8B8A8_UNORM_SRGB" in info, info
    with Image.open(path) as dds:
        assert error(dds, full) == 0, path


def compare(output: Path) -> None:
    names = [path.name.removesuffix(".dzi") for path in (output / "dzi").glob("*.dzi")]
    assert len(names) == 5, names
    for name in names:
        lossy = name.endswith(".jpg")
        with Image.open(output / "full" / (f"{name}.png" if lossy else name)) as full:
            check_tiff(output / "pyramid" / f"{name}.tif", full, lossy)
            check_tiff(output / "deflate" / f"{name}.tif", full, lossy=False)
            check_dds(output / "dds" / f"{name}.dds", full)
    print(f"GDAL, OpenSlide, nvddsinfo and Pillow read the pyramids of {len(names)} sources")


if __name__ == "__main__":
    (prepare if sys.argv[1] == "prepare" else compare)(Path(sys.argv[2]))
