package io.mipmill.python;

import io.mipmill.cli.Commands;
import io.mipmill.core.Resampler;
import io.mipmill.spark.Renditions;
import io.mipmill.spark.ResizeListener;
import io.mipmill.spark.ResizeResult;
import io.mipmill.spark.ResizeUdf;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * What the Python module calls through Py4J, by this class's name. Options arrive spelled as on the
 * command line, and a wrong one throws {@code IllegalArgumentException}.
 */
public final class PythonBridge {
  /** A run that has ended, and what it had to tell. */
  public record FinishedRun(ResizeResult result, List<String> notices) {}

  private PythonBridge() {}

  /** Runs the whole job, on the given table if there is one. */
  public static FinishedRun run(
      SparkSession spark, @Nullable Dataset<Row> input, List<String> arguments) {
    List<String> notices = new ArrayList<>();
    ResizeListener listener =
        new ResizeListener() {
          @Override
          public void notice(String message) {
            notices.add(message);
          }
        };
    ResizeResult result = Commands.parse(arguments, input).listener(listener).execute(spark);
    return new FinishedRun(result, notices);
  }

  /** Calls {@link Renditions}. */
  public static Dataset<Row> renditions(
      Dataset<Row> images, String column, List<String> keep, List<String> arguments) {
    Resampler resampler = Commands.resampler(arguments);
    return Renditions.of(images, column, resampler, keep.toArray(String[]::new));
  }

  /** Applies {@link ResizeUdf} without registering it in the caller's session. */
  public static Column resize(Column images, Column size) {
    return functions.udf(new ResizeUdf(), DataTypes.BinaryType).apply(images, size);
  }

  /** Refuses at once what {@link #resize} would refuse only in the query. */
  public static void requireOnePicture(String size) {
    if (Resampler.of(size).sizes().size() > 1) {
      throw new IllegalArgumentException(
          "'" + size + "' makes several pictures. Give one size, or use mipmill.renditions.");
    }
  }
}
