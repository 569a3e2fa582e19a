package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.imageio.Tga;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells formats apart by their first bytes, which the patterns see as Latin-1 characters. */
final class Signatures {
  /** How much of a file is looked at. The formats that are read show within 64 bytes. */
  static final int HEAD_BYTES = 1024;

  private static final String BRANDS = ".{4}ftyp(.{4}){0,13}";

  private record Signature<T>(T kind, Pattern pattern) {
    Signature(T kind, String regex) {
      this(kind, Pattern.compile(regex, Pattern.DOTALL));
    }
  }

  private static final List<Signature<Format>> READ =
      List.of(
          new Signature<>(Format.JPEG, "\\xff\\xd8\\xff"),
          new Signature<>(Format.PNG, "\\x89PNG"),
          new Signature<>(Format.WEBP, "RIFF.{4}WEBP"),
          new Signature<>(Format.TIFF, "II[*+]\\x00|MM\\x00[*+]"),
          new Signature<>(Format.GIF, "GIF8[79]a"),
          new Signature<>(Format.BMP, "BM.{12}[\\x0c\\x10\\x28\\x34\\x38\\x40\\x6c\\x7c]\\x00{3}"),
          new Signature<>(Format.PSD, "8BPS\\x00[\\x01\\x02]"),
          new Signature<>(Format.PNM, "P[1-6]\\s+(#|\\d+(\\s+|\\s*#.*)\\d)|P7\\s+(#|[A-Z]{5})"),
          new Signature<>(Format.JPEG2000, "\\xff\\x4f\\xff\\x51|\\x00{3}\\x0cjP  "),
          new Signature<>(Format.AVIF, BRANDS + "avi[fs]"),
          new Signature<>(Format.HEIC, BRANDS + "(hei[cxms]|hev[cxms]|mif[123]|msf1)"),
          // Up to 255 entries, and the length and position of the first below 16 MiB.
          new Signature<>(
              Format.ICO, "\\x00\\x00[\\x01\\x02]\\x00[^\\x00]\\x00.{11}\\x00[^\\x00].{2}\\x00"));

  private static final List<Signature<String>> REFUSED =
      List.of(
          new Signature<>(
              "camera RAW",
              "II\\*\\x00.{4}(CR\\x02|IIII)|IIR[OS]|MMOR|IIU\\x00|II.{4}HEAPCCDR"
                  + "|FUJIFILMCCD-RAW|\\x00MRM|FOVb|.{4}ftypcrx "),
          new Signature<>("JPEG XL", "\\xff\\x0a|\\x00{3}\\x0cJXL "),
          new Signature<>("JPEG XR", "II\\xbc[\\x00\\x01]"),
          new Signature<>(
              "SVG", "(\\xef\\xbb\\xbf)?\\s*(<(\\?|!--)[^>]*>\\s*){0,8}<(svg|!DOCTYPE svg)"),
          new Signature<>("OpenEXR", "v/1\\x01"),
          new Signature<>("Radiance HDR", "#\\?(RADIANCE|RGBE)"),
          new Signature<>("PFM", "P[Ff]\\n\\d+\\s\\d"),
          new Signature<>("DDS", "DDS \\|\\x00{3}"),
          new Signature<>("QOI", "qoif\\x00"),
          new Signature<>("XCF", "gimp xcf "),
          new Signature<>("PCX", "\\x0a[\\x00\\x02-\\x05]\\x01[\\x01\\x02\\x04\\x08]"),
          new Signature<>(
              "OS/2 icon and bitmap array",
              "BA.{12}(BM|CI|CP|IC|PT)|(CI|CP|IC|PT).{12}[\\x0c\\x10\\x28\\x40]\\x00{3}"),
          new Signature<>("ICNS", "icns\\x00"),
          new Signature<>("MNG", "[\\x8a\\x8b][MJ]NG\\r\\n"),
          new Signature<>("FITS", "SIMPLE  = "),
          new Signature<>("DICOM", ".{128}DICM"),
          new Signature<>("Sun raster", "Y\\xa6j\\x95"),
          new Signature<>("SGI", "\\x01\\xda[\\x00\\x01][\\x01\\x02]"));

  private static final List<Signature<String>> NO_IMAGE =
      List.of(
          new Signature<>(
              "a web page", "(?i)(\\xef\\xbb\\xbf)?\\s*<(!doctype html|html|head|body)"),
          new Signature<>("a PDF document", "%PDF-"),
          new Signature<>("a zip archive", "PK\\x03\\x04"),
          new Signature<>("gzip data", "\\x1f\\x8b"),
          new Signature<>("a video", ".{4}ftyp"),
          new Signature<>("a Git LFS pointer", "version https://git-lfs"),
          new Signature<>("a run of zero bytes", "\\x00+\\z"),
          new Signature<>("text", "[\\s\\x20-\\x7e]+\\z"));

  private Signatures() {}

  /** Returns the format, if it is one that is read. Ask {@link #refused} first. */
  static Optional<Format> format(byte[] head) {
    return match(READ, head).or(() -> Optional.of(Format.TGA).filter(tga -> Tga.isHeader(head)));
  }

  /** Returns the name of an image format that is known but not read. */
  static Optional<String> refused(byte[] head) {
    return match(REFUSED, head);
  }

  /** Says what a file that is no image seems to be. */
  static Optional<String> other(byte[] head) {
    return match(NO_IMAGE, head);
  }

  private static <T> Optional<T> match(List<Signature<T>> signatures, byte[] head) {
    String text = new String(head, 0, Math.min(head.length, HEAD_BYTES), ISO_8859_1);
    return signatures.stream()
        .filter(signature -> signature.pattern.matcher(text).lookingAt())
        .map(Signature::kind)
        .findFirst();
  }
}
