"""Resizes images on PySpark. All the work is done in the JVM; no pixel passes through Python.

Start Spark with ``--jars mipmill.jar --py-files mipmill.jar``.

Keyword options are those of the command line, with underscores for dashes: ``max_failures="1%"``.
A flag is ``True`` or ``False``, a list repeats its option, ``None`` leaves it out, and ``--for``
is ``for_``. A wrong option raises ValueError.
"""

from __future__ import annotations

import logging
from typing import Sequence

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F

from mipmill import _connect
from mipmill._bridge import JobError, Option, arguments, bridge
from mipmill._result import Failure, Result, result_of

__all__ = ["Failure", "JobError", "Option", "Result", "renditions", "resize", "run"]

_LOG = logging.getLogger(__name__)


def renditions(
    df: DataFrame,
    column: str,
    sizes: str | int | Sequence[str | int],
    keep: str | Sequence[str] = (),
    **options: Option,
) -> DataFrame:
    """Returns a row for each image and size, and one for each image that fails or is left out.

    The columns are those in ``keep``, then name, width, height, format, content, reason and
    message. A failure has a reason and no content. ``min_side`` and ``max_aspect`` add the column
    left_out, and ``describe`` adds its facts. ``df`` may be a stream.

    :param column: the binary column with the images; dots lead into structs
    :param sizes: such as ``"1024,thumb=256x256:cover"``
    :param options: picture options and limits, such as ``format="webp"``
    """
    kept = [keep] if isinstance(keep, str) else list(keep)
    if _connect.is_client(df.sparkSession):
        return _connect.renditions(df, column, sizes, kept, options)
    with bridge(df.sparkSession) as java:
        made = java.renditions(df._jdf, column, kept, arguments(size=sizes) + arguments(**options))
    return DataFrame(made, df.sparkSession)


def resize(column: Column | str, size: Column | str | int) -> Column:
    """Returns a binary column with one picture of each image, or NULL for an image that fails.

    :param column: the binary column with the images, or its name
    :param size: such as ``"256x256:cover:format=webp"``, or a column with a size for each row
    """
    spark = SparkSession.active()
    images = F.col(column) if isinstance(column, str) else column
    sizes = F.lit(str(size)) if isinstance(size, (str, int)) else size
    if _connect.is_client(spark):
        return _connect.resize(spark, images, sizes)
    with bridge(spark) as java:
        if isinstance(size, (str, int)):
            java.requireOnePicture(str(size))
        return Column(java.resize(images._jc, sizes._jc))


def run(spark: SparkSession, input: DataFrame | Option = None, **options: Option) -> Result:
    """Runs the whole job, as the command line does, and waits for it.

    Images that fail are part of the result: check its ``too_many_failures``.

    :param input: locations as for ``--input``, or a DataFrame of images
    :raises JobError: if the job itself fails; running it again keeps the finished work
    """
    if _connect.is_client(spark):
        raise NotImplementedError(
            "mipmill.run needs the driver's JVM, which Spark Connect hides. "
            "Give mipmill.jar to spark-submit, or use mipmill.renditions."
        )
    with bridge(spark) as java:
        if isinstance(input, DataFrame):
            ran = java.run(spark._jsparkSession, input._jdf, arguments(**options))
        else:
            ran = java.run(spark._jsparkSession, None, arguments(input=input, **options))
    result = result_of(ran)
    for notice in result.notices:
        _LOG.warning("%s", notice)
    if result.too_many_failures:
        _LOG.warning("%d images failed. See _mipmill/failures.jsonl in the output.", result.failed)
    return result
