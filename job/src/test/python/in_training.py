"""Reads the outputs of on_spark.py as a training script would."""

from __future__ import annotations

import os
from pathlib import Path

import datasets
import pyarrow.parquet
import webdataset
from pictures import assert_red, opened

WORK = Path(os.environ["MIPMILL_WORK"])
LABELS = {f"p{i}.jpg": i % 2 for i in range(5)}


def test_pyarrow_reads_the_table() -> None:
    rows = pyarrow.parquet.read_table(WORK / "parquet/small").to_pylist()

    assert sorted((row["source"], row["label"]) for row in rows) == sorted(LABELS.items())
    assert {opened(row["content"]) for row in rows} == {("JPEG", (32, 32))}


def test_webdataset_reads_the_shards() -> None:
    shards = [str(shard) for shard in (WORK / "tar").glob("*.tar")]
    samples = list(webdataset.WebDataset(shards, shardshuffle=False).decode("pil"))

    assert sorted((s["json"]["source"], s["json"]["columns"]["label"]) for s in samples) == sorted(
        LABELS.items()
    )
    for sample in samples:
        assert sample["small.jpg"].size == (32, 32)
        assert_red(sample["small.jpg"])


def test_datasets_opens_the_table_as_images(tmp_path: Path) -> None:
    files = [str(file) for file in (WORK / "huggingface/small").glob("*.parquet")]
    table = datasets.Dataset.from_parquet(files, cache_dir=str(tmp_path))

    assert isinstance(table.features["image"], datasets.Image)
    assert sorted(table["label"]) == sorted(LABELS.values())
    for row in table:
        assert row["image"].size == (32, 32)
        assert_red(row["image"])
