package io.mipmill.internal.render;

import io.mipmill.internal.atlas.Atlas;
import io.mipmill.internal.attention.Subject;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.plan.Target;
import java.util.List;

/** Sets resized pictures on their background: one upright in its padding, or many in an atlas. */
final class Canvas {
  private Canvas() {}

  static Picture place(Picture picture, Target target, byte[] backgroundPixel, Scratch scratch) {
    Orientation orientation = target.orientation();
    if (orientation == Orientation.UPRIGHT && !target.pads()) {
      return picture;
    }
    Shape from = picture.shape();
    Shape to = from.withSize((int) target.x().canvas(), (int) target.y().canvas());
    byte[] samples = scratch.bytes((int) to.bytes());
    if (target.pads()) {
      fill(samples, (int) to.bytes(), backgroundPixel);
    }
    int pixel = from.pixelBytes();
    int width = target.x().visible();
    int height = target.y().visible();
    int right = orientation.transposes() ? from.rowBytes() : pixel;
    int down = orientation.transposes() ? pixel : from.rowBytes();
    for (int y = 0; y < height; y++) {
      int in =
          down * (orientation.mirrorsY() ? height - 1 - y : y)
              + (orientation.mirrorsX() ? right * (width - 1) : 0);
      int out = (target.y().inset() + y) * to.rowBytes() + target.x().inset() * pixel;
      copy(
          picture.samples(),
          in,
          orientation.mirrorsX() ? -right : right,
          samples,
          out,
          width,
          pixel);
    }
    SampleType storage =
        target.pads()
            ? picture.storage().holding(Pixels.argb(backgroundPixel, to, 0))
            : picture.storage();
    return new Picture(to, samples, storage);
  }

  static Picture cut(Picture picture, Subject corner, int width, int height, Scratch scratch) {
    Shape from = picture.shape();
    Shape to = from.withSize(width, height);
    SampleType storage = picture.storage();
    if (storage instanceof SampleType.Indexed indexed && indexed.indices() != null) {
      Picture indices =
          new Picture(new Shape(from.width(), from.height(), Layout.GRAY, 8), indexed.indices());
      storage =
          new SampleType.Indexed(
              indexed.palette(), cut(indices, corner, width, height, scratch).samples());
    }
    byte[] samples = scratch.bytes((int) to.bytes());
    for (int y = 0; y < height; y++) {
      int in = (corner.top() + y) * from.rowBytes() + corner.left() * from.pixelBytes();
      System.arraycopy(picture.samples(), in, samples, y * to.rowBytes(), to.rowBytes());
    }
    return new Picture(to, samples, storage);
  }

  static Picture pack(
      List<Picture> levels, Atlas atlas, Shape shape, byte[] barePixel, Scratch scratch) {
    byte[] samples = scratch.bytes((int) shape.bytes());
    fill(samples, (int) shape.bytes(), barePixel);
    atlas.paint(levels, shape, samples);
    SampleType storage = levels.get(0).storage().holding(Pixels.argb(barePixel, shape, 0));
    return new Picture(shape, samples, atlas.splitsChannels() ? SampleType.Plain.DIRECT : storage);
  }

  private static void fill(byte[] samples, int length, byte[] pixel) {
    System.arraycopy(pixel, 0, samples, 0, pixel.length);
    for (int done = pixel.length; done < length; done += Math.min(done, length - done)) {
      System.arraycopy(samples, 0, samples, done, Math.min(done, length - done));
    }
  }

  private static void copy(
      byte[] from, int in, int step, byte[] to, int out, int count, int pixel) {
    if (step == pixel) {
      System.arraycopy(from, in, to, out, count * pixel);
      return;
    }
    for (int part = 0; part < pixel; part++) {
      for (int x = 0; x < count; x++) {
        to[out + x * pixel + part] = from[in + x * step + part];
      }
    }
  }
}
