package io.mipmill.internal.option;

import static io.mipmill.internal.option.Values.integer;
import static io.mipmill.internal.option.Values.number;
import static io.mipmill.internal.option.Values.oneOf;
import static io.mipmill.internal.option.Values.orWord;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.registry.Encoders;
import io.mipmill.internal.filter.Edge;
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
      OptionScope.ANY,
      "METHOD",
      "lanczos3",
      Method.Names::canonical,
      "Filters: lanczosN, hannN, blackmanN, sincN, box, boxavg, mix, triangle, hermite, quadratic,"
          + " gaussian, bspline, mitchell, catrom, cubic. Interpolators: nearest, bilinear,"
          + " bilinear-lut, bilinear-3x3, bicubic. Quick scalers: bresenham, smooth-bresenham,"
          + " halve, directional, zoom."),
  EXACT(
      Group.METHOD,
      OptionScope.ANY,
      "Decode every pixel and make every size straight from the source."),
  MATCH(
      Group.METHOD,
      OptionScope.ANY,
      "PROGRAM",
      "none",
      oneOf(Match.values()),
      "Give the very pixels of Pillow's resize: pillow (up to version 12) or pillow13."),
  LIGHT(
      Group.METHOD,
      OptionScope.LINEAR_LIGHT,
      "LIGHT",
      "linear",
      oneOf(List.of("linear", "encoded")),
      "Average linear light, or the encoded values."),
  RANGE(
      Group.METHOD,
      OptionScope.ANY,
      "auto|full|LOW..HIGH",
      "auto",
      text -> SampleRange.parse(text).toString(),
      "The sample values that become black and white in scientific and elevation data."),
  EDGE(
      Group.METHOD,
      OptionScope.WEIGHTED,
      "RULE",
      "normalize",
      oneOf(Edge.values()),
      "What lies past the picture: normalize, replicate (the default of interpolators), mirror,"
          + " wrap, extrapolate, background or transparent."),
  BLUR(
      Group.METHOD,
      OptionScope.FILTERS,
      "FACTOR",
      "1",
      number(0.01, 100),
      "Widen the filter by this factor."),
  B(Group.METHOD, OptionScope.CUBIC, "NUMBER", "1/3", number(-10, 10), "The B of method cubic."),
  C(Group.METHOD, OptionScope.CUBIC, "NUMBER", "1/3", number(-10, 10), "The C of method cubic."),
  PASS_ORDER(
      Group.METHOD,
      OptionScope.WEIGHTED,
      "ORDER",
      "auto",
      oneOf(PictureOptions.PassOrder.values()),
      "The pass that runs first: auto, horizontal or vertical."),
  CLAMP(
      Group.METHOD,
      OptionScope.WEIGHTED,
      "WHEN",
      "final",
      oneOf(List.of("final", "each-pass")),
      "When overshoot is cut off: final or each-pass."),
  SHARPEN(
      Group.METHOD, OptionScope.ANY, "AMOUNT", "0", number(0, 100), "Unsharp mask after resizing."),
  SNAP(
      Group.METHOD,
      OptionScope.SMOOTH,
      "FRACTION",
      "0.5",
      number(0, 1),
      "How far past a source pixel smooth Bresenham starts to average."),
  BOUNDARY(
      Group.METHOD,
      OptionScope.DOUBLING,
      "LEVELS",
      "48",
      integer(0, 255),
      "The difference in 8-bit levels above which directional doubling keeps an edge hard."),
  DISTANCE(
      Group.METHOD,
      OptionScope.DOUBLING,
      "MEASURE",
      "interleaved",
      oneOf(PictureOptions.Distance.values()),
      "How directional doubling compares pixels: interleaved, max-channel, luma or weighted."),

  ENLARGE(
      Group.PLACEMENT, OptionScope.SHRINKING, "Let fit, outside and pad enlarge a small picture."),
  GRAVITY(
      Group.PLACEMENT,
      OptionScope.CROPPED_OR_PADDED,
      "SIDE",
      "center",
      Gravity.Text::canonical,
      "What cover and crop keep, and where pad puts the picture: center, north, northeast and so"
          + " on; attention, which looks for the subject; or a focal point such as 0.3x0.6."),
  CROP(
      Group.PLACEMENT,
      OptionScope.SINGLE_PICTURES,
      "WxH",
      "none",
      orWord("none", Values::box),
      "Cut this box from the resized picture, by gravity."),
  BACKGROUND(
      Group.PLACEMENT,
      OptionScope.ANY,
      "RRGGBB[AA]",
      "ffffff",
      Values::color,
      "The colour of padding, of bare corners, and behind transparency in a JPEG."),
  TRUE_SCALE(
      Group.PLACEMENT, OptionScope.WEIGHTED, "Scale by the exact ratio, not to whole pixels."),
  SHIFT_X(
      Group.PLACEMENT,
      OptionScope.WEIGHTED,
      "PIXELS",
      "0",
      number(-1e6, 1e6),
      "Move the picture right."),
  SHIFT_Y(
      Group.PLACEMENT,
      OptionScope.WEIGHTED,
      "PIXELS",
      "0",
      number(-1e6, 1e6),
      "Move the picture down."),
  ROTATE(
      Group.PLACEMENT,
      OptionScope.ANY,
      "DEGREES",
      "0",
      number(-36000, 36000),
      "Turn clockwise; the canvas grows to fit."),
  PERSPECTIVE(
      Group.PLACEMENT,
      OptionScope.ANY,
      "CORNERS",
      "none",
      orWord("none", Values::corners),
      "Rectify this part of the source: x,y of its top left, top right, bottom right and bottom"
          + " left corner."),
  SUPERSAMPLE(
      Group.PLACEMENT,
      OptionScope.POINTS,
      "COUNT",
      "1",
      integer(1, 16),
      "Samples per output pixel and axis, for interpolators and warps."),
  ATLAS(
      Group.PLACEMENT,
      OptionScope.ATLAS,
      "LAYOUT",
      "side",
      oneOf(PictureOptions.AtlasLayout.values()),
      "How mip-atlas packs the levels: side (by side) or williams (channel quadrants)."),

  FORMAT(
      Group.OUTPUT,
      OptionScope.ANY,
      "FORMAT",
      "auto",
      oneOf(
          Stream.of(List.of("auto"), formats(), List.of("ktx2", "dds"))
              .flatMap(List::stream)
              .toList()),
      String.join(", ", formats())
          + " or auto, which keeps JPEG, PNG and WebP; for the size pyramid also ktx2 and dds."),
  QUALITY(
      Group.OUTPUT,
      OptionScope.LOSSY,
      "1-100",
      "" + Encoders.of(Format.JPEG).traits().defaultQuality(),
      integer(1, 100),
      "The quality of JPEG, WebP and AVIF. That of AVIF is "
          + Encoders.of(Format.AVIF).traits().defaultQuality()
          + " unless given."),
  TARGET_BYTES(
      Group.OUTPUT,
      OptionScope.BUDGET,
      "BYTES",
      "none",
      orWord("none", Values::bytes),
      "Lower the quality until the file has at most so many bytes, such as 40kB."),
  LOSSLESS(Group.OUTPUT, OptionScope.LOSSLESS_MODE, "Write WebP or AVIF without loss."),
  EFFORT(
      Group.OUTPUT,
      OptionScope.EFFORT,
      "0-9",
      "auto",
      orWord("auto", integer(0, 9)),
      "Spend more time for fewer bytes, in AVIF, WebP and PNG."),
  ANIMATE(
      Group.OUTPUT,
      OptionScope.FRAMES,
      "Keep all frames of a GIF, APNG or WebP, as an animated WebP."),
  PROGRESSIVE(Group.OUTPUT, OptionScope.PROGRESSIVE, "Write JPEG that sharpens as it loads."),
  CHROMA(
      Group.OUTPUT,
      OptionScope.CHROMA,
      "420|444",
      "420",
      oneOf(List.of("420", "444")),
      "Store colour for every four pixels (420) or for each (444), in JPEG and AVIF."),
  DEPTH(
      Group.OUTPUT,
      OptionScope.DEEP,
      "BITS",
      "8",
      oneOf(List.of("8", "10", "16")),
      "8, or more: 16 for PNG and TIFF, and 10 for AVIF."),
  CHANNELS(
      Group.OUTPUT,
      OptionScope.ANY,
      "LAYOUT",
      "auto",
      oneOf(PictureOptions.OutputChannels.values()),
      "auto keeps the source's; rgb and gray force theirs, flattening alpha on the background."),
  COLOR(
      Group.OUTPUT,
      OptionScope.ANY,
      "MODE",
      "srgb",
      oneOf(List.of("srgb", "keep")),
      "Convert to srgb, or keep an RGB source's profile and embed it."),
  METADATA(
      Group.OUTPUT,
      OptionScope.ANY,
      "TAGS",
      "none",
      oneOf(MetadataPolicy.values()),
      "The tags to carry over: none, copyright or all."),
  TILE(
      Group.OUTPUT,
      OptionScope.TILED,
      "PIXELS",
      "auto",
      orWord("auto", integer(16, 4096)),
      "The side of a tile; auto is 254 for dzi, 512 for iiif and 256 for pyramid."),
  OVERLAP(
      Group.OUTPUT,
      OptionScope.DEEP_ZOOM,
      "PIXELS",
      "1",
      integer(0, 256),
      "How far a tile of dzi reaches into its neighbours."),
  IIIF_BASE(
      Group.OUTPUT,
      OptionScope.IIIF,
      "URL",
      "none",
      orWord("none", PyramidOptions::address),
      "The URL at which the folder of the size iiif will be served."),
  ALPHA_COVERAGE(
      Group.OUTPUT,
      OptionScope.TEXTURE,
      "THRESHOLD",
      "none",
      orWord("none", number(0.01, 1)),
      "Keep the share of texels that pass this alpha test at every level of a texture.");

  /** The heading that an option stands under in the help. */
  public enum Group {
    METHOD,
    PLACEMENT,
    OUTPUT
  }

  private final Group group;
  private final OptionScope scope;
  private final String label;
  private final String fallback;
  private final Values.Syntax syntax;
  private final String help;

  Option(Group group, OptionScope scope, String help) {
    this(group, scope, "", "false", Values::flag, help);
  }

  Option(
      Group group,
      OptionScope scope,
      String label,
      String fallback,
      Values.Syntax syntax,
      String help) {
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

  OptionScope scope() {
    return scope;
  }

  String defaultValue() {
    return syntax.canonical(fallback);
  }

  String canonical(String value) {
    try {
      String text = value.strip();
      return syntax.canonical(this == IIIF_BASE ? text : text.toLowerCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(key() + " '" + value.strip() + "' " + e.getMessage(), e);
    }
  }
}
