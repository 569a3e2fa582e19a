package io.mipmill.internal.facts;

import io.mipmill.internal.codec.Input;
import io.mipmill.internal.metadata.Metadata;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Works out the facts of one source. */
public final class Facts {
  private static final int CHUNK = 1 << 20;

  private Facts() {}

  /** Whether any of these is read from a {@link Miniature}. */
  public static boolean needPixels(Set<Fact> facts) {
    return facts.stream().anyMatch(Fact::needsPixels);
  }

  /** Whether any of these is read from {@link StoredShades}. */
  public static boolean needShades(Set<Fact> facts) {
    return facts.contains(Fact.PHASH) || facts.contains(Fact.DHASH);
  }

  /**
   * Returns the values by column, without those that the source does not have.
   *
   * @param miniature null unless the facts {@link #needPixels}
   * @param file null for a picture that never was one
   */
  public static Map<String, Object> of(
      Set<Fact> facts,
      @Nullable Miniature miniature,
      Supplier<Metadata> metadata,
      @Nullable Input file) {
    Map<String, Object> columns = new LinkedHashMap<>();
    for (Fact fact : facts) {
      List<@Nullable Object> values;
      if (fact.needsPixels()) {
        values = Collections.singletonList(measure(fact, Objects.requireNonNull(miniature)));
      } else if (fact == Fact.EXIF) {
        Capture capture = Capture.of(metadata.get().exif());
        values = Arrays.asList(capture.takenAt(), capture.camera());
      } else {
        values = Collections.singletonList(file == null ? null : sha256(file));
      }
      for (int i = 0; i < values.size(); i++) {
        if (values.get(i) != null) {
          columns.put(fact.columns().get(i), values.get(i));
        }
      }
    }
    return columns;
  }

  private static @Nullable Object measure(Fact fact, Miniature copy) {
    return switch (fact) {
      case PHASH -> PerceptualHashes.phash(copy.shades(Swatches.SIDE, Swatches.SIDE));
      case DHASH ->
          PerceptualHashes.dhash(copy.shades(PerceptualHashes.SIDE + 1, PerceptualHashes.SIDE));
      case THUMBHASH -> ThumbHash.of(copy.colors(), copy.sourceWidth(), copy.sourceHeight());
      case BLURHASH -> BlurHash.of(copy.picture(), copy.sourceHeight() > copy.sourceWidth());
      case COLOR -> DominantColor.of(copy.colors());
      case SHARPNESS -> Sharpness.of(copy.grayAtFixedScale());
      case EXIF, SHA256 -> throw new IllegalArgumentException(fact + " is not read from pixels");
    };
  }

  private static String sha256(Input file) {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
    byte[] whole = file.array();
    if (whole != null) {
      return HexFormat.of().formatHex(digest.digest(whole));
    }
    byte[] chunk = new byte[CHUNK];
    for (long at = 0; at < file.length(); at += CHUNK) {
      digest.update(chunk, 0, file.read(at, chunk, 0, CHUNK));
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
