package io.mipmill.internal.codec.webp;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.codec.natives.NativeCode;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;

/** libwebp, for 8-bit RGB and RGBA. */
final class LibWebp {
  static final int DEFAULT_EFFORT = 4;

  private static final int ABI_VERSION = 0x020f;
  private static final int SLOWEST_METHOD = 6;

  /** Without loss, libwebp's quality says how hard it searches. */
  private static final int[] LOSSLESS_SEARCH = {0, 20, 35, 50, 70, 75, 80, 90, 95, 100};

  // One block holds a WebPConfig, a WebPPicture and a WebPMemoryWriter, with room to spare.
  private static final int LOSSLESS = 0;
  private static final int METHOD = 8;
  private static final int PICTURE = 256;
  private static final int USE_ARGB = PICTURE;
  private static final int WIDTH = PICTURE + 8;
  private static final int HEIGHT = PICTURE + 12;
  private static final int WRITER = PICTURE + 96;
  private static final int WRITER_STATE = PICTURE + 104;
  private static final int OUTPUT = PICTURE + 512;
  private static final int OUTPUT_LENGTH = OUTPUT + 8;
  private static final int STATE_BYTES = OUTPUT + 64;

  private static final long MEMORY_WRITE =
      Pointer.nativeValue(NativeCode.bundled().getFunction("WebPMemoryWrite"));

  static {
    Native.register(LibWebp.class, NativeCode.bundled());
  }

  private LibWebp() {}

  /** Fills a block of {@code shape.bytes()} with the pixels of a still file. */
  static void decode(byte[] file, Shape shape, NativeBlock pixels) {
    long decoded =
        shape.layout().hasAlpha()
            ? WebPDecodeRGBAInto(
                file, file.length, pixels.address(), pixels.size(), shape.rowBytes())
            : WebPDecodeRGBInto(
                file, file.length, pixels.address(), pixels.size(), shape.rowBytes());
    if (decoded == 0) {
      throw Faults.corrupt(Format.WEBP, "its data cannot be decoded");
    }
  }

  /**
   * @param effort up to 6 it is libwebp's method; without loss, the search widens up to 9
   */
  static byte[] encode(NativeBlock pixels, Shape shape, int quality, boolean lossless, int effort) {
    try (NativeBlock block = new NativeBlock(STATE_BYTES)) {
      long config = block.address();
      long picture = config + PICTURE;
      ByteBuffer state = block.view().put(0, new byte[STATE_BYTES]);
      WebPConfigInitInternal(config, 0, lossless ? LOSSLESS_SEARCH[effort] : quality, ABI_VERSION);
      state.putInt(LOSSLESS, lossless ? 1 : 0).putInt(METHOD, Math.min(effort, SLOWEST_METHOD));
      WebPPictureInitInternal(picture, ABI_VERSION);
      state.putInt(USE_ARGB, lossless ? 1 : 0);
      state.putInt(WIDTH, shape.width()).putInt(HEIGHT, shape.height());
      state.putLong(WRITER, MEMORY_WRITE).putLong(WRITER_STATE, config + OUTPUT);
      try {
        int imported =
            shape.layout().hasAlpha()
                ? WebPPictureImportRGBA(picture, pixels.address(), shape.rowBytes())
                : WebPPictureImportRGB(picture, pixels.address(), shape.rowBytes());
        if (imported == 0 || WebPEncode(config, picture) == 0) {
          throw new ImageException(
              Reason.TOO_LARGE,
              shape.width() + "x" + shape.height() + " is too much for libwebp; write JPEG or PNG");
        }
        return new Pointer(state.getLong(OUTPUT))
            .getByteArray(0, Math.toIntExact(state.getLong(OUTPUT_LENGTH)));
      } finally {
        WebPPictureFree(picture);
        WebPFree(state.getLong(OUTPUT));
      }
    }
  }

  private static native long WebPDecodeRGBInto(
      byte[] file, long length, long pixels, long size, int stride);

  private static native long WebPDecodeRGBAInto(
      byte[] file, long length, long pixels, long size, int stride);

  private static native int WebPConfigInitInternal(long config, int preset, float quality, int abi);

  private static native int WebPPictureInitInternal(long picture, int abi);

  private static native int WebPPictureImportRGB(long picture, long pixels, int stride);

  private static native int WebPPictureImportRGBA(long picture, long pixels, int stride);

  private static native int WebPEncode(long config, long picture);

  private static native void WebPPictureFree(long picture);

  private static native void WebPFree(long memory);
}
