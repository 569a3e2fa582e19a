package io.mipmill.job.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets, puts and deletes single objects with the JDK's HTTP client and S3A's credentials. S3A and
 * the AWS SDK take about as much CPU for an image's requests as resizing it does.
 *
 * <p>It knows only success. Whatever else happens, the caller repeats the request through S3A,
 * which also gets all requests for a while, so faults mean just what they mean without this class.
 */
final class PlainS3 {
  private static final Logger LOG = LoggerFactory.getLogger(PlainS3.class);
  private static final int LARGEST_PUT = 8 << 20;
  private static final Duration LONGEST_PUT = Duration.ofSeconds(60);
  private static final Duration CREDENTIALS_KEPT = Duration.ofSeconds(10);
  private static final Duration FIRST_REST = Duration.ofSeconds(1);
  private static final int MOST_DOUBLINGS = 10;

  private final S3Endpoint endpoint;
  private final Object credentials;
  private final @Nullable String cacheControl;
  private final int connectMillis;
  private final int readMillis;
  private @Nullable SignatureV4 signature;
  private long signatureDue = System.nanoTime();
  private volatile long restEnds = System.nanoTime();
  private volatile int rests;

  private PlainS3(S3Endpoint endpoint, Object credentials, Configuration s3a) {
    this.endpoint = endpoint;
    this.credentials = credentials;
    cacheControl = s3a.getRaw(ObjectHeaders.CACHE_CONTROL);
    connectMillis = millis(s3a, "fs.s3a.connection.establish.timeout");
    readMillis = millis(s3a, "fs.s3a.connection.timeout");
  }

  /** Empty if the settings ask for more than a plain request can do. */
  static Optional<PlainS3> beside(FileSystem s3a) {
    Optional<S3Endpoint> endpoint =
        S3Endpoint.of(s3a.getConf(), String.valueOf(s3a.getUri().getAuthority()));
    try {
      return endpoint.isEmpty()
          ? Optional.empty()
          : Optional.of(
              new PlainS3(
                  endpoint.get(),
                  // By reflection, since the types differ between the SDKs of Hadoop 3.3 and 3.4.
                  MethodUtils.invokeMethod(s3a, "shareCredentials", "mipmill"),
                  s3a.getConf()));
    } catch (ReflectiveOperationException e) {
      LOG.info("S3A does not share its credentials, and so makes all requests");
      return Optional.empty();
    }
  }

  private static int millis(Configuration s3a, String key) {
    return (int) Math.min(Integer.MAX_VALUE, s3a.getTimeDuration(key, 0, TimeUnit.MILLISECONDS));
  }

  /** The first bytes of an object, if it still has the length that it was listed with. */
  Optional<InputStream> get(Entry object, long length) {
    if (!takes(object.location()) || length <= 0) {
      return Optional.empty();
    }
    HttpURLConnection request = null;
    try {
      request = request("GET", object.location(), new byte[0]);
      request.setRequestProperty("Range", "bytes=0-" + (length - 1));
      String range = "bytes 0-" + (length - 1) + "/" + object.length();
      if (request.getResponseCode() == HttpURLConnection.HTTP_PARTIAL
          && range.equals(request.getHeaderField("Content-Range"))) {
        rests = 0;
        return Optional.of(request.getInputStream());
      }
      giveWay(request, "status " + request.getResponseCode());
    } catch (IOException | ReflectiveOperationException | RuntimeException e) {
      giveWay(request, e.getClass().getSimpleName());
    }
    return Optional.empty();
  }

  /** Returns whether the object is known to be stored. */
  boolean put(Location object, byte[] bytes) {
    if (!takes(object) || bytes.length > LARGEST_PUT) {
      return false;
    }
    HttpURLConnection request = null;
    try {
      request = request("PUT", object, bytes);
      var headers = ObjectHeaders.of(object.path(), cacheControl);
      request.setRequestProperty("Content-Type", headers.contentType());
      if (headers.cacheControl() != null) {
        request.setRequestProperty("Cache-Control", headers.cacheControl());
      }
      int status = send(request, bytes);
      if (status == HttpURLConnection.HTTP_OK) {
        request.getInputStream().close();
        rests = 0;
        return true;
      }
      giveWay(request, "status " + status);
    } catch (IOException | ReflectiveOperationException | RuntimeException e) {
      giveWay(request, e.getClass().getSimpleName());
    }
    return false;
  }

