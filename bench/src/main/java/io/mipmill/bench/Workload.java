package io.mipmill.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One job that several programs do. The first contender is the one that ratios refer to.
 *
 * @param rounds how often the long run repeats the inputs
 * @param timedTwice those whose quicker time of two counts, since a machine's speed drifts
 */
record Workload(
    String key,
    String title,
    String folder,
    String sizes,
    String format,
    int rounds,
    List<Contender> contenders,
    List<Contender> timedTwice) {

  static Contender mipmill(Path root) {
    String launcher = root.resolve("scripts/mipmill").toString();
    return new Contender(
        "mipmill",
        List.of(
            launcher, "--input", "IN", "--output", "OUT", "--size", "SIZES", "--format", "FORMAT"),
        1,
        true);
  }

  static Contender exact(Path root) {
    return mipmill(root).variant("mipmill --exact", 0.6, List.of(), List.of("--exact"), false);
  }

  static Optional<Contender> onOtherJava(Path root) {
    return Optional.ofNullable(System.getenv("MIPMILL_BENCH_OTHER_JAVA"))
        .map(
            home ->
                mipmill(root)
                    .variant(
                        "mipmill on " + Path.of(home).getFileName(),
                        1,
                        List.of("env", "JAVA_HOME=" + home),
                        List.of(),
                        false));
  }

  static List<Workload> all(Path root) {
    Contender mipmill = mipmill(root);
    Contender sharp = peer("sharp", 0.6, true, "node", root + "/bench/peers/sharp.js", "fast");
    Contender pool = javaPeer("core in a thread pool", 1, false, "core");
    List<Contender> photos =
        new ArrayList<>(
            List.of(
                sharp,
                mipmill,
                pool,
                exact(root),
                peer(
                    "sharp in linear light",
                    0.15,
                    true,
                    "node",
                    root + "/bench/peers/sharp.js",
                    "linear"),
                peer("Pillow", 0.2, true, python(), root + "/bench/peers/pillow.py"),
                javaPeer("Thumbnailator", 0.2, true, "thumbnailator"),
                mipmill.variant(
                    "mipmill on one core", 0.6, List.of("taskset", "-c", "0"), List.of(), false)));
    onOtherJava(root).ifPresent(photos::add);
    Contender tagged = mipmill.variant("mipmill", 1, List.of(), List.of(), false);
    Contender shards =
        mipmill.variant("mipmill --write tar", 1, List.of(), List.of("--write", "tar"), false);
    return List.of(
        new Workload(
            "photos",
            "4-20 MP JPEG to 1024, 512, 256",
            "photos",
            "1024,512,256",
            "jpeg",
            32,
            photos,
            List.of(sharp, mipmill, pool)),
        new Workload(
            "photos",
            "the same, tagged Display P3",
            "tagged",
            "1024,512,256",
            "jpeg",
            32,
            List.of(tagged),
            List.of(tagged)),
        new Workload(
            "mip",
            "4-20 MP JPEG to a MIP chain",
            "photos",
            "mip",
            "jpeg",
            16,
            List.of(sharp, mipmill),
            List.of()),
        new Workload(
            "small",
            "500 px JPEG to 224x224 cover",
            "small",
            "224:cover",
            "jpeg",
            1000,
            List.of(sharp, mipmill, shards, pool),
            List.of(mipmill, pool)),
        new Workload(
            "png",
            "2 MP RGBA PNG to 512, 128",
            "rgba",
            "512,128",
            "png",
            48,
            List.of(sharp, mipmill),
            List.of()));
  }

  private static String python() {
    // Debian's Pillow is for Debian's interpreter, which need not be first on the path.
    return Files.isExecutable(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";
  }

  private static Contender javaPeer(String name, double effort, boolean comparable, String mode) {
    return peer(
        name,
        effort,
        comparable,
        System.getProperty("java.home") + "/bin/java",
        "--add-modules=jdk.incubator.vector",
        // As the launcher has them.
        "-XX:+UseParallelGC",
        "-XX:+UseTransparentHugePages",
        "-XX:Tier4InvocationThreshold=50000",
        "-XX:Tier4MinInvocationThreshold=6000",
        "-XX:Tier4CompileThreshold=150000",
        "-XX:Tier4BackEdgeThreshold=400000",
        "-XX:CompileCommand=CompileThresholdScaling,io.mipmill.internal.kernel.Vector*::*,0.02",
        "-Djava.awt.headless=true",
        "-cp",
        System.getProperty("java.class.path"),
        JavaPeer.class.getName(),
        mode);
  }

  private static Contender peer(String name, double effort, boolean comparable, String... words) {
    List<String> command = new ArrayList<>(List.of(words));
    command.addAll(List.of("IN", "OUT", "SIZES", "FORMAT"));
    return new Contender(name, command, effort, comparable);
  }
}
