package io.mipmill.internal.codec.compression;

import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import io.mipmill.internal.codec.natives.NativeCode;
import io.mipmill.internal.pixel.Scratch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/**
 * Deflate in zlib's wrapper. Data that fits in memory goes through libdeflate, which is about twice
 * as fast as the JDK but cannot stream; the rest, and everything where it does not load, through
 * the JDK.
 */
public final class Zlib {
  public static final int FAST = 1;
  public static final int THOROUGH = 6;

  /** The most bytes that are handled in one piece. */
  private static final int WHOLE_LIMIT = 16 << 20;

  private static final boolean NATIVE = loads();

  private Zlib() {}

  private static boolean loads() {
    if (NativeCode.switchedOff()) {
      return false;
    }
    try {
      new LibdeflateDecompressor().close();
      return true;
    } catch (LinkageError | RuntimeException noLibraryForThisPlatform) {
      return false;
    }
  }

  /** Whether {@link #inflateWhole} takes data of this length. */
  public static boolean takesWhole(long length) {
    return length <= WHOLE_LIMIT && NATIVE;
  }

  /** Returns false unless the data is sound and holds exactly {@code length} bytes. */
  public static boolean inflateWhole(byte[] packed, int packedLength, byte[] into, int length) {
    try (LibdeflateDecompressor decompressor = new LibdeflateDecompressor()) {
      return decompressor
              .zlibDecompressEx(packed, 0, packedLength, into, 0, length)
              .outputBytesProduced()
          == length;
    } catch (LibdeflateException e) {
      return false;
    }
  }

  /** Returns a stream whose {@code close} frees its native memory. */
  public static InputStream inflating(InputStream packed) {
    return inflating(packed, true);
  }

  /** The same, for data with zlib's header and checksum or without them. */
  public static InputStream inflating(InputStream packed, boolean wrapped) {
    return new InflaterInputStream(packed, new Inflater(!wrapped), 16 << 10) {
      @Override
      public void close() {
        inf.end();
      }
    };
  }

  /** Fills one row of the data to deflate. Rows are asked for in order. */
  public interface Rows {
    void fill(int y, byte[] into, int offset);
  }

  /** Deflates {@code count} rows of {@code rowBytes} each. */
  public static byte[] deflate(Rows rows, int count, int rowBytes, int level, Scratch scratch) {
    if (!takesWhole((long) count * rowBytes)) {
      return deflateStreaming(rows, count, rowBytes, level);
    }
    int length = count * rowBytes;
    byte[] data = scratch.bytes(length);
    for (int y = 0; y < count; y++) {
      rows.fill(y, data, y * rowBytes);
    }
    try (LibdeflateCompressor compressor = new LibdeflateCompressor(level)) {
      int bound = compressor.zlibCompressBound(length);
      byte[] packed = scratch.bytes(bound);
      return Arrays.copyOf(packed, compressor.zlibCompress(data, 0, length, packed, 0, bound));
    }
  }

  public static byte[] deflate(byte[] data) {
    return deflateStreaming(
        (y, into, offset) -> System.arraycopy(data, 0, into, offset, data.length),
        1,
        data.length,
        THOROUGH);
  }

  private static byte[] deflateStreaming(Rows rows, int count, int rowBytes, int level) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(level);
    try (OutputStream out = new DeflaterOutputStream(packed, deflater, 16 << 10)) {
      byte[] row = new byte[rowBytes];
      for (int y = 0; y < count; y++) {
        rows.fill(y, row, 0);
        out.write(row);
      }
    } catch (IOException e) {
      throw new AssertionError("an array takes every write", e);
    } finally {
      deflater.end();
    }
    return packed.toByteArray();
  }
}
