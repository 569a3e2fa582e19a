package io.mipmill.internal.option;

import io.mipmill.internal.option.Geometry.Mode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One {@code [NAME=]GEOMETRY[:OPTION]...}, parsed but not yet joined with the common options. */
record SizeText(String name, Geometry geometry, GivenOptions settings) {
  private static final Pattern NAME =
      Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}\\p{M}._@+-]{0,99}");
  private static final Pattern BOX = Pattern.compile("(\\d+)|(\\d+)x(\\d+)?|x(\\d+)");
  private static final Pattern SCALE = Pattern.compile("(\\d{1,7}(?:\\.\\d{1,9})?|\\.\\d{1,9})%");
  private static final Pattern MIP = Pattern.compile("mip(?:(\\d{1,9})(?:-(\\d{1,9}))?)?");
  private static final List<String> MODES = Values.labels(Mode.values());

  static SizeText parse(String text) {
    List<String> parts = List.of(text.split("\\s*:\\s*", -1));
    String head = parts.get(0);
    int equals = head.indexOf('=');
    String ownName = equals < 0 ? null : checkedName(head.substring(0, equals).strip());
    String shape =
        head.substring(equals + 1)
            .strip()
            .toLowerCase(Locale.ROOT)
            .replaceAll("\\s*([x%-])\\s*", "$1");
    List<String> modes = new ArrayList<>();
    List<String> entries = new ArrayList<>();
    for (String part : parts.subList(1, parts.size())) {
      String word = part.toLowerCase(Locale.ROOT);
      (MODES.contains(word) ? modes : entries).add(word);
    }
    if (modes.stream().distinct().count() > 1) {
      throw new IllegalArgumentException("it has two modes: " + String.join(" and ", modes) + ".");
    }
    Mode mode = modes.isEmpty() ? Mode.FIT : Values.constant(Mode.class, modes.get(0));
    Geometry geometry = geometry(shape, mode, ownName);
    boolean fullBox = geometry instanceof Geometry.Box box && box.width() > 0 && box.height() > 0;
    if (mode != Mode.FIT && !fullBox) {
      throw new IllegalArgumentException(
          modes.get(0) + " needs a width and a height, such as 256x256.");
    }
    String plainName = shape.replaceFirst("^\\.", "0.").replace("%", "pct");
    String defaultName = mode == Mode.FIT ? plainName : plainName + "-" + modes.get(0);
    return new SizeText(
        ownName == null ? defaultName : ownName, geometry, GivenOptions.parse(entries, MODES));
  }

  SizeText overriddenBy(GivenOptions winning) {
    return new SizeText(name, geometry, settings.overriddenBy(winning));
  }

  private static String checkedName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "' cannot name a folder: use letters, digits and ._@+- and start with a letter or digit.");
    }
    return name;
  }

  private static Geometry geometry(String shape, Mode mode, @Nullable String ownName) {
    Matcher box = BOX.matcher(shape);
    if (box.matches()) {
      if (box.group(1) != null) {
        return new Geometry.Box(side(box.group(1)), side(box.group(1)), mode);
      }
      String height = box.group(3) != null ? box.group(3) : box.group(4);
      return new Geometry.Box(side(box.group(2)), side(height), mode);
    }
    Matcher scale = SCALE.matcher(shape);
    if (scale.matches()) {
      BigDecimal percent = new BigDecimal(scale.group(1)).stripTrailingZeros();
      if (percent.signum() == 0) {
        throw new IllegalArgumentException("a scale must be more than 0%.");
      }
      return new Geometry.Scale(percent);
    }
    Matcher mip = MIP.matcher(shape);
    if (mip.matches()) {
      return levels(mip.group(1), mip.group(2), ownName == null ? "mip" : ownName);
    }
    if (shape.equals("mip-atlas")) {
      return new Geometry.Atlas();
    }
    if (Values.labels(Geometry.Pyramidal.values()).contains(shape)) {
      return Values.constant(Geometry.Pyramidal.class, shape);
    }
    throw new IllegalArgumentException(
        "'"
            + shape
            + "' is none of 256, 800x600, 800x, x600, 50%, mip, mip2, mip0-4, mip-atlas,"
            + " dzi, iiif and pyramid."
            + Spelling.suggest(shape, lookalikes(shape)));
  }

  private static List<String> lookalikes(String shape) {
    List<String> numbers =
        Pattern.compile("\\d+").matcher(shape).results().map(r -> r.group()).toList();
    if (numbers.isEmpty()) {
      return List.of("mip", "mip-atlas", "dzi", "iiif", "pyramid");
    }
    String first = numbers.get(0);
    if (numbers.size() == 1) {
      return shape.startsWith("m")
          ? List.of("mip" + first)
          : List.of(shape.endsWith("pct") ? first + "%" : first);
    }
    return List.of(first + "x" + numbers.get(1), "mip" + first + "-" + numbers.get(1));
  }

  private static Geometry levels(@Nullable String first, @Nullable String last, String prefix) {
    if (first == null) {
      return new Geometry.Chain(prefix, 1, Geometry.Chain.TO_ONE_PIXEL);
    }
    int from = Integer.parseInt(first);
    int to = last == null ? from : Integer.parseInt(last);
    if (from > to || to > Geometry.Level.DEEPEST) {
      throw new IllegalArgumentException(
          "MIP levels run upwards from 0 to " + Geometry.Level.DEEPEST + ", as in mip0-4.");
    }
    return last == null ? new Geometry.Level(from) : new Geometry.Chain(prefix, from, to);
  }

  private static int side(@Nullable String digits) {
    if (digits == null) {
      return Geometry.Box.FREE;
    }
    if (!digits.matches("0*[1-9]\\d{0,8}")) {
      throw new IllegalArgumentException("a side must be from 1 to 999999999 pixels.");
    }
    return Integer.parseInt(digits);
  }
}
