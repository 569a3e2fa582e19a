package io.mipmill.core.result;

import java.util.List;
import java.util.Locale;

/** An image file format. JPEG, PNG, WebP and TIFF are written as well as read. */
public enum Format {
  JPEG("jpg", "jpeg", "jpe", "jfif"),
  PNG("png", "apng"),
  WEBP("webp"),
  TIFF("tif", "tiff"),
  GIF("gif"),
  BMP("bmp", "dib"),
  ICO("ico", "cur"),
  PSD("psd", "psb"),
  PNM("pnm", "pbm", "pgm", "ppm", "pam"),
  TGA("tga"),
  HEIC("heic", "heif", "hif"),
  AVIF("avif"),
  JPEG2000("jp2", "j2k", "j2c", "jpc", "jpf", "jpx", "jph", "jhc"),
  /** Written only. */
  KTX2("ktx2"),
  /** Written only. */
  DDS("dds");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> extensions;

  Format(String... extensions) {
    this.extensions = List.of(extensions);
  }

  /** Returns the extensions that mean this format, without dot; the first is the one written. */
  public List<String> extensions() {
    return extensions;
  }

  /** Returns the spelling used in options and reports, such as {@code jpeg}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
