package io.mipmill.internal.option;

import io.mipmill.internal.pillow.PillowFilter;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The program whose pixels a size gives. */
public enum Match {
  NONE,
  /** Pillow up to version 12. */
  PILLOW,
  /** Pillow from version 13, which orders its passes by the proportions. */
  PILLOW13;

  /** Takes the settings that have an effect on a size. */
  static void check(Geometry geometry, GivenOptions settings) {
    if (settings.choice(Option.MATCH, Match.class) == NONE) {
      return;
    }
    if (geometry instanceof Geometry.Atlas) {
      throw new IllegalArgumentException("Pillow makes no atlas, so there is nothing to match.");
    }
    String method = settings.text(Option.METHOD);
    List<String> methods = Values.labels(PillowFilter.values());
    if (!methods.contains(method)) {
      throw new IllegalArgumentException(
          "Pillow has no method %s; match takes %s.".formatted(method, String.join(", ", methods)));
    }
    Set<Option> foreign =
        EnumSet.of(
            Option.EDGE,
            Option.BLUR,
            Option.PASS_ORDER,
            Option.SHARPEN,
            Option.TRUE_SCALE,
            Option.SHIFT_X,
            Option.SHIFT_Y,
            Option.ROTATE,
            Option.PERSPECTIVE,
            Option.SUPERSAMPLE,
            Option.DEPTH);
    for (Option option : foreign) {
      if (settings.given().containsKey(option)) {
        throw new IllegalArgumentException(
            option.key() + " cannot go with match: the pixels would no longer be Pillow's.");
      }
    }
  }
}
