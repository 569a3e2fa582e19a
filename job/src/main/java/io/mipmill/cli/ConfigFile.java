package io.mipmill.cli;

import static java.util.stream.Collectors.joining;

import io.mipmill.internal.option.Spelling;
import io.mipmill.job.charset.Text;
import java.io.BufferedReader;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads a config file into the form that the command line has. */
final class ConfigFile {
  private static final String SPARK_PREFIX = "spark.";

  /** The JVM is running by the time that a file is read, and files do not nest. */
  private static final Set<String> COMMAND_LINE_ONLY =
      Set.of(
          JobOption.CONFIG.key(),
          JobOption.HELP.key(),
          JobOption.VERSION.key(),
          JobOption.DRIVER_MEMORY.key(),
          "spark.driver.memory",
          "spark.driver.extraJavaOptions",
          "spark.driver.extraClassPath");

  private ConfigFile() {}

  /**
   * Returns the values by option; a {@code spark.*} key becomes a value of {@code conf}.
   *
   * @param sparkSettings the settings that may be needed to reach the file
   */
  static Map<String, List<String>> read(String location, Map<String, String> sparkSettings) {
    Map<String, List<String>> values = new HashMap<>();
    for (Property property : properties(location, sparkSettings)) {
      try {
        add(property, values);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            location + ", line " + property.line() + ": " + e.getMessage(), e);
      }
    }
    return values;
  }

  private static List<Property> properties(String location, Map<String, String> sparkSettings) {
    String problem = "Cannot read the config file '" + location + "': ";
    try (BufferedReader text = Text.reader(ConfigLocation.open(location, sparkSettings))) {
      return Property.readAll(text);
    } catch (NoSuchFileException | FileNotFoundException e) {
      throw new IllegalArgumentException(problem + "there is no such file.", e);
    } catch (AccessDeniedException e) {
      throw new IllegalArgumentException(problem + "permission denied.", e);
    } catch (IOException e) {
      throw new IllegalArgumentException(problem + e.getMessage(), e);
    }
  }

  private static void add(Property property, Map<String, List<String>> values) {
    if (Text.isGarbled(property.key() + property.written())) {
      throw new IllegalArgumentException("It is not UTF-8 or UTF-16 text. Save the file as UTF-8.");
    }
    String key = normalise(property.key());
    if (COMMAND_LINE_ONLY.contains(key)) {
      throw new IllegalArgumentException("'" + key + "' can only be given on the command line.");
    }
    if (key.startsWith(SPARK_PREFIX)) {
      add(JobOption.CONF.key(), key + "=" + property.value(), values);
      return;
    }
    Flag flag = Flag.withKey(key).orElseThrow(() -> unknown(key));
    if (flag.arity() == Arity.FLAG) {
      add(key, String.valueOf(isOn(key, property.value())), values);
    } else if (property.value().isEmpty()) {
      throw new IllegalArgumentException("'" + key + "' needs a value (" + flag.label() + ").");
    } else {
      add(key, property.value(), values);
    }
  }

  private static void add(String key, String value, Map<String, List<String>> values) {
    values.computeIfAbsent(key, absent -> new ArrayList<>()).add(value);
  }

  private static String normalise(String key) {
    String lower = key.toLowerCase(Locale.ROOT);
    if (!lower.startsWith(SPARK_PREFIX)) {
      return lower.replaceFirst("^--", "").replace('_', '-');
    }
    // Spark tells maxFailures from maxfailures, so a key that looks deliberate stays as it is.
    return key.startsWith(SPARK_PREFIX)
        ? key
        : Arrays.stream(key.split("\\.")).map(ConfigFile::uncapitalise).collect(joining("."));
  }

  private static String uncapitalise(String word) {
    return word.matches("\\p{Upper}.*\\p{Lower}\\p{Upper}.*")
        ? Character.toLowerCase(word.charAt(0)) + word.substring(1)
        : word.matches("\\p{Lower}.*") ? word : word.toLowerCase(Locale.ROOT);
  }

  private static boolean isOn(String key, String value) {
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "", "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default ->
          throw new IllegalArgumentException(
              "'" + key + "' is true or false, not '" + value + "'.");
    };
  }

  private static IllegalArgumentException unknown(String key) {
    String hint =
        key.startsWith("fs.") || key.startsWith("dfs.")
            ? " Did you mean 'spark.hadoop." + key + "'?"
            : Spelling.suggest(key, Flag.ALL.stream().map(Flag::key).toList());
    return new IllegalArgumentException("Unknown key '" + key + "'." + hint);
  }
}
