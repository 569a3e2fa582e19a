package io.mipmill.internal.codec.jpeg;

import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.natives.NativeCode;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;
import java.util.Optional;

/** Reads and writes JPEG with libjpeg-turbo, or with ImageIO where that does not load. */
public final class Jpeg {
  /**
   * Own Huffman tables more than double the time; they save 5% of a thumbnail but 2% above this.
   */
  private static final long MOST_PIXELS_OPTIMIZED = 100_000;

  private Jpeg() {}

  public static Decoder open(Input input, DecodeContext context) {
    return new JpegDecoder(input, context, hasTurbo(), false);
  }

  /** Opens data whose container says what four components mean. They come unconverted, as RGBA. */
  public static Decoder openEmbedded(Input input, DecodeContext context) {
    return new JpegDecoder(input, context, hasTurbo(), true);
  }

  public static byte[] encode(Picture picture, Encoding encoding) {
    return encode(picture, encoding, JpegStyle.BASELINE_420);
  }

  /** Writes a file with the standard quantisation tables. */
  public static byte[] encode(Picture picture, Encoding encoding, JpegStyle style) {
    return encode(picture, encoding, style, picture.shape().pixels() <= MOST_PIXELS_OPTIMIZED);
  }

  /** Writes one tile of a large picture, which is not worth Huffman tables of its own. */
  public static byte[] encodeTile(Picture tile, Encoding encoding, JpegStyle style) {
    return encode(tile, encoding, style, false);
  }

  private static byte[] encode(
      Picture picture, Encoding encoding, JpegStyle style, boolean optimize) {
    Shape shape = picture.shape();
    if (shape.layout().hasAlpha() || shape.depth() != 8) {
      throw new IllegalArgumentException("JPEG cannot hold " + shape);
    }
    if (Math.max(shape.width(), shape.height()) > JpegFrame.LONGEST_SIDE) {
      throw new ImageException(
          Reason.TOO_LARGE,
          "JPEG holds 65500 pixels a side at most, not %sx%s; write PNG or TIFF"
              .formatted(shape.width(), shape.height()));
    }
    byte[] plain =
        hasTurbo()
            ? TurboEncoder.encode(picture, encoding.quality(), optimize, style)
            : JdkJpeg.encode(picture, encoding.quality(), optimize, style);
    return Attachments.attach(plain, encoding.profile(), encoding.metadata());
  }

  public static String decoderName() {
    return hasTurbo() ? "libjpeg-turbo" : "imageio";
  }

  /** Returns what the fallback costs, its cause and the remedy, if it is in use. */
  public static Optional<String> fallbackNotice() {
    return NativeCode.obstacle()
        .map(
            why -> "JPEG goes through the slower ImageIO and WebP cannot be written: " + why + ".");
  }

  private static boolean hasTurbo() {
    return NativeCode.obstacle().isEmpty();
  }
}
