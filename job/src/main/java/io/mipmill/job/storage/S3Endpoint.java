package io.mipmill.job.storage;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * Where {@link PlainS3} sends its requests.
 *
 * @param host with its port, unless that is the protocol's own
 * @param bucketPath what comes before a key in a URL's path
 */
record S3Endpoint(String protocol, String host, String bucketPath, String region) {
  /** The Hadoop setting that leaves every request to S3A when it is false. */
  static final String ENABLED = "mipmill.s3.plain-requests";

  // Any other setting may be one that a plain request would not obey: encryption, an ACL, a storage
  // class, a proxy, a signer or auditing.
  private static final Pattern HARMLESS =
      Pattern.compile(
          "fs\\.s3a\\.(impl(\\.disable\\.cache)?|(bucket\\..*\\.)?("
              + "endpoint|endpoint\\.region|path\\.style\\.access|aws\\.credentials\\.provider"
              + "|access\\.key|secret\\.key|session\\.token|attempts\\.maximum|max\\.total\\.tasks"
              + "|paging\\.maximum|list\\.version|block\\.size|readahead\\.range|buffer\\.dir"
              + "|bucket\\.probe|experimental\\.input\\.fadvise|downgrade\\.syncable\\.exceptions"
              + "|(assumed\\.role|connection|threads|retry|multipart|fast|committer|vectored|input)"
              + "\\..*))");
  private static final Pattern AWS_REGION =
      Pattern.compile("s3\\.(?:dualstack\\.)?([a-z]{2}(?:-[a-z]+)+-\\d+)\\.amazonaws\\.com");

  /** Whether a user who has set this could be let down by a request that S3A has not made. */
  static boolean rulesOut(String key) {
    // A credential store may hold the encryption settings too.
    return (key.startsWith("fs.s3a.") && !HARMLESS.matcher(key).matches())
        || key.equals("hadoop.security.credential.provider.path");
  }

  /** Empty unless the settings say it all. The SDK has many more places to look for an endpoint. */
  static Optional<S3Endpoint> of(Configuration s3a, String bucket) {
    String named = s3a.getTrimmed("fs.s3a.endpoint", "");
    if (named.isEmpty() || !s3a.getBoolean(ENABLED, true) || bucket.endsWith("--x-s3")) {
      return Optional.empty();
    }
    String standard = s3a.getBoolean("fs.s3a.connection.ssl.enabled", true) ? "https" : "http";
    URI uri;
    try {
      uri = new URI(named.contains("://") ? named : standard + "://" + named);
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
    String name = uri.getHost();
    if (name == null || !uri.getPath().matches("/?") || mayNeedProxy(name)) {
      return Optional.empty();
    }
    String protocol = uri.getScheme().toLowerCase(Locale.ROOT);
    int port = uri.getPort();
    String host =
        port < 0 || port == (protocol.equals("https") ? 443 : 80) ? name : name + ":" + port;
    boolean inPath =
        s3a.getBoolean("fs.s3a.path.style.access", false)
            || name.matches("[\\d.]+|\\[.*")
            || !bucket.matches("[a-z0-9-]+");
    return region(s3a, name)
        .map(
            region ->
                inPath
                    ? new S3Endpoint(protocol, host, "/" + bucket, region)
                    : new S3Endpoint(protocol, bucket + "." + host, "", region));
  }

  private static Optional<String> region(Configuration s3a, String host) {
    String named = s3a.getTrimmed("fs.s3a.endpoint.region", "");
    Matcher inHost = AWS_REGION.matcher(host);
    if (!named.isEmpty() || inHost.matches()) {
      return Optional.of(named.isEmpty() ? inHost.group(1) : named);
    }
    return host.contains(".amazonaws.") ? Optional.empty() : Optional.of("us-east-1");
  }

  /** The SDK obeys these variables, and the JDK does not. */
  private static boolean mayNeedProxy(String host) {
    return !host.matches("localhost|127\\.[\\d.]+")
        && Stream.of("http_proxy", "https_proxy", "HTTP_PROXY", "HTTPS_PROXY")
            .anyMatch(variable -> System.getenv(variable) != null);
  }
}
