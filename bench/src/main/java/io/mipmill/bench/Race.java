package io.mipmill.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Races whole programs on the same files and prints a Markdown table. A machine's speed drifts, so
 * the programs take short turns, and each ratio comes from turns that follow each other. Arguments:
 * {@code ROOT WORK [WORKLOAD]...}.
 */
final class Race {
  private static final int ROUNDS = Integer.getInteger("rounds", 15);
  private static final long TURN_MILLIS = Long.getLong("turn", 2000);

  /** A program works so long after its first output before it is timed. */
  private static final long WARM_UP_MILLIS = Long.getLong("warm", 20_000);

  private static final int START_IMAGES = 240;
  private static final int START_ROUNDS = Integer.getInteger("starts", 3);

  private final Path work;
  private final Path input;

  private Race(Path work) {
    this.work = work;
    this.input = work.resolve("input");
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    // A contender that is stopped would otherwise outlive an interrupted race.
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () ->
                    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly)));
    Race race = new Race(Path.of(args[1]));
    List<Workload> workloads = Workload.all(Path.of(args[0]));
    List<String> known = new ArrayList<>(workloads.stream().map(Workload::key).toList());
    known.add("start");
    List<String> wanted = args.length > 2 ? List.of(args).subList(2, args.length) : known;
    if (!known.containsAll(wanted)) {
      System.err.println("bench: the workloads are " + known + "; see --help");
      System.exit(2);
    }
    System.out.printf(
        "Java %s, %d cores%n%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
    System.out.println("| Work | Program | Images/s | Ratio | Middle half of the rounds |");
    System.out.println("|---|---|--:|--:|--:|");
    for (Workload workload : workloads) {
      if (wanted.contains(workload.key())) {
        race.steady(workload);
      }
    }
    if (wanted.contains("start")) {
      race.fromStart(workloads.get(0));
    }
  }

  private void steady(Workload workload) throws IOException, InterruptedException {
    List<Path> files = Folders.pictures(work.resolve(workload.folder()));
    ToDoubleFunction<String> weight = weights(files);
    Folders.repeat(files, workload.images(), input);
    List<Runner> runners = new ArrayList<>();
    double[][] rates = new double[workload.contenders().size()][ROUNDS];
    try {
      for (Contender contender : workload.contenders()) {
        Runner runner =
            new Runner(
                contender, workload, input, work.resolve("output-" + runners.size()), weight);
        runners.add(runner);
        while (runner.done() == 0) {
          runner.turn(TURN_MILLIS / 2);
        }
        // Only a JVM has anything to compile.
        runner.turn(contender.name().startsWith("sharp") ? TURN_MILLIS / 2 : WARM_UP_MILLIS);
      }
      for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < runners.size(); i++) {
          rates[i][round] = runners.get(i).turn(TURN_MILLIS);
        }
      }
    } finally {
      runners.forEach(Runner::close);
    }
    for (int i = 0; i < rates.length; i++) {
      double[] own = rates[i];
      double[] ratios = new double[ROUNDS];
      Arrays.setAll(ratios, round -> own[round] / rates[0][round]);
      System.out.printf(
          Locale.ROOT,
          "| %s | %s | %.1f | %.2f | %.2f to %.2f |%n",
          i == 0 ? workload.title() : "",
          workload.contenders().get(i).name(),
          quantile(own, 0.5),
          quantile(ratios, 0.5),
          quantile(ratios, 0.25),
          quantile(ratios, 0.75));
    }
  }

  /**
   * Programs take the files in different orders, so a turn's count alone would favour whichever met
   * the small ones. Half of a source's weight is its share of the bytes, and half that of the
   * pixels.
   */
  private static ToDoubleFunction<String> weights(List<Path> files) throws IOException {
    Map<Path, Double> pixels = new HashMap<>();
    double allBytes = 0;
    for (Path file : files) {
      pixels.put(file, (double) Folders.pixels(file));
      allBytes += (double) Files.size(file);
    }
    double allPixels = pixels.values().stream().mapToDouble(Double::doubleValue).sum();
    Map<String, Double> weights = new HashMap<>();
    for (Map.Entry<Path, Double> each : pixels.entrySet()) {
      double share = (Files.size(each.getKey()) / allBytes + each.getValue() / allPixels) / 2;
      weights.put(each.getKey().getFileName().toString(), share * files.size());
    }
    // img2dataset numbers its outputs, but takes the files in turn.
    return output ->
        weights.getOrDefault(output.replaceFirst("^\\d+-(.*?\\.(jpg|png)).*", "$1"), 1.0);
  }

  private void fromStart(Workload workload) throws IOException, InterruptedException {
    Folders.repeat(Folders.pictures(work.resolve(workload.folder())), START_IMAGES, input);
    List<Contender> contenders = workload.contenders();
    Path output = work.resolve("output-0");
    double[][] seconds = new double[contenders.size()][START_ROUNDS];
    for (int round = 0; round < START_ROUNDS; round++) {
      for (int i = 0; i < contenders.size(); i++) {
        Process process = contenders.get(i).start(input, output, workload);
        long start = System.nanoTime();
        if (process.waitFor() != 0) {
          throw new IOException(contenders.get(i).name() + " failed; see " + output + ".log");
        }
        seconds[i][round] = (System.nanoTime() - start) / 1e9;
      }
    }
    System.out.printf("%n%d photographs to three sizes, start-up included:%n", START_IMAGES);
    for (int i = 0; i < contenders.size(); i++) {
      System.out.printf(
          Locale.ROOT,
          "- %s: %.1f s (%.1f to %.1f)%n",
          contenders.get(i).name(),
          quantile(seconds[i], 0.5),
          quantile(seconds[i], 0),
          quantile(seconds[i], 1));
    }
  }

  static double quantile(double[] values, double share) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }
}
