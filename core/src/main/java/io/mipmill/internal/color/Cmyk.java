package io.mipmill.internal.color;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.internal.pixel.Shape;
import java.awt.color.ICC_Profile;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Converts inks to the sRGB colours they print. */
public final class Cmyk {
  /**
   * The 8-bit sRGB colour of each combination of solid inks on coated paper, with cyan as the
   * highest bit of the index and black as the lowest. Negative values lie outside sRGB.
   */
  private static final int[][] OVERPRINTS = {
    {255, 255, 255},
    {35, 31, 33},
    {258, 236, 5},
    {49, 41, 50},
    {233, 27, 128},
    {48, 39, 50},
    {230, 42, 60},
    {39, 29, 30},
    {-68, 150, 224},
    {35, 45, 48},
    {-9, 140, 78},
    {23, 35, 34},
    {66, 54, 124},
    {25, 22, 39},
    {55, 46, 52},
    {29, 27, 36}
  };

  /** The black of every perceptual table in a profile of version 4, as XYZ. */
  private static final double[] PERCEPTUAL_BLACK = {0.00336, 0.0034731, 0.00287};

  /** The luminance of middle grey, past which a profile's darkest print is no black at all. */
  private static final double LIGHTEST_BLACK = 0.184;

  private static final Cmyk GENERIC = new Cmyk(Grid.ofModel(Cmyk::print, 4));
  private static final ProfileCache<Cmyk> CACHE =
      new ProfileCache<>("CMYK", GENERIC, "a generic press", Cmyk::ofPress);

  private final Grid grid;

  private Cmyk(Grid grid) {
    this.grid = grid;
  }

  /** Takes the perceptual table, with the darkest print scaled to black, as LittleCMS does. */
  private static Cmyk ofPress(IccProfile parsed, byte[] profile) {
    byte[] asInput = profile.clone();
    if (parsed.hasPerceptualTable()) {
      // The JDK takes the colorimetric table of an output device, and has no switch for that.
      ByteBuffer.wrap(asInput).put(ICC_Profile.icHdrDeviceClass, "scnr".getBytes(ISO_8859_1));
    }
    Grid printed = Grid.ofProfile(asInput, 4);
    boolean standardBlack = parsed.hasPerceptualTable() && profile[ICC_Profile.icHdrVersion] >= 4;
    double[] black = standardBlack ? PERCEPTUAL_BLACK : printed.lastColor();
    return new Cmyk(black[1] < LIGHTEST_BLACK ? printed.withBlackPoint(black) : printed);
  }

  /** Returns a generic press if there is no profile, and with a warning if it is unusable. */
  public static Cmyk of(byte @Nullable [] icc, Consumer<String> warnings) {
    return CACHE.get(icc, warnings);
  }

  /**
   * Converts one row.
   *
   * @param inks cyan, magenta, yellow and black, 0 for none, then alpha if the shape has it
   * @param shape of {@code rgb}; the inks have its depth
   */
  public void toSrgb(byte[] inks, byte[] rgb, Shape shape) {
    grid.convert(inks, rgb, shape);
  }

  /**
   * Neugebauer's model: the overprints, mixed by the share of the paper that each covers. Mixing
   * stored values darkens tints about as much as the spread of real dots does.
   */
  private static double[] print(double[] inks) {
    double[] color = new double[3];
    for (int overprint = 0; overprint < OVERPRINTS.length; overprint++) {
      double share = 1;
      for (int ink = 0; ink < 4; ink++) {
        share *= (overprint & (8 >> ink)) != 0 ? inks[ink] : 1 - inks[ink];
      }
      for (int channel = 0; channel < 3; channel++) {
        color[channel] += share * OVERPRINTS[overprint][channel] / 255;
      }
    }
    return color;
  }
}
