package io.mipmill.internal.metadata;

import com.adobe.internal.xmp.XMPException;
import com.twelvemonkeys.imageio.metadata.exif.EXIF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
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

  private static final int UNCALIBRATED = 0xFFFF;
  private static final int INDEX_TAG = 1;
  private static final int OPTION_FILE = 0x52303300; // "R03"

  public Metadata(byte @Nullable [] exif, byte @Nullable [] xmp) {
    this(exif, xmp, null);
  }

  /** Returns upright if the EXIF block is absent, or too damaged to tell. */
  public Orientation orientation() {
    return Orientation.ofExif(exif == null ? 0 : TagFinder.find(exif, TIFF.TAG_ORIENTATION));
  }

  /** A camera set to Adobe RGB embeds no profile, but marks the file by the rules of DCF. */
  public boolean namesAdobeRgb() {
    return exif != null
        && TagFinder.find(exif, TIFF.TAG_EXIF_IFD, EXIF.TAG_COLOR_SPACE) == UNCALIBRATED
        && TagFinder.find(exif, TIFF.TAG_EXIF_IFD, TIFF.TAG_INTEROP_IFD, INDEX_TAG) == OPTION_FILE;
  }

  /** Returns what an upright output of this size carries. Damaged blocks are left out. */
  public Metadata forOutput(
      MetadataPolicy policy, int width, int height, Consumer<String> warnings) {
    if (policy == MetadataPolicy.NONE) {
      return NONE;
    }
    Exif tags = exif == null ? null : attempt("EXIF", warnings, () -> Exif.parse(exif));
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
              block("EXIF", warnings, () -> Exif.EMPTY.crediting(credit).toBytes()),
              block("XMP", warnings, () -> Xmp.packetOf(credit)));
    }
    // Only JPEG and TIFF carry IPTC on, so EXIF repeats its credit.
    Exif resized = (tags == null ? Exif.EMPTY : tags.resized(width, height)).crediting(credit);
    return new Metadata(
        block("EXIF", warnings, resized::toBytes),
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
