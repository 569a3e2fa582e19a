package io.mipmill.internal.codec.jpeg2000;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.Paletted;
import io.mipmill.internal.codec.natives.NativeCode;
import io.mipmill.internal.codec.sample.ColorChannels;
import io.mipmill.internal.codec.sample.ColorTable;
import io.mipmill.internal.codec.sample.Levels;
import io.mipmill.internal.codec.sample.RangedRows;
import io.mipmill.internal.color.ColorSamples;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Reads JPEG 2000 with the bundled OpenJPEG. That is given one tile of the codestream at a time;
 * the boxes are read here, since it applies them only to a picture that is decoded in one piece.
 */
public final class Jpeg2000 implements Decoder, Paletted {
  private final Jp2Boxes boxes;
  private final Codestream codestream;
  private final ComponentMeaning meaning;
  private final DecodeContext context;
  private final Header header;
  private final List<TileBands> open = new ArrayList<>();

  private Jpeg2000(Input input, DecodeContext context) {
    this.context = context;
    this.boxes = new Jp2Boxes(input);
    this.codestream = boxes.codestream();
    this.meaning = ComponentMeaning.of(boxes, codestream.components(), context.warnings());
    this.header =
        new Header(
            Format.JPEG2000,
            meaning.interpretation().shape(codestream.area().width, codestream.area().height),
            boxes.metadata().orientation(),
            meaning.color(),
            meaning.storage(),
            boxes.codestreams());
  }

  public static Decoder open(Input input, DecodeContext context) {
    requireLibrary();
    return Faults.parsing(Format.JPEG2000, () -> new Jpeg2000(input, context));
  }

  static void requireLibrary() {
    Optional<String> obstacle = NativeCode.obstacle();
    if (obstacle.isPresent()) {
      throw new ImageException(
          Reason.UNSUPPORTED, "JPEG 2000 cannot be read without OpenJPEG: " + obstacle.get());
    }
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Metadata metadata() {
    return boxes.metadata();
  }

  @Override
  public int eighthsFor(double largestScale) {
    boolean plain =
        meaning.interpretation() instanceof ColorChannels
            && !header.shape().layout().hasAlpha()
            && header.color().converter() == null
            && unusualLevels().isEmpty();
    return plain
        ? FULL_SCALE >> new ResolutionChoice(codestream, meaning, header).choose(largestScale)
        : FULL_SCALE;
  }

  private Optional<Levels> unusualLevels() {
    return meaning.levels(context.range()).filter(levels -> !levels.areStored());
  }

  private static int halvings(int eighths) {
    return Integer.numberOfTrailingZeros(FULL_SCALE / eighths);
  }

  @Override
  public long memory(int eighths) {
    return new TileBands(codestream, meaning.channels(), halvings(eighths))
        .memory(header.shape().pixelBytes());
  }

  @Override
  public RowReader rows(int eighths) {
    Optional<Levels> levels = unusualLevels();
    if (levels.isPresent()) {
      return mapped(levels.get(), (ColorChannels) meaning.interpretation());
    }
    RowReader rows = start(halvings(eighths), header.shape(), meaning::paint);
    if (eighths < FULL_SCALE) {
      rows = new CenteredRows(rows, codestream.area(), halvings(eighths));
    }
    boolean wide =
        meaning.levels(context.range()).filter(each -> each.type().bits() == 16).isPresent();
    return wide ? RangedRows.watched(rows, ColorSamples.FULL, context) : rows;
  }

  @Override
  public RowReader indices() {
    return start(
        0,
        ColorTable.INDICES.shape(1, 1),
        (samples, width, row) -> meaning.paintIndices(samples, width, row, ColorTable.INDICES));
  }

  private RowReader mapped(Levels levels, ColorChannels channels) {
    Shape shape = header.shape();
    Levels.Mapping mapping =
        levels.choose(
            shape.pixels() * channels.model().channels(),
            survey -> {
              RowReader all =
                  start(
                      0,
                      shape,
                      (samples, width, row) -> survey.add(values(samples, width), channels));
              byte[] unused = new byte[shape.rowBytes()];
              IntStream.range(0, shape.height()).forEach(y -> all.read(unused));
            },
            context.warnings());
    return start(
        0,
        shape,
        (samples, width, row) -> {
          mapping.apply(values(samples, width), channels, samples);
          channels.toRow(samples, width, row);
        });
  }

  private double[] values(int[] samples, int width) {
    return Arrays.stream(samples, 0, width * meaning.channels().size()).asDoubleStream().toArray();
  }

  private RowReader start(int halvings, Shape form, TileBands.Painter painter) {
    close();
    codestream.checkWhole();
    TileBands bands = new TileBands(codestream, meaning.channels(), halvings);
    open.add(bands);
    return bands.rows(codestream.area(), form, painter);
  }

  @Override
  public void close() {
    open.forEach(TileBands::close);
    open.clear();
  }
}
