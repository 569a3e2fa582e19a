package io.mipmill.cli;

import java.util.Objects;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** A way to get Spark running. */
interface SparkStarter {
  /**
   * Starts a session.
   *
   * @throws IllegalArgumentException if the arguments ask for what this way cannot give
   */
  SparkSession start(Arguments arguments);

  /** Starts a session, and blames the settings for a value that Spark cannot use. */
  static SparkSession session(SparkConf conf) {
    try {
      SparkSession spark = SparkSession.builder().config(conf).getOrCreate();
      spark.sessionState(); // Spark reads its SQL settings only now.
      return spark;
    } catch (IllegalArgumentException e) {
      Throwable fault = Objects.requireNonNullElse(e.getCause(), e);
      String detail = String.valueOf(fault.getMessage()).replaceAll("\\s+", " ");
      throw new IllegalArgumentException("Spark refuses one of its settings: " + detail, e);
    }
  }
}
