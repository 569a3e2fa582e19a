package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.sample.Bits;
import io.mipmill.internal.codec.sample.ColorChannels;
import io.mipmill.internal.codec.sample.ColorTable;
import io.mipmill.internal.codec.sample.Interpretation;
import io.mipmill.internal.codec.sample.Levels;
import io.mipmill.internal.codec.sample.Model;
import io.mipmill.internal.codec.sample.NumberType;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.SampleRange;
import io.mipmill.internal.pixel.SampleType;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The number form and the meaning of a page's samples.
 *
 * @param count the samples that are read of a pixel, which leaves out planes that are not used
 */
record PageSamples(int count, Levels levels, Interpretation interpretation, SourceColor color) {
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

  static PageSamples of(Directory page, ChunkGrid grid, DecodeContext context) {
    Consumer<String> warnings = context.warnings();
    int count = grid.planes() * grid.samples();
    NumberType type = type(page, grid.bits());
    byte[] profile = profile(page, warnings);
    if (photometric(page) == PALETTE) {
      ColorTable palette = palette(page, count, type, profile != null);
      Levels whole = new Levels(type, SampleRange.Rule.FULL, null, Double.NaN, true);
      return new PageSamples(count, whole, palette, palette.color(profile, warnings));
    }
    ColorChannels channels = channels(page, grid, model(page, profile, warnings), warnings);
    boolean shades = channels.model().toSrgb() == null && grid.bits() > 1;
    Levels levels =
        new Levels(
            type,
            shades ? context.range() : SampleRange.Rule.FULL,
            DeclaredRange.of(page, type, channels.model().channels()),
            DeclaredRange.noData(page, type),
            profile != null || !shades);
    boolean adobe = profile == null && photometric(page) == RGB && Metadata.namesAdobeRgb(page);
    SourceColor stated = adobe ? SourceColor.adobeRgb() : channels.color(profile, warnings);
    SourceColor color = levels.areLinear() ? SourceColor.ofGamma(1) : stated;
    return new PageSamples(channels.stride(), levels, channels, color);
  }

  private static NumberType type(Directory page, int bits) {
    int format = page.integer(TIFF.TAG_SAMPLE_FORMAT, 1);
    boolean lab = photometric(page) == CIE_LAB || photometric(page) == ICC_LAB;
    if (lab && (format == FLOATING || bits % 8 != 0)) {
      throw Faults.unsupported(Format.TIFF, "Lab that is not 8-bit or 16-bit integers");
    }
    boolean known = format == FLOATING ? bits == 16 || bits % 32 == 0 : bits <= 32 || bits == 64;
    if (format > 4 || !known) {
      throw Faults.unsupported(Format.TIFF, bits + "-bit samples of format " + format);
    }
    if (format == FLOATING) {
      return new NumberType(NumberType.Kind.FLOATING, bits);
    }
    // Which channels of Lab have a sign is the colour model's business.
    boolean signed = format == SIGNED && !lab && bits > 1;
    return new NumberType(signed ? NumberType.Kind.SIGNED : NumberType.Kind.UNSIGNED, bits);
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
      // Only JPEG and JPEG 2000 data get here as YCbCr, and their decoders give RGB.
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

  private static ColorChannels channels(
      Directory page, ChunkGrid grid, Model model, Consumer<String> warnings) {
    int count = grid.planes() * grid.samples();
    if (count < model.channels()) {
      throw Faults.unsupported(
          Format.TIFF, count + " of the " + model.channels() + " channels of its colour model");
    }
    ColorChannels.Alpha alpha = alpha(page, count - model.channels());
    int used = model.channels() + (alpha == ColorChannels.Alpha.NONE ? 0 : 1);
    if (used < count) {
      warnings.accept(ColorChannels.dropped(count, used));
    }
    return new ColorChannels(
        model,
        photometric(page) == WHITE_IS_ZERO,
        alpha,
        grid.planes() > 1 ? used : count,
        grid.bits() > 8 ? 16 : 8);
  }

  /**
   * A channel marked as unspecified is a further band, a saved selection or a spot colour. One that
   * is not marked at all is alpha if it is the only one.
   */
  private static ColorChannels.Alpha alpha(Directory page, int extras) {
    return switch (extras == 0 ? 0 : page.integer(TIFF.TAG_EXTRA_SAMPLES, extras == 1 ? 2 : 0)) {
      case 0 -> ColorChannels.Alpha.NONE;
      case 1 -> ColorChannels.Alpha.PREMULTIPLIED;
      default -> ColorChannels.Alpha.STRAIGHT;
    };
  }

  private static ColorTable palette(Directory page, int count, NumberType type, boolean tagged) {
    int bits = type.bits();
    if (bits > 16 || count > 2 || type.kind() == NumberType.Kind.FLOATING) {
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
    ColorTable palette = tagged ? ColorTable.of(colors).inColor() : ColorTable.of(colors);
    return count == 2 ? palette.withAlphaSample() : palette;
  }

  SampleType storage() {
    boolean bilevel =
        levels.type().bits() == 1 && count == 1 && interpretation instanceof ColorChannels;
    return bilevel ? SampleType.Plain.BILEVEL : interpretation.storage();
  }

  /**
   * Whether a stored row of unsigned samples, with all those of its pixels, is the row to hand on.
   */
  boolean areFinal() {
    return interpretation instanceof ColorChannels channels
        && channels.isIdentity()
        && channels.depth() == levels.type().bits();
  }

  /** Unpacks unsigned, big-endian samples, in the range that the interpretation expects. */
  void unpack(byte[] stored, int[] into) {
    int bits = levels.type().bits();
    Bits.unpack(stored, 0, bits, into.length, into);
    if (interpretation instanceof ColorChannels channels && bits != channels.depth()) {
      for (int i = 0; i < into.length; i++) {
        into[i] = Bits.rescale(into[i], (1L << bits) - 1, (1 << channels.depth()) - 1);
      }
    }
  }
}
