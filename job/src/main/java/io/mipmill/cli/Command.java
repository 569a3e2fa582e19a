package io.mipmill.cli;

import io.mipmill.job.storage.Secrets;
import io.mipmill.job.summary.ExitCode;
import io.mipmill.spark.ResizeAction;
import io.mipmill.spark.ResizeException;
import io.mipmill.spark.ResizeResult;
import java.io.PrintStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.sql.SparkSession;

/** One invocation, from its arguments to its exit code. */
final class Command {

  private final PrintStream out;
  private final PrintStream err;
  private final SparkStarter starter;

  Command(PrintStream out, PrintStream err, SparkStarter starter) {
    this.out = out;
    this.err = err;
    this.starter = starter;
  }

  int run(String... args) {
    Arguments arguments;
    ResizeAction action;
    try {
      arguments = Arguments.parse(args);
      if (arguments.isSet(JobOption.HELP)) {
        out.print(Help.text());
        return ExitCode.DONE;
      }
      if (arguments.isSet(JobOption.VERSION)) {
        out.println(Help.version());
        return ExitCode.DONE;
      }
      arguments = arguments.withConfigFiles();
      action = Actions.of(arguments);
    } catch (IllegalArgumentException e) {
      return wrongUsage(e);
    }
    try {
      return execute(action, arguments);
    } catch (IllegalArgumentException e) {
      return wrongUsage(e);
    } catch (Exception | LinkageError | OutOfMemoryError e) {
      // Scala throws checked exceptions without declaring them.
      return failed(e, arguments.isSet(JobOption.VERBOSE));
    }
  }

  private int execute(ResizeAction action, Arguments arguments) {
    boolean redraw = Boolean.getBoolean("mipmill.terminal") && !arguments.isSet(JobOption.VERBOSE);
    SparkSession spark = starter.start(arguments);
    try {
      ResizeResult result;
      try (ProgressLine progress = new ProgressLine(err, redraw, System::nanoTime)) {
        result = action.listener(progress).execute(spark);
      }
      out.print(
          Summary.of(
              result,
              arguments.isSet(JobOption.DRY_RUN),
              !arguments.all(JobOption.READ).isEmpty()));
      return result.tooManyFailures() ? ExitCode.IMAGES_FAILED : ExitCode.DONE;
    } finally {
      spark.stop();
    }
  }

  private int wrongUsage(IllegalArgumentException e) {
    complain(String.valueOf(e.getMessage()));
    err.println("Try 'mipmill --help'.");
    return ExitCode.WRONG_USAGE;
  }

  private int failed(Throwable fault, boolean verbose) {
    if (ShutdownHookManager.get().isShutdownInProgress()) {
      return ExitCode.STOPPED; // The run has said so in a notice.
    }
    if (fault instanceof ResizeException) {
      complain(String.valueOf(fault.getMessage()));
    } else {
      complain("The job failed: " + fault.toString().lines().findFirst().orElse(""));
      if (fault instanceof OutOfMemoryError) {
        err.println("Give it more with --driver-memory.");
      } else if (!verbose) {
        err.println("Add --verbose to see more.");
      }
    }
    if (verbose) {
      err.print(Secrets.redact(ExceptionUtils.getStackTrace(fault)));
    }
    return ExitCode.JOB_FAILED;
  }

  private void complain(String message) {
    err.println("mipmill: " + Summary.printable(Secrets.redact(message)));
  }
}
