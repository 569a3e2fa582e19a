package io.mipmill.internal.codec.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.io.enc.DecoderStream;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.compression.PackBits;
import io.mipmill.internal.codec.compression.Zlib;
import io.mipmill.internal.ifd.Directory;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Map;
import java.util.Set;

/** The compression schemes that are read. */
enum Compression {
  NONE,
  FAX,
  LZW,
  OLD_JPEG,
  JPEG,
  DEFLATE,
  PACK_BITS;

  /** What a decompressor holds besides a row, at most. */
  static final int STATE_BYTES = 256 << 10;

  private static final int BUFFER_BYTES = 16 << 10;
  private static final Map<Integer, String> OTHERS =
      Map.of(34661, "JBIG", 34712, "JPEG 2000", 34925, "LZMA", 50000, "Zstandard", 50001, "WebP");

  static Compression of(Directory page) {
    int code = page.integer(TIFF.TAG_COMPRESSION, 1);
    return switch (code) {
      case 1 -> NONE;
      case 2, 3, 4 -> FAX;
      case 5 -> LZW;
      case 6 -> OLD_JPEG;
      case 7 -> JPEG;
      case 8, 32946 -> DEFLATE;
      case 32773 -> PACK_BITS;
      default ->
          throw Faults.unsupported(
              Format.TIFF, OTHERS.getOrDefault(code, "type " + code) + " compression");
    };
  }

  /** Whether the chunks of a page can be read here, a row at a time. */
  boolean streams(Directory page, Grid grid) {
    boolean ycbcr = Samples.photometric(page) == Samples.YCBCR;
    if (this == JPEG) {
      return ycbcr ? grid.samples() == 3 : Set.of(1, 3, 4).contains(grid.samples());
    }
    return this != OLD_JPEG && !ycbcr;
  }

  /** Opens a chunk in any scheme but JPEG. */
  InputStream open(InputStream data, Directory page, Grid grid) throws IOException {
    return switch (this) {
      case NONE -> data;
      case DEFLATE -> Zlib.inflating(data);
      case PACK_BITS -> PackBits.unpacking(data);
      case LZW -> lzw(data);
      case FAX -> fax(data, page, grid.chunkWidth());
      case OLD_JPEG, JPEG -> throw new IllegalStateException("JPEG data is no stream of bytes");
    };
  }

  private static InputStream lzw(InputStream data) throws IOException {
    PushbackInputStream peeked = new PushbackInputStream(data, 2);
    byte[] start = peeked.readNBytes(2);
    peeked.unread(start);
    // Before TIFF 5 the codes were packed from the low bit up, which shows in the first, Clear.
    boolean old = start.length == 2 && start[0] == 0 && (start[1] & 1) != 0;
    return new DecoderStream(peeked, Decompressors.lzw(old), BUFFER_BYTES);
  }

  private static InputStream fax(InputStream data, Directory page, int width) throws IOException {
    int type = page.integer(TIFF.TAG_COMPRESSION, 1);
    int options = page.integer(type == 4 ? TIFF.TAG_GROUP4OPTIONS : TIFF.TAG_GROUP3OPTIONS, 0);
    return Decompressors.fax(new BufferedInputStream(data), width, type, options);
  }
}
