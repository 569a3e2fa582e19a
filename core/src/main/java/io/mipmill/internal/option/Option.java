package io.mipmill.internal.option;

import static io.mipmill.internal.option.Values.integer;
import static io.mipmill.internal.option.Values.number;
import static io.mipmill.internal.option.Values.oneOf;
import static io.mipmill.internal.option.Values.orWord;

import io.mipmill.core.result.Format;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.formats.Encoders;
import io.mipmill.internal.metadata.MetadataPolicy;
import io.mipmill.internal.pixel.SampleRange;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Every picture option, with its values, default and help declared once. */
@SuppressWarnings("ImmutableEnumChecker") // The syntaxes are functions without state.
public enum Option {
  METHOD(
      Group.METHOD,
      Scope.ANY,
      "METHOD",
      "lanczos3",
      Method.Names::canonical,
      "Filters: lanczosN, hannN, blackmanN, sincN, box, boxavg, mix, triangle, hermite, quadratic,"
          + " gaussian, bspline, mitchell, catrom, cubic. Interpolators: nearest, bilinear,"
          + " bilinear-lut, bilinear-3x3, bicubic. Quick scalers: bresenham, smooth-bresenham,"
          + " halve, directional, zoom."),
  EXACT(
      Group.METHOD, Scope.ANY, "Decode every pixel and make every size straight from the source."),
  LIGHT(
      Group.METHOD,
      Scope.LINEAR_LIGHT,
      "LIGHT",
      "linear",
      oneOf(List.of("linear", "encoded")),
      "Average linear light, or the encoded values."),
  RANGE(
      Group.METHOD,
      Scope.ANY,
      "auto|full|LOW..HIGH",
      "auto",
      text -> SampleRange.parse(text).toString(),
      "The sample values that become black and white in scientific and elevation data."),
  EDGE(
      Group.METHOD,
      Scope.WEIGHTED,
      "RULE",
      "normalize",
      oneOf(Edge.values()),
      "What lies past the picture: normalize, replicate (the default of interpolators), mirror,"
          + " wrap, extrapolate, background or transparent."),
  BLUR(
      Group.METHOD,
      Scope.FILTERS,
      "FACTOR",
      "1",
      number(0.01, 100),
      "Widen the filter by this factor."),
  B(Group.METHOD, Scope.CUBIC, "NUMBER", "1/3", number(-10, 10), "The B of method cubic."),
  C(Group.METHOD, Scope.CUBIC, "NUMBER", "1/3", number(-10, 10), "The C of method cubic."),
  PASS_ORDER(
      Group.METHOD,
      Scope.WEIGHTED,
      "ORDER",
      "auto",
      oneOf(PictureOptions.PassOrder.values()),
      "The pass that runs first: auto, horizontal or vertical."),
  CLAMP(
      Group.METHOD,
      Scope.WEIGHTED,
      "WHEN",
      "final",
      oneOf(List.of("final", "each-pass")),
      "When overshoot is cut off: final or each-pass."),
  SHARPEN(Group.METHOD, Scope.ANY, "AMOUNT", "0", number(0, 100), "Unsharp mask after resizing."),
  SNAP(
      Group.METHOD,
      Scope.SMOOTH,
      "FRACTION",
      "0.5",
      number(0, 1),
      "How far past a source pixel smooth Bresenham starts to average."),
  BOUNDARY(
      Group.METHOD,
      Scope.DOUBLING,
      "LEVELS",
      "48",
      integer(0, 255),
      "The difference in 8-bit levels above which directional doubling keeps an edge hard."),
  DISTANCE(
      Group.METHOD,
      Scope.DOUBLING,
      "MEASURE",
      "interleaved",
      oneOf(PictureOptions.Distance.values()),
      "How directional doubling compares pixels: interleaved, max-channel, luma or weighted."),

  ENLARGE(Group.PLACEMENT, Scope.SHRINKING, "Let fit, outside and pad enlarge a small picture."),
  GRAVITY(
      Group.PLACEMENT,
      Scope.CROPPED_OR_PADDED,
      "SIDE",
      "center",
      Gravity.Text::canonical,
      "What cover and crop keep, and where pad puts the picture: center, north, northeast and so"
          + " on; attention, which looks for the subject; or a focal point such as 0.3x0.6."),
  CROP(
      Group.PLACEMENT,
      Scope.SINGLE_PICTURES,
      "WxH",
      "none",
      orWord("none", Values::box),
      "Cut this box from the resized picture, by gravity."),
  BACKGROUND(
      Group.PLACEMENT,
      Scope.ANY,
      "RRGGBB[AA]",
      "ffffff",
      Values::color,
      "The colour of padding, of bare corners, and behind transparency in a JPEG."),
  TRUE_SCALE(Group.PLACEMENT, Scope.WEIGHTED, "Scale by the exact ratio, not to whole pixels."),
  SHIFT_X(
      Group.PLACEMENT, Scope.WEIGHTED, "PIXELS", "0", number(-1e6, 1e6), "Move the picture right."),
  SHIFT_Y(
      Group.PLACEMENT, Scope.WEIGHTED, "PIXELS", "0", number(-1e6, 1e6), "Move the picture down."),
  ROTATE(
      Group.PLACEMENT,
      Scope.ANY,
      "DEGREES",
      "0",
      number(-36000, 36000),
      "Turn clockwise; the canvas grows to fit."),
  PERSPECTIVE(
      Group.PLACEMENT,
      Scope.ANY,
      "CORNERS",
      "none",
      orWord("none", Values::corners),
      "Rectify this part of the source: x,y of its top left, top right, bottom right and bottom"
          + " left corner."),
  SUPERSAMPLE(
      Group.PLACEMENT,
      Scope.POINTS,
      "COUNT",
      "1",
      integer(1, 16),
      "Samples per output pixel and axis, for interpolators and warps."),
  ATLAS(
      Group.PLACEMENT,
      Scope.ATLAS,
      "LAYOUT",
      "side",
      oneOf(PictureOptions.AtlasLayout.values()),
      "How mip-atlas packs the levels: side (by side) or williams (channel quadrants)."),

