package io.mipmill.internal.codec.heif;

import io.mipmill.internal.color.Cicp;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Shape;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * What libheif says of a file's primary image before it decodes it. An absent block is empty.
 *
 * @param pictures the items at the top level
 */
@SuppressWarnings("ArrayRecordComponent")
record HeifDescription(
    int width,
    int height,
    int bits,
    boolean alpha,
    Cicp cicp,
    int[] pictures,
    byte[] profile,
    byte[] exif,
    byte[] xmp) {
  Shape shape(boolean color) {
    return new Shape(width, height, Layout.of(color, alpha), bits > 8 ? 16 : 8);
  }

  static HeifDescription read(DataInput in) throws IOException {
    return new HeifDescription(
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readBoolean(),
        new Cicp(in.readInt(), in.readInt()),
        numbers(in),
        block(in),
        block(in),
        block(in));
  }

  private static int[] numbers(DataInput in) throws IOException {
    int[] numbers = new int[in.readInt()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = in.readInt();
    }
    return numbers;
  }

  private static byte[] block(DataInput in) throws IOException {
    byte[] block = new byte[in.readInt()];
    in.readFully(block);
    return block;
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(width);
    out.writeInt(height);
    out.writeInt(bits);
    out.writeBoolean(alpha);
    out.writeInt(cicp.primaries());
    out.writeInt(cicp.transfer());
    out.writeInt(pictures.length);
    for (int id : pictures) {
      out.writeInt(id);
    }
    for (byte[] block : List.of(profile, exif, xmp)) {
      out.writeInt(block.length);
      out.write(block);
    }
  }
}
