"""Tests of the Python module under Spark Connect. The client has the jar on its PYTHONPATH."""

from __future__ import annotations

import os
from collections.abc import Iterator

import pytest
from pictures import encoded, opened
from pyspark.sql import DataFrame, SparkSession

import mipmill


@pytest.fixture(scope="session")
def spark() -> Iterator[SparkSession]:
    session = SparkSession.builder.remote(os.environ["MIPMILL_CONNECT"]).getOrCreate()
    yield session
    session.stop()


@pytest.fixture(scope="session")
def images(spark: SparkSession) -> DataFrame:
    rows = [(1, encoded(400, 200)), (2, b"<html>")]
    return spark.createDataFrame(rows, "id int, content binary").repartition(1)


def test_renditions(images: DataFrame) -> None:
    made = mipmill.renditions(images, "content", [64, "32:format=webp"], keep="id")

    assert " ".join(made.columns) == "id name width height format content reason message"
    assert {(r.id, r.name, r.reason, r.content and opened(r.content)) for r in made.collect()} == {
        (1, "64", None, ("PNG", (64, 32))),
        (1, "32", None, ("WEBP", (32, 16))),
        (2, None, "corrupt", None),
    }


def test_resize(images: DataFrame) -> None:
    rows = images.select("id", mipmill.resize("content", "8x8:cover").alias("small")).collect()

    assert {r.id: r.small and opened(r.small) for r in rows} == {1: ("PNG", (8, 8)), 2: None}


def test_what_cannot_work_says_so(spark: SparkSession, images: DataFrame) -> None:
    with pytest.raises(NotImplementedError, match="spark-submit"):
        mipmill.run(spark, input="photos", output="out", size=8)
    with pytest.raises(ValueError, match="into each size"):
        mipmill.renditions(images, "content", 8, min_side=64)
    with pytest.raises(ValueError, match="Cannot keep the column 'content'"):
        mipmill.renditions(images, "content", 8, keep="content")
