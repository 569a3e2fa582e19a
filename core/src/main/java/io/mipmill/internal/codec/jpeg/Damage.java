package io.mipmill.internal.codec.jpeg;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.pixel.ImageException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Judges the warnings of one decode. libjpeg only warns of missing or damaged data and paints grey
 * in its place. The JDK's copy of it words its warnings alike.
 */
final class Damage implements ErrorTrap.Listener {
  static final String STRAY_BYTES = "the JPEG has stray bytes in its data and may be damaged";

  private static final String SHORT_END =
      "the JPEG lacks part of its last block, so its last few pixels may be wrong";

  private final Input input;
  private final BooleanSupplier endsInLastUnit;
  private boolean shortEnd;
  private final boolean arithmetic;
  private boolean pastEnd;
  private boolean strayBytes;
  private @Nullable ImageException fault;

  Damage(Input input, JpegFrame frame, BooleanSupplier endsInLastUnit) {
    this.endsInLastUnit = endsInLastUnit;
    this.input = input;
    this.arithmetic = frame.arithmetic();
  }

  @Override
  public boolean note(String warning) {
    if (warning.startsWith("Premature end of JPEG file") || warning.contains("Missing EOI")) {
      // Reading ahead finds the end of a file that lacks only its end marker. A Huffman decoder
      // warns again if it needed the bytes; an arithmetic one cannot know.
      pastEnd = true;
      if (arithmetic) {
        fail(warning);
      }
    } else if (warning.contains("extraneous bytes")) {
      strayBytes = true;
    } else if (warning.contains("premature end of data") && endsInLastUnit.getAsBoolean()) {
      shortEnd = true;
    } else if (warning.startsWith("Corrupt JPEG data")) {
      fail(warning);
    }
    return fault == null;
  }

  /** Returns the first fault. */
  @Override
  public ImageException fail(String error) {
    if (fault == null) {
      fault = classify(error);
    }
    return fault;
  }

  private ImageException classify(String error) {
    if (error.startsWith("Insufficient memory")
        || error.matches("Backing store.*|Memory limit.*")) {
      return new ImageException(Reason.TOO_LARGE, "there is no native memory left for the JPEG");
    }
    if (error.contains("not implemented")) {
      return new ImageException(Reason.UNSUPPORTED, "the JPEG cannot be read: " + error);
    }
    return pastEnd ? Faults.truncated(Format.JPEG, input) : Faults.corrupt(Format.JPEG, error);
  }

  void throwIfAny() {
    if (fault != null) {
      throw fault;
    }
  }

  void noteStrayBytes() {
    strayBytes = true;
  }

  /** Passes on what did not stop the decode. */
  void report(Consumer<String> warnings) {
    if (shortEnd) {
      warnings.accept(SHORT_END);
    }
    if (strayBytes) {
      warnings.accept(STRAY_BYTES);
    }
  }
}
