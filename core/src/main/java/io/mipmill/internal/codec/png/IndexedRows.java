package io.mipmill.internal.codec.png;

import io.mipmill.internal.codec.compression.Zlib;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of a picture as indices into its palette, in as few bits as hold them. */
final class IndexedRows implements Zlib.Rows {
  private final Picture picture;
  private final List<Integer> palette;
  private final Map<Integer, Integer> indices = new HashMap<>();
  private final PngHeader header;
  private final byte @Nullable [] given;

  IndexedRows(Picture picture, List<Integer> palette) {
    this.picture = picture;
    Shape shape = picture.shape();
    this.given = picture.storage() instanceof SampleType.Indexed indexed ? indexed.indices() : null;
    int opaque = shape.layout().hasAlpha() ? 0 : 0xff000000;
    this.palette = palette.stream().map(argb -> argb | opaque).toList();
    for (int i = 0; i < palette.size(); i++) {
      indices.putIfAbsent(key(this.palette.get(i)), i);
    }
    int bits = 1;
    while (1 << bits < palette.size()) {
      bits *= 2;
    }
    int type = PngHeader.PALETTE | PngHeader.COLOR;
    this.header = new PngHeader(shape.width(), shape.height(), bits, type, false);
  }

  /** The colour of a wholly transparent pixel does not survive scaling, and does not matter. */
  private static int key(int argb) {
    return argb >>> 24 == 0 ? 0 : argb;
  }

  PngHeader header() {
    return header;
  }

  /** Returns the contents of the PLTE chunk. */
  byte[] colors() {
    ByteBuffer colors = ByteBuffer.allocate(3 * palette.size());
    for (int argb : palette) {
      colors.putShort((short) (argb >> 8)).put((byte) argb);
    }
    return colors.array();
  }

  /** Returns the contents of the tRNS chunk, which ends with the last colour that is not opaque. */
  byte[] opacities() {
    byte[] opacities = new byte[palette.size()];
    int length = 0;
    for (int i = 0; i < opacities.length; i++) {
      opacities[i] = (byte) (palette.get(i) >> 24);
      length = opacities[i] == (byte) 0xff ? length : i + 1;
    }
    return Arrays.copyOf(opacities, length);
  }

  @Override
  public void fill(int y, byte[] into, int offset) {
    int bits = header.bits();
    into[offset] = RowFilters.NONE;
    Arrays.fill(into, offset + 1, offset + 1 + header.bytesFor(header.width()), (byte) 0);
    for (int x = 0; x < header.width(); x++) {
      int index = index(y * header.width() + x);
      into[offset + 1 + x * bits / 8] |= (byte) (index << (8 - bits - x * bits % 8));
    }
  }

  private int index(int pixel) {
    if (given != null) {
      return given[pixel] & 0xff;
    }
    Integer index = indices.get(key(argb(pixel)));
    if (index == null) {
      throw new IllegalArgumentException("pixel " + pixel + " is not in the palette");
    }
    return index;
  }

  private int argb(int pixel) {
    Layout layout = picture.shape().layout();
    byte[] samples = picture.samples();
    int at = pixel * layout.channels();
    int argb = layout.hasAlpha() ? samples[at + layout.colors()] : 0xff;
    for (int channel = 0; channel < 3; channel++) {
      argb = argb << 8 | (samples[at + (layout.hasColor() ? channel : 0)] & 0xff);
    }
    return argb;
  }
}
