package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.pixel.ImageException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The pages of a file. Previews, pyramid levels and masks are not pages.
 *
 * @param startsFile whether the first page is the first directory
 */
record Pages(Directory first, boolean startsFile, int count) {
  private static final int REDUCED_OR_MASK = 0b101;
  private static final int MOST_CHILDREN = 16;

  /** CFAPattern, DNGVersion, and where Sony and Canon keep the layout of their sensor data. */
  private static final List<Integer> RAW_TAGS = List.of(33422, 50706, 28672, 50752);

  /** Colour filter array and linear raw. */
  private static final Set<Integer> RAW_PHOTOMETRICS = Set.of(32803, 34892);

  static Pages read(Input input, Consumer<String> warnings) {
    Directory start = Directory.ofFile(input::bytes, input.length());
    List<Directory> chain = new ArrayList<>(List.of(start));
    List<Directory> children = new ArrayList<>();
    int count = isPage(start) ? 1 : 0;
    try {
      // No sound file has more fields than fit in it; overlapping directories could claim to.
      long fieldsLeft = input.length() / 12;
      Set<Long> seen = new HashSet<>(Set.of(0L, start.position()));
      for (Directory at = start; fieldsLeft > 0 && seen.add(at.next()); ) {
        at = at.at(at.next());
        fieldsLeft -= at.fieldCount();
        count += isPage(at) ? 1 : 0;
        if (chain.size() < MOST_CHILDREN) {
          chain.add(at);
        }
      }
      for (long position : start.numbers(TIFF.TAG_SUB_IFD, MOST_CHILDREN)) {
        children.add(start.at(position));
      }
    } catch (ImageException e) {
      if (count == 0) {
        throw e;
      }
      warnings.accept("a later page is unreadable: " + e.getMessage());
    }
    chain.addAll(children);
    if (chain.stream().anyMatch(Pages::isRaw)) {
      throw Faults.refused("camera RAW");
    }
    Directory first = chain.stream().filter(Pages::isPage).findFirst().orElse(start);
    return new Pages(first, first.position() == start.position(), Math.max(1, count));
  }

  private static boolean isPage(Directory directory) {
    return directory.has(TIFF.TAG_IMAGE_WIDTH)
        && (directory.integer(TIFF.TAG_SUBFILE_TYPE, 0) & REDUCED_OR_MASK) == 0;
  }

  /** Most RAW formats are a TIFF whose readable picture is a small preview. */
  private static boolean isRaw(Directory directory) {
    int photometric = directory.integer(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 0);
    // Converters copy a RAW's tags into the finished picture, which is a page in plain colours.
    boolean developed =
        isPage(directory)
            && (photometric == PageSamples.RGB || photometric == PageSamples.SEPARATED)
            && !directory.has(TIFF.TAG_SUB_IFD);
    return RAW_PHOTOMETRICS.contains(photometric)
        || (!developed && RAW_TAGS.stream().anyMatch(directory::has));
  }
}
