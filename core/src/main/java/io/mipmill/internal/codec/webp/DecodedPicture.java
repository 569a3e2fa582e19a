package io.mipmill.internal.codec.webp;

import com.twelvemonkeys.imageio.plugins.webp.WebPImageReaderSpi;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.imageio.SourceStream;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.pixel.Shape;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import javax.imageio.ImageReader;

/** The pixels of one coded picture. */
interface DecodedPicture extends AutoCloseable {
  /** Padding for the Java decoder, so that only damaged data makes it meet the end of the file. */
  int READ_AHEAD = 16;

  /** Copies a row to an offset in a row of the canvas. */
  void copy(int y, byte[] row, int offset);

  @Override
  default void close() {}

  static DecodedPicture of(CodedPicture coded, Shape shape, boolean libwebp) {
    return libwebp ? natively(coded.asFile(), shape) : inJava(coded.asFile(), shape);
  }

  private static DecodedPicture natively(byte[] still, Shape shape) {
    NativeBlock block = new NativeBlock(shape.bytes());
    try {
      LibWebp.decode(still, shape, block);
    } catch (RuntimeException e) {
      block.close();
      throw e;
    }
    return new DecodedPicture() {
      @Override
      public void copy(int y, byte[] row, int offset) {
        block.pointer().read((long) y * shape.rowBytes(), row, offset, shape.rowBytes());
      }

      @Override
      public void close() {
        block.close();
      }
    };
  }

  private static DecodedPicture inJava(byte[] still, Shape shape) {
    BufferedImage image = readWithImageIo(still);
    int[] argb = new int[shape.width()];
    return (y, row, offset) -> {
      ByteBuffer out = ByteBuffer.wrap(row, offset, shape.rowBytes());
      for (int pixel : image.getRGB(0, y, argb.length, 1, argb, 0, argb.length)) {
        out.put((byte) (pixel >> 16)).put((byte) (pixel >> 8)).put((byte) pixel);
        if (shape.layout().hasAlpha()) {
          out.put((byte) (pixel >> 24));
        }
      }
    };
  }

  private static BufferedImage readWithImageIo(byte[] still) {
    ImageReader reader = new WebPImageReaderSpi().createReaderInstance(null);
    try {
      reader.setInput(new SourceStream(Input.of(Arrays.copyOf(still, still.length + READ_AHEAD))));
      return reader.read(0);
    } catch (IOException | RuntimeException e) {
      throw Faults.corrupt(Format.WEBP, e);
    } finally {
      reader.dispose();
    }
  }
}
