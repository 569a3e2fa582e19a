package io.mipmill.internal.pyramid;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.Pixels;
import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TileCutterTest {
  private static final Pixels STORED = Pixels.noise(new Random(1), 41, 33, 3);
  private static final Shape SHAPE = new Shape(41, 33, Layout.RGB, 8);

  private static void pour(TileCutter cutter) {
    byte[] row = new byte[SHAPE.rowBytes()];
    for (int i = 0; i < STORED.samples().length; i++) {
      row[i % row.length] = (byte) STORED.samples()[i];
      if ((i + 1) % row.length == 0) {
        cutter.accept(row);
      }
    }
  }

  @Test
  void cutsEveryOrientationUpright() {
    for (Orientation orientation : Orientation.values()) {
      Pixels turned = orientation.transposes() ? STORED.transposed() : STORED;
      Pixels across = orientation.mirrorsX() ? turned.mirrored() : turned;
      Pixels upright =
          orientation.mirrorsY() ? across.transposed().mirrored().transposed() : across;
      int[] tiles = {0};
      TileCutter.Sink check =
          (column, row, tile) -> {
            int width = tile.shape().width();
            int height = tile.shape().height();
            int left = Math.max(0, 8 * column - 2);
            int top = Math.max(0, 8 * row - 2);
            assertThat(left + width).isEqualTo(Math.min(upright.width(), 8 * column + 10));
            assertThat(top + height).isEqualTo(Math.min(upright.height(), 8 * row + 10));
            Pixels cut =
                Pixels.of(
                    width, height, 3, (x, y, c) -> tile.samples()[3 * (y * width + x) + c] & 0xff);
            Pixels part =
                Pixels.of(width, height, 3, (x, y, c) -> upright.at(left + x, top + y, c));
            assertThat(cut.samples()).as("%s", orientation).isEqualTo(part.samples());
            tiles[0]++;
          };
      TileGrid grid = new TileGrid(upright.width(), upright.height(), 8, 2);
      pour(new TileCutter(grid, orientation, SHAPE, new Scratch(), check));
      assertThat(tiles[0]).isEqualTo(30);
    }
  }

  @Test
  void aTiffPastTheClassicLimitIsABigTiff() throws IOException {
    TileGrid grid = new TileGrid(41, 33, 16, 0);
    Encoding deflate = new Encoding(Format.TIFF, 0, true, null, Metadata.NONE);
    try (PyramidWriter writer = new TiffPyramidWriter(List.of(grid), SHAPE, deflate, 1000)) {
      TileCutter.Sink sink = (column, row, tile) -> writer.accept(0, column, row, tile);
      pour(new TileCutter(grid, Orientation.UPRIGHT, SHAPE, new Scratch(), sink));
      byte[] file = writer.finish().opener().get().readAllBytes();
      assertThat(file).startsWith('I', 'I', 43, 0);
      Pixels read = Pixels.read(Resampler.of("100%:format=png").resize(file).renditions().get(0));
      assertThat(read.samples()).isEqualTo(STORED.samples());
    }
  }
}
