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
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;
import java.util.Optional;

/** A bitmap of 32 bits a pixel whose header does not say if the fourth byte is alpha. */
record FourByteBitmap(Input input, long start, boolean topDown, Header header) implements Decoder {
  /** Is empty unless the bitmap is of this kind. Its pixels are read until they show alpha. */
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
    int width = fields.getInt(18);
    long start = Integer.toUnsignedLong(fields.getInt(10));
    FourthBytes fourth = new FourthBytes();
    fourth.read(new InputSlice(input, start, input.length()), width * Math.abs(height));
    Shape shape = new Shape(width, (int) Math.abs(height), Layout.of(true, fourth.areAlpha()), 8);
    Header header =
        new Header(
            Format.BMP, shape, Orientation.UPRIGHT, SourceColor.SRGB, SampleType.Plain.DIRECT, 1);
    return Optional.of(new FourByteBitmap(input, start, height < 0, header));
  }

  @Override
  public long memory(int eighths) {
    return 4L * header.shape().width();
  }

  @Override
  public RowReader rows(int eighths) {
    Shape shape = header.shape();
    if (start + 4 * shape.pixels() > input.length()) {
      throw Faults.truncated(Format.BMP, input);
    }
    return new RowReader() {
      private final byte[] stored = new byte[4 * shape.width()];
      private int y;

      @Override
      public Shape shape() {
        return shape;
      }

      @Override
      public void read(byte[] row) {
        long line = topDown ? y : shape.height() - 1L - y;
        input.read(start + line * stored.length, stored, 0, stored.length);
        boolean alpha = shape.layout().hasAlpha();
        for (int from = 0, to = 0; from < stored.length; from += 4) {
          row[to++] = stored[from + 2];
          row[to++] = stored[from + 1];
          row[to++] = stored[from];
          if (alpha) {
            row[to++] = stored[from + 3];
          }
        }
        y++;
      }
    };
  }
}
