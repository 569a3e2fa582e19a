package io.mipmill.internal.facts;

import com.twelvemonkeys.imageio.metadata.exif.EXIF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.pixel.ImageException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * When and with what a picture was taken, by its EXIF block. Damage counts as absence.
 *
 * @param takenAt in ISO 8601, with an offset only if the camera wrote one
 */
record Capture(@Nullable String takenAt, @Nullable String camera) {
  private static final Capture UNKNOWN = new Capture(null, null);
  private static final int OFFSET_TIME_ORIGINAL = 0x9011;
  private static final int OFFSET_TIME_DIGITIZED = 0x9012;
  private static final int LONGEST_TEXT = 200;
  private static final Pattern TIME =
      Pattern.compile("(\\d{4})[-:/](\\d\\d)[-:/](\\d\\d)[ T](\\d\\d:\\d\\d:\\d\\d).*");
  private static final Pattern OFFSET = Pattern.compile("[+-](0\\d|1[0-4]):[0-5]\\d");

  static Capture of(byte @Nullable [] exif) {
    if (exif == null) {
      return UNKNOWN;
    }
    try {
      Directory first = Directory.ofBlock(exif);
      return new Capture(
          first.nested(TIFF.TAG_EXIF_IFD).flatMap(Capture::time).orElse(null),
          camera(text(first, TIFF.TAG_MAKE), text(first, TIFF.TAG_MODEL)));
    } catch (ImageException damaged) {
      return UNKNOWN;
    }
  }

  /** The first directory's own date is left alone: it is that of the last edit. */
  private static Optional<String> time(Directory tags) {
    return time(tags, EXIF.TAG_DATE_TIME_ORIGINAL, OFFSET_TIME_ORIGINAL)
        .or(() -> time(tags, EXIF.TAG_DATE_TIME_DIGITIZED, OFFSET_TIME_DIGITIZED));
  }

  private static Optional<String> time(Directory tags, int timeTag, int offsetTag) {
    Matcher parts = TIME.matcher(text(tags, timeTag));
    if (!parts.matches()) {
      return Optional.empty();
    }
    try {
      LocalDateTime time = LocalDateTime.parse(parts.replaceFirst("$1-$2-$3T$4"));
      String offset = text(tags, offsetTag);
      return Optional.of(
          DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time)
              + (OFFSET.matcher(offset).matches() ? offset : ""));
    } catch (DateTimeParseException clockNeverSet) {
      return Optional.empty();
    }
  }

  /** Many models repeat the brand, as "NIKON D750" does after "NIKON CORPORATION". */
  private static @Nullable String camera(String make, String model) {
    String brand = make.split(" ", 2)[0];
    boolean repeats = model.regionMatches(true, 0, brand, 0, brand.length());
    String camera = (repeats ? model : make + " " + model).strip();
    return camera.isEmpty() ? null : camera;
  }

  private static String text(Directory tags, int tag) {
    return tags.texts(tag).stream()
        .findFirst()
        .filter(text -> text.length() <= LONGEST_TEXT)
        .orElse("")
        .replaceAll("\\p{Cntrl}", " ");
  }
}
