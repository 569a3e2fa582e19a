package io.mipmill.internal.option;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Joins the sizes of a command with its common options, and checks them as a whole. */
public final class Sizes {
  private static final Pattern CORNERS =
      Pattern.compile("(?i)perspective\\s*=\\s*[-+\\d.]+(?:\\s*,\\s*[-+\\d.]+){7}");

  private Sizes() {}

  /** Throws {@link IllegalArgumentException}, with a message for the user, on any wrong usage. */
  public static List<Size> parse(List<String> sizeLists, List<String> commonOptions) {
    return parse(sizeLists, commonOptions, List.of());
  }

  /**
   * The same, with further options that win over all others.
   *
   * @param overrides each as {@code OPTION[:OPTION]...}; a later one wins
   */
  public static List<Size> parse(
      List<String> sizeLists, List<String> commonOptions, List<String> overrides) {
    GivenOptions common = GivenOptions.parse(commonOptions, List.of());
    List<SizeText> texts = new ArrayList<>();
    for (String text : sizeLists.stream().flatMap(list -> split(list).stream()).toList()) {
      try {
        SizeText size = SizeText.parse(text);
        requireEffect(size.settings(), List.of(size), common);
        texts.add(size);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("size '" + text + "': " + e.getMessage(), e);
      }
    }
    if (texts.isEmpty()) {
      throw new IllegalArgumentException("no size is given; try 256 or mip.");
    }
    requireEffect(common, texts, common);
    requireDistinctNames(texts);
    for (String override : overrides) {
      GivenOptions winning =
          GivenOptions.parse(List.of(override.strip().split("\\s*:\\s*", -1)), List.of());
      texts.replaceAll(text -> text.overriddenBy(winning));
      // Each is checked when it stands alone. Together, one may well leave another without effect.
      if (overrides.size() == 1) {
        requireEffect(winning, texts, common);
      }
    }
    List<Size> sizes = texts.stream().map(text -> join(text, common)).toList();
    if (sizes.stream().map(size -> size.options().range()).distinct().count() > 1) {
      throw new IllegalArgumentException(
          "the sizes differ in range, but one decode feeds them all; give it once, as --range.");
    }
    return sizes;
  }

  /** Splits at commas, but not at those between the corners of a perspective. */
  private static List<String> split(String list) {
    String guarded =
        CORNERS
            .matcher(list)
            .replaceAll(found -> Matcher.quoteReplacement(found.group().replace(',', ';')));
    return Pattern.compile(",")
        .splitAsStream(guarded)
        .map(String::strip)
        .filter(text -> !text.isEmpty())
        .toList();
  }

  private static void requireEffect(GivenOptions given, List<SizeText> sizes, GivenOptions common) {
    for (Option option : given.given().keySet()) {
      Set<String> obstacles = new LinkedHashSet<>();
      boolean applies = !option.scope().isStrict();
      for (SizeText size : sizes) {
        GivenOptions settings = common.overriddenBy(size.settings());
        applies |= option.scope().covers(size.geometry(), settings);
        obstacles.add(option.scope().obstacle(size, settings));
      }
      if (!applies) {
        throw new IllegalArgumentException(
            option.key()
                + " does not apply to "
                + String.join(" or ", obstacles)
                + ": it is for "
                + option.scope().description()
                + ".");
      }
    }
  }

  private static void requireDistinctNames(List<SizeText> sizes) {
    Set<String> taken = new HashSet<>();
    for (SizeText size : sizes) {
      Set<String> names = new LinkedHashSet<>(List.of(size.name()));
      if (size.geometry() instanceof Geometry.Chain chain) {
        IntStream.rangeClosed(chain.first(), Math.min(chain.last(), Geometry.Level.DEEPEST))
            .forEach(level -> names.add(chain.prefix() + level));
      }
      for (String name : names) {
        if (!taken.add(name)) {
          throw new IllegalArgumentException(
              "two sizes are named '" + name + "'; give one its own name, as in other=256.");
        }
      }
    }
  }

  private static Size join(SizeText text, GivenOptions common) {
    GivenOptions settings = common.overriddenBy(text.settings()).effectiveFor(text.geometry());
    // Sorted by key and without defaults, so that an option added later changes no fingerprint.
    String recipe =
        settings.given().entrySet().stream()
            .map(entry -> ":" + entry.getKey().key() + "=" + entry.getValue())
            .sorted()
            .collect(Collectors.joining("", text.geometry().canonical(), ""));
    UUID digest = UUID.nameUUIDFromBytes(recipe.getBytes(StandardCharsets.UTF_8));
    String fingerprint =
        "%016x".formatted(digest.getLeastSignificantBits() ^ digest.getMostSignificantBits());
    PictureOptions options = PictureOptions.of(settings);
    requireCropWithinBox(text, options.placement().crop());
    try {
      PyramidOptions pyramid = PyramidOptions.of(text.geometry(), settings);
      Match.check(text.geometry(), settings);
      return new Size(text.name(), text.geometry(), options, pyramid, fingerprint);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("size '" + text.name() + "': " + e.getMessage(), e);
    }
  }

  private static void requireCropWithinBox(SizeText size, PictureOptions.@Nullable Crop crop) {
    if (crop != null
        && size.geometry() instanceof Geometry.Box box
        && box.mode() == Geometry.Mode.COVER
        && (crop.width() > box.width() || crop.height() > box.height())) {
      throw new IllegalArgumentException(
          "crop %sx%s is larger than the size %s that it would be cut from."
              .formatted(crop.width(), crop.height(), size.name()));
    }
  }
}
