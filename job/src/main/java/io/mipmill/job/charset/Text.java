package io.mipmill.job.charset;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads text files however an editor or a shell saved them. */
public final class Text {
  private static final int SNIFFED_BYTES = 256;
  private static final int BYTE_ORDER_MARK = 0xFEFF;

  /** A noncharacter, since a file name may well hold the usual replacement character. */
  private static final String GARBLED = "\uFFFF";

  /** Files that were joined have byte-order marks inside, and pasted text has no-break spaces. */
  private static final Pattern PADDING = Pattern.compile("^[\\s\\h\\uFEFF]+|[\\s\\h\\x1A]+$");

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"|'[^']*'|“[^”]*”");

  private Text() {}

  /**
   * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Anything else cannot be
   * told apart for sure, and gives lines that {@link #isGarbled} finds.
   */
  public static LineNumberReader reader(InputStream bytes) throws IOException {
    InputStream in = new BufferedInputStream(bytes);
    in.mark(SNIFFED_BYTES);
    CharsetDecoder decoder = charsetOf(in.readNBytes(SNIFFED_BYTES)).newDecoder();
    in.reset();
    decoder.onMalformedInput(CodingErrorAction.REPLACE).replaceWith(GARBLED);
    var reader = new LineNumberReader(new InputStreamReader(in, decoder));
    reader.mark(1);
    if (reader.read() != BYTE_ORDER_MARK) {
      reader.reset();
    }
    return reader;
  }

  /** Returns whether a line from {@link #reader} had bytes that are not Unicode. */
  public static boolean isGarbled(String line) {
    return line.contains(GARBLED);
  }

  /** Returns a line without what cannot be seen at its ends. */
  public static String trim(String line) {
    return PADDING.matcher(line).replaceAll("");
  }

  /** Returns a value without the quotes around it, if it has any. */
  public static String unquote(String value) {
    return QUOTED.matcher(value).matches() ? value.substring(1, value.length() - 1) : value;
  }

  /** Returns the text that these bytes are in UTF-8, or nothing if they are not UTF-8. */
  public static Optional<String> ofUtf8(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    return Optional.of(text).filter(t -> Arrays.equals(t.getBytes(StandardCharsets.UTF_8), bytes));
  }

  private static Charset charsetOf(byte[] head) {
    if (head.length >= 4 && head[2] == 0 && head[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (head.length >= 4 && head[0] == 0 && head[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (head.length >= 2 && head[0] == (byte) 0xFF && head[1] == (byte) 0xFE) {
      return StandardCharsets.UTF_16LE;
    }
    if (head.length >= 2 && head[0] == (byte) 0xFE && head[1] == (byte) 0xFF) {
      return StandardCharsets.UTF_16BE;
    }
    // Without a mark, the zero halves of ASCII characters give UTF-16 and its byte order away.
    int oddOverEven = 0;
    for (int i = 0; i < head.length; i++) {
      if (head[i] == 0) {
        oddOverEven += i % 2 == 1 ? 1 : -1;
      }
    }
    // One stray NUL says nothing.
    if (Math.abs(oddOverEven) < 2) {
      return StandardCharsets.UTF_8;
    }
    return oddOverEven > 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
  }
}
