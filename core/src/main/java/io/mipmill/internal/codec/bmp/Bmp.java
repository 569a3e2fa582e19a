package io.mipmill.internal.codec.bmp;

import com.twelvemonkeys.imageio.plugins.bmp.BMPImageReader;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.Relabelled;
import io.mipmill.internal.codec.imageio.ImageIoDecoder;
import io.mipmill.internal.codec.imageio.JdkCodecs;
import io.mipmill.internal.color.Profiles;
import io.mipmill.internal.color.SourceColor;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;

/** Reads BMP through ImageIO, adding the colour profile that its readers pass over. */
public final class Bmp {
  static final int FILE_HEADER_BYTES = 14;
  static final int INFO_HEADER_BYTES = 40;

  private static final int V5_HEADER_BYTES = 124;
  private static final int PROFILE_EMBEDDED = 0x4d424544;
  private static final int LONGEST_PROFILE = 16 << 20;

  /** None, the two run-length schemes and the two kinds of bit masks. */
  private static final Set<Integer> COMPRESSIONS = Set.of(0, 1, 2, 3, 6);

  private Bmp() {}

  public static Decoder open(Input input, DecodeContext context) {
    int length = littleEndian(input.bytes(FILE_HEADER_BYTES, 4)).getInt();
    ByteBuffer info = littleEndian(input.bytes(FILE_HEADER_BYTES, length));
    int compression = length >= INFO_HEADER_BYTES ? info.getInt(16) : 0;
    checkSupported(length >= INFO_HEADER_BYTES ? info.getChar(14) : 0, compression);
    // TwelveMonkeys reads more kinds of header, but takes rows that runs skip for the file's end.
    boolean runs = compression == 1 || compression == 2;
    Decoder pixels =
        FourByteBitmap.find(input, length)
            .orElseGet(
                () ->
                    ImageIoDecoder.open(
                        Format.BMP,
                        runs ? JdkCodecs.reader("bmp") : new BMPImageReader(),
                        input,
                        context));
    if (length < V5_HEADER_BYTES || info.getInt(56) != PROFILE_EMBEDDED) {
      return pixels;
    }
    // A profile that is cut short is reported as unusable.
    byte[] profile = new byte[Math.max(0, Math.min(LONGEST_PROFILE, info.getInt(116)))];
    input.read(FILE_HEADER_BYTES + (long) info.getInt(112), profile, 0, profile.length);
    Header bare = pixels.header();
    SourceColor color = Profiles.read(profile, bare.shape().layout(), context.warnings());
    return new Relabelled(pixels, bare.withColor(color), pixels::metadata);
  }

  private static void checkSupported(int bits, int compression) {
    // OS/2 gave the number of bit masks to its fax compression.
    if (!COMPRESSIONS.contains(compression) || (compression == 3 && bits == 1)) {
      throw Faults.unsupported(Format.BMP, "compression type " + compression);
    }
    if (bits == 64) {
      throw Faults.unsupported(Format.BMP, "64 bits a pixel");
    }
  }

  static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
