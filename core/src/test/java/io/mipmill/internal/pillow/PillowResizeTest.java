package io.mipmill.internal.pillow;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.internal.filter.WeightTable;
import io.mipmill.internal.kernel.KernelChoice;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.Workbench;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class PillowResizeTest {
  /** The digests are Pillow's own; pillow_digests.py beside them prints them. */
  @Test
  void givesPillowsBytes() throws IOException {
    List<String> lines;
    try (InputStream in = getClass().getResourceAsStream("digests.txt")) {
      lines = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }
    assertThat(lines).hasSize(160);
    for (String line : lines) {
      String[] words = line.split(" ");
      long[] numbers = Arrays.stream(words).skip(2).mapToLong(Long::parseLong).toArray();
      Shape shape = new Shape((int) numbers[0], (int) numbers[1], Layout.valueOf(words[1]), 8);
      PillowResize resize =
          PillowResize.ofVersion13(
              PillowFilter.valueOf(words[0]),
              PillowAxis.whole(shape.width(), (int) numbers[2]),
              PillowAxis.whole(shape.height(), (int) numbers[3]));
      CRC32 digest = new CRC32();
      digest.update(resized(resize, shape));
      assertThat(digest.getValue()).as(line).isEqualTo(numbers[4]);
    }
  }

  @Test
  void aCropIsPartOfTheWholeResult() {
    Shape shape = new Shape(97, 83, Layout.RGBA, 8);
    for (PillowFilter filter : PillowFilter.values()) {
      for (int side : new int[] {40, 150}) {
        for (boolean downFirst : new boolean[] {false, true}) {
          PillowAxis columns = PillowAxis.whole(97, side);
          byte[] whole =
              resized(
                  new PillowResize(filter, columns, PillowAxis.whole(83, side), downFirst), shape);
          PillowAxis someColumns = new PillowAxis(97, side, 13, 9);
          PillowAxis someRows = new PillowAxis(83, side, 17, 5);
          byte[] part = resized(new PillowResize(filter, someColumns, someRows, downFirst), shape);
          for (int y = 0; y < 5; y++) {
            int at = 4 * ((17 + y) * side + 13);
            assertThat(Arrays.copyOfRange(part, 36 * y, 36 * y + 36))
                .isEqualTo(Arrays.copyOfRange(whole, at, at + 36));
          }
        }
      }
    }
  }

  @Test
  void bothKernelsGiveTheSameLines() {
    int[] lines = new Random(1).ints(20 * 32).toArray();
    FixedWeights table = FixedWeights.of(PillowFilter.LANCZOS3, PillowAxis.whole(90, 41));
    int[] portable = new int[41 * 32];
    int[] vector = new int[41 * 32];
    new PortableLineKernel().filter(table, 0, 41, lines, 20, 32, portable);
    IsolatedLineKernel.VECTOR.filter(table, 0, 41, lines, 20, 32, vector);
    assertThat(vector).isEqualTo(portable).isNotEqualTo(new int[vector.length]);
  }

  private static byte[] resized(PillowResize resize, Shape shape) {
    Workbench bench = new Workbench(new Scratch(), KernelChoice.LOADED.expect(0), WeightTable::of);
    ByteArrayOutputStream result = new ByteArrayOutputStream();
    int rowBytes = resize.result(shape.layout()).rowBytes();
    Consumer<byte[]> passes = resize.open(bench, shape, row -> result.write(row, 0, rowBytes));
    byte[] row = new byte[shape.rowBytes() + Kernels.SLACK];
    for (long i = 0; i < shape.bytes(); i++) {
      long noise = (i * i * 40503 + i * 7919) % 65521 % 768;
      row[(int) (i % shape.rowBytes())] = (byte) Math.min(255, Math.max(0, noise - 256));
      if ((i + 1) % shape.rowBytes() == 0) {
        passes.accept(row);
      }
    }
    return result.toByteArray();
  }
}
