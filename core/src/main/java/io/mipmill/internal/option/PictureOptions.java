package io.mipmill.internal.option;

import io.mipmill.core.result.Format;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.metadata.MetadataPolicy;
import io.mipmill.internal.pixel.SampleRange;
import java.io.Serializable;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The options of one size, typed.
 *
 * @param allowsShortcuts whether nothing is asked that a reduced decode or a cascade would falsify
 */
public record PictureOptions(
    Method method,
    Match match,
    boolean allowsShortcuts,
    SampleRange range,
    Filtering filtering,
    Scaling scaling,
    Placement placement,
    Output output)
    implements Serializable {

  private static final Set<Option> HARMLESS_TO_SHORTCUTS =
      EnumSet.of(
          Option.RANGE,
          Option.ENLARGE,
          Option.GRAVITY,
          Option.CROP,
          Option.BACKGROUND,
          Option.ATLAS,
          Option.FORMAT,
          Option.QUALITY,
          Option.TARGET_BYTES,
          Option.LOSSLESS,
          Option.EFFORT,
          Option.ANIMATE,
          Option.PROGRESSIVE,
          Option.CHROMA,
          Option.CHANNELS,
          Option.COLOR,
          Option.METADATA);

  /** The pass that runs first, in terms of the upright picture. */
  public enum PassOrder {
    AUTO,
    HORIZONTAL,
    VERTICAL
  }

  /** How the directional scaler compares two pixels. */
  public enum Distance {
    INTERLEAVED,
    MAX_CHANNEL,
    LUMA,
    WEIGHTED
  }

  /** How a MIP chain is packed into one picture. */
  public enum AtlasLayout {
    SIDE,
    /** Channel quadrants. The picture is grey, so it cannot keep an RGB profile. */
    WILLIAMS
  }

  /** The channels that an output is forced to have. */
  public enum OutputChannels {
    AUTO,
    RGB,
    GRAY
  }

  /** The box that is cut from the resized picture. */
  public record Crop(int width, int height) implements Serializable {
    static Crop parse(String canonical) {
      int x = canonical.indexOf('x');
      return new Crop(
          Integer.parseInt(canonical.substring(0, x)),
          Integer.parseInt(canonical.substring(x + 1)));
    }
  }

  /** The options of filters and interpolators; sharpening follows quick scalers too. */
  public record Filtering(
      boolean linearLight,
      Edge edge,
      double blur,
      int supersample,
      PassOrder passOrder,
      boolean clampEachPass,
      double sharpen)
      implements Serializable {}

  /** The options of quick scalers. */
  public record Scaling(double snap, int boundary, Distance distance) implements Serializable {}

  /** Where the picture comes to lie. The background is 0xAARRGGBB in sRGB. */
  public record Placement(
      boolean enlarge,
      Gravity gravity,
      @Nullable Crop crop,
      int background,
      boolean backgroundGiven,
      boolean trueScale,
      double shiftX,
      double shiftY,
      double degrees,
      @Nullable Quad perspective,
      AtlasLayout atlas)
      implements Serializable {

    /** Whether more is asked than whole quarter turns, which only reorder pixels. */
    public boolean warps() {
      return perspective != null || degrees % 90 != 0;
    }

    /** Returns the clockwise quarter turns, unless they are part of a warp. */
    public int quarterTurns() {
      return warps() ? 0 : (int) (degrees / 90);
    }
  }

  /** How the picture is written; no format means {@code auto}. */
  public record Output(
      @Nullable Format format,
      int quality,
      @Nullable Long targetBytes,
      boolean lossless,
      @Nullable Integer effort,
      boolean animate,
      boolean progressive,
      boolean fullChroma,
      int depth,
      OutputChannels channels,
      boolean keepColor,
      MetadataPolicy metadata)
      implements Serializable {}

  static PictureOptions of(GivenOptions settings) {
    Method method = settings.method();
    OutputChannels channels = settings.choice(Option.CHANNELS, OutputChannels.class);
    AtlasLayout atlas = settings.choice(Option.ATLAS, AtlasLayout.class);
    boolean gray = atlas == AtlasLayout.WILLIAMS || channels == OutputChannels.GRAY;
    return new PictureOptions(
        method,
        settings.choice(Option.MATCH, Match.class),
        HARMLESS_TO_SHORTCUTS.containsAll(settings.given().keySet()),
        SampleRange.parse(settings.text(Option.RANGE)),
        new Filtering(
            settings.text(Option.LIGHT).equals("linear") && !(method instanceof Method.Quick),
            settings.choice(Option.EDGE, Edge.class),
            settings.number(Option.BLUR),
            settings.integer(Option.SUPERSAMPLE),
            settings.choice(Option.PASS_ORDER, PassOrder.class),
            settings.text(Option.CLAMP).equals("each-pass"),
            settings.number(Option.SHARPEN)),
        new Scaling(
            settings.number(Option.SNAP),
            settings.integer(Option.BOUNDARY),
            settings.choice(Option.DISTANCE, Distance.class)),
        new Placement(
            settings.flag(Option.ENLARGE),
            Gravity.Text.gravity(settings.text(Option.GRAVITY)),
            settings.optional(Option.CROP).map(Crop::parse).orElse(null),
            Integer.rotateRight(Integer.parseUnsignedInt(settings.text(Option.BACKGROUND), 16), 8),
            settings.given().containsKey(Option.BACKGROUND),
            settings.flag(Option.TRUE_SCALE),
            settings.number(Option.SHIFT_X),
            settings.number(Option.SHIFT_Y),
            settings.number(Option.ROTATE),
            settings.optional(Option.PERSPECTIVE).map(Quad::parse).orElse(null),
            atlas),
        new Output(
            settings.format(),
            settings.integer(Option.QUALITY),
            settings.optional(Option.TARGET_BYTES).map(Long::valueOf).orElse(null),
            settings.flag(Option.LOSSLESS),
            settings.optional(Option.EFFORT).map(Integer::valueOf).orElse(null),
            settings.flag(Option.ANIMATE),
            settings.flag(Option.PROGRESSIVE),
            settings.text(Option.CHROMA).equals("444"),
            settings.integer(Option.DEPTH),
            channels,
            settings.text(Option.COLOR).equals("keep") && !gray,
            settings.choice(Option.METADATA, MetadataPolicy.class)));
  }
}
