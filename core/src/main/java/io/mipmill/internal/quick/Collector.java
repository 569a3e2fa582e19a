package io.mipmill.internal.quick;

import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.util.function.Consumer;

/** Collects stored rows that need no conversion into a picture. */
public final class Collector implements Consumer<byte[]> {
  private final Picture picture;
  private int taken;

  public Collector(Shape shape, Scratch scratch) {
    this.picture =
        new Picture(shape, scratch.bytes(Math.toIntExact(shape.bytes() + Kernels.SLACK)));
  }

  @Override
  public void accept(byte[] row) {
    System.arraycopy(row, 0, picture.samples(), claimRow(), picture.shape().rowBytes());
  }

  /** Returns where in the picture the next row starts, which the caller must then write. */
  int claimRow() {
    return taken++ * picture.shape().rowBytes();
  }

  public Picture picture() {
    return picture;
  }
}
