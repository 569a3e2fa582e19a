"""Compares the facts of --describe with what Python's libraries say of the same photographs.

imagehash_facts.py prepare SOURCES          writes scikit-image's photographs in several forms
imagehash_facts.py compare SOURCES SHARDS   compares, and prints the input of placeholders.cjs
"""

import base64
import hashlib
import json
import sys
import tarfile
from importlib.resources import files
from pathlib import Path
from typing import Any

import imagehash
from PIL import Image, ImageFilter, ImageOps

PHOTOGRAPHS = ["astronaut.png", "camera.png", "chelsea.png", "coffee.png", "rocket.jpg"]
MOST_BITS = 4


def prepare(sources: Path) -> None:
    sources.mkdir()
    for number, name in enumerate(PHOTOGRAPHS):
        image = Image.open(str(files("skimage") / "data" / name))
        image.info.clear()
        stem = Path(name).stem
        tags = Image.Exif()
        tags.update({0x112: 4 + number, 0x10F: "Acme Optics", 0x110: "Acme 7"})
        tags.get_ifd(0x8769).update({0x9003: "2021:03:04 05:06:07", 0x9011: "+09:00"})
        image.save(sources / f"{stem}.png")
        image.filter(ImageFilter.GaussianBlur(4)).save(sources / f"{stem}-blurred.png")
        large = image.resize((image.width * 4, image.height * 4))
        large.save(sources / f"{stem}-turned.jpg", exif=tags, quality=90)
    image.putalpha(Image.radial_gradient("L").resize(image.size))
    image.save(sources / "clear.png")


def read_facts(shards: Path) -> dict[str, dict[str, Any]]:
    facts = {}
    for shard in shards.glob("*.tar"):
        with tarfile.open(shard) as tar:
            for member in tar:
                if member.name.endswith(".json") and (content := tar.extractfile(member)):
                    sample = json.load(content)
                    facts[sample["source"]] = sample
    return facts


def copy(image: Image.Image, side: int) -> dict[str, int | str]:
    fitted = ImageOps.contain(image.convert("RGBA"), (side, side))
    rgba = base64.b64encode(fitted.tobytes()).decode()
    return {"width": fitted.width, "height": fitted.height, "rgba": rgba}


def compare(sources: Path, shards: Path) -> None:
    facts = read_facts(shards)
    placeholders = []
    worst = 0
    for source in sorted(sources.iterdir()):
        ours = facts[source.name]
        upright = ImageOps.exif_transpose(Image.open(source))
        assert ours["source_sha256"] == hashlib.sha256(source.read_bytes()).hexdigest(), ours
        if source.suffix == ".jpg":
            assert ours["taken_at"] == "2021-03-04T05:06:07+09:00", ours
            assert ours["camera"] == "Acme 7", ours
        if source.stem.endswith("-blurred"):
            sharp = facts[source.name.replace("-blurred", "")]
            assert ours["sharpness"] * 5 < sharp["sharpness"], (ours, sharp)
        if upright.mode != "RGBA":
            for name, function in (("phash", imagehash.phash), ("dhash", imagehash.dhash)):
                bits = function(upright) - imagehash.hex_to_hash(ours[name])
                assert bits <= MOST_BITS, f"the {name} of {source.name} is {bits} bits off"
                worst = max(worst, bits)
        # ThumbHash takes no more than 100 pixels, at which BlurHash's sums are still biased.
        placeholders.append({**ours, "small": copy(upright, 100), "large": copy(upright, 300)})
    print(f"{len(facts)} sources: at most {worst} bits from imagehash", file=sys.stderr)
    print(json.dumps(placeholders))


if __name__ == "__main__":
    if sys.argv[1] == "prepare":
        prepare(Path(sys.argv[2]))
    else:
        compare(Path(sys.argv[2]), Path(sys.argv[3]))
