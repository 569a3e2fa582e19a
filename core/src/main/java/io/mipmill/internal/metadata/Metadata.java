package io.mipmill.internal.metadata;

import com.adobe.internal.xmp.XMPException;
import io.mipmill.internal.ifd.Directory;
import io.mipmill.internal.pixel.Orientation;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Descriptive blocks of a file, as stored and not yet parsed.
 *
 * @param exif a TIFF structure, from its byte order mark on
 * @param xmp an XMP packet
 * @param iptc IPTC-IIM records
 */
@SuppressWarnings("ArrayRecordComponent")
public record Metadata(byte @Nullable [] exif, byte @Nullable [] xmp, byte @Nullable [] iptc) {
  public static final Metadata NONE = new Metadata(null, null);

  /** What a JPEG segment holds, less its signature. */
  private static final int LONGEST_BLOCK = 65_500;

  public Metadata(byte @Nullable [] exif, byte @Nullable [] xmp) {
    this(exif, xmp, null);
  }

  /** Returns upright if the EXIF block is absent, or too damaged to tell. */
  public Orientation orientation() {
    return Exif.of(exif).map(Exif::orientation).orElse(Orientation.UPRIGHT);
  }

  /** A camera set to Adobe RGB embeds no profile, but says so in its EXIF. */
  public boolean namesAdobeRgb() {
    return Exif.of(exif).filter(Exif::namesAdobeRgb).isPresent();
  }

  /** The same of a TIFF page, which is its own EXIF. */
  public static boolean namesAdobeRgb(Directory page) {
    return new Exif(page).namesAdobeRgb();
  }

  /** Returns what an upright output of this size carries. Damaged blocks are left out. */
  public Metadata forOutput(
      MetadataPolicy policy, int width, int height, Consumer<String> warnings) {
    if (policy == MetadataPolicy.NONE) {
      return NONE;
    }
    Exif tags =
        exif == null ? null : attempt("EXIF", warnings, () -> new Exif(Directory.ofBlock(exif)));
    Xmp packet =
        xmp == null ? null : attempt("XMP", warnings, () -> Xmp.resized(xmp, width, height));
    Credit ofIptc = iptc == null ? null : attempt("IPTC", warnings, () -> Credit.ofIptc(iptc));
    Credit credit =
        Credit.NONE
            .or(packet == null ? null : packet.credit())
            .or(tags == null ? null : tags.credit())
            .or(ofIptc);
    if (policy == MetadataPolicy.COPYRIGHT) {
      return credit.equals(Credit.NONE)
          ? NONE
          : new Metadata(
              block("EXIF", warnings, () -> Exif.blockOf(credit)),
              block("XMP", warnings, () -> Xmp.packetOf(credit)));
    }
    // Only JPEG and TIFF carry IPTC on, so EXIF repeats its credit.
    return new Metadata(
        block(
            "EXIF",
            warnings,
            () -> tags == null ? Exif.blockOf(credit) : tags.resized(width, height, credit)),
        packet == null ? null : block("XMP", warnings, packet::packet),
        ofIptc == null ? null : block("IPTC", warnings, () -> iptc));
  }

  private interface Step<T> {
    @Nullable T run() throws IOException, XMPException;
  }

  private static byte @Nullable [] block(
      String kind, Consumer<String> warnings, Step<byte[]> step) {
    byte[] block = attempt(kind, warnings, step);
    if (block != null && block.length > LONGEST_BLOCK) {
      warnings.accept("the " + kind + " metadata is over 64 KB and is left out");
      return null;
    }
    return block;
  }

  /** The parsers meet damage with all kinds of exception, and deep nesting by overflowing. */
  private static <T> @Nullable T attempt(String kind, Consumer<String> warnings, Step<T> step) {
    try {
      return step.run();
    } catch (IOException | XMPException | RuntimeException | StackOverflowError e) {
      warnings.accept("the " + kind + " metadata is damaged and is left out");
      return null;
    }
  }
}