  /** Returns whether the object is known to be gone. */
  boolean delete(Location object) {
    if (!takes(object) || object.isTop()) {
      return false;
    }
    HttpURLConnection request = null;
    try {
      request = request("DELETE", object, new byte[0]);
      if (request.getResponseCode() == HttpURLConnection.HTTP_NO_CONTENT) {
        request.getInputStream().close();
        return true;
      }
      giveWay(request, "status " + request.getResponseCode());
    } catch (IOException | ReflectiveOperationException | RuntimeException e) {
      giveWay(request, e.getClass().getSimpleName());
    }
    return false;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It only stands watch.
  private static int send(HttpURLConnection request, byte[] bytes) throws IOException {
    request.setDoOutput(true);
    request.setFixedLengthStreamingMode(bytes.length);
    // A socket has no time limit for writing.
    var sent = new CompletableFuture<Boolean>();
    sent.completeOnTimeout(false, LONGEST_PUT.toSeconds(), TimeUnit.SECONDS)
        .thenAccept(
            inTime -> {
              if (!inTime) {
                CompletableFuture.runAsync(request::disconnect);
              }
            });
    try (OutputStream out = request.getOutputStream()) {
      out.write(bytes);
    } finally {
      sent.complete(true);
    }
    return request.getResponseCode();
  }

  private boolean takes(Location object) {
    return System.nanoTime() - restEnds >= 0
        && !Thread.currentThread().isInterrupted()
        && !object.isOddKey();
  }

  private HttpURLConnection request(String method, Location object, byte[] body)
      throws IOException, ReflectiveOperationException {
    String path = SignatureV4.encode(endpoint.bucketPath() + object.path());
    URI uri = URI.create(endpoint.protocol() + "://" + endpoint.host() + path);
    var request = (HttpURLConnection) uri.toURL().openConnection();
    request.setRequestMethod(method);
    request.setInstanceFollowRedirects(false);
    request.setConnectTimeout(connectMillis);
    request.setReadTimeout(readMillis);
    request.setRequestProperty("User-Agent", "mipmill");
    request.setRequestProperty("Accept", "*/*");
    SignatureV4 current = signature();
    if (current != null) {
      current.headers(method, endpoint.host(), path, body).forEach(request::setRequestProperty);
    }
    return request;
  }

  /** Null for anonymous access. The providers renew credentials minutes before they expire. */
  private synchronized @Nullable SignatureV4 signature() throws ReflectiveOperationException {
    if (System.nanoTime() - signatureDue >= 0) {
      Object keys = ask(credentials, "resolveCredentials", "getCredentials");
      signature =
          keys != null
                  && ask(keys, "accessKeyId", "getAWSAccessKeyId") instanceof String access
                  && ask(keys, "secretAccessKey", "getAWSSecretKey") instanceof String secret
              ? new SignatureV4(
                  access,
                  secret,
                  (String) ask(keys, "sessionToken", "getSessionToken"),
                  endpoint.region(),
                  Instant.now())
              : null;
      signatureDue = System.nanoTime() + CREDENTIALS_KEPT.toNanos();
    }
    return signature;
  }

  /** Calls the first of these getters that the object has. */
  private static @Nullable Object ask(Object target, String... getters)
      throws ReflectiveOperationException {
    for (String getter : getters) {
      var method = MethodUtils.getAccessibleMethod(target.getClass(), getter);
      if (method != null) {
        return method.invoke(target);
      }
    }
    return null;
  }

  /** Rests twice as long each time, until a request succeeds. */
  private void giveWay(@Nullable HttpURLConnection request, String why) {
    if (request != null) {
      request.disconnect();
    }
    synchronized (this) {
      if (System.nanoTime() - restEnds >= 0) {
        Duration rest = FIRST_REST.multipliedBy(1L << rests);
        rests = Math.min(rests + 1, MOST_DOUBLINGS);
        restEnds = System.nanoTime() + rest.toNanos();
        LOG.info(
            "A plain request to S3 ended with {}; S3A takes over for {} s", why, rest.toSeconds());
      }
    }
  }
}
