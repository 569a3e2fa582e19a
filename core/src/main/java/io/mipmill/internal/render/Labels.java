package io.mipmill.internal.render;

import static io.mipmill.internal.pixel.SampleType.Indexed.MOST_COLORS;
import static java.util.Comparator.comparingInt;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Paletted;
import io.mipmill.internal.color.Curve;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.Interpolator;
import io.mipmill.internal.filter.WeightTable;
import io.mipmill.internal.option.Method;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.option.Size;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.plan.Step;
import io.mipmill.internal.plan.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the labels of a mask that is resized by {@code nearest}. They are the indices of its
 * palette, in which several entries may have one colour, so they are picked from a decode of their
 * own.
 */
public final class Labels {
  private final Decoder decoder;
  private final Consumer<String> warnings;

  public Labels(Decoder decoder, Consumer<String> warnings) {
    this.decoder = decoder;
    this.warnings = warnings;
  }

  /** Returns an upper estimate of the bytes that {@link #keep} holds. */
  public static double memory(Step step, Header header) {
    boolean keeps =
        isNearest(step.target().options()) && header.storage() instanceof SampleType.Indexed;
    return keeps ? 9.0 * step.target().x().canvas() * step.target().y().canvas() : 0;
  }

  /** Whether every size picks samples and blends none, as is done to masks. */
  public static boolean areMeant(List<Size> sizes) {
    return sizes.stream().allMatch(size -> isNearest(size.options()));
  }

  private static boolean isNearest(PictureOptions options) {
    return options.method().equals(new Method.Interpolated(Interpolator.NEAREST));
  }

  /**
   * Returns a step's finished picture, with the source's palette and indices if it can keep them.
   */
  public Picture keep(Step step, Picture picture) {
    PictureOptions options = step.target().options();
    if (!isNearest(options)) {
      return picture;
    }
    Header source = decoder.header();
    Shape shape = source.shape();
    boolean blends = options.filtering().supersample() > 1 || options.filtering().sharpen() != 0;
    if (!blends) {
      warnOfChange(step, source);
    }
    if (shape.depth() == 16 && !shape.layout().hasColor() && picture.shape().depth() == 8) {
      warnings.accept(
          "16-bit values are cut to 8 bits, which merges the labels of a mask;"
              + " keep them with --depth 16 and --format png or tiff");
    }
    if (!(source.storage() instanceof SampleType.Indexed indexed) || blends) {
      return picture;
    }
    if (!step.target().holdsPalette()) {
      return picture;
    }
    Optional<Picture> picked =
        step instanceof Step.Separable separable
            ? Paletted.indicesOf(decoder).map(rows -> pick(rows, separable))
            : Optional.empty();
    SampleType storage = index(picture, indexed.palette(), picked.orElse(null));
    if (storage == SampleType.Plain.DIRECT) {
      warnings.accept("the palette is not kept: it has no room for the colours of the background");
    }
    return new Picture(picture.shape(), picture.samples(), storage);
  }

  /** A source that may be a mask is grey or has a palette, and is no JPEG. */
  private void warnOfChange(Step step, Header source) {
    Target target = step.target();
    boolean indexed = source.storage() instanceof SampleType.Indexed;
    if (source.format() == Format.JPEG || (!indexed && source.shape().layout().hasColor())) {
      return;
    }
    SourceColor color = step.space().source();
    if (target.traits().isLossy(target.options().output().lossless())) {
      warnings.accept(
          "a lossy %s changes the labels of a mask; keep them with --format png"
              .formatted(target.traits().name()));
    } else if (indexed && !target.holdsPalette() && !target.forcesChannels()) {
      warnings.accept(
          "the palette's indices become colours; keep them with --format png and --depth 8");
    } else if (!indexed && (color.curves().get(0) != Curve.SRGB || color.converter() != null)) {
      warnings.accept(
          "the values are converted from the file's gamma or profile to sRGB,"
              + " which changes the labels of a mask");
    }
  }

