"""Tests of the Python module. .ci/check-pyspark submits this file with nothing but the jar."""

from __future__ import annotations

import hashlib
import os
import re
import sys
from pathlib import Path
from typing import Any

import pytest
from pictures import encoded, opened
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

import mipmill

MANUAL = Path(__file__).parents[4] / "docs/python.md"


@pytest.fixture(scope="session")
def spark() -> SparkSession:
    return SparkSession.builder.getOrCreate()


@pytest.fixture(scope="session")
def images(spark: SparkSession) -> DataFrame:
    rows = [(1, encoded(400, 200)), (2, b"<html>"), (3, None), (4, encoded(20, 20))]
    # From a file, so that the work is done in tasks, and no Python worker feeds them.
    folder = os.environ["MIPMILL_WORK"] + "/images"
    spark.createDataFrame(rows, "id int, content binary").coalesce(1).write.parquet(folder)
    return spark.read.parquet(folder)


@pytest.fixture
def photos(tmp_path: Path) -> Path:
    folder = tmp_path / "photos"
    folder.mkdir()
    (folder / "lake.jpg").write_bytes(encoded(2048, 1024, "JPEG"))
    (folder / "page.jpg").write_bytes(b"<html>Not found</html>")
    return folder


def test_the_module_comes_from_the_jar() -> None:
    assert "mipmill.jar/mipmill/" in mipmill.__file__


def test_renditions_give_a_row_for_each_picture_and_each_failure(images: DataFrame) -> None:
    made = mipmill.renditions(
        images.where("id < 4"), "content", "256,64", keep=["id"], format="webp"
    )

    assert " ".join(made.columns) == "id name width height format content reason message"
    assert [(r.id, r.name, r.reason, r.content and opened(r.content)) for r in made.collect()] == [
        (1, "256", None, ("WEBP", (256, 128))),
        (1, "64", None, ("WEBP", (64, 32))),
        (2, None, "corrupt", None),
        (3, None, "empty", None),
    ]


def test_an_image_that_is_left_out_stays_and_is_no_failure(images: DataFrame) -> None:
    made = mipmill.renditions(images, "content", 16, keep="id", min_side=32, describe="sha256")

    assert [(r.id, r.width, r.reason, r.left_out, r.source_sha256) for r in made.collect()] == [
        (1, 16, None, None, hashlib.sha256(encoded(400, 200)).hexdigest()),
        (2, None, "corrupt", None, None),
        (3, None, "empty", None, None),
        (4, None, None, "too-small", None),
    ]


def test_resize_is_a_column(images: DataFrame) -> None:
    rows = images.select(
        mipmill.resize("content", "10x10:cover:format=jpeg"),
        mipmill.resize(images.content, (F.col("id") * 4).cast("string")),
    ).collect()

    assert [[picture and opened(picture) for picture in row] for row in rows] == [
        [("JPEG", (10, 10)), ("PNG", (4, 2))],
        [None, None],
        [None, None],
        [("JPEG", (10, 10)), ("PNG", (16, 16))],
    ]


def test_no_pixel_passes_through_python(images: DataFrame, capsys: Any) -> None:  # noqa: ANN401
    made = mipmill.renditions(images, "content", "8")
    made.select(mipmill.resize("content", "4")).explain()

    plan = capsys.readouterr().out
    assert "MapPartitions" in plan
    assert not re.search("EvalPython|InPandas|InArrow|ExistingRDD|Exchange", plan)


def test_wrong_options_raise_value_errors(spark: SparkSession, images: DataFrame) -> None:
    def run(**options: mipmill.Option) -> None:
        mipmill.run(spark, "photos", output="never", size=8, **options)

    with pytest.raises(ValueError, match=r"^Unknown option '--metod'. Did you mean '--method'\?$"):
        run(metod="box")
    with pytest.raises(ValueError, match="--master"):
        run(master="local")
    with pytest.raises(ValueError, match="--key-column"):
        run(read="table", key_column=["a", "b"])
    with pytest.raises(ValueError, match="exclude is a set"):
        run(exclude={"a"})  # type: ignore[arg-type]
    with pytest.raises(ValueError, match="Missing --output"):
        mipmill.run(spark, input="photos", size=8)
    with pytest.raises(ValueError, match="cover"):
        mipmill.renditions(images, "content", "8x8:covr")
    with pytest.raises(ValueError, match="--prune"):
        mipmill.renditions(images, "content", "8", prune=True)
    with pytest.raises(ValueError, match=r"^The column 'id' holds int, not binary\.$"):
        mipmill.renditions(images, "id", "8")
    with pytest.raises(ValueError, match="cover"):
        mipmill.resize("content", "8x8:covr")
    with pytest.raises(ValueError, match="several pictures"):
        mipmill.resize("content", "8,16")
    assert not Path("never").exists()


