package io.mipmill.internal.quick;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.option.PictureOptions.Distance;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.WorkingSpace;
import java.io.ByteArrayOutputStream;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DoublingTest {
  private final Random random = new Random(6);

  /** One pool for all, so that each picture meets what the others left in its rows. */
  private final Scratch scratch = new Scratch();

  @ParameterizedTest
  @EnumSource(names = {"UPRIGHT", "QUARTER_TURN"})
  void vectorsGiveThePixelsOfTheirTwin(Orientation orientation) {
    for (int width = 1; width <= 70; width++) {
      Shape shape = new Shape(width, 1 + width % 4, Layout.RGB, 8);
      WorkingSpace space = new WorkingSpace(Layout.RGB, SourceColor.SRGB, false, false, false);
      Stage source =
          new Stage.Source(shape, orientation, space, SampleType.Plain.DIRECT, OptionalInt.empty());
      Stage.Doubled stage = new Stage.Doubled(source, Distance.INTERLEAVED, random.nextInt(256));
      byte[][] rows = new byte[shape.height()][shape.rowBytes() + Kernels.SLACK];
      // Few levels make ties common, and all of them reach every bit of a key.
      int levels = width % 2 == 0 ? 2 : 256;
      for (byte[] row : rows) {
        for (int at = 0; at < row.length; at++) {
          row[at] = (byte) (127 + random.nextInt(levels));
        }
      }
      Doubling quickest = Doubling.quickest(new DirectPacking(shape), stage.distance());
      assertThat(quickest.getClass().getName()).contains("VectorDoubler");
      assertThat(doubled(quickest, stage, rows))
          .hasSize(4 * (int) shape.bytes())
          .isEqualTo(doubled(Doubler::new, stage, rows));
    }
  }

  private byte[] doubled(Doubling doubling, Stage.Doubled stage, byte[][] rows) {
    Shape shape = stage.source().shape();
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    StageFanout outlet = new StageFanout();
    outlet.add(row -> all.write(row, 0, 2 * shape.rowBytes()));
    Consumer<byte[]> doubler = doubling.open(new DirectPacking(shape), scratch, stage, outlet);
    for (byte[] row : rows) {
      doubler.accept(row);
    }
    scratch.reclaim();
    return all.toByteArray();
  }
}
