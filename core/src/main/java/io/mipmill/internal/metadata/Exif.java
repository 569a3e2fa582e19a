package io.mipmill.internal.metadata;

import com.twelvemonkeys.imageio.metadata.exif.EXIF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.ifd.DirectoryWriter;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Orientation;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The first directory of an EXIF block. The second is the thumbnail. */
record Exif(Directory first) {
  /**
   * Of the first directory: names, camera, resolution, software, date, credit, rating and Windows's
   * captions. Its other tags describe the stored pixels, orientation among them.
   */
  private static final Set<Integer> DESCRIPTIVE =
      Set.of(
          269, 270, 271, 272, 282, 283, 285, 296, 305, 306, 315, 316, 18246, 18249, 33432, 40091,
          40092, 40093, 40094, 40095);

  /**
   * Of the EXIF directory: the subject's place in pixels, the maker's note (it holds offsets and
   * previews), what names a colour space, and Xiaomi's mark of a motion photo.
   */
  private static final Set<Integer> STALE = Set.of(37396, 41492, 37500, 40961, 42240, 34967);

  private static final int ADOBE_RGB = 2;
  private static final int UNCALIBRATED = 0xFFFF;
  private static final int INTEROPERABILITY_INDEX = 1;

  /** Adobe RGB's red, green and blue, as x and y. */
  private static final double[] ADOBE_PRIMARIES = {0.64, 0.33, 0.21, 0.71, 0.15, 0.06};

  /** Is empty if there is no block, or none that can be read. */
  static Optional<Exif> of(byte @Nullable [] block) {
    try {
      return Optional.ofNullable(block).map(Directory::ofBlock).map(Exif::new);
    } catch (ImageException e) {
      return Optional.empty();
    }
  }

  Orientation orientation() {
    return Orientation.ofExif(number(first, TIFF.TAG_ORIENTATION));
  }

  /**
   * DCF's way is "uncalibrated" with the option file's index, or with the primaries where an editor
   * has dropped that. Some cameras and editors write 2 instead, which no standard defines.
   */
  boolean namesAdobeRgb() {
    Optional<Directory> exif = first.nested(TIFF.TAG_EXIF_IFD);
    int space = exif.map(tags -> number(tags, EXIF.TAG_COLOR_SPACE)).orElse(0);
    if (space != UNCALIBRATED) {
      return space == ADOBE_RGB;
    }
    return hasAdobePrimaries()
        || exif.flatMap(tags -> tags.nested(TIFF.TAG_INTEROP_IFD))
            .filter(tags -> tags.texts(INTEROPERABILITY_INDEX).contains("R03"))
            .isPresent();
  }

  private boolean hasAdobePrimaries() {
    double[] stated = first.reals(TIFF.TAG_PRIMARY_CHROMATICITIES, ADOBE_PRIMARIES.length);
    boolean same = stated.length == ADOBE_PRIMARIES.length;
    for (int i = 0; same && i < stated.length; i++) {
      same = Math.abs(stated[i] - ADOBE_PRIMARIES[i]) < 0.002;
    }
    return same;
  }

  private static int number(Directory directory, int tag) {
    return directory.canRead(tag) ? directory.integer(tag, 0) : 0;
  }

  Credit credit() {
    return new Credit(
        first.texts(TIFF.TAG_ARTIST), String.join("; ", first.texts(TIFF.TAG_COPYRIGHT)));
  }

  /**
   * Returns the tags that stay true of a resized, upright picture, with the creator and the rights
   * filled in where they are missing. The byte order is kept, since comments in UTF-16 depend on
   * it.
   */
  byte @Nullable [] resized(int width, int height, Credit known) {
    DirectoryWriter tags =
        DirectoryWriter.copyOf(first, DESCRIPTIVE::contains, tag -> !STALE.contains(tag));
    tags.nested(TIFF.TAG_EXIF_IFD)
        .ifPresent(
            exif -> {
              exif.putLongs(EXIF.TAG_PIXEL_X_DIMENSION, width);
              exif.putLongs(EXIF.TAG_PIXEL_Y_DIMENSION, height);
            });
    return block(tags, credit().or(known));
  }

  /** Returns a block with this credit alone, or null if that is blank. */
  static byte @Nullable [] blockOf(Credit credit) {
    return block(new DirectoryWriter(ByteOrder.BIG_ENDIAN), credit);
  }

  private static byte @Nullable [] block(DirectoryWriter tags, Credit credit) {
    tags.putText(TIFF.TAG_ARTIST, String.join("; ", credit.creators()));
    tags.putText(TIFF.TAG_COPYRIGHT, credit.rights());
    return tags.isEmpty() ? null : tags.toFile(List.of());
  }
}
