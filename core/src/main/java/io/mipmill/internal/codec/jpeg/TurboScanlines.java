package io.mipmill.internal.codec.jpeg;

import com.sun.jna.Pointer;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.natives.NativeCalls;
import java.nio.ByteBuffer;

/**
 * Decodes with libjpeg-turbo. Once it has started on an 8-bit lossy file in memory, libjpeg has
 * read every table it will use and allocated all it needs, and meets bad data with warnings alone;
 * so rows are read on the caller's thread.
 */
final class TurboScanlines implements Scanlines {
  /** libjpeg hands over one group of rows a call, and a group is mostly one or two. */
  private static final int ROWS = 4;

  /** A decoder of one scan holds a few rows, so its memory follows from the width. */
  private static final int WIDEST_SMALL_PICTURE = 2048;

  private static final int ROW_POINTERS = TurboDecompressor.SPARE;
  private static final int FIRST_ROW = ROW_POINTERS + ROWS * Long.BYTES;

  private final Preamble preamble;
  private final Damage damage;
  private final int rowBytes;
  private final TurboDecompressor turbo;
  private final ByteBuffer state;
  private int rowsLeft;
  private int buffered;
  private int next;

  TurboScanlines(Input input, Preamble preamble, Damage damage) {
    this.preamble = preamble;
    this.damage = damage;
    rowBytes = preamble.frame().width() * preamble.frame().components().size();
    rowsLeft = preamble.frame().height();
    turbo = new TurboDecompressor(input, preamble, (long) ROWS * (Long.BYTES + rowBytes), damage);
    state = turbo.state;
    for (int row = 0; row < ROWS; row++) {
      state.putLong(
          ROW_POINTERS + row * Long.BYTES, turbo.info + FIRST_ROW + (long) row * rowBytes);
    }
    try {
      start();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void start() {
    long info = turbo.info;
    ColorModel model = preamble.model();
    NativeCalls calls =
        turbo
            .opening()
            .store(info + LibJpeg.COLOR_SPACE, model.libjpegCode(), Integer.BYTES)
            .store(info + LibJpeg.OUT_COLOR_SPACE, model.decoded().libjpegCode(), Integer.BYTES);
    if (preamble.hasSeveralScans()) {
      // This reads all the data, and so must be able to warn.
      turbo.trap.run(calls);
      turbo.trap.call("jpeg_start_decompress");
    } else if (isSmallAndPlain()) {
      turbo.trap.runSmall(calls.call("jpeg_start_decompress", info));
    } else {
      turbo.trap.run(calls.call("jpeg_start_decompress", info));
    }
    damage.throwIfAny();
    if (state.getInt(LibJpeg.OUTPUT_WIDTH) * state.getInt(LibJpeg.OUTPUT_COMPONENTS) != rowBytes
        || state.getInt(LibJpeg.OUTPUT_HEIGHT) != rowsLeft) {
      throw new IllegalStateException("libjpeg's rows are not those of " + preamble.frame());
    }
  }

  /** Whether libjpeg needs little memory, and can find no fault before the first row. */
  private boolean isSmallAndPlain() {
    JpegFrame frame = preamble.frame();
    return frame.width() <= WIDEST_SMALL_PICTURE
        && Math.max(frame.mostAcross(), frame.mostDown()) <= 2
        && BaselineTables.of(preamble).isPresent();
  }

  @Override
  public void read(byte[] row) {
    if (next == buffered) {
      buffered = LibJpeg.jpeg_read_scanlines(turbo.info, turbo.info + ROW_POINTERS, ROWS);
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
    turbo.close();
  }
}