  FORMAT(
      Group.OUTPUT,
      Scope.ANY,
      "FORMAT",
      "auto",
      oneOf(Stream.concat(Stream.of("auto"), formats().stream()).toList()),
      String.join(", ", formats()) + " or auto, which keeps JPEG, PNG and WebP."),
  QUALITY(
      Group.OUTPUT,
      Scope.LOSSY,
      "1-100",
      "" + Encoders.of(Format.JPEG).traits().defaultQuality(),
      integer(1, 100),
      "The quality of JPEG, WebP and AVIF. That of AVIF is "
          + Encoders.of(Format.AVIF).traits().defaultQuality()
          + " unless given."),
  TARGET_BYTES(
      Group.OUTPUT,
      Scope.LOSSY,
      "BYTES",
      "none",
      orWord("none", Values::bytes),
      "Lower the quality until the file has at most so many bytes, such as 40kB."),
  LOSSLESS(Group.OUTPUT, Scope.LOSSLESS_MODE, "Write WebP or AVIF without loss."),
  EFFORT(
      Group.OUTPUT,
      Scope.EFFORT,
      "0-9",
      "auto",
      orWord("auto", integer(0, 9)),
      "Spend more time for fewer bytes, in AVIF, WebP and PNG."),
  ANIMATE(
      Group.OUTPUT, Scope.FRAMES, "Keep all frames of a GIF, APNG or WebP, as an animated WebP."),
  PROGRESSIVE(Group.OUTPUT, Scope.PROGRESSIVE, "Write JPEG that sharpens as it loads."),
  CHROMA(
      Group.OUTPUT,
      Scope.CHROMA,
      "420|444",
      "420",
      oneOf(List.of("420", "444")),
      "Store colour for every four pixels (420) or for each (444), in JPEG and AVIF."),
  DEPTH(
      Group.OUTPUT,
      Scope.DEEP,
      "BITS",
      "8",
      oneOf(List.of("8", "10", "16")),
      "8, or more: 16 for PNG and TIFF, and 10 for AVIF."),
  CHANNELS(
      Group.OUTPUT,
      Scope.ANY,
      "LAYOUT",
      "auto",
      oneOf(PictureOptions.OutputChannels.values()),
      "auto keeps the source's; rgb and gray force theirs, flattening alpha on the background."),
  COLOR(
      Group.OUTPUT,
      Scope.ANY,
      "MODE",
      "srgb",
      oneOf(List.of("srgb", "keep")),
      "Convert to srgb, or keep an RGB source's profile and embed it."),
  METADATA(
      Group.OUTPUT,
      Scope.ANY,
      "TAGS",
      "none",
      oneOf(MetadataPolicy.values()),
      "The tags to carry over: none, copyright or all.");

  /** The heading that an option stands under in the help. */
  public enum Group {
    METHOD,
    PLACEMENT,
    OUTPUT
  }

  private final Group group;
  private final Scope scope;
  private final String label;
  private final String fallback;
  private final Values.Syntax syntax;
  private final String help;

  Option(Group group, Scope scope, String help) {
    this(group, scope, "", "false", Values::flag, help);
  }

  Option(
      Group group, Scope scope, String label, String fallback, Values.Syntax syntax, String help) {
    this.group = group;
    this.scope = scope;
    this.label = label;
    this.fallback = fallback;
    this.syntax = syntax;
    this.help = help;
  }

  private static List<String> formats() {
    return Encoders.ALL.stream().map(encoder -> encoder.traits().format().label()).toList();
  }

  static Optional<Option> named(String key) {
    String wanted = key.toLowerCase(Locale.ROOT).replace('_', '-');
    return Arrays.stream(values()).filter(option -> option.key().equals(wanted)).findFirst();
  }

  /** Returns the name without dashes, such as {@code pass-order}. */
  public String key() {
    return Values.label(this);
  }

  public boolean isFlag() {
    return label.isEmpty();
  }

  /** Returns what stands for the value in the help. */
  public String label() {
    return label;
  }

  public String help() {
    return isFlag() ? help : help + " Default: " + fallback + ".";
  }

  public Group group() {
    return group;
  }

  Scope scope() {
    return scope;
  }

  String defaultValue() {
    return syntax.canonical(fallback);
  }

  String canonical(String value) {
    try {
      return syntax.canonical(value.strip().toLowerCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(key() + " '" + value.strip() + "' " + e.getMessage(), e);
    }
  }
}
