"""Shards that take the place of a training script's own."""

import os
import shlex
import subprocess
from pathlib import Path
from typing import Any

import webdataset
from PIL import Image


def resized(folder: Path, *options: str) -> list[dict[str, Any]]:
    command = [*shlex.split(os.environ["MIPMILL"]), "--input", str(folder / "in")]
    command += ["--output", str(folder / "out"), "--write", "tar", "--size", "16", *options]
    subprocess.run(command, check=True)
    shards = [str(shard) for shard in (folder / "out").glob("*.tar")]
    return list(webdataset.WebDataset(shards, shardshuffle=False).decode("pil"))


def test_samples_keep_their_keys_members_and_labels(tmp_path: Path) -> None:
    mask = Image.new("L", (64, 32), 3)
    mask.paste(200, (0, 0, 31, 32))
    (tmp_path / "in").mkdir()
    with webdataset.TarWriter(str(tmp_path / "in/0.tar")) as shard:
        for i in range(3):
            photo = Image.new("RGB", (64, 32), "red")
            shard.write({"__key__": f"s{i}", "input.jpg": photo, "mask.png": mask, "cls": i})

    samples = resized(
        tmp_path, "--read=archives", "--samples=webdataset", "--for=*.mask.png:method=nearest"
    )

    assert sorted((s["__key__"], s["cls"]) for s in samples) == [("s0", 0), ("s1", 1), ("s2", 2)]
    for sample in samples:
        assert {key for key in sample if key[0] != "_"} == {"input.jpg", "mask.png", "cls"}
        assert sample["input.jpg"].size == (16, 8)
        assert set(sample["mask.png"].convert("L").tobytes()) == {3, 200}


def test_labels_beside_a_loose_image_arrive(tmp_path: Path) -> None:
    (tmp_path / "in").mkdir()
    Image.new("RGB", (64, 32), "red").save(tmp_path / "in/a.jpg")
    (tmp_path / "in/a.txt").write_text("a red card")
    (tmp_path / "in/a.JSON").write_text('{"label": 7}')

    [sample] = resized(tmp_path)

    assert sample["txt"] == "a red card"
    assert sample["source.json"] == {"label": 7}
    assert sample["json"]["source"] == "a.jpg"
