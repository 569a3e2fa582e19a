package io.mipmill.internal.codec.webp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Animated;
import io.mipmill.internal.codec.Animation;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.color.Profiles;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A still WebP, or the first frame of an animation on its transparent canvas. */
final class WebpDecoder implements Decoder, Animated {
  private static final String JPEG_EXIF_SIGNATURE = "Exif\0\0";

  private final RiffChunk file;
  private final boolean libwebp;
  private final CodedPicture frame;
  private final Metadata metadata;
  private final Header header;
  private @Nullable DecodedPicture pixels;

  WebpDecoder(Input input, DecodeContext context, boolean libwebp) {
    this.file = RiffChunk.file(input);
    this.libwebp = libwebp;
    RiffChunk animated = first("ANMF");
    frame = animated == null ? CodedPicture.ofStill(file) : CodedPicture.ofFrame(animated);
    if (!libwebp && frame.image().is("VP8 ")) {
      context.warnings().accept("without libwebp, the colours of a lossy WebP can be visibly off");
    }
    RiffChunk canvas = animated == null ? null : first("VP8X");
    int width = canvas == null ? frame.width() : canvas.number(4, 3) + 1;
    int height = canvas == null ? frame.height() : canvas.number(7, 3) + 1;
    if (frame.left() + frame.width() > width || frame.top() + frame.height() > height) {
      throw Faults.corrupt(Format.WEBP, "its first frame lies outside the canvas");
    }
    boolean alpha = frame.hasAlpha() || frame.width() < width || frame.height() < height;
    Shape shape = new Shape(width, height, Layout.of(true, alpha), 8);
    long frames =
        file.children(RiffChunk.FORM_TYPE_BYTES).filter(chunk -> chunk.is("ANMF")).count();
    metadata = new Metadata(withoutSignature(payload("EXIF")), payload("XMP "));
    byte[] profile = payload("ICCP");
    SourceColor color =
        profile == null && metadata.namesAdobeRgb()
            ? SourceColor.adobeRgb()
            : Profiles.read(profile, shape.layout(), context.warnings());
    header =
        new Header(
            Format.WEBP,
            shape,
            metadata.orientation(),
            color,
            SampleType.Plain.DIRECT,
            (int) Math.max(1, frames));
  }

  private @Nullable RiffChunk first(String type) {
    return file.children(RiffChunk.FORM_TYPE_BYTES)
        .filter(chunk -> chunk.is(type))
        .findFirst()
        .orElse(null);
  }

  private byte @Nullable [] payload(String type) {
    RiffChunk chunk = first(type);
    return chunk == null || chunk.isCutOff() ? null : chunk.payload();
  }

  /** Many writers copy JPEG's segment whole. */
  private static byte @Nullable [] withoutSignature(byte @Nullable [] exif) {
    return exif != null && new String(exif, ISO_8859_1).startsWith(JPEG_EXIF_SIGNATURE)
        ? Arrays.copyOfRange(exif, JPEG_EXIF_SIGNATURE.length(), exif.length)
        : exif;
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Metadata metadata() {
    return metadata;
  }

  @Override
  public long memory(int eighths) {
    // Besides the result, libwebp holds lossless data as ARGB. The Java decoder keeps far more.
    int pixelBytes = libwebp ? (frame.image().is("VP8L") || frame.hasAlpha() ? 9 : 4) : 48;
    return 2 * file.source().length() + (long) pixelBytes * frame.width() * frame.height();
  }

  @Override
  public RowReader rows(int eighths) {
    if (file.isCutOff()) {
      throw Faults.truncated(Format.WEBP, file.source());
    }
    Shape shape = header.shape();
    Shape inner = shape.withSize(frame.width(), frame.height());
    close();
    DecodedPicture decoded = DecodedPicture.of(frame, inner, libwebp);
    pixels = decoded;
    return new RowReader() {
      private int y = -frame.top();

      @Override
      public Shape shape() {
        return shape;
      }

      @Override
      public void read(byte[] row) {
        if (!inner.equals(shape)) {
          Arrays.fill(row, 0, shape.rowBytes(), (byte) 0);
        }
        if (y >= 0 && y < frame.height()) {
          decoded.copy(y, row, frame.left() * shape.pixelBytes());
        }
        y++;
      }
    };
  }

  @Override
  public Animation animation() {
    return new WebpFrames(file, header, libwebp);
  }

  @Override
  public void close() {
    if (pixels != null) {
      pixels.close();
    }
  }
}
