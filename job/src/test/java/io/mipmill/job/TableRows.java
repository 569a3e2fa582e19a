package io.mipmill.job;

import io.mipmill.core.Resampler;
import io.mipmill.core.Worker;
import io.mipmill.core.result.Outcome;
import io.mipmill.job.testing.TestSpark;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Makes the tables of tests. */
final class TableRows {
  private static final Pattern IMAGE = Pattern.compile("IMAGE(\\w?)");

  private TableRows() {}

  /** In the query, IMAGE, IMAGE1, IMAGE2 and so on stand for the bytes of different JPEGs. */
  static Dataset<Row> rows(String query) {
    String sql =
        IMAGE
            .matcher(query)
            .replaceAll(found -> "X'" + HexFormat.of().formatHex(image(found.group(1))) + "'");
    return TestSpark.session().sql(sql).coalesce(1);
  }

  static byte[] image(String which) {
    try {
      return Images.named("a" + which + ".jpg");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns what the job's size makes of one of those JPEGs. */
  static byte[] picture(String which) {
    try (Worker worker = Resampler.builder().sizes("8").build().newWorker()) {
      return ((Outcome.Resized) worker.resize(image(which))).renditions().get(0).content();
    }
  }
}
