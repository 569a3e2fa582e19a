package io.mipmill.internal.codec.jpeg;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Compression;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.color.Cmyk;
import io.mipmill.internal.color.Profiles;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.pixel.Storage;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One JPEG. Its header is read in Java, and needs no more of the file than the header. */
final class JpegDecoder implements Decoder {
  /** libjpeg's buffers hold at most this many rows of each component. */
  private static final int WORKING_ROWS = 96;

  private final Input input;
  private final DecodeContext context;
  private final boolean turbo;
  private final Preamble preamble;
  private final Metadata metadata;
  private final Header header;
  private @Nullable Scanlines scanlines;

  JpegDecoder(Input input, DecodeContext context, boolean turbo, boolean embedded) {
    this.input = input;
    this.context = context;
    this.turbo = turbo;
    preamble = Preamble.read(input);
    metadata = preamble.attachments().metadata();
    Layout layout = Layout.of(preamble.model() != ColorModel.GRAY, embedded && holdsInks());
    SourceColor color = readColor(layout);
    Shape shape = new Shape(preamble.frame().width(), preamble.frame().height(), layout, 8);
    header = new Header(Format.JPEG, shape, metadata.orientation(), color, Storage.Plain.DIRECT, 1);
  }

  private SourceColor readColor(Layout layout) {
    byte[] profile = preamble.attachments().profile();
    if (holdsInks()) {
      return SourceColor.SRGB;
    }
    return profile == null && layout.hasColor() && metadata.namesAdobeRgb()
        ? SourceColor.adobeRgb()
        : Profiles.read(profile, layout, context.warnings());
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
  public Optional<Compression> compression() {
    return turbo ? preamble.compression() : Optional.empty();
  }

  @Override
  public long memory(int eighths) {
    Frame frame = preamble.frame();
    long rows = turbo ? WORKING_ROWS : WORKING_ROWS + frame.height();
    long coefficients = preamble.hasSeveralScans() ? frame.coefficientBytes() : 0;
    return input.length() + coefficients + rows * frame.width() * frame.components().size();
  }

  @Override
  public RowReader rows(int eighths) {
    return rows(eighths, true);
  }

  @Override
  public RowReader rowsWithCoarseColor() {
    return rows(FULL_SCALE, false);
  }

  private RowReader rows(int eighths, boolean smoothColor) {
    Scans.check(input, preamble);
    Shape full = header.shape();
    Shape shape = full.withSize(scaled(full.width(), eighths), scaled(full.height(), eighths));
    Damage damage = new Damage(input, preamble.frame());
    Scanlines started =
        turbo
            ? new TurboScanlines(input, preamble, eighths, smoothColor, shape, damage)
            : JdkJpeg.decode(input, preamble, damage);
    scanlines = started;
    Consumer<byte[]> source =
        holdsInks() && !shape.layout().hasAlpha() ? printed(started, shape) : started::read;
    return new RowReader() {
      private int rowsLeft = shape.height();

      @Override
      public Shape shape() {
        return shape;
      }

      @Override
      public void read(byte[] row) {
        source.accept(row);
        if (--rowsLeft == 0) {
          damage.report(context.warnings());
          close();
        }
      }
    };
  }

  /** JPEG holds inks inverted, as Photoshop began to and libjpeg's tools and browsers assume. */
  private Consumer<byte[]> printed(Scanlines source, Shape shape) {
    Cmyk cmyk = Cmyk.of(preamble.attachments().profile(), context.warnings());
    int length = shape.width() * 4;
    byte[] inks = context.scratch().bytes(length);
    return row -> {
      source.read(inks);
      for (int i = 0; i < length; i++) {
        inks[i] = (byte) ~inks[i];
      }
      cmyk.toSrgb(inks, row, shape);
    };
  }

  private boolean holdsInks() {
    return preamble.model().decoded() == ColorModel.CMYK;
  }

  private static int scaled(int side, int eighths) {
    return (side * eighths + FULL_SCALE - 1) / FULL_SCALE;
  }

  @Override
  public void close() {
    if (scanlines != null) {
      scanlines.close();
      scanlines = null;
    }
  }
}
