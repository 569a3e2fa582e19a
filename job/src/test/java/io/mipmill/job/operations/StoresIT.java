package io.mipmill.job.operations;

import static io.mipmill.job.testing.S3Server.BUCKET;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.testing.FaultyProxy;
import io.mipmill.job.testing.FaultyProxy.Fault;
import io.mipmill.job.testing.FaultyProxy.Request;
import io.mipmill.job.testing.HdfsServer;
import io.mipmill.job.testing.Mipmill;
import io.mipmill.job.testing.Run;
import io.mipmill.job.testing.Running;
import io.mipmill.job.testing.S3Server;
import io.mipmill.job.testing.SparkHome;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole runs on HDFS and S3, held against a local run, with the stores in good and bad health. */
@Tag("slow")
class StoresIT {
  private static final int SOURCES = 48 + Corpus.AWKWARD_NAMES.size();
  private static final List<String> SIZES = List.of("--size", "96,thumb=32x32:cover:format=webp");
  private static final String S3_INPUT = BUCKET + "/photos";

  @TempDir static Path temporary;
  private static S3Server s3;
  private static HdfsServer hdfs;
  private static Map<String, String> expected;
  private static Map<String, String> expectedOnHdfs;
  private FaultyProxy proxy;

  @BeforeAll
  static void startServersAndRunLocally() throws IOException {
    s3 = new S3Server(temporary.resolve("s3"));
    hdfs = new HdfsServer(temporary.resolve("hdfs"));
    Path photos = Corpus.mixed(temporary.resolve("photos"), 48);
    Corpus.addNamed(photos, Corpus.AWKWARD_NAMES);
    Uploads.copy(photos, S3_INPUT, s3, path -> true);
    Uploads.copy(photos, hdfs.uri() + "/photos", s3, path -> !path.contains(":"));

    var local = new Output(temporary.resolve("local"));
    Mipmill.run("--input", photos, "--output", local.folder(), SIZES).assertExit(0);
    expected = local.checksums();
    assertThat(expected).hasSize(2 * SOURCES);
    expectedOnHdfs = new TreeMap<>(expected);
    expectedOnHdfs.keySet().removeIf(path -> path.contains(":"));
  }

  @AfterAll
  static void stopServers() {
    s3.close();
    hdfs.close();
  }

  @BeforeEach
  void startProxy() throws IOException {
    proxy = new FaultyProxy(s3);
  }

  @AfterEach
  void stopProxy() throws IOException {
    proxy.close();
  }

  @Test
  void hdfsToHdfsAsTheDefaultFileSystem() throws IOException {
    Mipmill.command("--input", "/photos", "--output", "hdfs:///from-hdfs", SIZES)
        .with("--conf", "spark.hadoop.fs.defaultFS=" + hdfs.uri())
        .run()
        .assertExit(0);

    assertComplete(fromHdfs("from-hdfs"), expectedOnHdfs);
  }

  @Test
  void s3ToS3TakesOneRequestPerFileAndShowsNoSecret() throws IOException {
    Path config = Path.of(System.getProperty("mipmill.root"), "conf/s3.properties");
    Mipmill command = fromS3(BUCKET + "/counted").with("--config", config, "--verbose");

    Run run = command.run().assertExit(0);

    List<Request> requests = proxy.takeRequests();
    assertComplete(inS3("counted"), expected);
    assertNoSecret(run, inS3("counted"));
    assertThat(requests).filteredOn(r -> isPicture(r, "PUT")).hasSize(2 * SOURCES);
    // The sample of headers may read a source once more.
    assertThat(requests).filteredOn(r -> isPicture(r, "GET")).hasSizeBetween(SOURCES, 2 * SOURCES);
    assertThat(requests).noneMatch(r -> isPicture(r, "(HEAD|LIST|DELETE|POST)"));
    assertThat(requests).filteredOn(r -> r.is("LIST", "photos")).hasSizeLessThan(4);

    command.run().assertExit(0);

    assertThat(inS3("counted").sources("unchanged")).isEqualTo(SOURCES);
    assertThat(proxy.takeRequests()).noneMatch(r -> isPicture(r, ".*")).hasSizeLessThan(35);
  }

