package io.mipmill.internal.codec.heif;

import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;

/**
 * Splits a picture into the planes of AV1, at full range. libheif could, but before 1.16 it halves
 * colour by dropping pixels.
 */
final class AvifPlanes {
  private static final int DEFAULT_EFFORT = 2;
  private static final int QUICKEST_SPEED = 9;

  // Code points of ITU-T H.273.
  private static final int SRGB_PRIMARIES = 1;
  private static final int SRGB_TRANSFER = 13;
  private static final int UNSPECIFIED = 2;
  private static final int IDENTITY_MATRIX = 0;
  private static final int BT601_MATRIX = 6;

  // ITU-R BT.601.
  private static final float RED = 0.299f;
  private static final float BLUE = 0.114f;
  private static final float GREEN = 1 - RED - BLUE;

  /** The memory of one plane, in the machine's byte order. */
  record Plane(ByteBuffer samples, int stride) {}

  /** Gives the memory of plane 0, 1 or 2, whose samples each cover {@code side} pixels each way. */
  interface Allocator {
    Plane plane(int index, int side);
  }

  private final Picture picture;
  private final Encoding encoding;
  private final int bits;

  AvifPlanes(Picture picture, Encoding encoding) {
    this.picture = picture;
    this.encoding = encoding;
    this.bits = picture.shape().depth() == 8 ? 8 : encoding.depth();
  }

  Shape shape() {
    return picture.shape();
  }

  int bits() {
    return bits;
  }

  boolean hasColor() {
    return shape().layout().hasColor();
  }

  /** AV1 counts grey as 4:2:0. */
  boolean halvesChroma() {
    return !hasColor() || !(encoding.fullChroma() || encoding.lossless());
  }

  int primaries() {
    return encoding.profile() == null ? SRGB_PRIMARIES : UNSPECIFIED;
  }

  int transfer() {
    return encoding.profile() == null ? SRGB_TRANSFER : UNSPECIFIED;
  }

  int matrix() {
    return encoding.lossless() && hasColor() ? IDENTITY_MATRIX : BT601_MATRIX;
  }

  /** Returns the encoder's speed, which runs against the effort. */
  int speed() {
    return QUICKEST_SPEED - encoding.effort().orElse(DEFAULT_EFFORT);
  }

  /** Fills the one plane of grey, or the three of colour. */
  void fill(Allocator planes) {
    if (!hasColor()) {
      channel(0, planes.plane(0, 1));
    } else if (matrix() == IDENTITY_MATRIX) {
      // Green, blue, red.
      for (int index = 0; index < 3; index++) {
        channel((index + 1) % 3, planes.plane(index, 1));
      }
    } else {
      int side = halvesChroma() ? 2 : 1;
      fillLuma(planes.plane(0, 1));
      chroma(side, planes.plane(1, side), planes.plane(2, side));
    }
  }

  void fillAlpha(Plane plane) {
    channel(shape().layout().colors(), plane);
  }

  private void channel(int channel, Plane plane) {
    Shape shape = picture.shape();
    int step = shape.layout().channels();
    float scale = scale();
    for (int y = 0, at = channel; y < shape.height(); y++) {
      for (int x = 0; x < shape.width(); x++, at += step) {
        put(plane, x, y, scale * sample(at));
      }
    }
  }

  private void fillLuma(Plane plane) {
    Shape shape = picture.shape();
    int step = shape.layout().channels();
    float scale = scale();
    for (int y = 0, at = 0; y < shape.height(); y++) {
      for (int x = 0; x < shape.width(); x++, at += step) {
        put(plane, x, y, scale * luma(sample(at), sample(at + 1), sample(at + 2)));
      }
    }
  }

  /** Averages blocks of {@code side} pixels each way, by their opacity. */
  private void chroma(int side, Plane blues, Plane reds) {
    Shape shape = picture.shape();
    int step = shape.layout().channels();
    boolean alpha = shape.layout().hasAlpha();
    float neutral = 1 << (bits - 1);
    for (int top = 0; top < shape.height(); top += side) {
      for (int left = 0; left < shape.width(); left += side) {
        float red = 0;
        float green = 0;
        float blue = 0;
        float weights = 0;
        for (int y = top; y < Math.min(top + side, shape.height()); y++) {
          for (int x = left; x < Math.min(left + side, shape.width()); x++) {
            int at = (y * shape.width() + x) * step;
            float weight = alpha ? sample(at + 3) + 0.01f : 1;
            red += weight * sample(at);
            green += weight * sample(at + 1);
            blue += weight * sample(at + 2);
            weights += weight;
          }
        }
        float luma = luma(red, green, blue);
        float scale = scale() / weights;
        put(blues, left / side, top / side, neutral + scale * (blue - luma) / (2 - 2 * BLUE));
        put(reds, left / side, top / side, neutral + scale * (red - luma) / (2 - 2 * RED));
      }
    }
  }

  /** Whether a plane of alpha would say anything. */
  boolean hasTransparency() {
    Shape shape = picture.shape();
    if (shape.layout().hasAlpha()) {
      int step = shape.layout().channels();
      int opaque = (1 << shape.depth()) - 1;
      for (int at = step - 1; at < shape.pixels() * step; at += step) {
        if (sample(at) != opaque) {
          return true;
        }
      }
    }
    return false;
  }

  private static float luma(float red, float green, float blue) {
    return RED * red + GREEN * green + BLUE * blue;
  }

  private float scale() {
    return ((1 << bits) - 1f) / ((1 << picture.shape().depth()) - 1);
  }

  private int sample(int index) {
    byte[] samples = picture.samples();
    return bits == 8
        ? samples[index] & 0xff
        : (samples[2 * index] & 0xff) << 8 | (samples[2 * index + 1] & 0xff);
  }

  private void put(Plane plane, int x, int y, float value) {
    int level = Math.min((1 << bits) - 1, (int) (value + 0.5f));
    if (bits == 8) {
      plane.samples.put(y * plane.stride + x, (byte) level);
    } else {
      plane.samples.putChar(y * plane.stride + 2 * x, (char) level);
    }
  }
}
