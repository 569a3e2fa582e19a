package io.mipmill.internal.quick;

import io.mipmill.internal.option.PictureOptions.Distance;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.WorkingSpace;
import io.mipmill.internal.warp.Homography;
import io.mipmill.internal.warp.Outline;
import java.util.OptionalInt;

/**
 * A picture on its way through Thiadmer Riemersma's scalers, as the recipe that makes it. Equal
 * stages are made once, which is how all the sizes of an image come to share one MIP map.
 */
public sealed interface Stage {
  Extent extent();

  Source source();

  /** Returns an upper estimate of the bytes held by this stage and those before it. */
  double memory();

  /**
   * The decoded rows, in the layout of {@code space}.
   *
   * @param storage the form to scale them in, if that has room for the bare colour
   * @param bare 0xAARRGGBB of what a warp leaves uncovered
   */
  record Source(
      Shape shape,
      Orientation orientation,
      WorkingSpace space,
      SampleType storage,
      OptionalInt bare)
      implements Stage {
    private static final int PALETTE_TABLES = 1 << 18;

    @Override
    public Extent extent() {
      return orientation.transposes()
          ? new Extent(shape.height(), shape.width(), orientation)
          : new Extent(shape.width(), shape.height(), orientation);
    }

    @Override
    public Source source() {
      return this;
    }

    @Override
    public double memory() {
      return PALETTE_TABLES + rows(this, 2, 0);
    }

    /** Returns the shape of rows of this size before they are packed, and after. */
    public Shape stored(int columns, int rows) {
      return new Shape(columns, rows, space.layout(), shape.depth());
    }
  }

  /** A stage made from another. */
  sealed interface Derived extends Stage {
    Stage parent();

    @Override
    default Source source() {
      return parent().source();
    }
  }

  /** The next smaller level. An axis that is asked to halve has at least two pixels. */
  record Halved(Stage parent, boolean across, boolean down) implements Derived {
    @Override
    public Extent extent() {
      Extent from = parent.extent();
      return from.withSize(from.width() / (across ? 2 : 1), from.height() / (down ? 2 : 1));
    }

    @Override
    public double memory() {
      return parent.memory() + rows(parent, 5, 0);
    }
  }

  /** The next larger level. */
  record Doubled(Stage parent, Distance distance, int boundary) implements Derived {
    @Override
    public Extent extent() {
      Extent from = parent.extent();
      return from.withSize(2 * from.width(), 2 * from.height());
    }

    @Override
    public double memory() {
      int lanes = new Slots(source().stored(1, 1).pixelBytes()).lanes();
      return parent.memory() + rows(parent, 4, 19 * lanes);
    }
  }

  /** Scaled or cropped by Bresenham. */
  record Walked(Stage parent, Walk x, Walk y) implements Derived {
    @Override
    public Extent extent() {
      return parent.extent().withSize(x.count(), y.count());
    }

    @Override
    public double memory() {
      return parent.memory() + rows(parent, 6, 0) + rows(this, 4, 1) + 4.0 * extent().rows();
    }
  }

  /**
   * Warped, and from here on upright.
   *
   * @param toParent leads to the parent's stored rows
   */
  record Skewed(Stage parent, Extent extent, Homography toParent, Outline outline, double snap)
      implements Derived {
    @Override
    public double memory() {
      return parent.memory() + rows(parent, parent.extent().rows(), 0) + rows(this, 4, 5);
    }
  }

  /** Returns the bytes of so many rows of pixels and of ints, as a scratch pool rounds them up. */
  private static double rows(Stage stage, int ofPixels, int ofInts) {
    double column =
        (double) ofPixels * stage.source().stored(1, 1).pixelBytes()
            + (double) ofInts * Integer.BYTES;
    return 1.25 * column * (stage.extent().columns() + 1);
  }
}
