package io.mipmill.internal.codec.jpeg2000;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.jpeg2000.Codestream.Component;
import io.mipmill.internal.codec.jpeg2000.Jp2Boxes.Role;
import io.mipmill.internal.codec.sample.Bits;
import io.mipmill.internal.codec.sample.ColorChannels;
import io.mipmill.internal.codec.sample.ColorTable;
import io.mipmill.internal.codec.sample.Interpretation;
import io.mipmill.internal.codec.sample.Levels;
import io.mipmill.internal.codec.sample.Model;
import io.mipmill.internal.codec.sample.NumberType;
import io.mipmill.internal.color.Profiles;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.pixel.SampleRange;
import io.mipmill.internal.pixel.SampleType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the components of a picture mean.
 *
 * @param channels the components that are used: the colours, then alpha
 * @param stored the form of each of those
 * @param ycc whether the colours are luma and chroma
 */
record ComponentMeaning(
    List<Integer> channels,
    List<Component> stored,
    boolean ycc,
    Interpretation interpretation,
    SourceColor color) {
  private static final int BILEVEL = 0;
  private static final int CMYK = 12;
  private static final Set<Integer> GRAY = Set.of(BILEVEL, 15, 17);
  private static final Set<Integer> RGB = Set.of(16, 20);
  private static final Set<Integer> YCC = Set.of(18, 24);

  static ComponentMeaning of(
      Jp2Boxes boxes, List<Component> components, Consumer<String> warnings) {
    int[][] entries = boxes.palette().orElse(null);
    byte[] profile = boxes.profile();
    int space = boxes.colorSpace();
    int count = entries == null ? components.size() : entries[0].length;
    Model model = model(space, profile, count, warnings);
    List<Role> roles = roles(boxes.roles(), model.channels(), count);
    List<Integer> channels = roles.stream().map(Role::channel).toList();
    if (entries != null) {
      ColorTable palette = palette(entries, channels, model, profile != null);
      return new ComponentMeaning(
          List.of(0), components.subList(0, 1), false, palette, palette.color(profile, warnings));
    }
    if (channels.size() < count) {
      warnings.accept(ColorChannels.dropped(count, channels.size()));
    }
    List<Component> stored = channels.stream().map(components::get).toList();
    int alpha = roles.get(roles.size() - 1).kind();
    ColorChannels all =
        new ColorChannels(
            model,
            space == BILEVEL,
            List.of(
                    ColorChannels.Alpha.NONE,
                    ColorChannels.Alpha.STRAIGHT,
                    ColorChannels.Alpha.PREMULTIPLIED)
                .get(alpha),
            channels.size(),
            stored.stream().anyMatch(component -> component.bits() > 8) ? 16 : 8);
    // Only chroma is ever subsampled, so that tells where nothing else does.
    boolean coarse = model.channels() == 3 && stored.get(1).stepX() > stored.get(0).stepX();
    boolean ycc =
        model.channels() == 3 && (YCC.contains(space) || (coarse && !RGB.contains(space)));
    return new ComponentMeaning(channels, stored, ycc, all, all.color(profile, warnings));
  }

  private static Model model(
      int space, byte @Nullable [] profile, int count, Consumer<String> warnings) {
    String profiled = Profiles.space(profile);
    if (count >= 4 && (space == CMYK || profiled.equals("CMYK"))) {
      return Model.cmyk(profile, warnings);
    }
    boolean known =
        space == Jp2Boxes.UNSTATED
            || GRAY.contains(space)
            || RGB.contains(space)
            || YCC.contains(space);
    if (!known && profile == null) {
      throw Faults.unsupported(Format.JPEG2000, "colour space " + space);
    }
    return count < 3 || GRAY.contains(space) || profiled.equals("GRAY") ? Model.GRAY : Model.RGB;
  }

  /** Returns the colours in order, then any alpha. A single channel left over is taken for that. */
  private static List<Role> roles(List<Role> stated, int colors, int count) {
    List<Role> sound = stated.stream().filter(role -> role.channel() < count).toList();
    List<Role> roles = new ArrayList<>();
    for (int i = 1; i <= colors; i++) {
      int color = i;
      roles.add(
          sound.stream()
              .filter(role -> role.kind() == 0 && role.color() == color)
              .findFirst()
              .orElse(new Role(color - 1, 0, color)));
    }
    sound.stream()
        .filter(role -> role.kind() == 1 || role.kind() == 2)
        .limit(1)
        .forEach(roles::add);
    if (sound.isEmpty() && count == colors + 1) {
      roles.add(new Role(colors, 1, 0));
    }
    return roles;
  }

  private static ColorTable palette(
      int[][] entries, List<Integer> channels, Model model, boolean tagged) {
    if (model.toSrgb() != null) {
      throw Faults.unsupported(Format.JPEG2000, "a palette of inks");
    }
    int[] colors = new int[entries.length];
    for (int i = 0; i < colors.length; i++) {
      colors[i] =
          channels.size() > model.channels() ? entries[i][channels.get(model.channels())] : 0xff;
      for (int c = 0; c < 3; c++) {
        colors[i] = colors[i] << 8 | entries[i][channels.get(c % model.channels())];
      }
    }
    return tagged && model.channels() == 3
        ? ColorTable.of(colors).inColor()
        : ColorTable.of(colors);
  }

  SampleType storage() {
    boolean bilevel =
        interpretation instanceof ColorChannels && stored.size() == 1 && stored.get(0).bits() == 1;
    return bilevel ? SampleType.Plain.BILEVEL : interpretation.storage();
  }

  /** Returns how the range of the samples is chosen; that of anything but shades is fixed. */
  Optional<Levels> levels(SampleRange asked) {
    Component first = stored.get(0);
    NumberType type =
        new NumberType(
            first.signed() ? NumberType.Kind.SIGNED : NumberType.Kind.UNSIGNED, first.bits());
    boolean shades =
        interpretation instanceof ColorChannels all
            && all.model().toSrgb() == null
            && !ycc
            && first.bits() > 1
            && stored.stream().allMatch(each -> each.bits() == first.bits());
    return shades ? Optional.of(new Levels(type, asked, null, Double.NaN, true)) : Optional.empty();
  }

  /** Turns indices into a row of these colours. */
  void paintIndices(int[] samples, int width, byte[] row, Interpretation palette) {
    for (int x = 0; x < width; x++) {
      samples[x] = Math.max(0, samples[x]);
    }
    palette.toRow(samples, width, row);
  }

  /** Turns samples that fill the range of their type into a row. */
  void paint(int[] samples, int width, byte[] row) {
    if (!(interpretation instanceof ColorChannels all)) {
      paintIndices(samples, width, row, interpretation);
      return;
    }
    int max = (1 << all.depth()) - 1;
    for (int c = 0; c < all.stride(); c++) {
      int bits = stored.get(c).bits();
      long offset = stored.get(c).signed() ? 1L << (bits - 1) : 0;
      for (int i = c;
          (bits != all.depth() || offset != 0) && i < width * all.stride();
          i += all.stride()) {
        samples[i] = Bits.rescale(samples[i] + offset, (1L << bits) - 1, max);
      }
    }
    if (ycc) {
      yccToRgb(samples, width, all.stride(), max);
    }
    all.toRow(samples, width, row);
  }

  static void yccToRgb(int[] samples, int width, int stride, int max) {
    for (int at = 0; at < width * stride; at += stride) {
      double luma = samples[at] + 0.5;
      int blue = samples[at + 1] - (max + 1) / 2;
      int red = samples[at + 2] - (max + 1) / 2;
      samples[at] = clip(luma + 1.402 * red, max);
      samples[at + 1] = clip(luma - 0.344136 * blue - 0.714136 * red, max);
      samples[at + 2] = clip(luma + 1.772 * blue, max);
    }
  }

  private static int clip(double value, int max) {
    return Math.max(0, Math.min(max, (int) value));
  }
}
