package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Writes ICC profiles by the specification. The colorants are the published ones, under D50. */
final class IccFiles {
  private static final double[] D50 = {0.9642, 1, 0.8249};

  private IccFiles() {}

  static byte[] displayP3() {
    ByteBuffer curve = tag("para", 24).putInt(3 << 16);
    return matrix(
        fixed(curve, 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045),
        xyz(0.51512, 0.24120, -0.00105),
        xyz(0.29198, 0.69225, 0.04189),
        xyz(0.15710, 0.06657, 0.78407));
  }

  static byte[] adobeRgb() {
    return matrix(
        gamma(563 / 256.0),
        xyz(0.60974, 0.31111, 0.01947),
        xyz(0.20528, 0.62567, 0.06087),
        xyz(0.14919, 0.06322, 0.74457));
  }

  static byte[] bt2020(char[] samples, Map<String, byte[]> more) {
    ByteBuffer curve = tag("curv", 4 + 2 * samples.length).putInt(samples.length);
    curve.asCharBuffer().put(samples);
    Map<String, byte[]> tags = new TreeMap<>(more);
    List.of("rTRC", "gTRC", "bTRC").forEach(name -> tags.put(name, curve.array()));
    tags.put("rXYZ", xyz(0.67348, 0.27904, -0.00194));
    tags.put("gXYZ", xyz(0.16566, 0.67534, 0.02998));
    tags.put("bXYZ", xyz(0.12505, 0.04561, 0.79684));
    return profile("mntr", "RGB ", "XYZ ", tags);
  }

  static byte[] gray(double gamma) {
    return profile("mntr", "GRAY", "XYZ ", Map.of("kTRC", gamma(gamma)));
  }

  /** Returns a table with two nodes an axis, from a function of the corners to L*, a* and b*. */
  static byte[] table(String space, int inputs, UnaryOperator<double[]> toLab) {
    ByteBuffer table = tag("mft2", 44 + 4 * inputs + (6 << inputs) + 12);
    table.put((byte) inputs).put((byte) 3).putChar((char) (2 << 8));
    fixed(table, 1, 0, 0, 0, 1, 0, 0, 0, 1);
    table.putChar((char) 2).putChar((char) 2);
    for (int input = 0; input < inputs; input++) {
      table.putInt(0xFFFF);
    }
    for (int corner = 0; corner < 1 << inputs; corner++) {
      double[] values = new double[inputs];
      for (int input = 0; input < inputs; input++) {
        values[input] = corner >> (inputs - 1 - input) & 1;
      }
      double[] lab = toLab.apply(values);
      table.putChar((char) (lab[0] * 652.8));
      table.putChar((char) (256 * (lab[1] + 128))).putChar((char) (256 * (lab[2] + 128)));
    }
    return profile(
        space.equals("CMYK") ? "prtr" : "scnr",
        space,
        "Lab ",
        Map.of("A2B0", table.putInt(0xFFFF).putInt(0xFFFF).putInt(0xFFFF).array()));
  }

  private static byte[] matrix(byte[] curve, byte[] red, byte[] green, byte[] blue) {
    return profile(
        "mntr",
        "RGB ",
        "XYZ ",
        Map.of(
            "rXYZ", red, "gXYZ", green, "bXYZ", blue, "rTRC", curve, "gTRC", curve, "bTRC", curve));
  }

  private static byte[] profile(String kind, String space, String pcs, Map<String, byte[]> given) {
    Map<String, byte[]> tags = new TreeMap<>(given);
    tags.put("wtpt", xyz(D50));
    int at = 132 + 12 * tags.size();
    ByteBuffer out = ByteBuffer.allocate(at + tags.values().stream().mapToInt(t -> t.length).sum());
    out.putInt(out.capacity()).putInt(0).putInt(0x02400000).put(ascii(kind + space + pcs));
    fixed(out.put(36, ascii("acsp")).position(68), D50);
    out.position(128).putInt(tags.size());
    for (Map.Entry<String, byte[]> tag : tags.entrySet()) {
      out.put(ascii(tag.getKey())).putInt(at).putInt(tag.getValue().length).put(at, tag.getValue());
      at += tag.getValue().length;
    }
    return out.array();
  }

  private static byte[] gamma(double gamma) {
    return tag("curv", 8).putInt(1).putChar((char) Math.round(gamma * 256)).array();
  }

  private static byte[] xyz(double... values) {
    return fixed(tag("XYZ ", 12), values);
  }

  private static ByteBuffer tag(String type, int length) {
    return ByteBuffer.allocate(8 + length).put(ascii(type)).putInt(0);
  }

  private static byte[] fixed(ByteBuffer out, double... values) {
    for (double value : values) {
      out.putInt((int) Math.round(value * 65536));
    }
    return out.array();
  }

  private static byte[] ascii(String text) {
    return text.getBytes(ISO_8859_1);
  }
}
