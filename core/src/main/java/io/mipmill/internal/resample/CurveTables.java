package io.mipmill.internal.resample;

import io.mipmill.internal.color.Curve;
import io.mipmill.internal.memory.BoundedCache;

/** Transfer curves as tables, which outlast an image because archives repeat a few profiles. */
final class CurveTables {
  /** Spaced by the square root of light, these follow any usual curve to 16 bits. */
  private static final int ROOT_STEPS = 4096;

  private static final BoundedCache<Key, float[]> TABLES =
      new BoundedCache<>(1 << 20, table -> table.length);

  private CurveTables() {}

  private record Key(Curve curve, int steps, boolean decodes) {}

  /** Returns the light of every stored level of this depth. */
  static float[] decoding(Curve curve, int depth) {
    return TABLES.get(new Key(curve, (1 << depth) - 1, true), CurveTables::build);
  }

  /** Returns a table for {@link #encode}. */
  static float[] encoding(Curve curve) {
    return TABLES.get(new Key(curve, ROOT_STEPS, false), CurveTables::build);
  }

  /** Returns the stored value, from 0 to 1, of light from 0 to 1. */
  static float encode(float[] table, float light) {
    float position = (float) Math.sqrt(light) * ROOT_STEPS;
    int step = Math.min((int) position, ROOT_STEPS - 1);
    return table[step] + (position - step) * (table[step + 1] - table[step]);
  }

  private static float[] build(Key key) {
    float[] table = new float[key.steps + 1];
    for (int step = 0; step <= key.steps; step++) {
      double x = step / (double) key.steps;
      double value = key.decodes ? key.curve.toLinear(x) : key.curve.toStored(x * x);
      table[step] = value > 0 ? (float) Math.min(value, 1) : 0;
    }
    return table;
  }
}
