package io.mipmill.internal.codec.bmp;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.InputSlice;
import io.mipmill.internal.codec.sample.FourthBytes;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.pixel.Storage;
import java.nio.ByteBuffer;
import java.util.Optional;

/** A bitmap of 32 bits a pixel whose fourth byte is alpha although its header does not say so. */
record UndeclaredAlpha(Input input, long start, boolean topDown, Header header) implements Decoder {
  /** Is empty unless the bitmap is of this kind, which only its pixels tell. */
  static Optional<Decoder> find(Input input, int infoLength) {
    if (infoLength < Bmp.INFO_HEADER_BYTES || input.length() < 58) {
      return Optional.empty();
    }
    // Masks follow the shortest header, and lie at the same place within the longer ones.
    byte[] head = new byte[70];
    input.read(0, head, 0, head.length);
    ByteBuffer fields = Bmp.littleEndian(head);
    boolean usualMasks =
        fields.getInt(30) == 3
            && fields.getInt(54) == 0xff0000
            && fields.getInt(58) == 0xff00
            && fields.getInt(62) == 0xff
            && (infoLength < 56 || fields.getInt(66) == 0);
    if (fields.getChar(28) != 32 || (fields.getInt(30) != 0 && !usualMasks)) {
      return Optional.empty();
    }
    long height = fields.getInt(22);
    Faults.checkExtent(Format.BMP, fields.getInt(18), Math.abs(height));
    Shape shape = new Shape(fields.getInt(18), (int) Math.abs(height), Layout.RGBA, 8);
    long start = Integer.toUnsignedLong(fields.getInt(10));
    FourthBytes fourth = new FourthBytes();
    fourth.read(new InputSlice(input, start, shape.bytes()), shape.pixels());
    Header header =
        new Header(
            Format.BMP, shape, Orientation.UPRIGHT, SourceColor.SRGB, Storage.Plain.DIRECT, 1);
    return fourth.areAlpha()
        ? Optional.of(new UndeclaredAlpha(input, start, height < 0, header))
        : Optional.empty();
  }

  @Override
  public long memory(int eighths) {
    return header.shape().rowBytes();
  }

  @Override
  public RowReader rows(int eighths) {
    Shape shape = header.shape();
    if (start + shape.bytes() > input.length()) {
      throw Faults.truncated(Format.BMP, input);
    }
    return new RowReader() {
      private int y;

      @Override
      public Shape shape() {
        return shape;
      }

      @Override
      public void read(byte[] row) {
        long stored = topDown ? y : shape.height() - 1L - y;
        input.read(start + stored * shape.rowBytes(), row, 0, shape.rowBytes());
        for (int at = 0; at < shape.rowBytes(); at += 4) {
          byte blue = row[at];
          row[at] = row[at + 2];
          row[at + 2] = blue;
        }
        y++;
      }
    };
  }
}
