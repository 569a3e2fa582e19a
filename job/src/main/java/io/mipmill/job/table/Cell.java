package io.mipmill.job.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.parquet.GroupBytes;
import io.mipmill.job.source.Sample;
import io.mipmill.job.source.SourceFault;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * One image of a row, with what goes with it.
 *
 * @param element its place in the row's list
 * @param key empty if the row has none
 * @param value the image or its URI, as stored; empty if it is null or was not read
 * @param isText whether the column is one of text
 * @param statedVersion the value of the version column, if the run has one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Cell(
    int element,
    String key,
    byte[] value,
    boolean isText,
    @Nullable String statedVersion,
    @Nullable Group kept) {
  static final int NOT_LISTED = -1;

  private static final int DIGEST_DIGITS = 32;
  private static final int LONGEST_PREFIX = 256;
  private static final Pattern DATA_URI = Pattern.compile("(?i)\\s*data:[^,]*;base64,");

  /** How the version starts if the version column is null or empty. */
  static final String NULL_VERSION = Body.BY_COLUMN + digest("");

  static String digest(String text) {
    return DigestUtils.sha256Hex(text).substring(0, DIGEST_DIGITS);
  }

  /** Returns a digest of the stored value. */
  String digest() {
    return DigestUtils.sha256Hex(value).substring(0, DIGEST_DIGITS);
  }

  /** Returns what changes whenever its outputs would, given its {@link #digest()}. */
  String version(String digest) {
    String own =
        statedVersion == null ? Body.BY_CONTENT + digest : Body.BY_COLUMN + digest(statedVersion);
    if (kept == null) {
      return own;
    }
    String names = kept.getType().getFields().stream().map(Type::getName).toList().toString();
    return own + " columns:" + digest(names + DigestUtils.sha256Hex(GroupBytes.of(kept)));
  }

  String link() {
    return new String(value, UTF_8);
  }

  /** Returns the image and its kept columns. */
  Sample toSample(long maxBytes) throws SourceFault {
    byte[] image = decoded();
    SourceFault.requireWithin(maxBytes, image.length);
    return new Sample(new Sample.InMemory(image), Map.of(), kept);
  }

  private byte[] decoded() throws SourceFault {
    Matcher uri =
        DATA_URI.matcher(new String(value, 0, Math.min(value.length, LONGEST_PREFIX), ISO_8859_1));
    boolean isUri = uri.lookingAt();
    if (!isText && !isUri) {
      return value;
    }
    // Base64 comes in two alphabets, and broken into lines.
    byte[] plain = new byte[value.length];
    int length = 0;
    for (int i = isUri ? uri.end() : 0; i < value.length; i++) {
      byte letter = value[i];
      if (!Character.isWhitespace(letter)) {
        plain[length++] = letter == '-' ? (byte) '+' : letter == '_' ? (byte) '/' : letter;
      }
    }
    try {
      return Base64.getDecoder().decode(Arrays.copyOf(plain, length));
    } catch (IllegalArgumentException e) {
      throw new SourceFault(
          Reason.CORRUPT,
          "Its text is neither base64 nor a data URI in base64. If the column holds paths or"
              + " URIs, name it with --uri-column.");
    }
  }
}
