package io.mipmill.internal.option;

import io.mipmill.core.result.Format;
import io.mipmill.internal.pyramid.PyramidScheme;
import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The options of a size that is a pyramid.
 *
 * @param straight whether every level is made from the source, and not from a larger level
 * @param address where the size's folder is served, without a slash at the end
 * @param alphaTest 0 unless a texture keeps its alpha coverage
 */
public record PyramidOptions(
    PyramidScheme scheme, int tile, int overlap, boolean straight, String address, double alphaTest)
    implements Serializable {
  static final List<Format> TEXTURE_FORMATS = List.of(Format.KTX2, Format.DDS);

  /** TIFF asks this of the side of a tile. */
  private static final int TIFF_TILE_STEP = 16;

  /** These need a whole picture, or would let the levels drift apart. */
  private static final Set<Option> FOREIGN =
      EnumSet.of(
          Option.MATCH,
          Option.TRUE_SCALE,
          Option.SHIFT_X,
          Option.SHIFT_Y,
          Option.PERSPECTIVE,
          Option.TARGET_BYTES);

  /** Returns the kind of pyramid that a size is, if it is one. */
  static @Nullable PyramidScheme scheme(Geometry geometry, GivenOptions settings) {
    if (!(geometry instanceof Geometry.Pyramidal pyramid)) {
      return null;
    }
    return switch (pyramid) {
      case DZI -> PyramidScheme.DEEP_ZOOM;
      case IIIF -> PyramidScheme.IIIF;
      case PYRAMID -> isTexture(settings) ? PyramidScheme.TEXTURE : PyramidScheme.TIFF;
    };
  }

  static int defaultTile(@Nullable PyramidScheme scheme) {
    return scheme == PyramidScheme.DEEP_ZOOM ? 254 : scheme == PyramidScheme.IIIF ? 512 : 256;
  }

  /** Takes the settings that have an effect on a size, and throws if they do not go together. */
  static @Nullable PyramidOptions of(Geometry geometry, GivenOptions settings) {
    PyramidScheme scheme = scheme(geometry, settings);
    checkFormat(scheme, settings);
    if (scheme == null) {
      return null;
    }
    checkResampling(settings);
    int tile = settings.optional(Option.TILE).map(Integer::parseInt).orElse(defaultTile(scheme));
    int overlap = scheme == PyramidScheme.DEEP_ZOOM ? settings.integer(Option.OVERLAP) : 0;
    if (scheme == PyramidScheme.TIFF && tile % TIFF_TILE_STEP != 0) {
      throw new IllegalArgumentException("a TIFF's tile is a multiple of 16, not " + tile + ".");
    }
    if (overlap >= tile) {
      throw new IllegalArgumentException("overlap must be less than the tile of " + tile + ".");
    }
    String address = settings.optional(Option.IIIF_BASE).orElse("");
    if (scheme == PyramidScheme.IIIF && address.isEmpty()) {
      throw new IllegalArgumentException(
          "iiif needs --iiif-base, the URL at which its folder will be served, such as"
              + " https://example.org/iiif.");
    }
    double alphaTest = settings.optional(Option.ALPHA_COVERAGE).map(Double::valueOf).orElse(0.0);
    return new PyramidOptions(
        scheme, tile, overlap, settings.flag(Option.EXACT), address, alphaTest);
  }

  /** Returns a URL in ASCII, without a slash at the end. */
  static String address(String text) {
    try {
      URI uri = new URI(text);
      boolean web = uri.getScheme() != null && uri.getScheme().matches("(?i)https?");
      if (web
          && uri.getAuthority() != null
          && uri.getQuery() == null
          && uri.getFragment() == null) {
        return uri.toASCIIString().replaceAll("/+$", "");
      }
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("is no URL: " + e.getReason() + ".", e);
    }
    throw new IllegalArgumentException("must start with https:// or http://, and have no ? or #.");
  }

  private static boolean isTexture(GivenOptions settings) {
    Format format = settings.format();
    return format != null && TEXTURE_FORMATS.contains(format);
  }

  private static void checkFormat(@Nullable PyramidScheme scheme, GivenOptions settings) {
    Format format = settings.format();
    if (format == null || scheme == PyramidScheme.TEXTURE) {
      return;
    }
    if (isTexture(settings)) {
      throw new IllegalArgumentException(
          "%s holds a whole MIP chain; write pyramid:format=%<s.".formatted(format.label()));
    }
    if (scheme == PyramidScheme.TIFF && format != Format.TIFF && format != Format.JPEG) {
      throw new IllegalArgumentException(
          "pyramid cannot be %s; write pyramid:format=tiff, ktx2 or dds."
              .formatted(format.label()));
    }
    if (scheme != null && scheme.isTileSet() && format == Format.TIFF) {
      throw new IllegalArgumentException(
          "viewers cannot show tiff tiles; write jpeg, png or webp.");
    }
  }

  private static void checkResampling(GivenOptions settings) {
    if (settings.method() instanceof Method.Quick) {
      throw new IllegalArgumentException(
          "a pyramid takes a filter or an interpolator, not %s; method=box is the quickest."
              .formatted(settings.text(Option.METHOD)));
    }
    for (Option option : FOREIGN) {
      if (settings.given().containsKey(option)) {
        throw new IllegalArgumentException(
            "a pyramid cannot take %s; give it to the other sizes only.".formatted(option.key()));
      }
    }
    if (settings.number(Option.ROTATE) % 90 != 0) {
      throw new IllegalArgumentException("a pyramid can only rotate by multiples of 90 degrees.");
    }
  }
}
