package io.mipmill.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * One job that several programs do. The first contender is the one that ratios refer to.
 *
 * @param images more than any contender finishes during the race
 */
record Workload(
    String key,
    String title,
    String folder,
    String sizes,
    String format,
    int images,
    List<Contender> contenders) {
  private static final String THREE = "1024,512,256";

  static List<Workload> all(Path root) {
    Contender mipmill = mipmill();
    Contender sharp = peer("sharp", "node", root + "/bench/peers/sharp.js", "fast");
    Contender linear =
        peer("sharp in linear light", "node", root + "/bench/peers/sharp.js", "linear");
    String python = Objects.requireNonNullElse(System.getenv("MIPMILL_BENCH_PYTHON"), "python3");
    Contender pillow = peer("Pillow", python, root + "/bench/peers/pillow.py");
    Contender img2dataset = peer("img2dataset", python, root + "/bench/peers/local_img2dataset.py");
    List<Contender> pair = List.of(sharp, mipmill);
    int cores = Runtime.getRuntime().availableProcessors();
    int photos = 2500 * cores;
    return List.of(
        new Workload(
            "three", "Photographs to 1024, 512 and 256", "photos", THREE, "jpeg", photos, pair),
        new Workload("256", "Photographs to 256", "photos", "256", "jpeg", photos, pair),
        new Workload(
            "exact",
            "Three sizes in linear light throughout",
            "photos",
            THREE,
            "jpeg",
            photos,
            List.of(linear, mipmill.with("--exact"))),
        new Workload(
            "progressive", "Progressive JPEG to 256", "progressive", "256", "jpeg", photos, pair),
        new Workload("p3", "Display P3 to three sizes", "tagged", THREE, "jpeg", photos, pair),
        new Workload("webp", "Three sizes as WebP", "photos", THREE, "webp", photos, pair),
        new Workload("mip", "Photographs to a MIP chain", "photos", "mip", "jpeg", photos, pair),
        new Workload(
            "small",
            "500 px JPEG to 224x224 cover",
            "small",
            "224:cover",
            "jpeg",
            30 * photos,
            pair),
        new Workload("png", "2 MP RGBA PNG to 512 and 128", "rgba", "512,128", "png", photos, pair),
        new Workload(
            "peers",
            "Photographs to 256, other programs",
            "photos",
            "256",
            "jpeg",
            photos,
            List.of(
                sharp,
                mipmill,
                javaPeer("core in a thread pool", "core"),
                pillow,
                img2dataset,
                javaPeer("Thumbnailator", "thumbnailator"))));
  }

  /** The script sets MIPMILL to spark-submit with its options and the jar, a word on each line. */
  private static Contender mipmill() {
    List<String> words = new ArrayList<>(System.getenv("MIPMILL").lines().toList());
    words.addAll(
        List.of("--input", "IN", "--output", "OUT", "--size", "SIZES", "--format", "FORMAT"));
    return new Contender("mipmill", words);
  }

  private static Contender javaPeer(String name, String mode) {
    return peer(
        name,
        System.getProperty("java.home") + "/bin/java",
        "--add-modules=jdk.incubator.vector",
        "-Djava.awt.headless=true",
        "-cp",
        System.getProperty("java.class.path"),
        JavaPeer.class.getName(),
        mode);
  }

  private static Contender peer(String name, String... words) {
    List<String> command = new ArrayList<>(List.of(words));
    command.addAll(List.of("IN", "OUT", "SIZES", "FORMAT"));
    return new Contender(name, command);
  }
}
