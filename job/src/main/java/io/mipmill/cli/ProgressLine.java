package io.mipmill.cli;

import static io.mipmill.job.report.Figures.count;
import static io.mipmill.job.report.Figures.duration;
import static io.mipmill.job.report.Figures.rate;

import io.mipmill.spark.ResizeListener;
import java.io.PrintStream;
import java.util.function.LongSupplier;

/** Shows progress: one line that is redrawn on a terminal, and a line now and then in a log. */
final class ProgressLine implements ResizeListener, AutoCloseable {
  private static final String ERASE = "\r\033[K";

  /** A log's pauses double between these, so that a night fills a few hundred lines. */
  private static final double FIRST_PAUSE_SECONDS = 2;

  private static final double LONGEST_PAUSE_SECONDS = 60;

  private final PrintStream err;
  private final boolean redraw;
  private final LongSupplier nanoClock;
  private String stage = "";
  private long stageStart;
  private double pause;
  private double due;
  private String unlogged = "";

  ProgressLine(PrintStream err, boolean redraw, LongSupplier nanoClock) {
    this.err = err;
    this.redraw = redraw;
    this.nanoClock = nanoClock;
  }

  @Override
  public synchronized void progress(String newStage, long done, long total, double fraction) {
    if (!newStage.equals(stage)) {
      logLast();
      stage = newStage;
      stageStart = nanoClock.getAsLong();
      pause = FIRST_PAUSE_SECONDS;
      due = pause;
    }
    double seconds = (nanoClock.getAsLong() - stageStart) / 1e9;
    String line = done == 0 ? stage + "..." : line(done, total, fraction, seconds);
    if (redraw) {
      err.print(ERASE + line);
      err.flush();
      return;
    }
    unlogged = done == 0 ? "" : line;
    if (seconds >= due) {
      logLast();
      pause = Math.min(2 * pause, LONGEST_PAUSE_SECONDS);
      due = seconds + pause;
    }
  }

  @Override
  public synchronized void notice(String message) {
    err.println((redraw ? ERASE : "") + "mipmill: " + Summary.printable(message));
  }

  @Override
  public synchronized void close() {
    logLast();
    if (redraw) {
      err.print(ERASE);
      err.flush();
    }
  }

  private String line(long done, long total, double fraction, double seconds) {
    StringBuilder line = new StringBuilder(stage).append(": ");
    line.append(total < 0 ? count(done) : count(Math.min(done, total)) + "/" + count(total));
    if (seconds > 0) {
      line.append(", ").append(rate(done / seconds)).append(" images/s");
    }
    double share = fraction < 0 && total > 0 ? (double) done / total : fraction;
    if (share > 0) {
      line.append(", ").append(duration(seconds * Math.max(0, 1 - share) / share)).append(" left");
    }
    return line.toString();
  }

  private void logLast() {
    if (!unlogged.isEmpty()) {
      err.println(unlogged);
      unlogged = "";
    }
  }
}
