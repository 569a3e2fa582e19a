package io.mipmill.cli;

import io.mipmill.internal.option.Option;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An option of the command line, be it about the job or about pictures.
 *
 * @param key its name without dashes, as in a config file
 * @param label what the help calls its value
 * @param heading the section of the help that lists it
 */
record Flag(String key, Arity arity, String label, String help, String heading) {
  /** Every option, in the order of the help. */
  static final List<Flag> ALL =
      Stream.of(
              jobFlags(JobOption.Group.MAIN),
              Arrays.stream(Option.values()).map(Flag::of),
              jobFlags(JobOption.Group.DATA),
              jobFlags(JobOption.Group.RUN),
              jobFlags(JobOption.Group.SPARK),
              jobFlags(JobOption.Group.OTHER))
          .flatMap(flags -> flags)
          .toList();

  static Optional<Flag> withKey(String key) {
    return ALL.stream().filter(flag -> flag.key.equals(key)).findFirst();
  }

  String name() {
    return "--" + key;
  }

  private static Flag of(Option option) {
    Arity arity = option.isFlag() ? Arity.FLAG : Arity.ONE;
    String heading =
        switch (option.group()) {
          case METHOD -> "Pictures: resampling";
          case PLACEMENT -> "Pictures: placement";
          case OUTPUT -> "Pictures: encoding";
        };
    return new Flag(option.key(), arity, option.label(), option.help(), heading);
  }

  private static Stream<Flag> jobFlags(JobOption.Group group) {
    return Arrays.stream(JobOption.values())
        .filter(option -> option.group() == group)
        .map(JobOption::flag);
  }
}
