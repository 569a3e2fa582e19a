package io.mipmill.job.simulation;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Names files alike in every run of a scenario. Run numbers, ids and hashes give way to N, and
 * files that then share a name are numbered by age: {@code shard-N2.tar} is the second shard ever
 * seen.
 */
final class FileNames {
  private static final Pattern IN_BOOKKEEPING =
      Pattern.compile("\\b\\p{XDigit}+(-\\p{XDigit}+)*\\b|\\d+");
  private static final Pattern IN_OUTPUTS = Pattern.compile("\\p{XDigit}{8,}(-\\p{XDigit}+\\b)*");

  private final Map<String, String> names = new HashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();

  FileNames(Contents start) {
    start.filesBelow(Scenario.OUTPUT).stream()
        .sorted(Comparator.comparingLong(path -> start.file(path).modified()))
        .forEach(this::of);
  }

  String of(String path) {
    return names.computeIfAbsent(path, this::next);
  }

  private String next(String path) {
    Pattern varying = path.startsWith(Scenario.BOOKKEEPING) ? IN_BOOKKEEPING : IN_OUTPUTS;
    String name = varying.matcher(path.replace(Scenario.OUTPUT + "/", "")).replaceAll("N");
    return name.replaceFirst("N", "N" + counts.merge(name, 1, Integer::sum));
  }
}
