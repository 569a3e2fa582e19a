package io.mipmill.cli;

import io.mipmill.internal.option.Option;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** What the user asked for, as text: the command line laid over the config files. */
final class Arguments {
  private final Map<String, List<String>> values;
  private final Map<String, String> sparkSettings;
  private final Set<String> onCommandLine;

  private Arguments(
      Map<String, List<String>> values,
      Map<String, String> sparkSettings,
      Set<String> onCommandLine) {
    this.values = values;
    this.sparkSettings = sparkSettings;
    this.onCommandLine = onCommandLine;
  }

  /** Reads the command line alone. */
  static Arguments parse(String... args) {
    Map<String, List<String>> values = Syntax.parse(args);
    return new Arguments(values, sparkSettingsOf(values), values.keySet());
  }

  /** Returns these arguments over those of the config files, of which a later one wins. */
  Arguments withConfigFiles() {
    Map<String, List<String>> merged = new HashMap<>();
    Map<String, String> spark = new HashMap<>();
    for (String location : locations(JobOption.CONFIG)) {
      // An earlier file may hold the settings that reach a later one.
      spark.putAll(sparkSettings);
      Map<String, List<String>> file = ConfigFile.read(location, spark);
      merged.putAll(file);
      spark.putAll(sparkSettingsOf(file));
    }
    merged.putAll(values);
    spark.putAll(sparkSettings);
    return new Arguments(merged, spark, onCommandLine);
  }

  List<String> all(JobOption option) {
    return values.getOrDefault(option.key(), List.of());
  }

  /** No shell expands the tilde in a config file, or in {@code --output=~/out}. */
  List<String> locations(JobOption option) {
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    return all(option).stream()
        .map(path -> path.equals("~") || path.startsWith("~/") ? home + path.substring(1) : path)
        .toList();
  }

  Optional<String> last(JobOption option) {
    return last(values, option.key());
  }

  boolean isSet(JobOption flag) {
    return last(flag).filter(Boolean::parseBoolean).isPresent();
  }

  int timesGiven(Flag flag) {
    return values.getOrDefault(flag.key(), List.of()).size();
  }

  boolean isOnCommandLine(JobOption option) {
    return onCommandLine.contains(option.key());
  }

  /** Returns the picture options as core takes them: {@code method=mitchell}, {@code exact}. */
  List<String> pictureOptions() {
    List<String> options = new ArrayList<>();
    for (Option option : Option.values()) {
      last(values, option.key())
          .filter(value -> !option.isFlag() || Boolean.parseBoolean(value))
          .map(value -> option.isFlag() ? option.key() : option.key() + "=" + value)
          .ifPresent(options::add);
    }
    return options;
  }

  /** Returns the settings for Spark, the master among them. */
  Map<String, String> sparkSettings() {
    return Map.copyOf(sparkSettings);
  }

  private static Map<String, String> sparkSettingsOf(Map<String, List<String>> values) {
    Map<String, String> settings = new HashMap<>();
    for (String setting : values.getOrDefault(JobOption.CONF.key(), List.of())) {
      String[] parts = setting.split("=", 2);
      String key = parts[0].strip();
      if (parts.length < 2) {
        throw new IllegalArgumentException(
            "--conf takes KEY=VALUE, such as spark.task.maxFailures=4; one has no '='.");
      }
      if (!key.startsWith("spark.")) {
        throw new IllegalArgumentException(
            "Spark would ignore the setting '%s'. For one of Hadoop's, write 'spark.hadoop.%s'."
                .formatted(key, key));
      }
      settings.put(key, parts[1]);
    }
    last(values, JobOption.MASTER.key()).ifPresent(url -> settings.put("spark.master", url));
    return settings;
  }

  private static Optional<String> last(Map<String, List<String>> values, String key) {
    return values.getOrDefault(key, List.of()).stream().reduce((earlier, later) -> later);
  }
}
