package io.mipmill.job.simulation;

import static io.mipmill.job.simulation.Scenario.BOOKKEEPING;
import static io.mipmill.job.simulation.Scenario.OUTPUT;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.mipmill.job.simulation.Contents.Node;
import io.mipmill.job.simulation.Layout.Picture;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.apache.parquet.example.data.Group;

/**
 * What must hold for a store, judged only by what a user sees there. Each check returns what is
 * wrong, a sentence each.
 *
 * @param start the store as it was when the sources last changed
 */
record Invariants(Layout layout, Sources sources, Contents start) {
  static final String STATUS = BOOKKEEPING + "/status.json";

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Set<String> NEVER_CHANGED = Set.of("kept.png", Sources.BYSTANDER.getKey());

  /** At any moment: nothing is lost, and a status of {@code done} is the truth. */
  List<String> always(Contents now) throws IOException {
    boolean saysDone = state(now).equals("done");
    boolean begun = now.file(STATUS) != start.file(STATUS) || !outputs(now).equals(outputs(start));
    return saysDone && begun ? complete(now) : nothingLost(now);
  }

  List<String> nothingLost(Contents now) throws IOException {
    List<String> wrong = touched(now);
    List<String> found = samples(pictures(now));
    for (String sample : wantedSamples()) {
      if (NEVER_CHANGED.contains(sample.split(" ")[0]) && !found.contains(sample)) {
        wrong.add("lost: " + sample);
      }
    }
    return wrong;
  }

  /** After a run that has ended well: the output is complete, and its accounts say so. */
  List<String> afterSuccess(Contents now) throws IOException {
    List<String> wrong = complete(now);
    if (!state(now).equals("done")) {
      wrong.add("the status is '" + state(now) + "'");
    }
    JsonNode counts = json(now, BOOKKEEPING + "/summary.json").path("sources");
    if (counts.path("processed").asInt() + counts.path("unchanged").asInt() != sources.count()) {
      wrong.add("the summary counts " + counts);
    }
    return wrong;
  }

  /** Each sample is there once, in its latest version, and the manifest agrees. */
  List<String> complete(Contents now) throws IOException {
    List<String> wrong = touched(now);
    List<Picture> pictures = pictures(now);
    compare(wantedSamples(), samples(pictures), "missing: ", "surplus: ", wrong);
    List<String> stored = new ArrayList<>();
    outputs(now)
        .forEach(
            (file, node) ->
                layout
                    .listedFor(file, node.bytes(), pictures)
                    .forEach(row -> stored.add(row.toString())));
    compare(stored, manifest(now), "not in the manifest: ", "only in the manifest: ", wrong);
    return wrong;
  }

  private List<String> touched(Contents now) {
    var paths = new TreeSet<>(start.filesBelow("/"));
    paths.addAll(now.filesBelow("/"));
    paths.removeIf(path -> path.startsWith(OUTPUT + "/") && !isForeign(path));
    paths.removeIf(path -> now.file(path) == start.file(path));
    return new ArrayList<>(paths.stream().map(path -> "touched: " + path).toList());
  }

  private static void compare(
      List<String> wanted, List<String> found, String lacks, String exceeds, List<String> wrong) {
    List<String> rest = new ArrayList<>(found);
    for (String one : wanted) {
      if (!rest.remove(one)) {
        wrong.add(lacks + one);
      }
    }
    rest.forEach(one -> wrong.add(exceeds + one));
  }

  private List<String> wantedSamples() {
    List<String> samples = new ArrayList<>();
    for (Map.Entry<String, Integer> source : sources.wanted().entrySet()) {
      layout
          .widths()
          .forEach(
              (size, width) ->
                  samples.add(sample(source.getKey(), size, width, source.getValue())));
    }
    return samples;
  }

  private static List<String> samples(List<Picture> pictures) throws IOException {
    List<String> samples = new ArrayList<>();
    for (Picture picture : pictures) {
      BufferedImage image =
          ImageIO.read(new MemoryCacheImageInputStream(new ByteArrayInputStream(picture.bytes())));
      samples.add(
          image == null
              ? picture.file() + " is no picture"
              : sample(picture.source(), picture.size(), image.getWidth(), image.getRGB(0, 0)));
    }
    return samples;
  }

  private static String sample(String source, String size, int width, int colour) {
    return "%s at size %s, %d wide, colour %06x".formatted(source, size, width, colour & 0xFFFFFF);
  }

  private boolean isForeign(String path) {
    return layout.foreignFiles.contains(path.substring(OUTPUT.length() + 1));
  }

  private Map<String, Node> outputs(Contents now) {
    Map<String, Node> files = new TreeMap<>();
    for (String path : now.filesBelow(OUTPUT)) {
      if (!path.startsWith(BOOKKEEPING + "/") && !isForeign(path)) {
        files.put(path.substring(OUTPUT.length() + 1), now.file(path));
      }
    }
    return files;
  }

  private List<Picture> pictures(Contents now) throws IOException {
    List<Picture> pictures = new ArrayList<>();
    for (Map.Entry<String, Node> file : outputs(now).entrySet()) {
      pictures.addAll(layout.picturesIn(file.getKey(), file.getValue().bytes()));
    }
    return pictures;
  }

  /** The rows that Spark or DuckDB would read from the folder. */
  private static List<String> manifest(Contents now) throws IOException {
    String folder = BOOKKEEPING + "/manifest";
    List<String> rows = new ArrayList<>();
    for (String path : now.filesBelow(folder)) {
      if (path.substring(folder.length()).matches(".*/[._].*")) {
        continue;
      }
      for (Group row : PlainParquet.rows(now.file(path).bytes())) {
        String source = row.getString("source", 0);
        String status = row.getString("status", 0);
        rows.add(
            status.equals("ok")
                ? new Layout.Listed(
                        source,
                        row.getString("size", 0),
                        row.getString("output", 0),
                        row.getLong("bytes", 0),
                        row.getString("checksum", 0))
                    .toString()
                : source + " is " + status);
      }
    }
    return rows;
  }

  static String state(Contents now) throws IOException {
    return json(now, STATUS).path("state").asText();
  }

  private static JsonNode json(Contents now, String path) throws IOException {
    Node file = now.file(path);
    return file == null ? MissingNode.getInstance() : JSON.readTree(file.bytes());
  }
}