def test_run_reports_and_does_only_what_is_due(
    spark: SparkSession, photos: Path, caplog: pytest.LogCaptureFixture
) -> None:
    output = photos.parent / "out"

    first = mipmill.run(spark, input=photos, output=output, size=[32, "16"], force=False, read=None)
    again = mipmill.run(spark, input=[photos], output=output, size="32,16", max_failures=1)

    assert (first.found, first.processed, first.failed, first.written) == (2, 1, 1, 2)
    assert [(Path(f.source).name, f.reason) for f in first.sample_failures] == [
        ("page.jpg", "corrupt")
    ]
    assert first.too_many_failures
    assert "failures.jsonl" in caplog.text
    assert opened((output / "32/lake.jpg").read_bytes()) == ("JPEG", (32, 16))
    assert (again.unchanged, again.written, again.too_many_failures) == (1, 0, False)


def test_run_counts_what_it_leaves_out(spark: SparkSession, photos: Path) -> None:
    output = photos.parent / "out"
    result = mipmill.run(spark, photos, output=output, size=8, max_aspect=1.5, exclude=["page.*"])

    assert (result.found, result.left_out, result.failed, result.written) == (1, 1, 0, 0)


def test_a_job_that_fails_raises(spark: SparkSession, tmp_path: Path) -> None:
    with pytest.raises(mipmill.JobError, match="nowhere"):
        mipmill.run(spark, input=tmp_path / "nowhere", output=tmp_path / "out", size=8)


def test_a_dataframe_becomes_training_sets(spark: SparkSession) -> None:
    """in_training.py reads what this leaves."""
    rows = [(f"p{i}.jpg", encoded(90 + i, 60, "JPEG"), i % 2) for i in range(5)]
    table = spark.createDataFrame(rows, "file string, content binary, label int")
    outputs: dict[str, dict[str, mipmill.Option]] = {
        "tar": {"write": "tar"},
        "parquet": {"write": "parquet"},
        "huggingface": {"write": "parquet", "table_layout": "huggingface"},
    }
    for name, options in outputs.items():
        result = mipmill.run(
            spark,
            input=table,
            output=Path(os.environ["MIPMILL_WORK"], name),
            size="small=32x32:cover",
            key_column="file",
            keep_columns=["label"],
            **options,
        )
        assert (result.processed, result.failed) == (5, 0)


def test_the_examples_of_the_manual_run(spark: SparkSession, photos: Path) -> None:
    # The JVM cannot change its folder, so the photos come to it.
    Path("photos").symlink_to(photos)
    examples = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    names = {"spark": spark}
    for example in examples:
        exec(example, names)

    assert opened(Path("out/thumb/lake.jpg").read_bytes()) == ("JPEG", (256, 256))
    assert list(Path("shards").glob("*.tar"))
    assert spark.read.parquet("pictures").where("format = 'webp'").count() == 2
    assert spark.read.parquet("thumbnails").where("thumbnail IS NULL").count() == 1

    # The stream takes up where it stopped.
    (photos / "late.png").write_bytes(encoded(512, 512))
    exec(examples[-1], names)
    streamed = spark.read.parquet("stream").collect()
    assert sorted((Path(row.path).name, row.height, row.reason) for row in streamed) == [
        ("lake.jpg", 128, None),
        ("late.png", 256, None),
        ("page.jpg", None, "corrupt"),
    ]


if __name__ == "__main__":
    sys.exit(pytest.main(["-q", "-p", "no:cacheprovider", "--tb=short", __file__, *sys.argv[1:]]))
