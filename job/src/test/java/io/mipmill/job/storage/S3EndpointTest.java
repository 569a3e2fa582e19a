package io.mipmill.job.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Only settings are read here; nothing connects. */
class S3EndpointTest {
  @ParameterizedTest
  @CsvSource({
    "localhost, photos, https photos.localhost",
    "http://localhost:80/, my.photos, http localhost/my.photos",
    "http://127.0.0.1:9000, photos, http 127.0.0.1:9000/photos",
    "http://localhost/gateway, photos,",
    "'', photos,"
  })
  void theBucketGoesInTheHostWhereItCan(String endpoint, String bucket, String expected) {
    assertThat(
            endpoint(bucket, "fs.s3a.endpoint", endpoint)
                .map(found -> found.protocol() + " " + found.host() + found.bucketPath()))
        .isEqualTo(Optional.ofNullable(expected));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fs.s3a.encryption.algorithm",
        "fs.s3a.bucket.photos.server-side-encryption-algorithm",
        "fs.s3a.bucket.photos.s3.client.factory.impl",
        "fs.s3a.acl.default",
        "fs.s3a.create.storage.class",
        "fs.s3a.proxy.host",
        "fs.s3a.audit.enabled",
        "fs.s3a.something.new",
        "hadoop.security.credential.provider.path"
      })
  void aSettingThatAPlainRequestWouldIgnoreLeavesAllToS3A(String key) {
    assertThat(endpoint("photos", "fs.s3a.connection.maximum", "9")).isPresent();
    assertThat(endpoint("photos", key, "true")).isEmpty();
  }

  private static Optional<S3Endpoint> endpoint(String bucket, String key, String value) {
    var user = new Configuration();
    user.set("fs.s3a.endpoint", "localhost");
    user.set(key, value);
    return S3Endpoint.of(HadoopStore.configuration(HadoopDefaults.applyTo(user)), bucket);
  }
}