  @Test
  void anOutputAroundItsInputIsPrunedWithOneRequestPerPicture() throws IOException {
    Uploads.copy(temporary.resolve("photos"), BUCKET + "/around/originals", s3, path -> true);
    List<Object> places =
        List.of("--input", BUCKET + "/around/originals", "--output", BUCKET + "/around");
    Mipmill.run(places, SIZES, S3Server.arguments(proxy.port())).assertExit(0);
    assertThat(inS3("around").files("thumb")).hasSize(SOURCES);
    proxy.takeRequests();

    Mipmill.run(places, "--size", "96", "--prune", S3Server.arguments(proxy.port())).assertExit(0);

    assertThat(inS3("around").files("thumb")).isEmpty();
    assertThat(inS3("around").files("96")).hasSize(SOURCES);
    assertThat(proxy.takeRequests())
        .filteredOn(r -> isPicture(r, ".*"))
        .hasSize(SOURCES)
        .allMatch(r -> r.is("DELETE", "/thumb/"));
  }

  @Test
  void s3ToHdfsOutlastsFaultsAndFailsOnlyTheNameWithAColon() throws IOException {
    Set<Fault> injected = ConcurrentHashMap.newKeySet();
    proxy.inject(flaky(injected));

    fromS3(hdfs.uri() + "/from-s3").run().assertExit(3);

    Output output = fromHdfs("from-s3");
    assertComplete(output, expectedOnHdfs);
    assertThat(output.failures()).hasLineCount(1).contains("a:b.jpg", "HDFS allows no colon");
    assertThat(injected).contains(Fault.BUSY, Fault.DROP, Fault.CUT);
  }

  @Test
  void aDriverKilledOnS3IsFinishedByTheNextRunDespiteFaults() throws IOException {
    var puts = new AtomicInteger();
    // The pictures are all stored and the manifest is about to be replaced.
    proxy.inject(
        r -> r.is("PUT", "/manifest/") && puts.incrementAndGet() > 0 ? Fault.HANG : Fault.NONE);
    Mipmill command = fromS3(BUCKET + "/killed");
    try (Running first = command.start()) {
      first.until("the manifest's upload", () -> puts.get() > 0);
    }
    inS3("killed").files("thumb").forEach(file -> file.toFile().delete());
    proxy.inject(flaky(ConcurrentHashMap.newKeySet()));
    proxy.takeRequests();

    command.run().assertExit(0);

    assertComplete(inS3("killed"), expected);
    assertThat(proxy.takeRequests()).noneMatch(r -> r.is("PUT", "/killed/96/"));
  }

  @Test
  void aStoreThatDiesFailsTheJobSoonAndBlamesNoImage() throws IOException {
    var puts = new AtomicInteger();
    proxy.inject(r -> isPicture(r, "PUT") && puts.incrementAndGet() > 20 ? Fault.HANG : Fault.NONE);
    Run run;
    long died;
    try (Running job = fromS3(BUCKET + "/dead").with("--verbose").start()) {
      job.until("some pictures", () -> puts.get() > 20);
      proxy.close();
      died = System.nanoTime();
      run = job.await().assertExit(1);
    }

    assertThat(Duration.ofNanos(System.nanoTime() - died)).isLessThan(Duration.ofSeconds(90));
    assertThat(run.err()).containsPattern("mipmill: .*s3a://bucket/.*Connection refused");
    assertThat(inS3("dead").folder().resolve("_mipmill/failures.jsonl")).doesNotExist();
    assertNoSecret(run, inS3("dead"));
  }

  @Test
  void anInputThatIsDeniedWholesaleFailsTheJob() {
    proxy.inject(r -> r.is("GET", "/photos/") ? Fault.DENY : Fault.NONE);

    Run run = fromS3(temporary.resolve("denied").toString()).run().assertExit(1);

    assertThat(run.err()).contains("AccessDenied");
  }

  @Test
  void failuresOnS3LeaveNoTemporaryObject() throws IOException {
    proxy.inject(r -> r.is("GET", "/photos/album1/") ? Fault.DENY : Fault.NONE);

    fromS3(BUCKET + "/failures").run().assertExit(3);

    Output output = inS3("failures");
    assertThat(output.failures()).hasLineCount(12);
    output.assertSettled(output.checksums());
  }

