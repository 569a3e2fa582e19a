package io.mipmill.internal.codec.sample;

import com.twelvemonkeys.imageio.metadata.tiff.Half;
import io.mipmill.internal.pixel.SampleRange.Between;
import java.nio.ByteBuffer;

/** The kind of number that a stored sample is. */
public record NumberType(Kind kind, int bits) {
  /** How the bits are to be read. */
  public enum Kind {
    UNSIGNED,
    SIGNED,
    FLOATING
  }

  /** Returns all that an integer can hold, and 0 to 1 for a float. */
  public Between range() {
    return switch (kind) {
      case UNSIGNED -> new Between(0, Math.scalb(1.0, bits) - 1);
      case SIGNED -> new Between(-Math.scalb(1.0, bits - 1), Math.scalb(1.0, bits - 1) - 1);
      case FLOATING -> new Between(0, 1);
    };
  }

  /** Whether such numbers are more often measurements than shades that fill their range. */
  public boolean isOpenEnded() {
    return kind != Kind.UNSIGNED || bits > 16;
  }

  /**
   * Unpacks big-endian samples.
   *
   * @param spare as long as {@code into}, and overwritten
   */
  public void unpack(byte[] stored, int[] spare, double[] into) {
    ByteBuffer wide = ByteBuffer.wrap(stored);
    if (kind == Kind.FLOATING || bits == Long.SIZE) {
      for (int i = 0; i < into.length; i++) {
        into[i] = next(wide);
      }
      return;
    }
    Bits.unpack(stored, 0, bits, into.length, spare);
    int unused = Integer.SIZE - bits;
    for (int i = 0; i < into.length; i++) {
      into[i] =
          kind == Kind.SIGNED ? spare[i] << unused >> unused : (double) (spare[i] & 0xffffffffL);
    }
  }

  private double next(ByteBuffer wide) {
    if (kind != Kind.FLOATING) {
      long value = wide.getLong();
      return (double) value + (value < 0 && kind == Kind.UNSIGNED ? 0x1p64 : 0);
    }
    return switch (bits) {
      case 16 -> Half.shortBitsToFloat(wide.getShort());
      case 32 -> wide.getFloat();
      default -> wide.getDouble();
    };
  }
}
