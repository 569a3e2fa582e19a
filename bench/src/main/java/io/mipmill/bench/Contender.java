package io.mipmill.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A program in the race.
 *
 * @param command its words, among them IN, OUT, SIZES and FORMAT
 */
record Contender(String name, List<String> command) {
  /** Starts the whole program on a fresh output folder, beside which it leaves its log. */
  Process start(Path input, Path output, Workload workload) throws IOException {
    Map<String, String> values =
        Map.of(
            "IN", input.toString(),
            "OUT", output.toString(),
            "SIZES", workload.sizes(),
            "FORMAT", workload.format());
    Folders.delete(output);
    return new ProcessBuilder(
            command.stream().map(word -> values.getOrDefault(word, word)).toList())
        .redirectErrorStream(true)
        .redirectOutput(Path.of(output + ".log").toFile())
        .start();
  }

  Contender with(String option) {
    List<String> words = new ArrayList<>(command);
    words.add(option);
    return new Contender(name + " " + option, words);
  }
}
