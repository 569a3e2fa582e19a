package io.mipmill.internal.codec.png;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.sample.Bits;
import io.mipmill.internal.codec.sample.ColorTable;
import io.mipmill.internal.codec.sample.RangedRows;
import io.mipmill.internal.color.ColorSamples;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Expands the stored pixels of a row: small depths, the palette, and the transparent colour. */
final class PngPixels {
  private final PngHeader header;
  private final @Nullable ColorTable palette;
  private final byte @Nullable [] transparent;
  private final boolean apples;
  private int[] indices = new int[0];

  PngPixels(PngHeader header, PngFile file) {
    this.header = header;
    this.apples = file.chunk("CgBI") != null;
    byte[] trns = file.chunk("tRNS");
    if (header.has(PngHeader.PALETTE)) {
      ColorTable colors = palette(file.required("PLTE"), trns == null ? new byte[0] : trns);
      this.palette = file.chunk("iCCP") == null ? colors : colors.inColor();
      this.transparent = null;
    } else {
      this.transparent = transparentPixel(header, trns);
      this.palette = header.bits() < 8 ? grayRamp(header.bits(), transparent) : null;
    }
  }

  private PngPixels(PngPixels colors) {
    this.header = colors.header;
    this.apples = colors.apples;
    this.palette = ColorTable.INDICES;
    this.transparent = null;
  }

  /** Returns the form that gives the indices of a palette in place of its colours. */
  PngPixels asIndices() {
    return new PngPixels(this);
  }

  /** Applies the range that is asked for, which leaves a palette alone. */
  RowReader inRange(RowReader rows, DecodeContext context) {
    return header.has(PngHeader.PALETTE) || header.bits() == 1
        ? rows
        : RangedRows.of(rows, (1 << header.bits()) - 1, context);
  }

  PngHeader header() {
    return header;
  }

  /**
   * Whether the file is changed as in iOS apps: deflated without zlib's wrapper, with blue first
   * and the colours multiplied by alpha.
   */
  boolean isApples() {
    return apples;
  }

  private static ColorTable palette(byte[] rgb, byte[] alpha) {
    int[] colors = new int[Math.min(256, rgb.length / 3)];
    if (colors.length == 0) {
      throw Faults.corrupt(Format.PNG, "its palette is empty");
    }
    ByteBuffer entries = ByteBuffer.wrap(rgb);
    for (int i = 0; i < colors.length; i++) {
      int opacity = i < alpha.length ? alpha[i] : 0xff;
      colors[i] = opacity << 24 | entries.getChar() << 8 | (entries.get() & 0xff);
    }
    return ColorTable.of(colors);
  }

  private static ColorTable grayRamp(int bits, byte @Nullable [] transparent) {
    int[] colors = new int[1 << bits];
    int max = colors.length - 1;
    Arrays.setAll(colors, i -> 0xff000000 | 0x010101 * (i * 0xff / max));
    if (transparent != null) {
      colors[transparent[0] & max] &= 0xffffff;
    }
    return ColorTable.of(colors);
  }

  /** Returns the colour as a row stores it; the chunk has two bytes a sample at any depth. */
  private static byte @Nullable [] transparentPixel(PngHeader header, byte @Nullable [] trns) {
    if (trns == null || header.has(PngHeader.ALPHA) || trns.length != 2 * header.channels()) {
      return null;
    }
    if (header.bits() == 16) {
      return trns;
    }
    byte[] pixel = new byte[header.channels()];
    for (int i = 0; i < pixel.length; i++) {
      pixel[i] = trns[2 * i + 1];
    }
    return pixel;
  }

  Shape shape() {
    if (palette != null) {
      return palette.shape(header.width(), header.height());
    }
    boolean alpha = header.has(PngHeader.ALPHA) || transparent != null;
    Layout layout = Layout.of(header.has(PngHeader.COLOR), alpha);
    return new Shape(header.width(), header.height(), layout, header.bits());
  }

  SampleType storage() {
    if (palette == null) {
      return SampleType.Plain.DIRECT;
    }
    if (header.has(PngHeader.PALETTE)) {
      return palette.storage();
    }
    return palette.isBlackAndWhite() ? SampleType.Plain.BILEVEL : SampleType.Plain.DIRECT;
  }

  void expand(byte[] stored, int offset, int width, byte[] row) {
    if (palette != null) {
      indices = indices.length < width ? new int[header.width()] : indices;
      Bits.unpack(stored, offset, header.bits(), width, indices);
      palette.toRow(indices, width, row);
    } else if (transparent != null) {
      addAlpha(stored, offset, width, transparent, row);
    } else {
      System.arraycopy(stored, offset, row, 0, header.bytesFor(width));
    }
    if (apples && palette == null) {
      undoApples(width, row);
    }
  }

  private void undoApples(int width, byte[] row) {
    Layout layout = shape().layout();
    int depth = header.bits();
    for (int at = 0; at < width * layout.channels(); at += layout.channels()) {
      int last = at + layout.colors() - 1;
      int blue = ColorSamples.get(row, at, depth);
      ColorSamples.set(row, at, depth, ColorSamples.get(row, last, depth));
      ColorSamples.set(row, last, depth, blue);
      int alpha =
          header.has(PngHeader.ALPHA) ? ColorSamples.get(row, last + 1, depth) : ColorSamples.FULL;
      for (int i = at; i <= last && alpha > 0 && alpha < ColorSamples.FULL; i++) {
        ColorSamples.set(
            row, i, depth, Bits.rescale(ColorSamples.get(row, i, depth), alpha, ColorSamples.FULL));
      }
    }
  }

  private void addAlpha(byte[] stored, int offset, int width, byte[] key, byte[] row) {
    int from = offset;
    int to = 0;
    for (int x = 0; x < width; x++) {
      int difference = 0;
      for (byte part : key) {
        difference |= stored[from] ^ part;
        row[to++] = stored[from++];
      }
      for (int bit = 0; bit < header.bits(); bit += 8) {
        row[to++] = (byte) (difference == 0 ? 0 : 0xff);
      }
    }
  }
}
