package io.mipmill.cli;

import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Storage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import scala.Tuple2;

/** Opens a config file, which has to happen before Spark starts. */
final class ConfigLocation {
  private ConfigLocation() {}

  /** Opens a local path, or any URI that Hadoop reaches with these Spark settings. */
  static InputStream open(String location, Map<String, String> sparkSettings) throws IOException {
    // A plain path is local even where Hadoop's default is HDFS, as with spark-submit's --files.
    if (!location.matches("(?s)\\p{Alpha}[\\p{Alnum}+.-]+:/.*")) {
      return Files.newInputStream(Path.of(location));
    }
    SparkConf conf = new SparkConf();
    sparkSettings.forEach(conf::set);
    var hadoop = new Configuration();
    for (Tuple2<String, String> setting : conf.getAllWithPrefix("spark.hadoop.")) {
      hadoop.set(setting._1(), setting._2());
    }
    Storage storage = Storage.of(hadoop);
    Entry file = storage.stat(storage.locate(location)).orElseThrow(FileNotFoundException::new);
    return storage.open(file);
  }
}
