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

/**
 * Times whole programs on the same files and prints a Markdown table. Each runs on a short and a
 * long folder: the difference gives its steady rate, and the rest is its start-up. Arguments:
 * {@code ROOT WORK [WORKLOAD]...}.
 */
final class Race {
  private static final int SHORT_RUN_DIVISOR = 4;
  private static final int START_UP_RUNS = 5;

  private final Path root;
  private final Path work;
  private final Path input;
  private final Path output;

  private Race(Path root, Path work) {
    this.root = root;
    this.work = work;
    this.input = work.resolve("input");
    this.output = work.resolve("output");
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    Race race = new Race(Path.of(args[0]), Path.of(args[1]));
    List<String> known = List.of("photos", "mip", "small", "png", "start");
    List<String> wanted = args.length > 2 ? List.of(args).subList(2, args.length) : known;
    if (!known.containsAll(wanted)) {
      System.err.println("bench: the workloads are " + known + "; see --help");
      System.exit(2);
    }
    // Unmeasured, since a first run builds and fills the launcher's caches.
    race.startUp(2);
    for (Contender other : Workload.onOtherJava(race.root).stream().toList()) {
      other.run(race.input, race.output, "256", "jpeg");
    }
    System.out.printf(
        "Java %s, %d cores%n%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
    System.out.println(
        "| Work | Program | Images/s | Against sharp | Start-up, s | KB an image | PSNR worst, median |");
    System.out.println("|---|---|--:|--:|--:|--:|--:|");
    Chart chart = new Chart();
    for (Workload workload : Workload.all(race.root)) {
      if (wanted.contains(workload.key())) {
        race.measure(workload, chart);
      }
    }
    Files.writeString(race.work.resolve("speed.svg"), chart.svg());
    if (wanted.contains("start")) {
      System.out.printf("%nTen small images, start to end: %.1f s%n", race.startUp(START_UP_RUNS));
    }
  }

  private void measure(Workload workload, Chart chart) throws IOException, InterruptedException {
    List<Path> files = Folders.pictures(work.resolve(workload.folder()));
    Path exact = work.resolve("exact");
    if (workload.contenders().stream().anyMatch(Contender::comparable)) {
      Workload.exact(root).run(work.resolve(workload.folder()), exact, workload.sizes(), "png");
    }
    List<Contender> contenders = workload.contenders();
    Map<Contender, Timing> timings = new HashMap<>();
    for (Contender contender : workload.timedTwice()) {
      timings.put(contender, time(contender, workload, files));
    }
    List<Double> rates = new ArrayList<>();
    for (Contender contender : contenders) {
      Timing timing = timings.merge(contender, time(contender, workload, files), Timing::quickest);
      double rate = timing.rate();
      rates.add(rate);
      long bytes =
          Folders.pictures(output).stream().mapToLong(file -> file.toFile().length()).sum();
      String ratio = contenders.size() > 1 ? format("%.2f", rate / rates.get(0)) : "";
      String size = bytes > 0 ? format("%.1f", bytes / 1000.0 / timing.few()) : "";
      String psnr = "";
      if (contender.comparable()) {
        contender.run(work.resolve(workload.folder()), output, workload.sizes(), "png");
        Fidelity fidelity = Fidelity.of(output, exact);
        psnr =
            (format("%.1f, ", fidelity.worst()) + format("%.1f", fidelity.median()))
                .replace("Infinity", "exact");
        chart.add(workload.title(), contender.name(), rate / rates.get(0));
      }
      String startUp = format("%.1f", Math.max(0, timing.startUp()));
      String title = rates.size() == 1 ? workload.title() : "";
      System.out.println(
          "| "
              + String.join(
                  " | ", title, contender.name(), format("%.1f", rate), ratio, startUp, size, psnr)
              + " |");
    }
  }

  private Timing time(Contender contender, Workload workload, List<Path> files)
      throws IOException, InterruptedException {
    int many = (int) Math.round(workload.rounds() * contender.effort());
    int few = Math.max(1, many / SHORT_RUN_DIVISOR);
    double longSeconds = time(contender, workload, files, many);
    return new Timing(
        few * files.size(),
        time(contender, workload, files, few),
        many * files.size(),
        longSeconds);
  }

  private double time(Contender contender, Workload workload, List<Path> files, int rounds)
      throws IOException, InterruptedException {
    Folders.repeat(files, rounds, input);
    return contender.run(input, output, workload.sizes(), workload.format());
  }

  /** Returns the median seconds of so many runs over ten small images. */
  private double startUp(int runs) throws IOException, InterruptedException {
    Folders.repeat(Folders.pictures(work.resolve("small")).subList(0, 10), 1, input);
    double[] seconds = new double[runs];
    for (int run = 0; run < runs; run++) {
      seconds[run] = Workload.mipmill(root).run(input, output, "256", "jpeg");
    }
    Arrays.sort(seconds);
    return seconds[runs / 2];
  }

  private static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }
}
