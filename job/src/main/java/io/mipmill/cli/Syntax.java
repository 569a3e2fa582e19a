package io.mipmill.cli;

import io.mipmill.internal.option.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Splits a command line into options and their values, which are still text. */
final class Syntax {
  private Syntax() {}

  /** Returns the values of each option given, by key; a flag has {@code true} or {@code false}. */
  static Map<String, List<String>> parse(String... args) {
    CommandSpec command = CommandSpec.create().interpolateVariables(false);
    Flag.ALL.forEach(flag -> command.addOption(spec(flag)));
    CommandLine parser =
        new CommandLine(command)
            .setExpandAtFiles(false)
            .setOverwrittenOptionsAllowed(true)
            .setPosixClusteredShortOptionsAllowed(false);
    Map<String, List<String>> values = new LinkedHashMap<>();
    try {
      for (OptionSpec option : parser.parseArgs(args).matchedOptionsSet()) {
        List<String> given =
            option.getValue() instanceof Boolean on
                ? List.of(on.toString())
                : List.copyOf(option.stringValues());
        values.put(option.longestName().substring(2), given);
      }
    } catch (UnmatchedArgumentException e) {
      throw new IllegalArgumentException(unmatched(e.getUnmatched().get(0), List.of(args)), e);
    } catch (MissingParameterException e) {
      OptionSpec option = (OptionSpec) e.getMissing().get(0);
      throw new IllegalArgumentException(
          option.longestName() + " needs a value (" + option.paramLabel() + ").", e);
    } catch (ParameterException e) {
      throw new IllegalArgumentException(e.getMessage() + ".", e);
    }
    return values;
  }

  private static OptionSpec spec(Flag flag) {
    OptionSpec.Builder option =
        flag.key().equals(JobOption.HELP.key())
            ? OptionSpec.builder("-h", flag.name())
            : OptionSpec.builder(flag.name());
    return flag.arity() == Arity.FLAG
        ? option.type(boolean.class).build()
        : option.type(String[].class).arity("1").paramLabel(flag.label()).build();
  }

  private static String unmatched(String argument, List<String> args) {
    if (!argument.startsWith("-")) {
      return "'"
          + argument
          + "' belongs to no option. "
          + adviceAfter(optionBefore(argument, args));
    }
    String name = argument.split("=", 2)[0];
    String key = name.toLowerCase(Locale.ROOT).replaceFirst("^-+", "");
    // Any letter is one slip away from --b, so a short option is taken for an initial.
    String hint =
        key.length() == 1
            ? names(key).findFirst().map(first -> " Did you mean '" + first + "'?").orElse("")
            : Spelling.suggest("--" + key, names("").toList());
    return "Unknown option '" + name + "'." + hint;
  }

  /** Returns the option whose value a stray argument follows, or nothing. */
  private static Optional<Flag> optionBefore(String stray, List<String> args) {
    Optional<Flag> option = Optional.empty();
    boolean isValue = false;
    for (String argument : args) {
      if (isValue) {
        isValue = false;
      } else if (argument.equals(stray)) {
        break;
      } else if (argument.startsWith("--")) {
        option = Flag.withKey(argument.substring(2).split("=", 2)[0]);
        isValue =
            !argument.contains("=") && option.filter(f -> f.arity() != Arity.FLAG).isPresent();
      }
    }
    return option;
  }

  private static String adviceAfter(Optional<Flag> option) {
    String key = option.filter(flag -> flag.arity() != Arity.FLAG).map(Flag::key).orElse("input");
    return switch (key) {
      case "size" -> "Separate sizes with commas, as in --size 256,512.";
      case "keep-columns", "describe", "redo" -> "Separate the names of --" + key + " with commas.";
      case "input", "include", "exclude" ->
          "Give each "
              + (key.equals("input") ? "input" : "glob")
              + " its own --"
              + key
              + ", and put quotes around a glob or a value with spaces.";
      default -> "--" + key + " takes one value; put quotes around one with spaces.";
    };
  }

  private static Stream<String> names(String start) {
    return Flag.ALL.stream().filter(flag -> flag.key().startsWith(start)).map(Flag::name);
  }
}
