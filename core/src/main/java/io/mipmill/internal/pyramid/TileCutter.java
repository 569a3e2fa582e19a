package io.mipmill.internal.pyramid;

import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Cuts the stored rows of one level into upright tiles, and holds only one band of them. In a
 * turned source that band is a column of tiles, and may be the last one first.
 */
public final class TileCutter implements Consumer<byte[]> {
  private final TileGrid grid;
  private final Orientation orientation;
  private final Shape stored;
  private final Sink next;
  private final byte[][] ring;
  private final byte[] samples;
  private int taken;
  private int bandsDone;

  /** Takes tiles. The samples are overwritten by the level's next tile. */
  public interface Sink {
    void accept(int column, int row, Picture tile);
  }

  public TileCutter(
      TileGrid grid, Orientation orientation, Shape stored, Scratch scratch, Sink next) {
    this.grid = grid;
    this.orientation = orientation;
    this.stored = stored;
    this.next = next;
    this.ring = new byte[grid.longest(stored.height())][];
    Arrays.setAll(ring, unused -> scratch.bytes(stored.rowBytes()));
    this.samples = scratch.bytes(Math.toIntExact(grid.tilePixels() * stored.pixelBytes()));
  }

  /** Returns an upper estimate of the bytes that a cutter holds. */
  public static double memory(TileGrid grid, Shape stored) {
    double band = (double) grid.longest(stored.height()) * (stored.rowBytes() + 160);
    return 1.25 * (band + (double) grid.tilePixels() * stored.pixelBytes());
  }

  @Override
  public void accept(byte[] row) {
    System.arraycopy(row, 0, ring[taken++ % ring.length], 0, stored.rowBytes());
    boolean turned = orientation.transposes();
    boolean backwards = turned ? orientation.mirrorsX() : orientation.mirrorsY();
    int bands = grid.count(stored.height());
    for (; bandsDone < bands; bandsDone++) {
      int band = backwards ? bands - 1 - bandsDone : bandsDone;
      int end = backwards ? stored.height() - grid.start(band) : grid.end(band, stored.height());
      if (end > taken) {
        return;
      }
      for (int along = 0; along < grid.count(stored.width()); along++) {
        int column = turned ? band : along;
        int tileRow = turned ? along : band;
        next.accept(column, tileRow, cut(column, tileRow));
      }
    }
  }

  private Picture cut(int column, int row) {
    int left = grid.start(column);
    int top = grid.start(row);
    Shape shape =
        stored.withSize(grid.end(column, grid.width()) - left, grid.end(row, grid.height()) - top);
    int pixel = shape.pixelBytes();
    int firstX = orientation.mirrorsX() ? grid.width() - 1 - left : left;
    int firstY = orientation.mirrorsY() ? grid.height() - 1 - top : top;
    int stepX = orientation.mirrorsX() ? -1 : 1;
    int stepY = orientation.mirrorsY() ? -1 : 1;
    if (orientation.transposes()) {
      for (int x = 0; x < shape.width(); x++) {
        byte[] from = ring[(firstX + x * stepX) % ring.length];
        copy(from, firstY * pixel, stepY * pixel, x * pixel, shape.rowBytes(), shape.height());
      }
    } else {
      for (int y = 0; y < shape.height(); y++) {
        byte[] from = ring[(firstY + y * stepY) % ring.length];
        copy(from, firstX * pixel, stepX * pixel, y * shape.rowBytes(), pixel, shape.width());
      }
    }
    return new Picture(shape, samples);
  }

  private void copy(byte[] from, int in, int inStep, int out, int outStep, int count) {
    int pixel = stored.pixelBytes();
    if (inStep == pixel && outStep == pixel) {
      System.arraycopy(from, in, samples, out, count * pixel);
      return;
    }
    for (int part = 0; part < pixel; part++) {
      for (int i = 0; i < count; i++) {
        samples[out + i * outStep + part] = from[in + i * inStep + part];
      }
    }
  }
}
