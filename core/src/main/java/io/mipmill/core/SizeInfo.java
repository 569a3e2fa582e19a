package io.mipmill.core;

import io.mipmill.internal.option.PyramidOptions;
import io.mipmill.internal.option.Size;
import java.io.Serializable;

/**
 * One configured size.
 *
 * @param name such as {@code 1024}, {@code thumb} or {@code mip}
 * @param fingerprint a digest of the settings that have an effect on this size
 * @param kind what it makes of a source
 */
public record SizeInfo(String name, String fingerprint, Kind kind) implements Serializable {

  /** What a size makes of a source. */
  public enum Kind {
    /** One rendition, or one for each MIP level. */
    PICTURE,
    /** All levels in one TIFF, KTX2 or DDS file. */
    PYRAMID_FILE,
    /** Deep Zoom tiles and their descriptor. */
    DEEP_ZOOM,
    /** IIIF tiles and their {@code info.json}. */
    IIIF;

    /** Whether it is many files, which only a {@link PyramidReceiver} can take. */
    public boolean isTileSet() {
      return this == DEEP_ZOOM || this == IIIF;
    }
  }

  /** Takes a missing kind, as in an object that was serialised without one, for pictures. */
  public SizeInfo {
    kind = kind == null ? Kind.PICTURE : kind;
  }

  /** A size that makes plain pictures. */
  public SizeInfo(String name, String fingerprint) {
    this(name, fingerprint, Kind.PICTURE);
  }

  static SizeInfo of(Size size) {
    PyramidOptions pyramid = size.pyramid();
    Kind kind =
        pyramid == null
            ? Kind.PICTURE
            : switch (pyramid.scheme()) {
              case DEEP_ZOOM -> Kind.DEEP_ZOOM;
              case IIIF -> Kind.IIIF;
              case TIFF, TEXTURE -> Kind.PYRAMID_FILE;
            };
    return new SizeInfo(size.name(), size.fingerprint(), kind);
  }
}
