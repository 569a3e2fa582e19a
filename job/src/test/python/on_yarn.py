"""The driver that .ci/check-yarn submits once the jar has resized /photos."""

from pyspark.sql import SparkSession

import mipmill

spark = SparkSession.builder.getOrCreate()
assert spark.conf.get("spark.submit.deployMode") == "cluster"
photos = spark.read.format("binaryFile").load("hdfs:///photos")
count = photos.count()

result = mipmill.run(
    spark, input="hdfs:///photos", output="hdfs:///thumbs", size="128,thumb=32x32:cover,new=16"
)
assert count > 0
assert (result.found, result.failed, result.written) == (count, 0, count), result

made = mipmill.renditions(photos, "content", "8x4:cover").select("width", "height").collect()
assert [tuple(row) for row in made] == [(8, 4)] * count, made
spark.stop()
