package io.mipmill.job.source;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Turns the names in one archive into text. Old archives do not say what encoding they have. */
final class NameDecoder {
  private final @Nullable Charset given;
  private boolean guessed;

  /** Takes the name of the encoding that the user has given, if any. */
  NameDecoder(@Nullable String encoding) {
    given = encoding == null ? null : widened(Charset.forName(encoding));
  }

  /** Windows writes supersets of these, and people call them by the older names. */
  private static Charset widened(Charset charset) {
    return switch (charset.name()) {
      case "Shift_JIS" -> Charset.forName("windows-31j");
      case "GB2312", "GBK" -> Charset.forName("GB18030");
      case "EUC-KR" -> Charset.forName("x-windows-949");
      default -> charset;
    };
  }

  boolean hasEncoding() {
    return given != null;
  }

  /** Decodes a name that is not UTF-8: as the user says, or else as the format suggests. */
  String decode(byte[] name, Charset otherwise) {
    if (given != null) {
      try {
        return given.newDecoder().decode(ByteBuffer.wrap(name)).toString();
      } catch (CharacterCodingException notThatEncoding) {
        // Replacement characters could give two names one path.
      }
    }
    guessed = true;
    return new String(name, otherwise);
  }

  /** Returns whether a name may have come out garbled. */
  boolean hasGuessed() {
    return guessed;
  }
}
