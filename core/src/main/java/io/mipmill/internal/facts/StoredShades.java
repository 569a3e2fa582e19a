package io.mipmill.internal.facts;

import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pillow.PillowAxis;
import io.mipmill.internal.pillow.PillowFilter;
import io.mipmill.internal.pillow.PillowResize;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.Workbench;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The tiny grey pictures that hashes are read from, made of stored values as imagehash makes them.
 * Those of the {@link Miniature}, in linear light and sRGB, hash several bits away.
 */
public final class StoredShades {
  /** Runs of rows are averaged first, as long as so many are left. */
  private static final int LEAST_ROWS = 256;

  private final Workbench bench;
  private final Header header;
  private final List<Grid> grids = new ArrayList<>();

  public StoredShades(Workbench bench, Header header) {
    this.bench = bench;
    this.header = header;
  }

  /** Returns an upper estimate of the bytes that the two passes of each hash hold. */
  public static double memory(Shape source) {
    return 600.0 * source.width() + 100.0 * source.height();
  }

  /** Returns the sink for rows that are decoded at so many eighths of the source's size. */
  public Consumer<byte[]> ofRows(Shape rows, int eighths) {
    int run = rows.depth() == 8 ? Math.max(1, rows.height() / LEAST_ROWS) : 1;
    int halvings =
        Math.min(
            RowAverager.MOST_HALVINGS, Integer.numberOfTrailingZeros(Integer.highestOneBit(run)));
    double scale = eighths / (double) Decoder.FULL_SCALE;
    double width = header.shape().width() * scale;
    double height = Math.scalb(header.shape().height() * scale, -halvings);
    Consumer<byte[]> passes =
        open(width, height, Swatches.SIDE, Swatches.SIDE)
            .andThen(open(width, height, PerceptualHashes.SIDE + 1, PerceptualHashes.SIDE));
    byte[] shades = bench.scratch().bytes(rows.width() + Kernels.SLACK);
    Consumer<byte[]> gray =
        row -> {
          Luma.write(row, rows, rows.width(), shades);
          passes.accept(shades);
        };
    return halvings == 0 ? gray : new RowAverager(rows, halvings, bench.scratch(), gray);
  }

  /**
   * Returns the sink for the mean luma of a JPEG's blocks, which it ignores if they are too few.
   */
  public Consumer<byte[]> ofBlocks() {
    Shape source = header.shape();
    Shape blocks = new Shape((source.width() + 7) / 8, (source.height() + 7) / 8, Layout.GRAY, 8);
    return Math.min(blocks.width(), blocks.height()) < Swatches.SIDE
        ? row -> {}
        : ofRows(blocks, 1);
  }

  /** Returns the upright picture of this size, if all its rows have come. */
  Optional<Swatches> find(int width, int height) {
    return grids.stream()
        .filter(grid -> grid.picture.width() == width && grid.picture.height() == height)
        .filter(grid -> grid.taken == grid.stored.height())
        .map(grid -> grid.picture)
        .findFirst();
  }

  private Consumer<byte[]> open(double width, double height, int across, int down) {
    boolean turned = header.orientation().transposes();
    PillowResize resize =
        new PillowResize(
            PillowFilter.LANCZOS3,
            PillowAxis.whole(width, turned ? down : across),
            PillowAxis.whole(height, turned ? across : down),
            turned);
    Grid grid =
        new Grid(resize.result(Layout.GRAY), new Swatches(across, down, new int[across * down]));
    grids.add(grid);
    return resize.open(
        bench, grid.stored.withSize((int) Math.ceil(width), (int) Math.ceil(height)), grid);
  }

  /** Sets resized rows upright. */
  private final class Grid implements Consumer<byte[]> {
    private final Shape stored;
    private final Swatches picture;
    private int taken;

    Grid(Shape stored, Swatches picture) {
      this.stored = stored;
      this.picture = picture;
    }

    @Override
    public void accept(byte[] row) {
      Orientation orientation = header.orientation();
      for (int i = 0; i < stored.width(); i++) {
        int x = orientation.transposes() ? taken : i;
        int y = orientation.transposes() ? i : taken;
        int left = orientation.mirrorsX() ? picture.width() - 1 - x : x;
        int top = orientation.mirrorsY() ? picture.height() - 1 - y : y;
        picture.argb()[top * picture.width() + left] = 0xff000000 | (row[i] & 0xff) * 0x010101;
      }
      taken++;
    }
  }
}
