package io.mipmill.internal.color;

import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/** A colour space as video names it, by the code points of ITU-T H.273. */
public record Cicp(int primaries, int transfer) {
  /** BT.2100 with the perceptual quantizer. */
  public static final Cicp BT2100_PQ = new Cicp(9, 16);

  private static final int PQ = 16;
  private static final int HLG = 18;
  private static final int UNSPECIFIED = 2;

  /** The brightness of paper white in an HDR picture, in cd/m2, by ITU-R BT.2408. */
  private static final double DIFFUSE_WHITE = 203;

  /** Above this share of white, highlights are squeezed into what range is left. */
  private static final double KNEE = 0.75;

  private static final double PQ_PEAK = 10_000;

  /** The perceptual quantizer, and then the tone map. */
  static final Curve TONE_MAPPED_PQ = toneMappedPq();

  public boolean isHdr() {
    return transfer == PQ || transfer == HLG;
  }

  /** Whether both code points name something. */
  public boolean isSpecified() {
    return primaries != UNSPECIFIED && primaries != 0 && transfer != UNSPECIFIED && transfer != 0;
  }

  /** Returns what the samples mean, with a warning if they are HDR. */
  public SourceColor color(Consumer<String> warnings) {
    return warnIfHdr(color(), warnings);
  }

  /** What is unspecified counts as sRGB, and so do the curves of SDR video, as in browsers. */
  SourceColor color() {
    SourceColor color =
        withPrimaries(
            SourceColor.of(
                switch (transfer) {
                  case 4 -> ParametricCurve.power(2.2);
                  case 5 -> ParametricCurve.power(2.8);
                  case 8 -> Curve.LINEAR;
                  case PQ -> TONE_MAPPED_PQ;
                  case 17 -> ParametricCurve.power(2.6);
                  default -> Curve.SRGB;
                }));
    return transfer == HLG
        ? new SourceColor(color.curves(), null, new HybridLogGamma(color.toSrgb()), null)
        : color;
  }

  static SourceColor warnIfHdr(SourceColor color, Consumer<String> warnings) {
    if (color.curves().contains(TONE_MAPPED_PQ) || color.converter() instanceof HybridLogGamma) {
      warnings.accept("the picture is HDR; its highlights are compressed into the standard range");
    }
    return color;
  }

  /** HDR that names no primaries has BT.2100's. */
  private SourceColor withPrimaries(SourceColor color) {
    return switch (isHdr() && !isSpecified() ? BT2100_PQ.primaries : primaries) {
      case 4 -> color.withChromaticities(0.310, 0.316, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08);
      case 5 -> underD65(color, 0.64, 0.33, 0.29, 0.60, 0.15, 0.06);
      case 6, 7 -> underD65(color, 0.630, 0.340, 0.310, 0.595, 0.155, 0.070);
      case 8 -> color.withChromaticities(0.310, 0.316, 0.681, 0.319, 0.243, 0.692, 0.145, 0.049);
      case 9 -> underD65(color, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046);
      case 11 -> color.withChromaticities(0.314, 0.351, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06);
      case 12 -> underD65(color, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06);
      case 22 -> underD65(color, 0.630, 0.340, 0.295, 0.605, 0.155, 0.077);
      default -> color;
    };
  }

  private static SourceColor underD65(
      SourceColor color, double rx, double ry, double gx, double gy, double bx, double by) {
    return color.withChromaticities(0.3127, 0.3290, rx, ry, gx, gy, bx, by);
  }

  /** Maps a brightness in cd/m2 to linear light from 0 to 1. */
  static double toneMap(double brightness) {
    double light = brightness / DIFFUSE_WHITE;
    double excess = light - KNEE;
    return excess <= 0 ? light : KNEE + excess / (1 + excess / (1 - KNEE));
  }

  private static Curve toneMappedPq() {
    char[] samples = new char[1024];
    for (int i = 0; i < samples.length; i++) {
      double brightness = PQ_PEAK * perceptualQuantizer(i / (samples.length - 1.0));
      samples[i] = (char) ColorSamples.quantize(toneMap(brightness));
    }
    return new SampledCurve(samples);
  }

  /** Whether a profile's curve is the perceptual quantizer, with 10,000 cd/m2 for its white. */
  static boolean isPerceptualQuantizer(Curve curve) {
    return DoubleStream.of(0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
        .allMatch(
            stored -> Math.abs(curve.toLinear(stored) / perceptualQuantizer(stored) - 1) < 0.1);
  }

  /** SMPTE ST 2084, as a share of its peak. */
  private static double perceptualQuantizer(double stored) {
    double root = Math.pow(stored, 1 / 78.84375);
    double ratio = Math.max(0, root - 0.8359375) / (18.8515625 - 18.6875 * root);
    return Math.pow(ratio, 1 / 0.1593017578125);
  }
}
