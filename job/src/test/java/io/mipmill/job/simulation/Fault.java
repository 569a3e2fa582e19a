package io.mipmill.job.simulation;

import java.util.Locale;

/** What befalls a run at one of its requests. */
enum Fault {
  /** The driver and all tasks die, and the request is never sent. */
  DIE_BEFORE,
  /** The request takes effect, and then the driver and all tasks die. */
  DIE_AFTER,
  /**
   * The request takes effect, but nobody learns of it. A task dies with its executor and is
   * repeated; the driver sees a broken connection.
   */
  REPEAT,
  /** A task dies likewise, and its request arrives after the run's end. */
  LATE,
  /**
   * The run stands still with its request under way, while the sources change again and another run
   * goes from start to end. Then the request arrives and the first run goes on.
   */
  HOLD;

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