  /** Returns the index under each pixel of the canvas, with an alpha of 0 where there is none. */
  private static Picture pick(RowReader rows, Step.Separable step) {
    int[] columns = nearest(step.resize().columns());
    int[] lines = nearest(step.resize().rows());
    Shape shape = new Shape(columns.length, lines.length, Layout.GRAY_ALPHA, 8);
    byte[] picked = new byte[Math.toIntExact(shape.bytes())];
    byte[] row = new byte[rows.shape().rowBytes()];
    int read = 0;
    // An edge that wraps or mirrors takes the rows out of order.
    for (int y :
        IntStream.range(0, lines.length).boxed().sorted(comparingInt(y -> lines[y])).toList()) {
      for (; read <= lines[y]; read++) {
        rows.read(row);
      }
      for (int x = 0, at = y * shape.rowBytes(); x < columns.length; x++, at += 2) {
        if (lines[y] >= 0 && columns[x] >= 0) {
          picked[at] = row[columns[x]];
          picked[at + 1] = 1;
        }
      }
    }
    return Canvas.place(new Picture(shape, picked), step.target(), new byte[2], new Scratch());
  }

  /** Returns the source sample that each output takes, or -1 where it takes none. */
  private static int[] nearest(Axis axis) {
    WeightTable table = WeightTable.of(axis);
    int[] samples = new int[table.count()];
    Arrays.setAll(
        samples,
        output ->
            IntStream.range(table.start(output), table.end(output))
                .filter(sample -> table.weight(output, sample) > 0.5)
                .findFirst()
                .orElse(-1));
    return samples;
  }

  /**
   * An entry in use takes its colour from the picture, which is converted to sRGB. Any other pixel
   * takes the first entry of its colour, or a new one.
   */
  private static SampleType index(Picture picture, List<Integer> source, @Nullable Picture picked) {
    Shape shape = picture.shape();
    int pixels = (int) shape.pixels();
    List<Integer> palette = new ArrayList<>(source);
    byte[] indices = new byte[pixels];
    BitSet rest = new BitSet();
    BitSet used = new BitSet();
    for (int at = 0; at < pixels; at++) {
      if (picked == null || picked.samples()[2 * at + 1] == 0) {
        rest.set(at);
        continue;
      }
      indices[at] = picked.samples()[2 * at];
      int entry = indices[at] & 0xff;
      if (!used.get(entry)) {
        used.set(entry);
        put(palette, entry, Pixels.argb(picture.samples(), shape, at));
      }
    }
    Map<Integer, Integer> entries = new HashMap<>();
    for (int entry = 0; entry < palette.size(); entry++) {
      entries.putIfAbsent(visible(palette.get(entry)), entry);
    }
    int[] colors =
        rest.stream().map(at -> visible(Pixels.argb(picture.samples(), shape, at))).toArray();
    int[] distinct = Arrays.stream(colors).distinct().toArray();
    Arrays.stream(distinct).filter(entries::containsKey).map(entries::get).forEach(used::set);
    for (int argb : distinct) {
      if (!entries.containsKey(argb)) {
        // A full palette gives up its last entry that the picture does not use.
        int entry =
            palette.size() < MOST_COLORS ? palette.size() : used.previousClearBit(MOST_COLORS - 1);
        if (entry < 0) {
          return SampleType.Plain.DIRECT;
        }
        used.set(entry);
        entries.put(argb, entry);
        put(palette, entry, argb);
      }
    }
    for (int at = rest.nextSetBit(0), i = 0; at >= 0; at = rest.nextSetBit(at + 1)) {
      indices[at] = entries.getOrDefault(colors[i++], 0).byteValue();
    }
    return new SampleType.Indexed(palette, indices);
  }

  /** Careless writers leave a label such as 255 past the end of the palette. */
  private static void put(List<Integer> palette, int entry, int argb) {
    while (palette.size() <= entry) {
      palette.add(0xff000000);
    }
    if (argb >>> 24 != 0 || palette.get(entry) >>> 24 != 0) {
      palette.set(entry, argb);
    }
  }

  private static int visible(int argb) {
    return argb >>> 24 == 0 ? 0 : argb;
  }
}
