package io.mipmill.internal.codec.imageio;

import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.InputSlice;
import java.util.function.Consumer;

/**
 * Counts the frames of a GIF. The JDK's reader leaves out one that is cut off, so that a truncated
 * animation would pass for a shorter one.
 */
final class GifFrames {
  private static final int SCREEN_FLAGS = 10;
  private static final int IMAGE = 0x2c;
  private static final int EXTENSION = 0x21;
  private static final int FRAME_CONTROL = 0xf9;
  private static final int TRAILER = 0x3b;

  private final InputSlice data;
  private final byte[] skipped = new byte[3 << 8];

  private GifFrames(Input input) {
    this.data = new InputSlice(input, SCREEN_FLAGS, input.length() - SCREEN_FLAGS);
  }

  /** Returns how many frames are at least begun. */
  static int count(Input input, Consumer<String> warnings) {
    return Math.max(1, new GifFrames(input).count(warnings));
  }

  private int count(Consumer<String> warnings) {
    int flags = data.read();
    skip(2);
    skip(paletteBytes(flags));
    int frames = 0;
    boolean announced = false;
    int block = data.read();
    for (; block == IMAGE || block == EXTENSION; block = data.read()) {
      if (block == IMAGE) {
        frames++;
        announced = false;
        skip(8);
        skip(paletteBytes(data.read()));
        skip(1);
      } else {
        announced |= data.read() == FRAME_CONTROL;
      }
      for (int length = data.read(); length > 0; length = data.read()) {
        skip(length);
      }
    }
    if (block >= 0 && block != TRAILER) {
      warnings.accept("the GIF is damaged after frame " + frames + "; later frames are not read");
    }
    return frames + (announced && block < 0 ? 1 : 0);
  }

  private static int paletteBytes(int flags) {
    return (flags & 0x80) == 0 ? 0 : 6 << (flags & 7);
  }

  /** Where the file ends, the next read says so. */
  private void skip(int count) {
    data.readFully(skipped, count);
  }
}
