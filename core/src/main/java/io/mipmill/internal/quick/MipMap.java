package io.mipmill.internal.quick;

import io.mipmill.internal.color.SourceColor.RowConverter;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.quick.Stage.Source;
import io.mipmill.internal.resample.WorkingSpace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The stages of one image, each opened when the first size asks for it. A level is never kept
 * whole: its rows stream to all that want them.
 */
public final class MipMap {
  private final Scratch scratch;
  private final BiConsumer<WorkingSpace, Consumer<byte[]>> feed;
  private final Map<Source, Packing> packings = new HashMap<>();
  private final Map<Stage, StageFanout> outlets = new HashMap<>();

  /** Takes the means to subscribe to the decoded rows of a working space. */
  public MipMap(Scratch scratch, BiConsumer<WorkingSpace, Consumer<byte[]>> feed) {
    this.scratch = scratch;
    this.feed = feed;
  }

  /** Subscribes to the stored rows of a stage, which are lent for the call. */
  public void subscribe(Stage stage, Consumer<byte[]> sink) {
    Packing packing = packing(stage.source());
    if (packing instanceof DirectPacking) {
      outlet(stage).add(sink);
      return;
    }
    int width = stage.extent().columns();
    byte[] spare = packing.storedRow(scratch, width);
    outlet(stage).add(row -> sink.accept(packing.unpack(row, spare, width)));
  }

  /** Returns as one stored row all the colours that a source's stages have, if it has a palette. */
  public Optional<Picture> palette(Source source) {
    return packing(source) instanceof PalettePacking palette
        ? Optional.of(new Picture(source.stored(palette.size(), 1), palette.entries()))
        : Optional.empty();
  }

  private StageFanout outlet(Stage stage) {
    StageFanout known = outlets.get(stage);
    if (known != null) {
      return known;
    }
    StageFanout all = new StageFanout();
    outlets.put(stage, all);
    if (stage instanceof Stage.Derived derived) {
      outlet(derived.parent()).add(scaler(derived, all));
    } else {
      feed.accept(stage.source().space(), packer(stage.source(), all));
    }
    return all;
  }

  private Consumer<byte[]> scaler(Stage.Derived stage, StageFanout next) {
    Packing packing = packing(stage.source());
    Extent from = stage.parent().extent();
    if (stage instanceof Stage.Walked walked) {
      return new Bresenham(packing, scratch, from, walked.x(), walked.y(), next);
    }
    if (stage instanceof Stage.Doubled doubled) {
      return Doubling.quickest(packing, doubled.distance()).open(packing, scratch, doubled, next);
    }
    if (stage instanceof Stage.Skewed skewed) {
      byte[] bare = packing.pack(barePixel(stage.source()), packing.row(scratch, 1), 1);
      return new SkewScaler(packing, scratch, skewed, bare, next);
    }
    return new Halver(packing, scratch, from, stage.extent(), next);
  }

  private Consumer<byte[]> packer(Source source, Consumer<byte[]> next) {
    Packing packing = packing(source);
    Shape shape = source.shape();
    Layout layout = source.space().layout();
    byte[] spare = packing.row(scratch, shape.width());
    if (shape.layout() == layout) {
      return row -> next.accept(packing.pack(row, spare, shape.width()));
    }
    byte[] widened = packing.storedRow(scratch, shape.width());
    return row -> {
      Pixels.copy(row, 0, shape, 0, widened, 0, layout);
      next.accept(packing.pack(widened, spare, shape.width()));
    };
  }

  private Packing packing(Source source) {
    return packings.computeIfAbsent(source, this::choosePacking);
  }

  private Packing choosePacking(Source source) {
    Shape pixel = source.stored(1, 1);
    int bare = Pixels.argb(barePixel(source), pixel, 0);
    if (source.storage() instanceof SampleType.Indexed indexed) {
      SampleType colors = new SampleType.Indexed(converted(indexed.palette(), source));
      if ((source.bare().isPresent() ? colors.holding(bare) : colors)
          instanceof SampleType.Indexed all) {
        return new PalettePacking(all.palette(), pixel.layout());
      }
    }
    boolean is565 = source.storage() == SampleType.Plain.RGB565 && pixel.layout() == Layout.RGB;
    return is565 && source.space().converter() == null && Rgb565.holds(bare)
        ? new Rgb565()
        : new DirectPacking(pixel);
  }

  /** Returns the colours that the feed's rows have in place of the file's. */
  private static List<Integer> converted(List<Integer> palette, Source source) {
    Shape shape = source.shape().withSize(palette.size(), 1);
    byte[] row = PalettePacking.row(palette, shape.layout());
    RowConverter converter = source.space().converter();
    if (converter != null) {
      converter.convert(row, shape);
    }
    return Pixels.colors(row, shape);
  }

  /** Returns the bare colour, or else black, as a stored pixel in the source's colour space. */
  private byte[] barePixel(Source source) {
    int argb = source.bare().orElse(0xff000000);
    Shape shape = source.stored(1, 1);
    float[] values = source.space().pixel(argb | 0xff000000);
    byte[] pixel = scratch.bytes(Long.BYTES);
    int sample = shape.depth() / 8;
    for (int c = 0; c < values.length; c++) {
      float value = c < shape.layout().colors() ? values[c] : (argb >>> 24) / 255f;
      int level = Math.round(value * ((1 << shape.depth()) - 1));
      pixel[c * sample] = (byte) (level >> 8);
      pixel[c * sample + sample - 1] = (byte) level;
    }
    return pixel;
  }
}
