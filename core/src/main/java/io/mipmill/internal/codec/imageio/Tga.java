package io.mipmill.internal.codec.imageio;

import com.twelvemonkeys.imageio.plugins.tga.TGAImageReaderSpi;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.InputSlice;
import io.mipmill.internal.codec.sample.Bits;
import io.mipmill.internal.codec.sample.FourthBytes;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import javax.imageio.ImageReader;

/** Reads TGA with TwelveMonkeys. */
public final class Tga {
  private static final int HEADER_BYTES = 18;
  private static final int FOOTER_BYTES = 26;
  private static final int RUN_LENGTH = 8;
  private static final Set<Integer> COLOR_DEPTHS = Set.of(15, 16, 24, 32);

  private Tga() {}

  /** TGA has no signature, so every field of the header must make sense. */
  public static boolean isHeader(byte[] head) {
    if (head.length < HEADER_BYTES) {
      return false;
    }
    ByteBuffer fields = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
    boolean mapped = head[1] == 1 && fields.getChar(5) > 0 && COLOR_DEPTHS.contains((int) head[7]);
    // Some writers give a depth for the palette that they do not have.
    boolean unmapped = head[1] == 0 && fields.getInt(3) == 0;
    int depth = head[16];
    boolean consistent =
        switch (head[2] & ~RUN_LENGTH) {
          case 1 -> mapped && depth == 8;
          case 2 -> (mapped || unmapped) && COLOR_DEPTHS.contains(depth);
          case 3 -> unmapped && (depth == 1 || depth == 8 || depth == 16);
          default -> false;
        };
    boolean plainDescriptor = (head[17] & 0xc0) == 0 && (head[17] & 0x0f) <= 8;
    return consistent && plainDescriptor && fields.getChar(12) > 0 && fields.getChar(14) > 0;
  }

  public static Decoder open(Input input, DecodeContext context) {
    byte[] head = input.bytes(0, HEADER_BYTES);
    if (head[16] == 1) {
      throw Faults.unsupported(Format.TGA, "one bit a pixel");
    }
    Input file = withRoomForFooter(input);
    if ((head[17] & 0x0f) == 0 && holdsAlpha(input, head)) {
      file = file.with(17, (byte) (head[17] | 8));
    }
    if ((head[17] & 0x0f) == 0 && head[1] == 1 && head[7] == 32) {
      file = withVisiblePalette(file, head);
    }
    Decoder decoder = ImageIoDecoder.open(Format.TGA, reader(), file, context);
    return (head[2] & ~RUN_LENGTH) == 3 && head[16] == 16 ? new GrayAlpha(decoder) : decoder;
  }

  /** Many writers of alpha leave the header's count of its bits at zero. */
  private static boolean holdsAlpha(Input input, byte[] head) {
    ByteBuffer fields = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
    if ((head[2] & ~RUN_LENGTH) != 2 || head[16] != 32) {
      return false;
    }
    long palette = head[1] * fields.getChar(5) * Bits.bytesFor(1, head[7]);
    InputSlice data =
        new InputSlice(input, HEADER_BYTES + (head[0] & 0xff) + palette, input.length());
    FourthBytes fourth = new FourthBytes();
    long left = (long) fields.getChar(12) * fields.getChar(14);
    if ((head[2] & RUN_LENGTH) == 0) {
      fourth.read(data, left);
      return fourth.areAlpha();
    }
    for (int packet = data.read();
        left > 0 && packet >= 0 && !fourth.areAlpha();
        packet = data.read()) {
      int count = (packet & 0x7f) + 1;
      left = fourth.read(data, packet > 0x7f ? 1 : Math.min(left, count)) ? left - count : 0;
    }
    return fourth.areAlpha();
  }

  /** The reader takes the fourth byte of an entry for alpha even if it is zero throughout. */
  private static Input withVisiblePalette(Input input, byte[] head) {
    int start = HEADER_BYTES + (head[0] & 0xff);
    byte[] palette = input.bytes(start, 4 * ((head[5] & 0xff) | (head[6] & 0xff) << 8));
    for (int at = 3; at < palette.length; at += 4) {
      if (palette[at] != 0) {
        return input;
      }
      palette[at] = (byte) 0xff;
    }
    return input.with(start, palette);
  }

  /** The reader looks for the optional footer even in a file of a few pixels that is shorter. */
  private static Input withRoomForFooter(Input input) {
    if (input.length() >= FOOTER_BYTES) {
      return input;
    }
    ByteBuffer file = ByteBuffer.allocate(FOOTER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    input.read(0, file.array(), 0, FOOTER_BYTES);
    long pixels = (file.get(2) & RUN_LENGTH) == 0 ? (long) file.getChar(12) * file.getChar(14) : 1;
    if (HEADER_BYTES + Bits.bytesFor(pixels, file.get(16)) > input.length()) {
      throw Faults.truncated(Format.TGA, input);
    }
    return Input.of(file.array());
  }

  private static ImageReader reader() {
    try {
      return new TGAImageReaderSpi().createReaderInstance(null);
    } catch (IOException e) {
      throw new AssertionError("making a reader reads nothing", e);
    }
  }

  /** The reader takes a grey byte and an alpha byte for one little-endian grey of 16 bits. */
  private record GrayAlpha(Decoder wide) implements Decoder {
    @Override
    public Header header() {
      Header bare = wide.header();
      Shape shape = new Shape(bare.shape().width(), bare.shape().height(), Layout.GRAY_ALPHA, 8);
      return bare.withShape(shape);
    }

    @Override
    public long memory(int eighths) {
      return wide.memory(eighths);
    }

    @Override
    public RowReader rows(int eighths) {
      RowReader rows = wide.rows(eighths);
      Shape shape = header().shape();
      return new RowReader() {
        @Override
        public Shape shape() {
          return shape;
        }

        @Override
        public void read(byte[] row) {
          rows.read(row);
          ByteBuffer pixels = ByteBuffer.wrap(row);
          for (int i = 0; i < shape.rowBytes(); i += 2) {
            pixels.putShort(i, Short.reverseBytes(pixels.getShort(i)));
          }
        }
      };
    }

    @Override
    public void close() {
      wide.close();
    }
  }
}
