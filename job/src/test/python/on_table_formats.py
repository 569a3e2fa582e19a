"""Tests on real Delta and Iceberg tables. .ci/check-table-formats submits this file."""

from __future__ import annotations

import io
import os
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from PIL import Image
from pyspark.sql import SparkSession

import mipmill


@dataclass(frozen=True)
class Table:
    format: str
    name: str
    folder: Path


def image(height: int) -> str:
    """An SQL literal. The height tells the images apart, also at half the size."""
    file = io.BytesIO()
    Image.new("RGB", (16, height)).save(file, "PNG")
    return f"X'{file.getvalue().hex()}'"


def heights(output: Path) -> dict[str, int]:
    return {file.stem: 2 * Image.open(file).height for file in (output / "8x").iterdir()}


@pytest.fixture(scope="session")
def spark() -> SparkSession:
    return SparkSession.builder.getOrCreate()


@pytest.fixture(params=["delta", "iceberg"])
def table(spark: SparkSession, request: pytest.FixtureRequest) -> Table:
    """A table whose deletes and updates leave the old rows in its files."""
    work = Path(os.environ["MIPMILL_WORK"])
    if request.param == "delta":
        made = Table("delta", "photos", work / "spark-warehouse/photos")
        properties = "'delta.enableDeletionVectors' = true"
    else:
        made = Table("iceberg", "lake.db.photos", work / "lake/db/photos")
        properties = "'write.delete.mode' = 'merge-on-read', 'write.update.mode' = 'merge-on-read'"
    rows = ", ".join(f"({n}, 1, {image(10 * n)})" for n in (1, 2, 3))
    spark.sql(
        f"CREATE TABLE {made.name} USING {made.format} TBLPROPERTIES ({properties}) AS"
        f" SELECT /*+ COALESCE(1) */ * FROM VALUES {rows} t(id, v, content)"
    )
    return made


def test_runs_follow_the_log_and_renditions_go_back_into_it(
    spark: SparkSession, table: Table, tmp_path: Path
) -> None:
    by_content, by_version = tmp_path / "by-content", tmp_path / "by-version"

    def run_both() -> list[tuple[int, int, int]]:
        results = [
            mipmill.run(
                spark,
                input=str(table.folder),
                read="table",
                key_column="id",
                output=str(by_content),
                size="8x",
                prune=True,
            ),
            mipmill.run(
                spark,
                query=f"SELECT * FROM {table.name}",
                key_column="id",
                version_column="v",
                output=str(by_version),
                size="8x",
                prune=True,
            ),
        ]
        return [(result.processed, result.unchanged, result.failed) for result in results]

    assert run_both() == [(3, 0, 0)] * 2
    spark.sql(f"DELETE FROM {table.name} WHERE id = 1")
    spark.sql(f"UPDATE {table.name} SET v = 2, content = {image(40)} WHERE id = 2")
    assert run_both() == [(1, 1, 0)] * 2
    assert heights(by_content) == heights(by_version) == {"2": 40, "3": 30}

    made = mipmill.renditions(spark.table(table.name), "content", "8x", keep=["id"])
    made.writeTo(table.name + "_small").using(table.format).create()
    stored = spark.table(table.name + "_small").collect()
    assert {row.id: Image.open(io.BytesIO(row.content)).height for row in stored} == {2: 20, 3: 15}


if __name__ == "__main__":
    sys.exit(pytest.main(["-q", "-p", "no:cacheprovider", "--tb=short", __file__, *sys.argv[1:]]))
