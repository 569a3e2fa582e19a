package io.mipmill.job.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreNamesTest {
  private final StoreNames names =
      new StoreNames(
          Map.of(
              "dfs.namenode.rpc-address.lake.one", "127.0.0.2:8020",
              "dfs.namenode.rpc-address.lake.two", "127.0.0.3:8020",
              "dfs.namenode.http-address.lake.two", "127.0.0.3:9870"));

  @ParameterizedTest
  @CsvSource({
    "hdfs://LOCALHOST/a, hdfs://127.0.0.1:8020/a, true",
    "hdfs://127.0.0.1:9000/a, hdfs://127.0.0.1/a, false",
    "hdfs://127.0.0.2/a, hdfs://lake:8020/a, true",
    "webhdfs://127.0.0.3:9870/a, hdfs://lake/.reserved/raw/a, true",
    "s3://bucket/a, s3a://Bucket/a, true",
    "s3a://bucket/A, s3a://bucket/a, false",
    "gs://bucket/a, s3a://bucket/a, false",
    "abfss://box@store.dfs.example/a, wasb://box@store.blob.example/a, true",
    "abfs://box@store.dfs.example/a, abfs://other@store.dfs.example/a, false"
  })
  void spellingsAgreeOnlyForOnePlace(String one, String other, boolean same) {
    assertThat(names.canonical(Location.parse(one)).equals(names.canonical(Location.parse(other))))
        .isEqualTo(same);
  }
}
