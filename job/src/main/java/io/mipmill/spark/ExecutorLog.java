package io.mipmill.spark;

import io.mipmill.core.Engines;
import io.mipmill.core.result.Outcome;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what the rows of a Dataset have no place for. */
final class ExecutorLog {
  private static final Logger LOG = LoggerFactory.getLogger(Renditions.class);

  static {
    Engines.loaded().fallbacks().forEach(LOG::warn);
  }

  private ExecutorLog() {}

  /** Returns the outcome, after logging the stack trace of a fault in mipmill itself. */
  static Outcome noted(Outcome outcome) {
    if (outcome instanceof Outcome.Failed failed && !failed.trace().isEmpty()) {
      LOG.error("An image failed: {}\n{}", failed.message(), failed.trace());
    }
    return outcome;
  }
}
