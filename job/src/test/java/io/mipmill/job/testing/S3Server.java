package io.mipmill.job.testing;

import com.amazonaws.auth.AWSStaticCredentialsProvider;
import com.amazonaws.auth.BasicAWSCredentials;
import com.amazonaws.client.builder.AwsClientBuilder.EndpointConfiguration;
import com.amazonaws.services.s3.AmazonS3;
import com.amazonaws.services.s3.AmazonS3ClientBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/** S3Proxy on loopback, in a process of its own, with one bucket. */
public final class S3Server implements AutoCloseable {
  public static final String BUCKET = "s3a://bucket";
  public static final String ACCESS_KEY = "dummy-access-4711";
  public static final String SECRET_KEY = "dummy-secret-0815";

  private final Path bucket;
  private final int port;
  private final Running process;

  public S3Server(Path folder) throws IOException {
    this(folder, "filesystem-nio2", "aws-v2-or-v4");
  }

  /** A server without {@link #objects}, which can therefore hold any key. */
  public static S3Server inMemory(Path folder) throws IOException {
    // S3Proxy and the SDK disagree about the signature for a key with two slashes.
    var server = new S3Server(folder, "transient", "none");
    server.client().createBucket("bucket");
    return server;
  }

  private S3Server(Path folder, String provider, String authorization) throws IOException {
    bucket = Files.createDirectories(folder.resolve("data/bucket"));
    port = freePort();
    Path properties =
        Files.write(
            folder.resolve("s3proxy.properties"),
            List.of(
                "s3proxy.endpoint=http://127.0.0.1:" + port,
                "s3proxy.authorization=" + authorization,
                "s3proxy.identity=" + ACCESS_KEY,
                "s3proxy.credential=" + SECRET_KEY,
                "s3proxy.ignore-unknown-headers=true",
                "jclouds.provider=" + provider,
                "jclouds.identity=unused",
                "jclouds.credential=unused",
                "jclouds.filesystem.basedir=" + bucket.getParent()));
    Path jar = Path.of(System.getProperty("mipmill.servers"), "s3proxy.jar");
    process =
        Mipmill.program(List.of(SparkHome.JAVA, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"))
            .with("-Xmx512m", "-jar", jar, "--properties", properties)
            .env("LC_ALL", "C.UTF-8")
            .start();
    process.until("S3Proxy to listen", () -> isListening(port));
  }

  /** A loopback port on which nothing listens. */
  public static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public static boolean isListening(int port) {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }

  /** The Hadoop settings for an S3 endpoint on this loopback port. */
  public static Map<String, String> settings(int port) {
    return Map.of(
        "fs.s3a.endpoint",
        "http://127.0.0.1:" + port,
        "fs.s3a.endpoint.region",
        "us-east-1",
        "fs.s3a.path.style.access",
        "true",
        "fs.s3a.aws.credentials.provider",
        "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "fs.s3a.access.key",
        ACCESS_KEY,
        "fs.s3a.secret.key",
        SECRET_KEY);
  }

  /** Those settings as arguments for the launcher or spark-submit. */
  public static List<String> arguments(int port) {
    return settings(port).entrySet().stream()
        .flatMap(setting -> List.of("--conf", "spark.hadoop." + setting).stream())
        .toList();
  }

  public static Configuration configuration(int port) {
    var configuration = new Configuration();
    settings(port).forEach(configuration::set);
    return configuration;
  }

  /** Amazon's own client. */
  public AmazonS3 client() {
    return AmazonS3ClientBuilder.standard()
        .withEndpointConfiguration(
            new EndpointConfiguration("http://127.0.0.1:" + port, "us-east-1"))
        .withPathStyleAccessEnabled(true)
        .withCredentials(
            new AWSStaticCredentialsProvider(new BasicAWSCredentials(ACCESS_KEY, SECRET_KEY)))
        .build();
  }

  public int port() {
    return port;
  }

  /** Where the server keeps the objects: for looking only, since it needs to make their ETags. */
  public Path objects() {
    return bucket;
  }

  @Override
  public void close() {
    process.close();
  }
}
