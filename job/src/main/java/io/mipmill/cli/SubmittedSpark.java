package io.mipmill.cli;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** The Spark that spark-submit has configured. Its master and settings are never overridden. */
final class SubmittedSpark implements SparkStarter {
  private static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";
  private static final String MAIN_CLASS = "io.mipmill.job.cli.Main";
  private static final String VECTOR_MODULE = "jdk.incubator.vector";

  @Override
  public SparkSession start(Arguments arguments) {
    for (JobOption option : List.of(JobOption.MASTER, JobOption.DRIVER_MEMORY, JobOption.CONF)) {
      if (arguments.isOnCommandLine(option)) {
        throw new IllegalArgumentException(
            "--" + option.key() + " is an option of spark-submit: put it before the jar.");
      }
    }
    SparkConf conf = configure(new SparkConf(), arguments);
    if (conf.get("spark.master", "").matches("local(\\[.*)?")) {
      WarmUp.start(arguments);
    }
    return SparkStarter.session(conf);
  }

  /** Adds the config files' Spark settings and the vector module to what was submitted. */
  static SparkConf configure(SparkConf conf, Arguments arguments) {
    arguments.sparkSettings().forEach(conf::setIfMissing);
    // Without --name, spark-submit names the application after its main class.
    if (conf.get("spark.app.name", MAIN_CLASS).equals(MAIN_CLASS)) {
      conf.setAppName("mipmill");
    }
    // Spark 4 adds the module by itself; Spark 3.5 does not.
    String options = conf.get(EXECUTOR_OPTIONS, "");
    if (!options.contains(VECTOR_MODULE)) {
      conf.set(EXECUTOR_OPTIONS, (options + " --add-modules=" + VECTOR_MODULE).strip());
    }
    return conf;
  }
}
