package io.mipmill.job.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.job.listing.Cluster;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.testing.FaultyProxy;
import io.mipmill.job.testing.FaultyProxy.Fault;
import io.mipmill.job.testing.S3Server;
import io.mipmill.job.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** With Spark 3.5's S3A; the tests of whole runs cover Spark 4's. */
class S3StorageIT extends StorageContract {
  private static S3Server s3;
  private static FaultyProxy proxy;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    s3 = new S3Server(folder);
    proxy = new FaultyProxy(s3);
  }

  @AfterEach
  void heal() {
    proxy.inject(request -> Fault.NONE);
  }

  @AfterAll
  static void stop() throws IOException {
    proxy.close();
    s3.close();
  }

  @Override
  Configuration configuration() {
    Configuration configuration = S3Server.configuration(proxy.port());
    configuration.set("fs.s3a.paging.maximum", "5");
    return configuration;
  }

  @Override
  String base() {
    return S3Server.BUCKET;
  }

  @Test
  void aListingHasTheETag() throws IOException {
    put("a:b", "content");

    assertThat(storage.descendants(folder, null))
        .extracting(Entry::etag)
        .containsExactly(DigestUtils.md5Hex("content"));
  }

  /** This Hadoop would send a HEAD and two LISTs more, and the server checks each signature. */
  @Test
  void aPictureTakesOnePlainRequestWhateverItsName() throws IOException {
    storage.stat(folder);
    proxy.takeRequests();

    for (String name : AWKWARD_NAMES) {
      byte[] bytes = noise(300_000 + name.length());
      storage.put(folder.resolve(name), bytes);
      Entry file = Entry.file(folder.resolve(name), bytes.length, 0, "");
      assertThat(storage.read(file)).isEqualTo(bytes);
      assertThat(storage.head(file, 9)).isEqualTo(Arrays.copyOf(bytes, 9));
    }

    assertThat(proxy.takeRequests()).hasSize(3 * AWKWARD_NAMES.size());
  }

  @Test
  void theServerAcceptsTheSignatureOverEachKindOfContentType() throws IOException {
    List<String> names = List.of("a.html", "a.jpg", "a.json", "a.txt");
    for (String name : names) {
      try (PendingFile file = storage.create(folder.resolve(name))) {
        file.write(1);
        file.commit();
      }
    }

    assertThat(paths(storage.descendants(folder, null))).isEqualTo(names);
  }

  @Test
  void aListingThatBreaksOffResumesWithoutGapOrRepeat() throws IOException {
    List<String> names = List.of("a", "b", "c", "d", "e", "f", "g");
    for (String name : names) {
      put(name, "");
    }
    // More failures of the second page than S3A itself will sit out.
    var failures = new AtomicInteger(5);
    proxy.inject(
        request ->
            request.is("LIST", "continuation-token") && failures.getAndDecrement() > 0
                ? Fault.DROP
                : Fault.NONE);

    assertThat(paths(storage.descendants(folder, null))).isEqualTo(names);
    assertThat(failures.get()).isNegative();
  }

  @Test
  void aFolderThatIsDeniedOnlyOnceLeavesAGap() throws IOException {
    put("2026/may/a.jpg", "");
    InputRoot input = InputRoot.find(storage, folder + "/*/*/*.jpg");
    var tree =
        new Tree(Cluster.of(TestSpark.session()), storage, List.of(input), folder.resolve("out"));
    var denials = new AtomicInteger(1);
    proxy.inject(
        r -> r.is("LIST", "2026") && denials.getAndDecrement() > 0 ? Fault.DENY : Fault.NONE);

    try (Listing listing = tree.list(item -> true)) {
      assertThat(listing.isComplete()).isFalse();
    }
  }

  @Test
  void aStreamIsUploadedAgainAfterAnOutage() throws IOException {
    var failures = new AtomicInteger(5);
    proxy.inject(r -> r.is("PUT", "") && failures.getAndDecrement() > 0 ? Fault.DROP : Fault.NONE);

    try (PendingFile file = storage.create(folder.resolve("file"))) {
      file.write(noise(100_000));
      file.commit();
    }

    assertThat(s3.objects().resolve(folder.name() + "/file")).hasBinaryContent(noise(100_000));
    assertThat(failures.get()).isNegative();
  }

  @Test
  void aDownloadResumesWhereItWasCut() throws IOException {
    Entry file = put("file", noise(12_000));
    proxy.inject(request -> Fault.CUT);

    assertThat(storage.read(file)).isEqualTo(noise(12_000));
  }

  @Test
  void aDeniedSourceFailsAloneAndADeniedOutputFailsTheJob() throws IOException {
    Entry file = put("file", "content");
    proxy.inject(request -> request.verb().matches("GET|PUT") ? Fault.DENY : Fault.NONE);

    assertThatThrownBy(() -> storage.read(file))
        .isInstanceOfSatisfying(FileFault.class, fault -> assertThat(fault.isDenied()).isTrue());
    assertThatThrownBy(() -> put("new", ""))
        .isInstanceOf(StoreFault.class)
        .hasMessageContaining("AccessDenied");
  }

  @Test
  @Timeout(15)
  void aSourceThatIsAlwaysRefusedFailsAlone() throws IOException {
    Entry locked = put("locked", "content");
    Entry open = put("open", "content");
    proxy.inject(request -> request.target().endsWith("/locked") ? Fault.REFUSE : Fault.NONE);

    assertThatThrownBy(() -> storage.read(locked)).isInstanceOf(FileFault.class);
    assertThat(storage.read(open)).hasSize(7);
  }

  @Test
  void aStoreThatRefusesEverythingFailsTheJob() throws IOException {
    Entry file = put("file", "content");
    Configuration configuration = configuration();
    configuration.set(Connections.PATIENCE, "1s");
    proxy.inject(request -> Fault.REFUSE);

    assertThatThrownBy(() -> Storage.of(configuration).read(file)).isInstanceOf(StoreFault.class);
  }

  @Test
  @Timeout(15)
  void aMissingBucketIsNotRetried() {
    assertThatThrownBy(() -> InputRoot.find(storage, "s3a://no-such-bucket/photos"))
        .isInstanceOf(StoreFault.class)
        .hasMessageContaining("NoSuchBucket");
  }
}
