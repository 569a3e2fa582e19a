package io.mipmill.job.source;

import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.StoreFault;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Locale;
import java.util.Objects;

/** One source, or one container, cannot be used. The job goes on. */
public final class SourceFault extends IOException {
  private static final long serialVersionUID = 1L;

  private final Reason reason;

  /** Makes a fault with a cause for a person. */
  public SourceFault(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** Returns the kind of fault. */
  public Reason reason() {
    return reason;
  }

  /** Returns the cause, for a person. */
  public String message() {
    return Objects.requireNonNull(getMessage());
  }

  /** Returns what stands in a listing for a container with this fault. */
  public Body.Gap toGap() {
    return new Body.Gap(reason, message());
  }

  /** Refuses a source before it is read, in the words that core would use afterwards. */
  public static void requireWithin(long maxBytes, long length) throws SourceFault {
    if (length > maxBytes) {
      throw new SourceFault(
          Reason.TOO_LARGE,
          String.format(
              Locale.ROOT,
              "the source has %,d bytes, more than the %,d of --max-bytes",
              length,
              maxBytes));
    }
  }

  /**
   * Explains what the parser of a container threw.
   *
   * @throws IOException if the store or a cancellation is to blame, not the container
   */
  public static SourceFault damage(String what, Exception thrown) throws IOException {
    StoreFault.rethrowFrom(thrown);
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException("The task was cancelled.");
    }
    Reason reason = Reason.CORRUPT;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof SourceFault fault) {
        return fault;
      }
      if (cause instanceof FileFault) {
        return new SourceFault(Reason.IO, String.valueOf(cause.getMessage()));
      }
      if (cause instanceof EOFException
          || String.valueOf(cause.getMessage()).startsWith("Truncated")) {
        reason = Reason.TRUNCATED;
      }
    }
    String detail = Objects.requireNonNullElse(thrown.getMessage(), "it ends too early");
    return new SourceFault(reason, what + ": " + detail);
  }
}
