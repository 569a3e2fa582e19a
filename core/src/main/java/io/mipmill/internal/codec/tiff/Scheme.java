package io.mipmill.internal.codec.tiff;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.compression.Lzw;
import io.mipmill.internal.codec.compression.PackBits;
import io.mipmill.internal.codec.compression.Zlib;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.pixel.ImageException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Set;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.SingleXZInputStream;

/** The compression schemes that are read. */
enum Scheme {
  NONE,
  FAX,
  LZW,
  OLD_JPEG,
  JPEG,
  DEFLATE,
  PACK_BITS,
  LZMA,
  ZSTANDARD,
  WEBP,
  JPEG_2000;

  /** A little over the dictionary of the highest preset. */
  private static final int MOST_LZMA_KIB = 66 << 10;

  private static final Map<Integer, String> OTHERS =
      Map.of(
          34661, "JBIG",
          34887, "LERC",
          50002, "JPEG XL",
          52546, "JPEG XL");

  static Scheme of(Directory page) {
    int code = page.integer(TIFF.TAG_COMPRESSION, 1);
    return switch (code) {
      case 1 -> NONE;
      case 2, 3, 4 -> FAX;
      case 5 -> LZW;
      case 6 -> OLD_JPEG;
      case 7 -> JPEG;
      case 8, 32946 -> DEFLATE;
      case 32773 -> PACK_BITS;
      case 33003, 33004, 33005, 34712 -> JPEG_2000;
      case 34925 -> LZMA;
      // The lower numbers were in use before libtiff 4.0.10.
      case 50000, 34926 -> ZSTANDARD;
      case 50001, 34927 -> WEBP;
      default ->
          throw Faults.unsupported(
              Format.TIFF, OTHERS.getOrDefault(code, "type " + code) + " compression");
    };
  }

  /** Whether the chunks of a page can be read here, a row at a time. */
  boolean streams(Directory page, ChunkGrid grid) {
    boolean ycbcr = PageSamples.photometric(page) == PageSamples.YCBCR;
    if (this == JPEG) {
      return ycbcr ? grid.samples() == 3 : Set.of(1, 3, 4).contains(grid.samples());
    }
    if (ycbcr && (this == LZMA || this == ZSTANDARD)) {
      throw Faults.unsupported(Format.TIFF, "YCbCr in LZMA or Zstandard");
    }
    return this == WEBP || this == JPEG_2000 || (this != OLD_JPEG && !ycbcr);
  }

  boolean takesPredictor() {
    return this == LZW || this == DEFLATE || this == LZMA || this == ZSTANDARD;
  }

  /** Opens a chunk in a scheme that knows nothing of pixels. */
  InputStream open(InputStream data) throws IOException {
    return switch (this) {
      case NONE -> data;
      case DEFLATE -> Zlib.inflating(data);
      case PACK_BITS -> PackBits.unpacking(data);
      case LZW -> new Lzw(data);
      case LZMA -> new SingleXZInputStream(data, MOST_LZMA_KIB, BasicArrayCache.getInstance());
      case ZSTANDARD -> zstandard(data);
      case FAX, OLD_JPEG, JPEG, WEBP, JPEG_2000 ->
          throw new IllegalStateException(this + " codes pixels");
    };
  }

  private static InputStream zstandard(InputStream data) throws IOException {
    try {
      return new ZstdInputStreamNoFinalizer(data, RecyclingBufferPool.INSTANCE);
    } catch (LinkageError e) {
      throw new ImageException(
          Reason.UNSUPPORTED, "TIFF with Zstandard needs zstd-jni, which did not load: " + e, e);
    }
  }

  /** Returns the bytes of the dictionary that LZMA data asks for, or 0 if it is damaged. */
  static long lzmaMemory(InputStream data) {
    try (InputStream refusing = new SingleXZInputStream(data, 0)) {
      refusing.skipNBytes(1);
      return 0;
    } catch (MemoryLimitException e) {
      return 1024L * Math.min(MOST_LZMA_KIB, e.getMemoryNeeded());
    } catch (IOException reportedWhenDecoded) {
      return 0;
    }
  }
}
