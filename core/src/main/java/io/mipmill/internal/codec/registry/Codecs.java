package io.mipmill.internal.codec.registry;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.bmp.Bmp;
import io.mipmill.internal.codec.bmp.Ico;
import io.mipmill.internal.codec.heif.Heif;
import io.mipmill.internal.codec.imageio.Gif;
import io.mipmill.internal.codec.imageio.ImageIoDecoder;
import io.mipmill.internal.codec.imageio.Pnm;
import io.mipmill.internal.codec.imageio.Tga;
import io.mipmill.internal.codec.jpeg.Jpeg;
import io.mipmill.internal.codec.jpeg2000.Jpeg2000;
import io.mipmill.internal.codec.png.Png;
import io.mipmill.internal.codec.psd.Psd;
import io.mipmill.internal.codec.tiff.Tiff;
import io.mipmill.internal.codec.webp.Webp;
import io.mipmill.internal.pixel.ImageException;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses the codec for a source, by its content. */
public final class Codecs {
  /** Images that are not read count as images, so that they fail and are not passed over. */
  private static final String REFUSED_EXTENSIONS =
      "3fr arw cr2 cr3 crw dcr dng erf iiq kdc mef mos mrw nef nrw orf pef raf rw2 rwl sr2 srf srw"
          + " x3f jxl jxr wdp svg exr pfm qoi xcf pcx icns mng dcm";

  /** KTX2 is written, but no source is ever taken for it. */
  private static final Set<String> EXTENSIONS =
      Stream.concat(
              Arrays.stream(Format.values())
                  .filter(format -> format != Format.KTX2)
                  .flatMap(format -> format.extensions().stream()),
              Arrays.stream(REFUSED_EXTENSIONS.split(" ")))
          .collect(Collectors.toUnmodifiableSet());

  private Codecs() {}

  /** Whether a file that starts so is an image, be it of a kind that is read or not. */
  public static boolean isImage(byte[] head) {
    return Signatures.format(head).isPresent() || Signatures.refused(head).isPresent();
  }

  /** Whether the extension is that of an image, be it of a kind that is read or not. */
  public static boolean isImageName(String name) {
    int dot = name.lastIndexOf('.');
    return dot >= 0 && EXTENSIONS.contains(name.substring(dot + 1).toLowerCase(Locale.ROOT));
  }

  public static Decoder open(Input input, DecodeContext context) {
    if (input.length() == 0) {
      throw new ImageException(Reason.EMPTY, "the file is empty");
    }
    byte[] head = input.bytes(0, (int) Math.min(input.length(), Signatures.HEAD_BYTES));
    Optional<String> refused = Signatures.refused(head);
    if (refused.isPresent()) {
      throw Faults.refused(refused.get());
    }
    Format format = Signatures.format(head).orElseThrow(() -> noImage(head));
    return switch (format) {
      case JPEG -> Jpeg.open(input, context);
      case PNG -> Png.open(input, context);
      case TIFF -> Tiff.open(input, context);
      case GIF -> Gif.open(input, context);
      case BMP -> Bmp.open(input, context);
      case ICO -> Ico.open(input, context);
      case PSD -> Psd.open(input, context);
      case PNM -> Pnm.open(input, context);
      case TGA -> Tga.open(input, context);
      case WEBP -> Webp.open(input, context);
      case JPEG2000 -> Jpeg2000.open(input, context);
      case HEIC, AVIF -> Heif.open(format, input, context);
      case KTX2, DDS -> throw Faults.refused(format.name());
    };
  }

  /** Opens an image that is decoded already, and which counts as a PNG. */
  public static Decoder open(BufferedImage image, DecodeContext context) {
    return ImageIoDecoder.of(image, context);
  }

  private static ImageException noImage(byte[] head) {
    String start = HexFormat.ofDelimiter(" ").formatHex(head, 0, Math.min(8, head.length));
    String content = Signatures.other(head).orElse("of no known format, starting with " + start);
    return new ImageException(Reason.CORRUPT, "not an image: its content is " + content);
  }
}
