package io.mipmill.internal.codec.jpeg;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.Reduction;
import io.mipmill.internal.color.Cmyk;
import io.mipmill.internal.color.Profiles;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One JPEG. Its header is read in Java, and needs no more of the file than the header. */
final class JpegDecoder implements Decoder {
  /** Either decoder's buffers take at most as many bytes as so many rows of each component. */
  private static final int WORKING_ROWS = 240;

  /** In a narrower picture the edges, where padding is taken for detail, are too much of it. */
  private static final int SHORTEST_REDUCED_SIDE = 64;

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
    header =
        new Header(Format.JPEG, shape, metadata.orientation(), color, SampleType.Plain.DIRECT, 1);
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
  public long memory(int eighths) {
    JpegFrame frame = preamble.frame();
    long rows = turbo ? WORKING_ROWS : WORKING_ROWS + frame.height();
    long coefficients = preamble.hasSeveralScans() ? frame.coefficientBytes() : 0;
    return input.length() + coefficients + rows * frame.width() * frame.components().size();
  }

  @Override
  public RowReader rows(Reduction reduction) {
    Shape shape = header.shape();
    if (Math.min(shape.width(), shape.height()) < SHORTEST_REDUCED_SIDE
        || !ScaleChooser.canReduce(reduction)
        || !BandDecoder.handles(preamble)
        || !JpegScans.check(input, preamble)) {
      return rows(FULL_SCALE);
    }
    Optional<BaselineTables> tables = BaselineTables.of(preamble);
    if (tables.isEmpty() && !(turbo && preamble.hasSeveralScans())) {
      return rows(FULL_SCALE);
    }
    return new JpegBands(
        shape,
        BlockGrid.of(preamble.frame()),
        reduction,
        () -> tables.<Coefficients>map(this::huffman).orElseGet(this::libjpegCoefficients),
        () -> rows(FULL_SCALE),
        context.scratch());
  }

  private HuffmanDecoder huffman(BaselineTables tables) {
    Runnable onStrayBytes = () -> context.warnings().accept(Damage.STRAY_BYTES);
    return new HuffmanDecoder(input, preamble, tables, context.scratch(), onStrayBytes);
  }

  private Coefficients libjpegCoefficients() {
    Damage damage = damage();
    Coefficients coefficients = new TurboCoefficients(input, preamble, damage);
    damage.report(context.warnings());
    return coefficients;
  }

  /** libjpeg does not say where the data ran out, so that takes a second look. */
  private Damage damage() {
    return new Damage(
        input,
        preamble.frame(),
        () ->
            BaselineTables.of(preamble)
                .map(this::huffman)
                .filter(decoder -> decoder.endsInLastUnit(context.scratch()))
                .isPresent());
  }

  @Override
  public RowReader rows(int eighths) {
    close();
    JpegScans.check(input, preamble);
    Shape shape = header.shape();
    Damage damage = damage();
    Scanlines started =
        turbo
            ? new TurboScanlines(input, preamble, damage)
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

  @Override
  public void close() {
    if (scanlines != null) {
      scanlines.close();
      scanlines = null;
    }
  }
}
