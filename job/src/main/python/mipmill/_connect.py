"""Spark Connect, whose clients reach the JVM only through SQL functions."""

from __future__ import annotations

from typing import Mapping

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, BinaryType, IntegerType, StringType, StructType

from mipmill._bridge import Option, arguments, texts

_RENDITION = (
    StructType()
    .add("name", StringType())
    .add("width", IntegerType())
    .add("height", IntegerType())
    .add("format", StringType())
    .add("content", BinaryType())
    .add("reason", StringType())
    .add("message", StringType())
)


def is_client(spark: SparkSession) -> bool:
    # By name, because importing that package needs libraries that plain PySpark does without.
    return type(spark).__module__.startswith("pyspark.sql.connect.")


def resize(spark: SparkSession, images: Column, sizes: Column) -> Column:
    spark.udf.registerJavaFunction("mipmill_resize", "io.mipmill.spark.ResizeUdf", BinaryType())
    return F.call_function("mipmill_resize", images, sizes)


def renditions(
    df: DataFrame, column: str, sizes: Option, keep: list[str], options: Mapping[str, Option]
) -> DataFrame:
    if arguments(**options):
        raise ValueError(
            "Under Spark Connect, renditions takes no keyword options. "
            "Write picture options into each size, as in '256:format=webp'."
        )
    for name in df.select(*keep).columns if keep else []:
        if name.lower() in _RENDITION.fieldNames():
            raise ValueError(
                f"Cannot keep the column '{name}': renditions have one of that name. "
                "Rename it first."
            )
    df.sparkSession.udf.registerJavaFunction(
        "mipmill_renditions", "io.mipmill.spark.RenditionsUdf", ArrayType(_RENDITION)
    )
    wanted = F.lit(",".join(texts("sizes", sizes)))
    return df.select(*keep, F.inline(F.call_function("mipmill_renditions", F.col(column), wanted)))
