package io.mipmill.job.simulation;

import static java.util.Map.entry;

import io.mipmill.job.simulation.Contents.Node;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import javax.imageio.ImageIO;

/**
 * The input as it changes over time. Each version of a source is a square of one colour, so a
 * picture shows which version it was made from, and two versions give pictures of one length.
 */
enum Sources {
  /** The first night's. Their samples share a shard with {@link #BYSTANDER}'s. */
  FIRST(
      Map.of(
          "kept.png",
          0x414243,
          "changed.png",
          0x515253,
          "reverted.png",
          0x616263,
          "third.png",
          0x717273)),
  /** What the output is up to date with. The new source has a shard and a folder to itself. */
  BEFORE(
      Map.of(
          "kept.png",
          0x414243,
          "changed.png",
          0x515253,
          "reverted.png",
          0x616263,
          "third.png",
          0x717273,
          "sub/removed.png",
          0x818283)),
  /** What the run under test finds. */
  TONIGHT(
      Map.of(
          "kept.png",
          0x414243,
          "changed.png",
          0x545556,
          "reverted.png",
          0x646566,
          "third.png",
          0x717273,
          "added.png",
          0x313233)),
  /** What a run finds that overtakes it: most of tonight's changes are changed again or undone. */
  LATER(
      Map.of(
          "kept.png",
          0x414243,
          "changed.png",
          0x575859,
          "reverted.png",
          0x616263,
          "sub/removed.png",
          0x818283,
          "later.png",
          0x212223));

  static final String INPUT = "/in";

  /** Another command's input. No run under test reads it, so none can make its pictures again. */
  static final String OTHER_INPUT = "/other";

  static final Map.Entry<String, Integer> BYSTANDER = entry("bystander.png", 0x111213);

  /** Earlier than any run. */
  static final long LONG_AGO = 1_600_000_000_000L;

  private static final int SIDE = 8;

  private final Map<String, Integer> colours;

  Sources(Map<String, Integer> colours) {
    this.colours = colours;
  }

  int count() {
    return colours.size();
  }

  /** The colour of every source that the output is to hold, by its path. */
  Map<String, Integer> wanted() {
    var all = new TreeMap<>(colours);
    all.put(BYSTANDER.getKey(), BYSTANDER.getValue());
    return all;
  }

  /** The number of sources that are not as the output had them before tonight, or were not. */
  long due() {
    return colours.entrySet().stream()
        .filter(
            source ->
                !BEFORE.colours.entrySet().contains(source)
                    || !TONIGHT.colours.entrySet().contains(source))
        .count();
  }

  /** Makes the inputs these. */
  Contents putInto(Contents contents) throws IOException {
    Contents after = contents.without(INPUT);
    for (Map.Entry<String, Integer> source : colours.entrySet()) {
      String path = INPUT + "/" + source.getKey();
      after = after.with(path, version(contents.file(path), source.getValue()));
    }
    String path = OTHER_INPUT + "/" + BYSTANDER.getKey();
    return after.with(path, version(contents.file(path), BYSTANDER.getValue()));
  }

  /** A version has a time of its own, which it keeps when it is put back. */
  private static Node version(Node present, int colour) throws IOException {
    long modified = LONG_AGO + 1000L * colour;
    return present != null && present.modified() == modified
        ? present
        : new Node(square(colour), modified, false);
  }

  private static byte[] square(int colour) throws IOException {
    int[] pixels = new int[SIDE * SIDE];
    Arrays.fill(pixels, colour);
    var image = new BufferedImage(SIDE, SIDE, BufferedImage.TYPE_INT_RGB);
    image.setRGB(0, 0, SIDE, SIDE, pixels, 0, SIDE);
    var bytes = new ByteArrayOutputStream();
    ImageIO.write(image, "png", bytes);
    return bytes.toByteArray();
  }
}
