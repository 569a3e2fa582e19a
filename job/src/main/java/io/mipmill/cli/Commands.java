package io.mipmill.cli;

import io.mipmill.core.Resampler;
import io.mipmill.spark.ResizeAction;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * The options of the command line, for a caller whose Spark is already running, as in PySpark.
 * Wrong usage is an {@link IllegalArgumentException} with a message for the user.
 */
public final class Commands {
  private static final Set<JobOption> ABOUT_PICTURES =
      Set.of(
          JobOption.SIZE,
          JobOption.MAX_PIXELS,
          JobOption.MAX_BYTES,
          JobOption.MIN_SIDE,
          JobOption.MAX_ASPECT,
          JobOption.DESCRIBE);

  private Commands() {}

  /** Returns the action that these arguments ask for, on these rows if there are any. */
  public static ResizeAction parse(List<String> args, @Nullable Dataset<Row> input) {
    Arguments arguments =
        read(
            args,
            option ->
                option.group() != JobOption.Group.SPARK && option.group() != JobOption.Group.OTHER,
            "is for starting mipmill, and Spark is already running.");
    return Actions.of(arguments.withConfigFiles(), input);
  }

  /** Returns the resampler for arguments that are about pictures alone. */
  public static Resampler resampler(List<String> args) {
    return Actions.resampler(
        read(args, ABOUT_PICTURES::contains, "is an option of the whole job, not of pictures."));
  }

  private static Arguments read(List<String> args, Predicate<JobOption> allowed, String refusal) {
    Arguments arguments = Arguments.parse(args.toArray(String[]::new));
    for (JobOption option : JobOption.values()) {
      if (arguments.isOnCommandLine(option) && !allowed.test(option)) {
        throw new IllegalArgumentException("--" + option.key() + " " + refusal);
      }
    }
    for (Flag flag : Flag.ALL) {
      if (flag.arity() == Arity.ONE && arguments.timesGiven(flag) > 1) {
        throw new IllegalArgumentException(flag.name() + " takes one value, not several.");
      }
    }
    return arguments;
  }
}
