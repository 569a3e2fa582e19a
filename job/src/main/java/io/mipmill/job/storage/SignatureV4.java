package io.mipmill.job.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;
import org.jspecify.annotations.Nullable;

/** AWS Signature Version 4, for requests to S3 that have no query. */
final class SignatureV4 {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

  private final String accessKey;
  private final @Nullable String sessionToken;
  private final String time;
  private final String scope;
  private final byte[] signingKey;

  /** S3 accepts its signatures for 15 minutes from {@code now}. */
  SignatureV4(
      String accessKey,
      String secretKey,
      @Nullable String sessionToken,
      String region,
      Instant now) {
    this.accessKey = accessKey;
    this.sessionToken = sessionToken;
    time = TIME.format(now);
    scope = time.substring(0, 8) + "/" + region + "/s3/aws4_request";
    byte[] key = ("AWS4" + secretKey).getBytes(UTF_8);
    for (String part : scope.split("/", -1)) {
      key = hmac(key, part);
    }
    signingKey = key;
  }

  /** Percent-encodes a key as the signature demands. */
  static String encode(String key) {
    var encoded = new StringBuilder();
    for (byte b : key.getBytes(UTF_8)) {
      if ((b > 0 && Character.isLetterOrDigit(b)) || "/-._~".indexOf(b) >= 0) {
        encoded.append((char) b);
      } else {
        HexFormat.of().withUpperCase().toHexDigits(encoded.append('%'), b);
      }
    }
    return encoded.toString();
  }

  /** The headers that authorise a request, and by which the store checks its body. */
  Map<String, String> headers(String method, String host, String encodedPath, byte[] body) {
    String bodyHash = DigestUtils.sha256Hex(body);
    SortedMap<String, String> headers =
        new TreeMap<>(Map.of("host", host, "x-amz-content-sha256", bodyHash, "x-amz-date", time));
    if (sessionToken != null) {
      headers.put("x-amz-security-token", sessionToken);
    }
    var request = new StringBuilder(method + "\n" + encodedPath + "\n\n");
    headers.forEach((name, value) -> request.append(name).append(':').append(value).append('\n'));
    String names = String.join(";", headers.keySet());
    request.append('\n').append(names).append('\n').append(bodyHash);
    String text =
        String.join(
            "\n", "AWS4-HMAC-SHA256", time, scope, DigestUtils.sha256Hex(request.toString()));
    headers.remove("host");
    headers.put(
        "Authorization",
        "AWS4-HMAC-SHA256 Credential="
            + accessKey
            + "/"
            + scope
            + ", SignedHeaders="
            + names
            + ", Signature="
            + HexFormat.of().formatHex(hmac(signingKey, text)));
    return headers;
  }

  private static byte[] hmac(byte[] key, String text) {
    return new HmacUtils(HmacAlgorithms.HMAC_SHA_256, key).hmac(text);
  }
}
