package io.mipmill.internal.color;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The curves and primaries of an ICC profile. The JDK's class cannot give the parametric curves of
 * version 4, which every phone writes. Damage is thrown as {@link IllegalArgumentException} or
 * {@link IndexOutOfBoundsException}.
 */
final class IccProfile {
  private static final int TAG_COUNT = 128;
  private static final int TAG_BYTES = 12;
  private static final int MOST_TAGS = 1000;

  /** In stored values: under one 8-bit level, which the most compact sRGB profiles need. */
  private static final double ROUNDING = 0.6 / 255;

  private final ByteBuffer bytes;
  private final Map<String, Integer> offsets = new HashMap<>();

  IccProfile(byte[] profile) {
    bytes = ByteBuffer.wrap(profile);
    require(signature(36).equals("acsp"));
    int count = bytes.getInt(TAG_COUNT);
    require(count <= MOST_TAGS);
    for (int tag = 0; tag < count; tag++) {
      int entry = TAG_COUNT + 4 + tag * TAG_BYTES;
      offsets.putIfAbsent(signature(entry), bytes.getInt(entry + 4));
    }
  }

  /** Returns the device's colour space, such as RGB, GRAY or CMYK. */
  String space() {
    return signature(16).replaceAll("[^A-Za-z0-9]", "");
  }

  /** Whether only a colour engine can apply it. Tables take precedence over a matrix. */
  boolean needsEngine() {
    return hasPerceptualTable() || !signature(20).equals("XYZ ");
  }

  boolean hasPerceptualTable() {
    return offsets.containsKey("A2B0");
  }

  /** Returns the code points that a profile of version 4.4 may have beside its curves. */
  Optional<Cicp> cicp() {
    return Optional.ofNullable(offsets.get("cicp"))
        .map(at -> new Cicp(bytes.get(at + 8) & 0xff, bytes.get(at + 9) & 0xff));
  }

  Matrix toXyz() {
    int r = offset("rXYZ") + 8;
    int g = offset("gXYZ") + 8;
    int b = offset("bXYZ") + 8;
    Matrix toXyz =
        Primaries.adapted(
            new Matrix(
                fixed(r),
                fixed(g),
                fixed(b),
                fixed(r + 4),
                fixed(g + 4),
                fixed(b + 4),
                fixed(r + 8),
                fixed(g + 8),
                fixed(b + 8)));
    require(Primaries.isPlausible(toXyz));
    return toXyz;
  }

  Curve curve(String tag) {
    int at = offset(tag);
    Curve curve = signature(at).equals("para") ? parametric(at) : sampled(at);
    require(curve.toLinear(1) - curve.toLinear(0) > 0.25);
    if (Cicp.isPerceptualQuantizer(curve)) {
      return Cicp.TONE_MAPPED_PQ;
    }
    return resemblesSrgb(curve) ? Curve.SRGB : curve;
  }

  private Curve sampled(int at) {
    int count = bytes.getInt(at + 8);
    require(signature(at).equals("curv") && count >= 0 && count <= (bytes.limit() - at - 12) / 2);
    if (count < 2) {
      return count == 0 ? Curve.LINEAR : ParametricCurve.power(bytes.getChar(at + 12) / 256.0);
    }
    char[] samples = new char[count];
    bytes.slice(at + 12, 2 * count).asCharBuffer().get(samples);
    return new SampledCurve(samples);
  }

  private Curve parametric(int at) {
    int type = bytes.getChar(at + 8);
    double gamma = fixed(at + 12);
    require(type <= 4 && gamma > 0);
    if (type == 0) {
      return ParametricCurve.power(gamma);
    }
    double a = fixed(at + 16);
    double b = fixed(at + 20);
    require(a > 0);
    double c = type == 1 ? 0 : fixed(at + 24);
    return switch (type) {
      case 1, 2 -> new ParametricCurve(gamma, a, b, 0, -b / a, c, c);
      case 3 -> new ParametricCurve(gamma, a, b, c, fixed(at + 28), 0, 0);
      default ->
          new ParametricCurve(gamma, a, b, c, fixed(at + 28), fixed(at + 32), fixed(at + 36));
    };
  }

  private static boolean resemblesSrgb(Curve curve) {
    for (int level = 0; level <= 255; level++) {
      double stored = level / 255.0;
      if (Math.abs(Curve.SRGB.toStored(curve.toLinear(stored)) - stored) > ROUNDING) {
        return false;
      }
    }
    return true;
  }

  private int offset(String tag) {
    int offset = offsets.getOrDefault(tag, 0);
    require(offset > TAG_COUNT);
    return offset;
  }

  private double fixed(int at) {
    return bytes.getInt(at) / 65536.0;
  }

  private String signature(int at) {
    return new String(bytes.array(), at, 4, ISO_8859_1);
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new IllegalArgumentException("damaged profile");
    }
  }
}
