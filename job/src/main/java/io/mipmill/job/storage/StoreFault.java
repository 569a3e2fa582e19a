package io.mipmill.job.storage;

import java.io.IOException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * The job cannot go on: a store is full, dead or closed to it, or a location is wrong. The message
 * is fit for the user. No cause is attached, since Spark logs causes and they may hold credentials.
 */
public final class StoreFault extends IOException {
  private static final long serialVersionUID = 1L;

  public StoreFault(String message) {
    super(message);
  }

  /** Throws the store fault behind an exception, so that it is not taken for a damaged file. */
  public static void rethrowFrom(Throwable thrown) throws StoreFault {
    StoreFault fault = ExceptionUtils.throwableOfType(thrown, StoreFault.class);
    if (fault != null) {
      throw fault;
    }
  }
}
