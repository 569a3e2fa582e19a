package io.mipmill.internal.option;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.registry.Encoders;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Picture options as a user gave them, each in its canonical spelling. */
record GivenOptions(Map<Option, String> given) {
  /** Reads entries such as {@code method=mitchell} and {@code exact}; a later one wins. */
  static GivenOptions parse(List<String> entries, List<String> otherWords) {
    Map<Option, String> given = new EnumMap<>(Option.class);
    for (String entry : entries) {
      int equals = entry.indexOf('=');
      String key = (equals < 0 ? entry : entry.substring(0, equals)).strip();
      Option option = Option.named(key).orElseThrow(() -> unknown(key, otherWords));
      if (equals < 0 && option == Option.CROP) {
        throw new IllegalArgumentException(
            "crop needs a box, as in 256:outside:crop=224x224. To fill a box and cut off the rest,"
                + " write cover, as in 256x256:cover.");
      }
      if (equals < 0 && !option.isFlag()) {
        throw new IllegalArgumentException(
            key + " needs a value, as in " + option.key() + "=" + option.label() + ".");
      }
      given.put(option, option.canonical(equals < 0 ? "true" : entry.substring(equals + 1)));
    }
    return new GivenOptions(given);
  }

  private static IllegalArgumentException unknown(String key, List<String> otherWords) {
    List<String> valid = new ArrayList<>(otherWords);
    Arrays.stream(Option.values()).map(Option::key).forEach(valid::add);
    return new IllegalArgumentException(
        "'" + key + "' is no option." + Spelling.suggest(key, valid));
  }

  GivenOptions overriddenBy(GivenOptions own) {
    Map<Option, String> merged = new EnumMap<>(Option.class);
    merged.putAll(given);
    merged.putAll(own.given);
    return new GivenOptions(merged);
  }

  /** Drops the options that have no effect on this size, and those given their default. */
  GivenOptions effectiveFor(Geometry geometry) {
    // There a source's transparency is the default, so even white makes a difference.
    boolean leavesBare =
        geometry instanceof Geometry.Atlas || PictureOptions.of(this).placement().warps();
    Map<Option, String> effective = new EnumMap<>(Option.class);
    given.forEach(
        (option, value) -> {
          boolean matters =
              !value.equals(defaultOf(option)) || (option == Option.BACKGROUND && leavesBare);
          if (option.scope().covers(geometry, this) && matters) {
            effective.put(option, value);
          }
        });
    int tile = PyramidOptions.defaultTile(PyramidOptions.scheme(geometry, this));
    effective.remove(Option.TILE, Integer.toString(tile));
    return new GivenOptions(effective);
  }

  String text(Option option) {
    String value = given.get(option);
    return value != null ? value : defaultOf(option);
  }

  boolean flag(Option option) {
    return Boolean.parseBoolean(text(option));
  }

  double number(Option option) {
    return Double.parseDouble(text(option));
  }

  int integer(Option option) {
    return Integer.parseInt(text(option));
  }

  <E extends Enum<E>> E choice(Option option, Class<E> type) {
    return Values.constant(type, text(option));
  }

  /** Returns no format for {@code auto}. */
  @Nullable Format format() {
    return text(Option.FORMAT).equals("auto") ? null : choice(Option.FORMAT, Format.class);
  }

  /** Returns the value of an option whose default stands for none. */
  Optional<String> optional(Option option) {
    return Optional.of(text(option)).filter(value -> !value.equals(option.defaultValue()));
  }

  Method method() {
    return Method.Names.method(text(Option.METHOD), number(Option.B), number(Option.C));
  }

  private String defaultOf(Option option) {
    if (option == Option.QUALITY) {
      return Encoders.candidates(format()).stream()
          .filter(format -> format.isLossy(false))
          .map(format -> Integer.toString(format.defaultQuality()))
          .findFirst()
          .orElseGet(option::defaultValue);
    }
    boolean replicates = option == Option.EDGE && method() instanceof Method.Interpolated;
    return replicates ? "replicate" : option.defaultValue();
  }
}
