package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.Half;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.sample.Bits;
import io.mipmill.internal.codec.sample.Channels;
import io.mipmill.internal.codec.sample.Interpretation;
import io.mipmill.internal.codec.sample.Model;
import io.mipmill.internal.codec.sample.Palette;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Storage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The number form and the meaning of a page's samples.
 *
 * @param count the samples in a pixel
 * @param format unsigned, signed or floating point, as the SampleFormat tag has it
 */
record Samples(int count, int bits, int format, Interpretation interpretation, SourceColor color) {
  static final int WHITE_IS_ZERO = 0;
  static final int BLACK_IS_ZERO = 1;
  static final int RGB = 2;
  static final int PALETTE = 3;
  static final int SEPARATED = 5;
  static final int YCBCR = 6;
  private static final int CIE_LAB = 8;
  private static final int ICC_LAB = 9;

  private static final int SIGNED = 2;
  private static final int FLOATING = 3;

  static Samples of(Directory page, Consumer<String> warnings) {
    int count = page.integer(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
    int bits = page.integer(TIFF.TAG_BITS_PER_SAMPLE, 1);
    boolean lab = photometric(page) == CIE_LAB || photometric(page) == ICC_LAB;
    int stated = page.integer(TIFF.TAG_SAMPLE_FORMAT, 1);
    // Which channels of Lab have a sign is the colour model's business.
    int format = lab && stated == SIGNED ? 1 : stated;
    if (lab && (format == FLOATING || bits % 8 != 0)) {
      throw Faults.unsupported(Format.TIFF, "Lab that is not 8-bit or 16-bit integers");
    }
    if (format > 4 || (format == FLOATING ? bits != 16 && bits % 32 != 0 : bits > 32)) {
      throw Faults.unsupported(Format.TIFF, bits + "-bit samples of format " + format);
    }
    byte[] profile = profile(page, warnings);
    Interpretation interpretation =
        photometric(page) == PALETTE
            ? palette(page, count, bits, profile != null)
            : channels(page, model(page, profile, warnings), count, bits);
    boolean linear =
        format == FLOATING
            && profile == null
            && interpretation instanceof Channels channels
            && channels.model().toSrgb() == null;
    SourceColor color = linear ? SourceColor.ofGamma(1) : interpretation.color(profile, warnings);
    return new Samples(count, bits, format, interpretation, color);
  }

  static int photometric(Directory page) {
    int guess = page.integer(TIFF.TAG_BITS_PER_SAMPLE, 1) == 1 ? WHITE_IS_ZERO : BLACK_IS_ZERO;
    boolean color = page.integer(TIFF.TAG_SAMPLES_PER_PIXEL, 1) >= 3;
    return page.integer(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, color ? RGB : guess);
  }

  private static byte @Nullable [] profile(Directory page, Consumer<String> warnings) {
    try {
      return page.bytes(TIFF.TAG_ICC_PROFILE);
    } catch (ImageException e) {
      warnings.accept("the colour profile is unreadable and was ignored: " + e.getMessage());
      return null;
    }
  }

  private static Model model(Directory page, byte @Nullable [] profile, Consumer<String> warnings) {
    int photometric = photometric(page);
    return switch (photometric) {
      case WHITE_IS_ZERO, BLACK_IS_ZERO -> Model.GRAY;
      // Only JPEG data gets here as YCbCr, and its decoder gives RGB.
      case RGB, YCBCR -> Model.RGB;
      case CIE_LAB, ICC_LAB -> Model.lab(photometric == CIE_LAB);
      case SEPARATED -> {
        if (page.integer(TIFF.TAG_INK_SET, 1) != 1) {
          throw Faults.unsupported(Format.TIFF, "inks other than CMYK");
        }
        yield Model.cmyk(profile, warnings);
      }
      default -> throw Faults.unsupported(Format.TIFF, "photometric interpretation " + photometric);
    };
  }

  private static Channels channels(Directory page, Model model, int count, int bits) {
    if (count < model.channels()) {
      throw Faults.unsupported(
          Format.TIFF, count + " of the " + model.channels() + " channels of its colour model");
    }
    Channels.Alpha alpha = count > model.channels() ? alpha(page) : Channels.Alpha.NONE;
    return new Channels(model, photometric(page) == WHITE_IS_ZERO, alpha, count, bits > 8 ? 16 : 8);
  }

  /** A channel marked as unspecified is an editor's saved selection or spot colour, not alpha. */
  private static Channels.Alpha alpha(Directory page) {
    return switch (page.integer(TIFF.TAG_EXTRA_SAMPLES, 2)) {
      case 0 -> Channels.Alpha.NONE;
      case 1 -> Channels.Alpha.PREMULTIPLIED;
      default -> Channels.Alpha.STRAIGHT;
    };
  }

  private static Palette palette(Directory page, int count, int bits, boolean tagged) {
    if (bits > 16 || count > 2) {
      throw Faults.unsupported(
          Format.TIFF, "a palette and " + count + " samples of " + bits + " bits");
    }
    int[] colors = new int[1 << bits];
    long[] map = page.numbers(TIFF.TAG_COLOR_MAP, 3L * colors.length);
    if (map.length < 3 * colors.length) {
      throw Faults.corrupt(Format.TIFF, "its palette is missing or short");
    }
    // Old writers stored 8-bit colours, which would otherwise all be black.
    int max = Arrays.stream(map).allMatch(value -> value <= 0xff) ? 0xff : 0xffff;
    Arrays.fill(colors, 0xff);
    for (int i = 0; i < map.length; i++) {
      int entry = i % colors.length;
      colors[entry] = colors[entry] << 8 | Bits.rescale(map[i], max, 0xff);
    }
    Palette palette = tagged ? Palette.of(colors).inColor() : Palette.of(colors);
    return count == 2 ? palette.withAlphaSample() : palette;
  }

  Storage storage() {
    boolean bilevel = bits == 1 && count == 1 && interpretation instanceof Channels;
    return bilevel ? Storage.Plain.BILEVEL : interpretation.storage();
  }

  /** Whether a stored row with all the samples of its pixels is the row to hand on. */
  boolean areFinal() {
    return format != SIGNED
        && format != FLOATING
        && interpretation instanceof Channels channels
        && channels.isIdentity()
        && channels.depth() == bits;
  }

  /** Unpacks big-endian samples, in the range that the interpretation expects. */
  void unpack(byte[] stored, int length, int[] into) {
    if (format == FLOATING) {
      ByteBuffer floats = ByteBuffer.wrap(stored);
      for (int i = 0; i < length; i++) {
        into[i] = Bits.ofFraction(nextFloat(floats));
      }
      return;
    }
    Bits.unpack(stored, 0, bits, length, into);
    if (interpretation instanceof Channels channels
        && (bits != channels.depth() || format == SIGNED)) {
      long max = (1L << (format == SIGNED ? Math.max(1, bits - 1) : bits)) - 1;
      for (int i = 0; i < length; i++) {
        long sample = Integer.toUnsignedLong(into[i]);
        // Only a negative sample is above the maximum, and it is as dark as zero.
        into[i] = sample > max ? 0 : Bits.rescale(sample, max, (1 << channels.depth()) - 1);
      }
    }
  }

  private double nextFloat(ByteBuffer floats) {
    return switch (bits) {
      case 16 -> Half.shortBitsToFloat(floats.getShort());
      case 32 -> floats.getFloat();
      default -> floats.getDouble();
    };
  }
}
