package io.mipmill.internal.codec.jpeg;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.codec.natives.NativeCalls;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;

/** Encodes with libjpeg-turbo. Any call of it may run out of memory, so all are guarded. */
final class TurboEncoder {
  /** The rows of one run of calls. Each run costs a thread, and most pictures need just one. */
  private static final int BAND_BYTES = 3 << 20;

  private static final int LONGEST_SMALL_SIDE = 512;

  // One block holds the compressor, then these, then the rows and the start of the output.
  private static final int ERROR_MANAGER = LibJpeg.COMPRESS_BYTES;
  private static final int COMPONENT_INFO = ERROR_MANAGER + LibJpeg.ERROR_MANAGER_BYTES;
  private static final int OUTPUT_ADDRESS = COMPONENT_INFO + LibJpeg.ALL_COMPONENTS_BYTES;
  private static final int OUTPUT_LENGTH = OUTPUT_ADDRESS + Long.BYTES;
  private static final int ROW_POINTERS = OUTPUT_LENGTH + Long.BYTES;

  private TurboEncoder() {}

  static byte[] encode(Picture picture, int quality, boolean optimize, JpegStyle style) {
    Shape shape = picture.shape();
    int rowBytes = shape.rowBytes();
    int rows = Math.min(shape.height(), BAND_BYTES / rowBytes);
    int firstRow = ROW_POINTERS + rows * Long.BYTES;
    int outputStart = firstRow + rows * rowBytes;
    long likelyLength = Math.min(1 << 30, 4096 + shape.pixels() / 2);
    try (NativeBlock block = new NativeBlock(outputStart + likelyLength)) {
      long info = block.address();
      ByteBuffer state = block.view();
      state.put(0, new byte[ROW_POINTERS]);
      state.putLong(OUTPUT_ADDRESS, info + outputStart).putLong(OUTPUT_LENGTH, likelyLength);
      for (int row = 0; row < rows; row++) {
        state.putLong(ROW_POINTERS + row * Long.BYTES, info + firstRow + (long) row * rowBytes);
      }
      try (ErrorTrap trap = new ErrorTrap(info, info + ERROR_MANAGER, TurboEncoder::failure)) {
        NativeCalls calls = start(info, shape, quality, optimize, style);
        for (int y = 0; y < shape.height(); y += rows) {
          int count = Math.min(rows, shape.height() - y);
          state.put(firstRow, picture.samples(), y * rowBytes, count * rowBytes);
          calls.call("jpeg_write_scanlines", info, info + ROW_POINTERS, count);
          if (y + count == shape.height()) {
            calls.call("jpeg_finish_compress", info);
          }
          if (Math.max(shape.width(), shape.height()) <= LONGEST_SMALL_SIDE) {
            trap.runSmall(calls);
          } else {
            trap.run(calls);
          }
        }
        return output(state);
      } catch (ImageException e) {
        locateOutput(info, state);
        throw e;
      } finally {
        LibJpeg.jpeg_destroy(info);
        // Output that outgrew the space offered has moved to memory that is ours to free.
        if (state.getLong(OUTPUT_ADDRESS) != info + outputStart) {
          Native.free(state.getLong(OUTPUT_ADDRESS));
        }
      }
    }
  }

  private static NativeCalls start(
      long info, Shape shape, int quality, boolean optimize, JpegStyle style) {
    ColorModel model = shape.layout().hasColor() ? ColorModel.RGB : ColorModel.GRAY;
    NativeCalls calls =
        new NativeCalls()
            .call("jpeg_CreateCompress", info, LibJpeg.VERSION, LibJpeg.COMPRESS_BYTES)
            .call("jpeg_mem_dest", info, info + OUTPUT_ADDRESS, info + OUTPUT_LENGTH)
            .store(info + LibJpeg.IMAGE_WIDTH, pair(shape.width(), shape.height()), Long.BYTES)
            .store(
                info + LibJpeg.COMPONENTS,
                pair(shape.layout().channels(), model.libjpegCode()),
                Long.BYTES);
    if (style.fullChroma()) {
      // Given a place for the components, libjpeg uses it, and so their address is known here.
      calls.store(info + LibJpeg.COMPRESS_COMPONENT_INFO, info + COMPONENT_INFO, Long.BYTES);
    }
    calls.call("jpeg_set_defaults", info).call("jpeg_set_quality", info, quality, 1);
    if (style.fullChroma()) {
      calls.store(info + COMPONENT_INFO + LibJpeg.SAMPLING_FACTORS, pair(1, 1), Long.BYTES);
    }
    if (style.progressive()) {
      calls.call("jpeg_simple_progression", info);
    }
    if (optimize) {
      calls.store(info + LibJpeg.OPTIMIZE_CODING, 1, Integer.BYTES);
    }
    return calls.call("jpeg_start_compress", info, 1);
  }

  /** Returns two fields that follow each other as one value. */
  private static long pair(int first, int second) {
    return first | (long) second << Integer.SIZE;
  }

  private static ImageException failure(String error) {
    return new ImageException(Reason.TOO_LARGE, "the JPEG cannot be written: " + error);
  }

  private static byte[] output(ByteBuffer state) {
    long length = state.getLong(OUTPUT_LENGTH);
    if (length > Integer.MAX_VALUE) {
      throw new ImageException(Reason.TOO_LARGE, "the JPEG would be longer than 2 GiB");
    }
    return new Pointer(state.getLong(OUTPUT_ADDRESS)).getByteArray(0, (int) length);
  }

  /** libjpeg tells where its output has moved only when the destination is ended. */
  private static void locateOutput(long info, ByteBuffer state) {
    long destination = state.getLong(LibJpeg.DEST);
    if (destination != 0) {
      Function.getFunction(new Pointer(destination).getPointer(LibJpeg.TERM_DESTINATION))
          .invokeVoid(new Object[] {info});
    }
  }
}
