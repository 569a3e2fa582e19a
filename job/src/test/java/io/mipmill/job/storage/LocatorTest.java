package io.mipmill.job.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocatorTest {
  private final Configuration configuration = new Configuration();

  @ParameterizedTest
  @CsvSource({
    "/a//b/./c/, hdfs://127.0.0.1:9/a/b/c",
    "hdfs:///a/../b, hdfs://127.0.0.1:9/b",
    "file:///a/b:c#d?e, file:/a/b:c#d?e",
    "file:/a, file:/a",
    "S3A://bucket, s3a://bucket/",
    "s3a://bucket/a%20b@2x, s3a://bucket/a%20b@2x",
    "hdfs://127.0.0.1:8/a@2x, hdfs://127.0.0.1:8/a@2x"
  })
  void respectsTheDefaultFileSystem(String typed, String meant) throws IOException {
    configuration.set("fs.defaultFS", "hdfs://127.0.0.1:9");

    assertThat(new Locator(configuration).locate(typed)).isEqualTo(Location.parse(meant));
  }

  @Test
  void aRelativePathMayHoldAColon() throws IOException {
    assertThat(new Locator(configuration).locate("a:b.jpg").path())
        .isEqualTo(Path.of("").toRealPath() + "/a:b.jpg");
  }

  @ParameterizedTest
  @CsvSource({
    "nfs://127.0.0.1/a, no file system has the scheme 'nfs'",
    "s3://bucket/a, Write s3a:// instead",
    "hdfs:///a, Write hdfs://HOST:PORT/a",
    "file://photos/a, file:///folder/name",
    "s3a://id:hun/ter2@bucket/a, s3a://***@bucket/a holds a password",
    "https://127.0.0.1/a?X-Amz-Signature=hunter2&b=c, X-Amz-Signature=***&b=c"
  })
  void refusesWithARemedyAndNoSecret(String typed, String message) {
    assertThatThrownBy(() -> new Locator(configuration).locate(typed))
        .isInstanceOf(StoreFault.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("ter2");
  }

  @Test
  void secretSettingsAreMasked() {
    configuration.set("fs.s3a.bucket.photos.secret.key", "hunter2");
    configuration.set("fs.s3a.endpoint.region", "us-east-1");

    assertThat(Storage.of(configuration).redact("hunter2 in us-east-1"))
        .isEqualTo("*** in us-east-1");
  }

  @Test
  void hadoopsRetriesAreBoundedUnlessTheUserSetThem() {
    configuration.set("fs.s3a.retry.limit", "77");

    assertThat(HadoopDefaults.applyTo(configuration))
        .containsEntry("fs.s3a.retry.limit", "77")
        .containsEntry("fs.s3a.attempts.maximum", "0");
    assertThat(configuration.get("fs.s3a.attempts.maximum")).isEqualTo("20");
  }
}
