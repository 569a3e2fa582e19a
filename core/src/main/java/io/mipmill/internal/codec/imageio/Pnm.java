package io.mipmill.internal.codec.imageio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.twelvemonkeys.imageio.plugins.pnm.PNMImageReaderSpi;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.sample.RangedRows;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.RowReader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageReader;

/** Reads PBM, PGM, PPM and PAM with TwelveMonkeys. */
public final class Pnm {
  private static final int LONGEST_HEADER = 4096;
  private static final Pattern KNOWN_TUPLES =
      Pattern.compile("TUPLTYPE\\s+(BLACKANDWHITE|GRAYSCALE|RGB|CMYK)(_ALPHA)?\\s");

  private static final Pattern MAXIMUM =
      Pattern.compile("(?s)(?:P[2356]\\s+\\d+\\s+\\d+|P7.*?MAXVAL)\\s+(\\d{1,5})");

  private Pnm() {}

  public static Decoder open(Input input, DecodeContext context) {
    String text =
        new String(input.bytes(0, (int) Math.min(input.length(), LONGEST_HEADER)), ISO_8859_1);
    checkTupleType(text);
    ImageReader reader = new PNMImageReaderSpi().createReaderInstance(null);
    Decoder decoder = ImageIoDecoder.open(Format.PNM, reader, input, context);
    Matcher maximum = MAXIMUM.matcher(text.replaceAll("#[^\\r\\n]*", " "));
    int white = maximum.lookingAt() ? Integer.parseInt(maximum.group(1)) : 1;
    return white > 1 ? new Ranged(decoder, white, context) : decoder;
  }

  private record Ranged(Decoder inner, int white, DecodeContext context) implements Decoder {
    @Override
    public Header header() {
      return inner.header();
    }

    @Override
    public long memory(int eighths) {
      return inner.memory(eighths);
    }

    @Override
    public RowReader rows(int eighths) {
      return RangedRows.of(inner.rows(eighths), white, context);
    }

    @Override
    public void close() {
      inner.close();
    }
  }

  /** A PAM may hold channels of any meaning, and need not name it. */
  private static void checkTupleType(String text) {
    int end = text.startsWith("P7") ? text.indexOf("ENDHDR") : -1;
    if (end >= 0 && !KNOWN_TUPLES.matcher(text).region(0, end).find()) {
      throw new ImageException(
          Reason.UNSUPPORTED, "PAM is read only with a tuple type that names grey, RGB or CMYK");
    }
  }
}
