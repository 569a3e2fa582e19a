package io.mipmill.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** A contender at work on a long job, which is stopped between its turns. */
final class Runner implements AutoCloseable {
  private final String name;
  private final Process process;
  private final Path output;
  private final ToDoubleFunction<String> weight;

  /**
   * @param weight how many average images the source of an output file is worth
   */
  Runner(
      Contender contender,
      Workload workload,
      Path input,
      Path output,
      ToDoubleFunction<String> weight)
      throws IOException, InterruptedException {
    this.name = contender.name();
    this.process = contender.start(input, output, workload);
    this.output = output;
    this.weight = weight;
    signal("-STOP");
  }

  /** Lets it work for so long, and returns the images a second. */
  double turn(long millis) throws IOException, InterruptedException {
    double before = done();
    signal("-CONT");
    long start = System.nanoTime();
    Thread.sleep(millis);
    if (!process.isAlive()) {
      throw new IOException(name + " ended during the race; see " + output + ".log");
    }
    signal("-STOP");
    double seconds = (System.nanoTime() - start) / 1e9;
    return (done() - before) / seconds;
  }

  /** Returns the images of which an output has appeared. */
  double done() {
    Set<String> names = new HashSet<>();
    collect(output.toFile(), names);
    return names.stream().mapToDouble(weight).sum();
  }

  private static void collect(File folder, Set<String> names) {
    String[] entries = folder.list();
    for (String entry : entries == null ? new String[0] : entries) {
      if (entry.matches("\\d.*\\.(jpg|png|webp)")) {
        names.add(entry);
      } else if (!entry.startsWith("_")) {
        collect(new File(folder, entry), names);
      }
    }
  }

  private void signal(String signal) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("kill", signal, String.valueOf(process.pid())));
    process.descendants().forEach(child -> command.add(String.valueOf(child.pid())));
    new ProcessBuilder(command).start().waitFor();
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }
}