  @Test
  void aLargeShardGoesUpInParts() throws IOException {
    Mipmill.command("--input", S3_INPUT + "/album*", "--output", BUCKET + "/shards")
        .with("--size", "200%:format=tiff:depth=16", "--write", "tar", "--master", "local[1]")
        .with("--cache-control", "max-age=60")
        .with(S3Server.arguments(proxy.port()), "--conf", "spark.hadoop.fs.s3a.multipart.size=5M")
        .run()
        .assertExit(0);

    List<Request> requests = proxy.takeRequests();
    assertThat(requests).anyMatch(r -> r.is("PUT", "partNumber=2"));
    assertThat(requests)
        .filteredOn(r -> r.is("POST", "?uploads"))
        .isNotEmpty()
        .allMatch(r -> r.head().contains("Content-Type: application/x-tar"))
        .allMatch(r -> r.head().contains("Cache-Control: max-age=60"));
    assertThat(requests)
        .filteredOn(r -> r.is("PUT", "/commits/"))
        .isNotEmpty()
        .allMatch(r -> r.head().contains("If-None-Match: *"));
    Output output = inS3("shards");
    assertThat(output.packedChecksums("tar"))
        .hasSize(48)
        .containsExactlyInAnyOrderElementsOf(
            output.manifest().stream().map(row -> row.getString("checksum", 0)).toList());
  }

  @Test
  void spark3ReadsHdfsAndWritesS3WithItsOwnHadoop(@TempDir Path home) throws IOException {
    Run run =
        SparkHome.spark3(home)
            .submit("--master", "local[2]", S3Server.arguments(proxy.port()))
            .with("--input", hdfs.uri() + "/photos", "--output", BUCKET + "/spark3", SIZES)
            .run()
            .assertExit(0);

    assertComplete(inS3("spark3"), expectedOnHdfs);
    assertThat(proxy.takeRequests())
        .as("what S3A sends, with the class that labels it only in the submitted jar")
        .filteredOn(r -> r.is("PUT", "/commits/"))
        .isNotEmpty()
        .allMatch(r -> r.head().contains("Content-Type: application/json"));
    assertNoSecret(run, inS3("spark3"));
  }

  private Mipmill fromS3(String output) {
    return Mipmill.command("--input", S3_INPUT, "--output", output, SIZES)
        .with(S3Server.arguments(proxy.port()));
  }

  /** Spoils three requests in ten, and the first twelve for one picture: more than S3A retries. */
  private static Function<Request, Fault> flaky(Set<Fault> injected) {
    var count = new AtomicInteger();
    var stubborn = new AtomicInteger(12);
    Map<Integer, Fault> faults = Map.of(2, Fault.BUSY, 5, Fault.DROP, 8, Fault.CUT);
    return request -> {
      Fault fault =
          request.target().contains("picture7.") && stubborn.getAndDecrement() > 0
              ? Fault.DROP
              : faults.getOrDefault(count.getAndIncrement() % 10, Fault.NONE);
      injected.add(fault);
      return fault;
    };
  }

  private static boolean isPicture(Request request, String verbs) {
    return request.verb().matches(verbs)
        && request.target().matches(".*[.](jpg|png|gif|tif|bmp|webp)\\b.*");
  }

  private static Output inS3(String name) {
    return new Output(s3.objects().resolve(name));
  }

  /** Downloads with Hadoop's own client. */
  private static Output fromHdfs(String name) throws IOException {
    FileSystem client = hdfs.client();
    var files = client.listFiles(new org.apache.hadoop.fs.Path("/" + name), true);
    while (files.hasNext()) {
      var file = files.next().getPath();
      String path = URI.create(file.toUri().toASCIIString()).getRawPath();
      Path copy = Path.of(URI.create(temporary.toUri() + path.substring(1)));
      Files.createDirectories(copy.getParent());
      try (var in = client.open(file);
          OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
    }
    return new Output(temporary.resolve(name));
  }

  private static void assertComplete(Output output, Map<String, String> pictures)
      throws IOException {
    assertThat(output.checksums()).isEqualTo(pictures);
    output.assertSettled(pictures);
  }

  private static void assertNoSecret(Run run, Output output) throws IOException {
    var all = new StringBuilder(run.out() + run.err() + output.manifest());
    for (Path file : output.files("_mipmill")) {
      all.append(Files.readString(file, ISO_8859_1));
    }
    assertThat(all.toString().lines())
        .noneMatch(line -> line.contains(S3Server.SECRET_KEY))
        .noneMatch(line -> line.contains(S3Server.ACCESS_KEY));
  }
}
