package io.mipmill.job.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.core.Resampler;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.testing.HdfsServer;
import io.mipmill.job.testing.Project;
import io.mipmill.job.testing.TestSpark;
import io.mipmill.spark.ResizeAction;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One folder of HDFS under two spellings. */
class HdfsAliasIT {
  @Test
  void noSpellingLeadsARunOverItsOwnSources(@TempDir Path folder) throws IOException {
    byte[] original = Files.readAllBytes(Project.file("docs/samples/badge.png"));
    try (var hdfs = new HdfsServer(folder)) {
      Storage storage = Storage.of(new Configuration());
      Location source = storage.locate(hdfs.uri() + "/data/64/a.png");
      storage.put(source, original);
      SparkSession spark = TestSpark.session().newSession();
      spark.conf().set("fs.defaultFS", hdfs.uri());
      int port = URI.create(hdfs.uri()).getPort();

      for (String host : List.of("localhost", "LOCALHOST", "127.0.0.1")) {
        ResizeAction action =
            ResizeAction.of(Resampler.of("64"))
                .input("hdfs://" + host + ":" + port + "/data/64")
                .output("/data");
        assertThatThrownBy(() -> action.execute(spark))
            .hasMessageContaining("would be overwritten");
      }
      assertThat(storage.read(storage.stat(source).orElseThrow())).isEqualTo(original);
    }
  }
}
