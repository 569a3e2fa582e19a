package io.mipmill.internal.pyramid;

import java.io.IOException;
import java.util.Objects;

/** Carries a failure to store a pyramid past the code that would blame it on the image. */
public final class OutputFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The cause is an {@code IOException}, or whatever unchecked exception a receiver threw. */
  public OutputFault(Exception cause) {
    super(cause);
  }

  /** Returns the cause to throw, or throws it if it is unchecked. */
  public IOException unwrap() {
    if (getCause() instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    return (IOException) Objects.requireNonNull(getCause());
  }
}
