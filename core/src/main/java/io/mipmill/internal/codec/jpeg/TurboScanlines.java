package io.mipmill.internal.codec.jpeg;

import com.sun.jna.Pointer;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.codec.natives.NativeCalls;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;

/**
 * Decodes with libjpeg-turbo. Once it has started on an 8-bit lossy file in memory, libjpeg has
 * read every table it will use and allocated all it needs, and meets bad data with warnings alone;
 * so rows are read on the caller's thread.
 */
final class TurboScanlines implements Scanlines {
  /** libjpeg hands over one group of rows a call, and a group is mostly one or two. */
  private static final int ROWS = 4;

  // One block holds the decompressor, then these.
  private static final int ERROR_MANAGER = LibJpeg.DECOMPRESS_BYTES;
  private static final int ROW_POINTERS = ERROR_MANAGER + LibJpeg.ERROR_MANAGER_BYTES;
  private static final int FIRST_ROW = ROW_POINTERS + ROWS * Long.BYTES;

  private final Preamble preamble;
  private final Shape shape;
  private final Damage damage;
  private final int rowBytes;
  private final NativeBlock file;
  private final NativeBlock block;
  private final ByteBuffer state;
  private final ErrorTrap trap;
  private int rowsLeft;
  private int buffered;
  private int next;

  /** Starts a decode whose rows have the size of {@code shape}. */
  TurboScanlines(
      Input input,
      Preamble preamble,
      int eighths,
      boolean smoothColor,
      Shape shape,
      Damage damage) {
    this.preamble = preamble;
    this.shape = shape;
    this.damage = damage;
    rowBytes = shape.width() * preamble.frame().components().size();
    rowsLeft = shape.height();
    file = NativeBlock.copyOf(preamble.tidied(), input, preamble.dataStart());
    try {
      block = new NativeBlock(FIRST_ROW + (long) ROWS * rowBytes);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
    state = block.view();
    state.put(0, new byte[ERROR_MANAGER]);
    long info = block.address();
    for (int row = 0; row < ROWS; row++) {
      state.putLong(ROW_POINTERS + row * Long.BYTES, info + FIRST_ROW + (long) row * rowBytes);
    }
    trap = new ErrorTrap(info, info + ERROR_MANAGER, damage);
    try {
      start(eighths, smoothColor);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void start(int eighths, boolean smoothColor) {
    long info = block.address();
    NativeCalls calls =
        new NativeCalls()
            .call("jpeg_CreateDecompress", info, LibJpeg.VERSION, LibJpeg.DECOMPRESS_BYTES)
            .call("jpeg_mem_src", info, file.address(), file.size())
            .call("jpeg_consume_input", info)
            .store(info + LibJpeg.COLOR_SPACE, preamble.model().libjpegCode(), Integer.BYTES)
            .store(
                info + LibJpeg.OUT_COLOR_SPACE,
                preamble.model().decoded().libjpegCode(),
                Integer.BYTES)
            .store(info + LibJpeg.SCALE_NUM, eighths, Integer.BYTES)
            .store(info + LibJpeg.SCALE_DENOM, Decoder.FULL_SCALE, Integer.BYTES)
            .store(info + LibJpeg.DO_FANCY_UPSAMPLING, smoothColor ? 1 : 0, Integer.BYTES);
    if (preamble.hasSeveralScans() || preamble.frame().arithmetic()) {
      trap.run(calls);
      trap.call("jpeg_start_decompress");
    } else {
      trap.run(calls.call("jpeg_start_decompress", info));
    }
    damage.throwIfAny();
    if (state.getInt(LibJpeg.OUTPUT_WIDTH) * state.getInt(LibJpeg.OUTPUT_COMPONENTS) != rowBytes
        || state.getInt(LibJpeg.OUTPUT_HEIGHT) != shape.height()) {
      throw new IllegalStateException("libjpeg's rows are not the expected " + shape);
    }
  }

  @Override
  public void read(byte[] row) {
    long info = block.address();
    if (next == buffered) {
      buffered = LibJpeg.jpeg_read_scanlines(info, info + ROW_POINTERS, ROWS);
      next = 0;
      damage.throwIfAny();
      if (buffered == 0) {
        throw new IllegalStateException("the JPEG has no more rows");
      }
    }
    state.get(FIRST_ROW + next++ * rowBytes, row, 0, rowBytes);
    if (--rowsLeft == 0 && stoppedShortOfMarker()) {
      damage.noteStrayBytes();
    }
  }

  /** Damage often shows only in that the picture is complete before its data is used up. */
  private boolean stoppedShortOfMarker() {
    if (preamble.hasSeveralScans() || state.getInt(LibJpeg.UNREAD_MARKER) != 0) {
      return false;
    }
    // A source manager starts with the address and the count of the bytes not yet read.
    Pointer source = new Pointer(state.getLong(LibJpeg.SRC));
    return source.getLong(Long.BYTES) > 0 && source.getPointer(0).getByte(0) != (byte) 0xFF;
  }

  @Override
  public void close() {
    LibJpeg.jpeg_destroy(block.address());
    trap.close();
    block.close();
    file.close();
  }
}
