package io.mipmill.job.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.amazonaws.services.s3.AmazonS3;
import com.amazonaws.services.s3.model.ObjectMetadata;
import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.testing.S3Server;
import io.mipmill.job.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What no folder on disk could hold, put and checked with Amazon's own client. */
class S3KeysIT {
  private static S3Server s3;
  private static AmazonS3 client;
  private static Storage storage;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    s3 = S3Server.inMemory(folder);
    client = s3.client();
    Configuration configuration = S3Server.configuration(s3.port());
    configuration.set("fs.s3a.multipart.size", "5M");
    storage = Storage.of(configuration).withCacheControl("public, max-age=60");
  }

  @AfterAll
  static void stop() {
    s3.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100})
  void keysWithEmptyNamesAreListedAndRead(int driverItems) throws IOException {
    for (String key : List.of("odd/a", "odd//b", "odd/x//y/c", "odd/./d")) {
      client.putObject("bucket", key, key);
    }

    Map<String, String> read = new TreeMap<>();
    for (Item item : list("/odd", driverItems)) {
      String key = new String(storage.read(item.file()), UTF_8);
      assertThat(item.uri()).isEqualTo("s3a://bucket/" + key);
      assertThat(Location.parse(item.uri())).isEqualTo(item.file().location());
      read.put(item.path(), key);
    }

    assertThat(read)
        .isEqualTo(Map.of("a", "odd/a", "b", "odd//b", "x/y/c", "odd/x//y/c", "d", "odd/./d"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100})
  void anEmptyObjectDoesNotHideThePrefixOfItsName(int driverItems) throws IOException {
    client.putObject("bucket", "twin", "");
    client.putObject("bucket", "twin/a", "a");

    assertThat(list("/twin", driverItems)).extracting(Item::path).containsExactly("a");
    assertThat(list("/twin/*", driverItems)).extracting(Item::path).containsExactly("a");
  }

  @Test
  void anEmptyObjectAloneIsNoInput() {
    client.putObject("bucket", "alone", "");

    assertThatThrownBy(() -> list("/alone", 100))
        .isInstanceOf(StoreFault.class)
        .hasMessageContaining("is an empty object");
  }

  @Test
  void objectsGetTheirTypeAndOnlyOutputsAreCached() throws IOException {
    Location out = storage.locate(S3Server.BUCKET + "/out");
    storage.put(out.resolve("256/a.JPG"), new byte[1]);
    for (String name : List.of("large.tar", "small.parquet")) {
      try (PendingFile shard = storage.create(out.resolve(name))) {
        shard.write(new byte[name.startsWith("large") ? 6 << 20 : 1]);
        shard.commit();
      }
    }
    storage.put(out.resolve("_mipmill/summary.json"), new byte[1]);

    assertThat(headers("out/256/a.JPG")).isEqualTo("image/jpeg; public, max-age=60");
    assertThat(headers("out/large.tar")).isEqualTo("application/x-tar; public, max-age=60");
    assertThat(client.getObjectMetadata("bucket", "out/large.tar").getETag()).endsWith("-2");
    assertThat(headers("out/small.parquet")).endsWith(".parquet; public, max-age=60");
    assertThat(headers("out/_mipmill/summary.json")).isEqualTo("application/json; null");
  }

  private static String headers(String key) {
    ObjectMetadata object = client.getObjectMetadata("bucket", key);
    return object.getContentType() + "; " + object.getCacheControl();
  }

  private static List<Item> list(String input, int driverItems) throws IOException {
    var cluster = new Cluster(TestSpark.session(), driverItems);
    List<InputRoot> roots = List.of(InputRoot.find(storage, S3Server.BUCKET + input));
    Location output = storage.locate(S3Server.BUCKET + "/out");
    try (Listing listing =
        Tree.ofInputs(cluster, storage, roots, output, false).list(item -> true)) {
      return listing.items().collect();
    }
  }
}
